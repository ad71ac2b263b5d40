/* A long run of generated code, given as the bytes that the CPU reads in turn, whatever their addresses. It is cut into
 * cases between rounds, so each round must load what it uses. */
#pragma once

#include "tb/suites/cpu/cases.h"

typedef struct zxc_byte_list {
    zxc_byte_source source;
    zxc_case_runner *runner;
    GByteArray *bytes;
    unsigned next;
    uint64_t tstates;
} zxc_byte_list;

zxc_byte_list zxc_byte_list_new(zxc_case_runner *runner);
void zxc_byte_list_clear(zxc_byte_list *list);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_byte_list, zxc_byte_list_clear)

void zxc_byte_list_add(zxc_byte_list *list, const uint8_t *bytes, unsigned count, unsigned tstates);
#define ZXC_ADD_BYTES(list, tstates, ...) \
    zxc_byte_list_add(list, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}), tstates)

/* Runs what has been added as one case, if there is any. Both return false if the runner ends the test. */
bool zxc_byte_list_run(zxc_byte_list *list);
/* The same, if there is enough for a case. */
bool zxc_byte_list_end_round(zxc_byte_list *list);

/* A one among zeros at each place, then a zero among ones, then all zeros and all ones. */
static inline unsigned zxc_walk_length(unsigned bits) {
    return 2 * bits + 2;
}

static inline unsigned zxc_walk(unsigned bits, unsigned step) {
    const unsigned ones = (1U << bits) - 1;
    if (step >= 2 * bits)
        return step % 2 ? ones : 0;
    return step < bits ? 1U << step : ones ^ 1U << (step - bits);
}
