/* The low bits of WZ. Flags show only bits 11 and 13, but CPI and CPD count WZ up and down. So each opcode is given
 * operands that leave the low 13 bits all ones or all zeros, and one of those two then carries through them. */
#include <string.h>

#include "model/cpu/instructions.h"
#include "tb/suites/cpu/cases.h"

enum { OPCODES = 256, LOW_BITS = 0x1FFF, TRIES = 200, PREFIX_ED = 0xED, CPI = 0xA1, CPD = 0xA9 };

typedef struct {
    zxc_registers registers;
    uint8_t code[ZXC_TEST_CODE_SIZE];
    unsigned length;
    uint8_t fill; /* of all other memory */
} attempt;

static uint8_t byte_near_zero(zxc_random *random) {
    return (uint8_t)(zxc_random_below(random, 4) - 2);
}

static uint16_t word_near_a_carry(zxc_random *random) {
    const unsigned carry_at = zxc_random_below(random, 8) * (LOW_BITS + 1);
    return (uint16_t)(carry_at + zxc_random_below(random, 4) - 2);
}

static attempt make_attempt(zxc_page page, uint8_t opcode, unsigned length, uint8_t flags, zxc_random *random) {
    attempt a = {.registers = zxc_random_registers(random), .length = length};
    zxc_registers *r = &a.registers;
    uint16_t *const words[] = {&r->bc, &r->de, &r->hl, &r->ix, &r->sp, &r->pc};
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++)
        *words[i] = word_near_a_carry(random);
    r->af = (uint16_t)(byte_near_zero(random) << 8 | flags);
    r->wz = r->pc;
    a.fill = zxc_random_below(random, 2) ? 0xFF : 0;
    for (unsigned i = zxc_instruction_encode(page, opcode, a.code); i < length; i++)
        a.code[i] = byte_near_zero(random);
    return a;
}

/* Runs the one instruction on the model. */
static zxc_registers outcome_of(const attempt *a, zxc_quirks quirks, unsigned *tstates) {
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, quirks);
    zxc_cpu_set_registers(&cpu, &a->registers);
    zxc_pins in = ZXC_INPUTS_IDLE;
    for (unsigned edge = 0;; edge++) {
        in ^= ZXC_CLK;
        const uint16_t offset = (uint16_t)(zxc_address(zxc_cpu_edge(&cpu, in)) - a->registers.pc);
        if (edge && zxc_cpu_at_boundary(&cpu)) {
            *tstates = edge / 2;
            return zxc_cpu_registers(&cpu);
        }
        in = zxc_with_data_in(in, offset < a->length ? a->code[offset] : a->fill);
    }
}

/* False only if the runner ends the test: an opcode that cannot leave `wanted` in WZ has no case. */
static bool aim(zxc_case_runner *runner, zxc_program *stage, zxc_page page, uint8_t opcode, unsigned length,
                uint8_t flags, unsigned wanted) {
    for (unsigned i = 0; i < TRIES; i++) {
        const attempt a = make_attempt(page, opcode, length, flags, &runner->random);
        unsigned tstates = 0;
        const zxc_registers after = outcome_of(&a, runner->quirks, &tstates);
        const bool would_overwrite = (uint16_t)(after.pc + 1 - a.registers.pc) <= length;
        if ((after.wz & LOW_BITS) != wanted || would_overwrite)
            continue;
        memset(stage->memory, a.fill, sizeof stage->memory);
        zxc_set_stage(stage, &a.registers, a.code, length, &runner->random);
        zxc_program_store(stage, after.pc, (const uint8_t[]){PREFIX_ED, wanted ? CPI : CPD}, 2);
        zxc_stage_event(stage, ZXC_EVENT_STOP, 2 * tstates + 1, 0);
        return runner->run(runner, &(zxc_case){.program = stage});
    }
    return true;
}

static bool make_wz_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    g_autoptr(zxc_program) stage = zxc_program_new("test");
    for (unsigned opcode = 0; opcode < OPCODES; opcode++) {
        zxc_instruction instruction;
        if (!zxc_instruction_describe((zxc_page)test->number, (uint8_t)opcode, runner->quirks, &instruction))
            continue;
        for (unsigned round = 0; round < 4; round++)
            if (!aim(runner, stage, (zxc_page)test->number, (uint8_t)opcode, instruction.length, round & 2 ? 0xFF : 0,
                     round & 1 ? LOW_BITS : 0))
                return false;
    }
    return true;
}

void zxc_add_wz_tests(GArray *tests) {
    const zxc_cpu_test added[] = {
        {.name = g_strdup("wz/base"), .make = make_wz_cases, .number = ZXC_PAGE_BASE},
        {.name = g_strdup("wz/ed"), .make = make_wz_cases, .number = ZXC_PAGE_ED},
        {.name = g_strdup("wz/dd"), .make = make_wz_cases, .number = ZXC_PAGE_DD},
    };
    g_array_append_vals(tests, added, G_N_ELEMENTS(added));
}
