/* The tests of the CPU. Each makes a number of cases: short programs that end with a stop event, at which every
 * register is read out and compared. */
#pragma once

#include "model/cpu/instructions.h"
#include "tb/cpu/random_program.h"

typedef struct zxc_case {
    const zxc_program *program;
    zxc_byte_source *source; /* NULL: the program's memory */
    bool mode_is_fixed;      /* it has no IM instruction */
    bool judges_all;         /* even the registers that are wrong in every case */
    bool skips_coverage;     /* it adds no bin, and is quicker unwatched */
    uint64_t max_tstates;    /* 0: the limit that suits a short case */
} zxc_case;

/* Runs the cases as they are made. `run` returns false to end the test. */
typedef struct zxc_case_runner zxc_case_runner;
struct zxc_case_runner {
    bool (*run)(zxc_case_runner *runner, const zxc_case *one);
    zxc_quirks quirks;
    zxc_random random;
};

typedef struct zxc_cpu_test zxc_cpu_test;
typedef bool zxc_case_maker(const zxc_cpu_test *test, zxc_case_runner *runner);

enum { ZXC_TEST_CODE_SIZE = 8 };

struct zxc_cpu_test {
    char *name;
    zxc_case_maker *make;
    zxc_pins needs; /* inputs without which it means nothing */
    unsigned number;
    const void *subject;
    uint8_t code[ZXC_TEST_CODE_SIZE];
    unsigned tstates;
};

/* Each appends to an array of zxc_cpu_test. */
void zxc_add_opcode_tests(GArray *tests);
void zxc_add_wz_tests(GArray *tests);
void zxc_add_sweep_tests(GArray *tests);
void zxc_add_stream_tests(GArray *tests);
void zxc_add_walk_tests(GArray *tests);
void zxc_add_long_tests(GArray *tests);
void zxc_add_exhaustive_tests(GArray *tests);

extern const char *const zxc_page_names[ZXC_PAGE_COUNT];

/* The first opcode with a given list of machine cycles. */
typedef struct zxc_shape {
    char name[sizeof "ddcb00"];
    uint8_t code[ZXC_TEST_CODE_SIZE];
    unsigned cycles, tstates;
} zxc_shape;

/* An array of zxc_shape. It does not depend on the profile, so that the names of tests do not. */
GArray *zxc_find_shapes(void);

/* A program whose memory, ports and vectors are all random, for a test to put one case after another in. */
zxc_program *zxc_new_stage(zxc_random *random);
/* Takes away the last case's events, and places new registers and code. */
void zxc_set_stage(zxc_program *stage, const zxc_registers *registers, const uint8_t *code, size_t size,
                   zxc_random *random);
void zxc_stage_event(zxc_program *stage, zxc_event_kind kind, uint64_t start, uint64_t length);
