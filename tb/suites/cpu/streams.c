/* Longer programs: one calculation on thousands of operands, and random code. */
#include "tb/suites/cpu/cases.h"

/* A program is short enough for the cause of its divergence to be still on the tape. */
enum { RANDOM_TSTATES = 3000, RANDOM_PROGRAMS = 16, CALM_PROGRAMS = 8, LOOP_TSTATES = 10000 };

/* The opcodes of a loop that pops operands, calculates and pushes the result. */
typedef struct calculation {
    const char *name, *opcodes;
    unsigned programs;
} calculation;

#define ON_A(opcodes) "\xF1" opcodes "\xF5"
#define ON_A_AND_BC(opcodes) "\xC1" ON_A(opcodes)
#define ON_HL_AND_BC(opcodes) "\xE1" ON_A_AND_BC(opcodes) "\xE5"
#define ON_DE_AND_BC(opcodes) "\xD1" ON_A_AND_BC(opcodes) "\xD5"
#define ON_ALL(opcodes) "\xD1" ON_HL_AND_BC(opcodes "\xF5\xCB\x46") "\xC5\xD5"

/* One program is enough for those that the exhaustive tests also have. */
static const calculation calculations[] = {
    {"add", ON_A_AND_BC("\x80\xF5\x89"), 1},
    {"subtract", ON_A_AND_BC("\x90\xF5\x99\xF5\xB8"), 1},
    {"logic", ON_A_AND_BC("\xA0\xF5\xB1\xF5\xA8"), 1},
    {"increment", ON_A("\x3C\xF5\xF1\x3D\xF5\xED\x44"), 1},
    {"daa", ON_A("\x27"), 1},
    {"accumulator", ON_A("\x07\xF5\x37\xF5\x1F\xF5\x2F\xF5\x17\xF5\x3F\xF5\x0F"), 1},
    {"rotate", ON_A("\xCB\x07\xF5\xCB\x1F\xF5\xCB\x17\xF5\xCB\x0F"), 1},
    {"shift", ON_A("\xCB\x27\xF5\xF1\xCB\x2F\xF5\xCB\x37\xF5\xF1\xCB\x3F"), 1},
    {"digits", ON_A("\xED\x67\xF5\xED\x6F"), 2},
    {"add16", ON_HL_AND_BC("\x09\xF5\xCB\x46\xF5\xED\x4A"), 6},
    {"subtract16", ON_HL_AND_BC("\xED\x42"), 6},
    {"increment16", "\xC1\x03\xC5\xC1\x0B\xC5", 1},
    {"indexed", "\xDD\xE1" ON_A("\xDD\x86\xF5\xCB\x46"), 2},
    {"latch", ON_ALL("\x0A\xCB\x46\xF5\x12\xCB\x46\xF5\x3A\xCB\x46\xF5\x32\xCB\x46\xF5\xDB\xCB\x46\xF5\xD3"), 4},
    {"in", ON_A_AND_BC("\xED\x78\xF5\xCB\x46\xF5\xED\x41\xCB\x46"), 2},
    {"ld-a-ir", ON_A("\xED\x47\xED\x4F\xED\x57\xF5\xED\x5F"), 2},
    {"block-load", ON_ALL("\xED\xA0\xF5\xED\xB8"), 4},
    {"block-compare", ON_ALL("\xED\xA1\xF5\xED\xB9"), 6},
    {"block-in", ON_ALL("\xED\xA2\xF5\xED\xBA"), 8},
    {"block-out", ON_ALL("\xED\xAB\xF5\xED\xB3"), 8},
    {"next-accumulator", ON_DE_AND_BC("\xED\x23\xF5\xED\x24\xED\x27\xF5\xED\x95"), 1},
    {"next-multiply", "\xD1\xED\x30\xD5", 1},
    {"next-add", ON_HL_AND_BC("\xED\x31\xF5\xED\x36\xC5\xED\x34"), 3},
    {"next-shift", ON_DE_AND_BC("\xED\x28\xD5\xD1\xED\x29\xD5\xD1\xED\x2A\xD5\xD1\xED\x2B\xD5\xD1\xED\x2C"), 6},
    {"next-pixel", "\xD1\xED\x94\xE5\xED\x93\xE5\xE1\xED\x93\xE5", 1},
    {"next-block", ON_ALL("\xED\xA4\xF5\xED\xA5\xF5\xED\xB7\xF5\xED\xBC\xF5\xED\x90"), 6},
};

typedef struct loop_source {
    zxc_byte_source source;
    const char *opcodes, *next;
    zxc_random first, random;
} loop_source;

static uint8_t next_loop_byte(zxc_byte_source *source, zxc_bus_kind kind) {
    loop_source *loop = (loop_source *)source;
    if (kind != ZXC_BUS_FETCH)
        return zxc_corner_byte(&loop->random);
    if (!*loop->next)
        loop->next = loop->opcodes;
    return (uint8_t)*loop->next++;
}

static void rewind_loop(zxc_byte_source *source) {
    loop_source *loop = (loop_source *)source;
    loop->next = loop->opcodes;
    loop->random = loop->first;
}

static zxc_program *new_stream(zxc_random *random, unsigned pins, unsigned tstates) {
    zxc_program *program = zxc_program_new("test");
    program->registers = zxc_random_registers(random);
    zxc_add_random_pins(program, pins, zxc_random_next(random));
    zxc_stage_event(program, ZXC_EVENT_STOP, 2 * tstates, 0);
    return program;
}

static bool make_operand_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    const calculation *subject = test->subject;
    for (unsigned i = 0; i < subject->programs; i++) {
        g_autoptr(zxc_program) program = new_stream(&runner->random, 0, LOOP_TSTATES);
        loop_source loop = {.source = {next_loop_byte, rewind_loop},
                            .opcodes = subject->opcodes,
                            .first = {zxc_random_next(&runner->random)}};
        if (!runner->run(runner, &(zxc_case){.program = program, .source = &loop.source}))
            return false;
    }
    return true;
}

static bool make_random_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    for (unsigned i = 0; i < (test->number ? RANDOM_PROGRAMS : CALM_PROGRAMS); i++) {
        g_autoptr(zxc_program) program = new_stream(&runner->random, test->number, RANDOM_TSTATES);
        zxc_random_code code = zxc_random_code_new(zxc_random_next(&runner->random), test->number & ZXC_RANDOM_NMI);
        if (!runner->run(runner, &(zxc_case){.program = program, .source = &code.source}))
            return false;
    }
    return true;
}

void zxc_add_stream_tests(GArray *tests) {
    static const struct {
        const char *name;
        unsigned pins, count;
    } mixes[] = {{"calm", 0, 16},
                 {"interrupts", ZXC_RANDOM_INT | ZXC_RANDOM_NMI, 10},
                 {"storm", ZXC_RANDOM_STORM, 14},
                 {"junk", ZXC_RANDOM_STORM | ZXC_RANDOM_JUNK, 4}};
    for (size_t i = 0; i < G_N_ELEMENTS(calculations); i++) {
        const zxc_cpu_test test = {.name = g_strconcat("operands/", calculations[i].name, NULL),
                                   .make = make_operand_cases,
                                   .subject = &calculations[i]};
        g_array_append_val(tests, test);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(mixes); i++) {
        for (unsigned number = 1; number <= mixes[i].count; number++) {
            const zxc_cpu_test test = {.name = g_strdup_printf("random/%s/%02u", mixes[i].name, number),
                                       .make = make_random_cases,
                                       .number = mixes[i].pins};
            g_array_append_val(tests, test);
        }
    }
}
