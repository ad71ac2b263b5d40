/* Random code and random pins. There is no memory behind the code, so it can never settle into a loop. */
#pragma once

#include "support/error.h"
#include "tb/cpu/board.h"

typedef struct zxc_random_code {
    zxc_byte_source source;
    uint64_t seed;
    bool may_halt; /* only where an NMI is sure to come */
    zxc_random random;
    uint32_t queued; /* opcodes to fetch next, lowest first */
} zxc_random_code;

zxc_random_code zxc_random_code_new(uint64_t seed, bool may_halt);

/* Bytes and registers that favour the corners: 0, 1, $7F, $80, $FF and carries between the digits. */
uint8_t zxc_corner_byte(zxc_random *random);
zxc_registers zxc_random_registers(zxc_random *random);

enum {
    ZXC_RANDOM_WAIT = 1 << 0,
    ZXC_RANDOM_INT = 1 << 1,
    ZXC_RANDOM_NMI = 1 << 2,
    ZXC_RANDOM_BUSRQ = 1 << 3,
    ZXC_RANDOM_RESET = 1 << 4,
    ZXC_RANDOM_JUNK = 1 << 5,
    ZXC_RANDOM_STORM = ZXC_RANDOM_WAIT | ZXC_RANDOM_INT | ZXC_RANDOM_NMI | ZXC_RANDOM_BUSRQ
};

/* Reads "wait,int" or "none". */
bool zxc_parse_random_pins(const char *list, unsigned *pins, GError **error);

void zxc_add_random_pins(zxc_program *program, unsigned pins, uint64_t seed);
