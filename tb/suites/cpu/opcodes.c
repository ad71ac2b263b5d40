/* Every opcode of every prefix, one at a time. */
#include "model/cpu/instructions.h"
#include "tb/cpu/probe.h"
#include "tb/suites/cpu/byte_list.h"

enum { ROW = 16, MODES = 3, OPCODES = 256, CP_N = 0xFE, CP_N_TSTATES = 7, SCF = 0x37, NOP_TSTATES = 4 };
enum { PREFIX_DD = 0xDD, PREFIX_ED = 0xED };

const char *const zxc_page_names[ZXC_PAGE_COUNT] = {"base", "cb", "ed", "dd", "fd", "ddcb", "fdcb"};

zxc_program *zxc_new_stage(zxc_random *random) {
    zxc_program *stage = zxc_program_new("test");
    enum { PERIOD = 4099 }; /* a prime, so that no two addresses that differ in one bit are bound to be alike */
    for (unsigned address = 0; address < ZXC_PROGRAM_MEMORY_SIZE; address++)
        stage->memory[address] = address < PERIOD ? zxc_corner_byte(random) : stage->memory[address - PERIOD];
    return stage;
}

void zxc_set_stage(zxc_program *stage, const zxc_registers *registers, const uint8_t *code, size_t size,
                   zxc_random *random) {
    enum { RST_0 = 0xC7, RST_TARGETS = 0x38 };
    stage->registers = *registers;
    zxc_program_store(stage, registers->pc, code, size);
    g_array_set_size(stage->events, 0);
    zxc_event port = {.kind = ZXC_EVENT_PORT, .byte_count = 2};
    for (unsigned i = 0; i < port.byte_count; i++)
        port.bytes[i] = zxc_corner_byte(random);
    zxc_program_add_event(stage, port);
    const uint8_t vector = (uint8_t)zxc_random_next(random);
    zxc_program_add_event(stage, (zxc_event){.kind = ZXC_EVENT_VECTOR,
                                             .byte_count = 1,
                                             .bytes = {registers->im ? vector : RST_0 | (vector & RST_TARGETS)}});
}

void zxc_stage_event(zxc_program *stage, zxc_event_kind kind, uint64_t start, uint64_t length) {
    zxc_program_add_event(stage, (zxc_event){.kind = kind, .start = start, .length = length});
}

static bool make_register_cases(G_GNUC_UNUSED const zxc_cpu_test *test, zxc_case_runner *runner) {
    static const uint8_t nop = 0;
    for (unsigned pattern = 0; pattern < ZXC_PATTERNS; pattern++) {
        const zxc_registers registers = zxc_pattern_registers(pattern);
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, &nop, 1);
        if (!runner->run(runner, &(zxc_case){.program = program, .judges_all = true}))
            return false;
    }
    return true;
}

/* The first two meet both outcomes of every condition and block count, whatever the seed. */
typedef enum round {
    FLAGS_CLEAR_AND_B_ONE,
    FLAGS_SET_AND_BC_ONE,
    A_EQUALS_MEMORY,      /* ends a search, or skips a write */
    BETWEEN_FLAG_CHANGES, /* shows Q, which says whether an instruction changed the flags */
    INT_ENABLED,          /* shows IFF1 and the interrupt mode */
    INT_DISABLED,
    BUS_HELD,
    ROUNDS
} round;

static void choose_registers(round kind, zxc_registers *registers, const zxc_program *stage) {
    if (kind == FLAGS_CLEAR_AND_B_ONE) {
        registers->af &= 0xFF00;
        registers->bc = 0x0100 | (registers->bc & 0xFF) | 2;
    } else if (kind == FLAGS_SET_AND_BC_ONE) {
        registers->af |= 0x00FF;
        registers->bc = 1;
    } else if (kind == A_EQUALS_MEMORY) {
        registers->af = (uint16_t)(stage->memory[registers->hl] << 8 | (registers->af & 0xFF));
    } else if (kind == INT_ENABLED || kind == INT_DISABLED) {
        registers->iff1 = registers->iff2 = kind == INT_ENABLED;
    }
}

