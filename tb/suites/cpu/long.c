/* What goes wrong only with time: inputs that are held for hundreds of clocks, and a million T-states with no reset. */
#include "tb/suites/cpu/byte_list.h"

/* In edges. Each outlasts a counter of 9 or 16 bits. */
enum { LONG = 2 * 530, VERY_LONG = 2 * 66000 };
enum { NOP = 0x00, HALT = 0x76, LONGEST_RESPONSE = 2 * 30 };

static void set_code(zxc_program *stage, const uint8_t *code, size_t size, unsigned mode, zxc_random *random) {
    zxc_registers registers = zxc_random_registers(random);
    registers.im = (uint8_t)mode;
    registers.iff1 = registers.iff2 = true;
    registers.bc |= 0x0202; /* so that a block instruction repeats */
    zxc_set_stage(stage, &registers, code, size, random);
}

static bool run_until(zxc_case_runner *runner, zxc_program *stage, uint64_t edge) {
    zxc_stage_event(stage, ZXC_EVENT_STOP, edge, 0);
    return runner->run(runner, &(zxc_case){.program = stage, .max_tstates = edge + LONG});
}

/* WAIT stretches every bus cycle. BUSRQ lets go for just long enough for one machine cycle at a time. */
static bool hold_each_cycle(zxc_case_runner *runner, zxc_program *stage, zxc_event_kind kind, unsigned cycles) {
    enum { BETWEEN_GRANTS = 4, CYCLE_EDGES = 12 };
    if (kind == ZXC_EVENT_WAIT)
        zxc_program_add_event(stage, (zxc_event){.kind = ZXC_EVENT_WAITS, .mask = ZXC_CYCLES_ALL, .length = LONG});
    else
        zxc_program_add_event(
            stage, (zxc_event){.kind = kind, .length = LONG, .period = LONG + BETWEEN_GRANTS, .times = cycles});
    return run_until(runner, stage, (uint64_t)cycles * (LONG + CYCLE_EDGES));
}

static bool make_bus_holds(const zxc_cpu_test *test, zxc_case_runner *runner) {
    enum { MODES = 3, RESPONSE_CYCLES = 6 };
    const zxc_event_kind kind = (zxc_event_kind)test->number;
    g_autoptr(zxc_program) stage = zxc_new_stage(&runner->random);
    g_autoptr(GArray) shapes = zxc_find_shapes();
    for (unsigned i = 0; i < shapes->len; i++) {
        const zxc_shape *shape = &g_array_index(shapes, zxc_shape, i);
        set_code(stage, shape->code, sizeof shape->code, 0, &runner->random);
        if (!hold_each_cycle(runner, stage, kind, shape->cycles))
            return false;
    }
    /* The responses to INT in each mode, and to NMI. */
    for (unsigned mode = 0; mode <= MODES; mode++) {
        set_code(stage, (const uint8_t[]){NOP}, 1, mode % MODES, &runner->random);
        zxc_stage_event(stage, mode < MODES ? ZXC_EVENT_INT : ZXC_EVENT_NMI, 0, 0);
        if (!hold_each_cycle(runner, stage, kind, RESPONSE_CYCLES))
            return false;
    }
    set_code(stage, (const uint8_t[]){NOP}, 1, 0, &runner->random);
    zxc_stage_event(stage, kind, 0, VERY_LONG);
    return run_until(runner, stage, VERY_LONG + LONGEST_RESPONSE);
}

/* An interrupt ends a long HALT or a long chain of prefixes; INT stays low while it is disabled; NMI stays low. */
static bool make_interrupt_holds(const zxc_cpu_test *test, zxc_case_runner *runner) {
    enum { FETCHES = 300, EDGES = 8 * FETCHES, PREFIX_DD = 0xDD, DI = 0xF3, EI = 0xFB, FAR_FROM_HANDLERS = 0x8000 };
    static const struct {
        uint8_t fill, last;
        unsigned start, length;
    } holds[] = {
        {HALT, NOP, EDGES, 0}, {PREFIX_DD, NOP, 0, EDGES + 16}, {DI, EI, 0, EDGES + 32}, {EI, NOP, 0, EDGES + 16}};
    for (size_t i = 0; i < G_N_ELEMENTS(holds); i++) {
        g_autoptr(zxc_program) stage = zxc_program_new("test");
        set_code(stage, (const uint8_t[]){NOP}, 1, 1, &runner->random);
        stage->registers.pc = FAR_FROM_HANDLERS;
        stage->registers.sp = FAR_FROM_HANDLERS;
        for (unsigned offset = 0; offset <= FETCHES; offset++)
            zxc_program_store(stage, (uint16_t)(FAR_FROM_HANDLERS + offset),
                              offset < FETCHES ? &holds[i].fill : &holds[i].last, 1);
        zxc_stage_event(stage, (zxc_event_kind)test->number, holds[i].start, holds[i].length);
        if (!run_until(runner, stage, EDGES + 2 * LONGEST_RESPONSE))
            return false;
    }
    return true;
}

/* It makes each kind of bus cycle, and takes HL up and BC down through all their values. */
static bool make_long_run(G_GNUC_UNUSED const zxc_cpu_test *test, zxc_case_runner *runner) {
    enum { STEPS = 8, INC_HL = 0x23, DEC_BC = 0x0B, LD_AT_HL_A = 0x77, LD_A_AT_BC = 0x0A, IN_A = 0xDB, OUT_A = 0xD3 };
    g_auto(zxc_byte_list) list = zxc_byte_list_new(runner);
    for (unsigned round = 0; round <= UINT16_MAX / STEPS; round++) {
        for (unsigned step = 0; step < STEPS; step++)
            ZXC_ADD_BYTES(&list, 12, INC_HL, DEC_BC);
        const uint64_t bits = zxc_random_next(&runner->random);
        ZXC_ADD_BYTES(&list, 36, LD_A_AT_BC, (uint8_t)bits, IN_A, (uint8_t)(bits >> 8), (uint8_t)(bits >> 16),
                      LD_AT_HL_A, OUT_A, (uint8_t)(bits >> 24));
    }
    return zxc_byte_list_run(&list);
}

void zxc_add_long_tests(GArray *tests) {
    const zxc_cpu_test added[] = {
        {.name = g_strdup("long/wait"), .make = make_bus_holds, .needs = ZXC_WAIT_N, .number = ZXC_EVENT_WAIT},
        {.name = g_strdup("long/busrq"), .make = make_bus_holds, .needs = ZXC_BUSRQ_N, .number = ZXC_EVENT_BUSRQ},
        {.name = g_strdup("long/int"), .make = make_interrupt_holds, .needs = ZXC_INT_N, .number = ZXC_EVENT_INT},
        {.name = g_strdup("long/nmi"), .make = make_interrupt_holds, .needs = ZXC_NMI_N, .number = ZXC_EVENT_NMI},
        {.name = g_strdup("long/run"), .make = make_long_run},
    };
    g_array_append_vals(tests, added, G_N_ELEMENTS(added));
}