/* Returns the edge at which to stop. */
static uint64_t add_events(round kind, zxc_program *stage, unsigned tstates, zxc_random *random) {
    if (kind == BETWEEN_FLAG_CHANGES)
        return 2 * (CP_N_TSTATES + tstates) + 1;
    if (kind == INT_ENABLED || kind == INT_DISABLED) {
        zxc_stage_event(stage, ZXC_EVENT_INT, 0, 0);
        return 2 * (tstates + (kind == INT_DISABLED ? NOP_TSTATES : 0)) + 1;
    }
    if (kind != BUS_HELD)
        return 1;
    const uint64_t seed = zxc_random_next(random);
    zxc_program_add_event(stage,
                          (zxc_event){.kind = ZXC_EVENT_WAITS, .mask = ZXC_CYCLES_ALL, .length_max = 4, .seed = seed});
    zxc_program_add_event(stage,
                          (zxc_event){.kind = ZXC_EVENT_BUSRQ, .period = 6, .length = 2, .random = true, .seed = seed});
    zxc_program_add_event(stage, (zxc_event){.kind = ZXC_EVENT_JUNK, .seed = seed});
    return 3 * tstates;
}

static bool make_round(zxc_case_runner *runner, zxc_program *stage, zxc_page page, uint8_t opcode,
                       const zxc_instruction *instruction, round kind, unsigned mode) {
    zxc_random *random = &runner->random;
    uint8_t code[ZXC_TEST_CODE_SIZE] = {CP_N, zxc_corner_byte(random)};
    uint8_t *own = code + (kind == BETWEEN_FLAG_CHANGES ? 2 : 0);
    const unsigned operands = zxc_instruction_encode(page, opcode, own);
    const unsigned operands_end = page == ZXC_PAGE_DDCB || page == ZXC_PAGE_FDCB ? operands + 1 : instruction->length;
    for (unsigned i = operands; i < operands_end; i++)
        own[i] = zxc_corner_byte(random);
    own[instruction->length] = kind == BETWEEN_FLAG_CHANGES ? SCF : 0;
    unsigned tstates = 0;
    for (unsigned i = 0; i < instruction->cycle_count; i++)
        tstates += instruction->cycles[i].tstates;

    zxc_registers registers = zxc_random_registers(random);
    registers.im = (uint8_t)mode;
    choose_registers(kind, &registers, stage);
    zxc_set_stage(stage, &registers, code, (size_t)(own - code) + instruction->length + 1, random);
    zxc_stage_event(stage, ZXC_EVENT_STOP, add_events(kind, stage, tstates, random), 0);
    return runner->run(runner, &(zxc_case){.program = stage});
}

static bool make_opcode_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    const zxc_page page = (zxc_page)(test->number / OPCODES);
    g_autoptr(zxc_program) stage = zxc_new_stage(&runner->random);
    for (unsigned column = 0; column < ROW; column++) {
        const uint8_t opcode = (uint8_t)(test->number + column);
        zxc_instruction instruction;
        if (!zxc_instruction_describe(page, opcode, runner->quirks, &instruction))
            continue;
        /* Those with two outcomes get twice the rounds. */
        const unsigned rounds = ROUNDS + (instruction.short_cycle_count != instruction.cycle_count ? ROUNDS : 0);
        const unsigned first_mode = zxc_random_below(&runner->random, MODES);
        for (unsigned i = 0; i < rounds; i++)
            if ((i % ROUNDS != A_EQUALS_MEMORY || page == ZXC_PAGE_ED) &&
                !make_round(runner, stage, page, opcode, &instruction, (round)(i % ROUNDS), (first_mode + i) % MODES))
                return false;
    }
    return true;
}

/* In IM 0 the byte that answers an interrupt is an opcode, and so is the next if it is a prefix. */
static bool make_mode_0_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    static const uint8_t nop = 0;
    g_autoptr(zxc_program) stage = zxc_new_stage(&runner->random);
    for (unsigned opcode = 0; opcode < OPCODES; opcode++) {
        zxc_registers registers = zxc_random_registers(&runner->random);
        registers.im = 0;
        registers.iff1 = registers.iff2 = true;
        zxc_set_stage(stage, &registers, &nop, 1, &runner->random);
        zxc_event interrupt = {.kind = ZXC_EVENT_INT, .byte_count = 2, .bytes = {(uint8_t)opcode}};
        if (test->number)
            interrupt =
                (zxc_event){.kind = ZXC_EVENT_INT, .byte_count = 3, .bytes = {(uint8_t)test->number, (uint8_t)opcode}};
        zxc_program_add_event(stage, interrupt);
        zxc_stage_event(stage, ZXC_EVENT_STOP, 2 * NOP_TSTATES + 1, 0);
        if (!runner->run(runner, &(zxc_case){.program = stage}))
            return false;
    }
    return true;
}

/* The bus carries the vector only as it is sampled, and junk before and after. In IM 2 there is a case for each. */
static bool make_vector_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    enum { FEW = 24, RST_0 = 0xC7, MOST_WAITS = 2 };
    static const uint8_t nop = 0;
    const unsigned mode = test->number;
    const uint64_t response = mode == 2 ? 19 : 13; /* in T-states */
    g_autoptr(zxc_program) stage = zxc_new_stage(&runner->random);
    for (unsigned number = 0; number < (mode == 2 ? OPCODES : FEW); number++) {
        zxc_registers registers = zxc_random_registers(&runner->random);
        registers.im = (uint8_t)mode;
        registers.iff1 = registers.iff2 = true;
        registers.i = (uint8_t)zxc_walk(8, (number + 1) % zxc_walk_length(8));
        zxc_set_stage(stage, &registers, &nop, 1, &runner->random);
        const uint8_t vector = (uint8_t)(mode == 0 ? RST_0 | number << 3 : number);
        zxc_program_add_event(stage, (zxc_event){.kind = ZXC_EVENT_INT, .byte_count = 1, .bytes = {vector}});
        zxc_program_add_event(stage, (zxc_event){.kind = ZXC_EVENT_JUNK, .seed = zxc_random_next(&runner->random)});
        const uint64_t waits = number % (MOST_WAITS + 1);
        if (waits)
            zxc_program_add_event(
                stage, (zxc_event){.kind = ZXC_EVENT_WAITS, .mask = ZXC_CYCLES_ACKNOWLEDGE, .length = 2 * waits});
        zxc_stage_event(stage, ZXC_EVENT_STOP, 2 * (NOP_TSTATES + response + waits) - 1, 0);
        if (!runner->run(runner, &(zxc_case){.program = stage}))
            return false;
    }
    return true;
}

static void add_mode_0_test(GArray *tests, const char *page, uint8_t prefix) {
    const zxc_cpu_test test = {
        .name = g_strconcat("im0/", page, NULL), .make = make_mode_0_cases, .needs = ZXC_INT_N, .number = prefix};
    g_array_append_val(tests, test);
}

void zxc_add_opcode_tests(GArray *tests) {
    const zxc_cpu_test registers = {.name = g_strdup("registers"), .make = make_register_cases};
    g_array_append_val(tests, registers);
    for (unsigned number = 0; number < ZXC_PAGE_COUNT * OPCODES; number += ROW) {
        const zxc_cpu_test test = {
            .name = g_strdup_printf("opcodes/%s/%xx", zxc_page_names[number / OPCODES], number % OPCODES / ROW),
            .make = make_opcode_cases,
            .number = number};
        g_array_append_val(tests, test);
    }
    add_mode_0_test(tests, "base", 0);
    add_mode_0_test(tests, "ed", PREFIX_ED);
    add_mode_0_test(tests, "dd", PREFIX_DD);
    for (unsigned mode = 0; mode < MODES; mode++) {
        const zxc_cpu_test test = {.name = g_strdup_printf("vector/im%u", mode),
                                   .make = make_vector_cases,
                                   .needs = ZXC_INT_N,
                                   .number = mode};
        g_array_append_val(tests, test);
    }
}
