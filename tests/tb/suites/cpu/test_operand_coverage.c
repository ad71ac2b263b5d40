/* The directed tests reach the operands that they promise. Their code is run on the model, and what it met is counted.
 */
#include "tests/testing.h"

#include <string.h>

#include "tb/suites/cpu/byte_list.h"

enum { WORDS = 0x10000, FLAG_C = 1 };

typedef struct tally tally;
typedef void instruction_counter(tally *counts, zxc_page page, uint8_t opcode, const uint8_t *bytes,
                                 const zxc_registers *before, const zxc_registers *after);

struct tally {
    zxc_case_runner runner;
    instruction_counter *count;
    uint8_t seen[12][2 * WORDS];
};

static bool run_on_model(zxc_case_runner *runner, const zxc_case *one) {
    tally *counts = (tally *)runner;
    const zxc_byte_list *list = (const zxc_byte_list *)one->source;
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, runner->quirks);
    zxc_cpu_set_registers(&cpu, &one->program->registers);
    zxc_registers before = one->program->registers;
    zxc_pins in = ZXC_INPUTS_IDLE, out = ZXC_CONTROLS;
    unsigned start = 0;
    for (uint64_t edge = 0; edge <= 2 * list->tstates; edge++) {
        const zxc_pins last = out;
        out = zxc_cpu_edge(&cpu, in ^= ZXC_CLK);
        if (last & ~out & ZXC_RD_N)
            in = zxc_with_data_in(in, one->source->next(one->source, ZXC_BUS_READ));
        zxc_page page;
        uint8_t opcode;
        if (edge == 0 || !(last & ~out & ZXC_M1_N) || !zxc_cpu_at_boundary(&cpu) ||
            !zxc_instruction_decode(list->bytes->data + start, list->next - start, &page, &opcode))
            continue;
        const zxc_registers after = zxc_cpu_registers(&cpu);
        counts->count(counts, page, opcode, list->bytes->data + start, &before, &after);
        before = after;
        start = list->next;
    }
    assert_int_equal(start, list->bytes->len);
    return true;
}

static tally *tally_of(void (*add)(GArray *tests), instruction_counter *count, const char *prefix) {
    tally *counts = g_new0(tally, 1);
    counts->runner = (zxc_case_runner){.run = run_on_model, .quirks = zxc_profile_named("z80n")->quirks};
    counts->count = count;
    g_autoptr(GArray) tests = g_array_new(false, false, sizeof(zxc_cpu_test));
    add(tests);
    for (unsigned i = 0; i < tests->len; i++) {
        const zxc_cpu_test *test = &g_array_index(tests, zxc_cpu_test, i);
        if (g_str_has_prefix(test->name, prefix))
            assert_true(test->make(test, &counts->runner));
        g_free(test->name);
    }
    return counts;
}

static unsigned how_many(const uint8_t seen[2 * WORDS]) {
    unsigned count = 0;
    for (unsigned i = 0; i < 2 * WORDS; i++)
        count += seen[i];
    return count;
}

enum { ADC = 1, SBC = 3, MUL = 8, PIXELAD, PIXELDN, TEST };

static void count_operands(tally *counts, zxc_page page, uint8_t opcode, const uint8_t *bytes,
                           const zxc_registers *before, G_GNUC_UNUSED const zxc_registers *after) {
    const unsigned a = before->af & 0xFF00U, operation = opcode >> 3 & 7, source = opcode & 7;
    if (page == ZXC_PAGE_BASE && opcode >> 6 == 2 && source < 6) {
        const unsigned pair = source < 2 ? before->bc : source < 4 ? before->de : before->hl;
        const unsigned carry = operation == ADC || operation == SBC ? before->af & FLAG_C : 0;
        counts->seen[operation][carry * WORDS + a + (uint8_t)(source % 2 ? pair : pair >> 8)] = 1;
    }
    if (page == ZXC_PAGE_ED && (opcode == 0x30 || opcode == 0x94))
        counts->seen[opcode == 0x30 ? MUL : PIXELAD][before->de] = 1;
    if (page == ZXC_PAGE_ED && opcode == 0x93)
        counts->seen[PIXELDN][before->hl] = 1;
    if (page == ZXC_PAGE_ED && opcode == 0x27)
        counts->seen[TEST][a + bytes[2]] = 1;
}

static void exhaustive_tests_meet_every_operand(void **state) {
    (void)state;
    g_autofree tally *counts = tally_of(zxc_add_exhaustive_tests, count_operands, "");
    for (unsigned i = 0; i < G_N_ELEMENTS(counts->seen); i++)
        assert_int_equal(how_many(counts->seen[i]), i == ADC || i == SBC ? 2 * WORDS : WORDS);
}

/* Each is a register that a zero test looks at, before or after an opcode of the ED page. */
static const struct {
    uint8_t opcode;
    bool is_after, is_counter;
    unsigned bits;
} watched[] = {
    {0x4A, true, false, 16}, {0x7A, true, false, 16}, {0x52, true, false, 16}, {0x52, false, false, 16},
    {0xB0, true, true, 16},  {0xB0, false, true, 16}, {0xB9, true, true, 16},  {0xBC, true, true, 16},
    {0xB2, true, true, 8},   {0xBB, true, true, 8},
};

static void count_results(tally *counts, zxc_page page, uint8_t opcode, G_GNUC_UNUSED const uint8_t *bytes,
                          const zxc_registers *before, const zxc_registers *after) {
    for (size_t i = 0; i < G_N_ELEMENTS(watched) && page == ZXC_PAGE_ED; i++) {
        const zxc_registers *registers = watched[i].is_after ? after : before;
        if (opcode == watched[i].opcode)
            counts->seen[i][(watched[i].is_counter ? registers->bc : registers->hl) >> (16 - watched[i].bits)] = 1;
    }
    /* CPIR and LDIRX, by how A differs from the byte. */
    if (page == ZXC_PAGE_ED && (opcode == 0xB1 || opcode == 0xB4))
        counts->seen[G_N_ELEMENTS(watched) + (opcode == 0xB4)][bytes[2] ^ before->af >> 8] = 1;
}

static void walks_reach_every_bit_of_counters_and_results(void **state) {
    (void)state;
    g_autofree tally *counts = tally_of(zxc_add_walk_tests, count_results, "");
    for (size_t i = 0; i < G_N_ELEMENTS(watched); i++)
        for (unsigned step = 0; step < zxc_walk_length(watched[i].bits); step++)
            if (!counts->seen[i][zxc_walk(watched[i].bits, step)])
                fail_msg("ED %02X never has $%04X", watched[i].opcode, zxc_walk(watched[i].bits, step));
    for (size_t i = G_N_ELEMENTS(watched); i < G_N_ELEMENTS(counts->seen); i++)
        for (unsigned bit = 0; bit <= 8; bit++)
            assert_true(counts->seen[i][(uint8_t)(1U << bit)]);
}

static void count_pairs(tally *counts, G_GNUC_UNUSED zxc_page page, uint8_t opcode, G_GNUC_UNUSED const uint8_t *bytes,
                        const zxc_registers *before, G_GNUC_UNUSED const zxc_registers *after) {
    if (opcode == 0x23 || opcode == 0x0B)
        counts->seen[opcode == 0x0B][opcode == 0x0B ? before->bc : before->hl] = 1;
}

static void the_long_run_counts_through_every_word(void **state) {
    (void)state;
    g_autofree tally *counts = tally_of(zxc_add_long_tests, count_pairs, "long/run");
    assert_int_equal(how_many(counts->seen[0]), WORDS);
    assert_int_equal(how_many(counts->seen[1]), WORDS);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exhaustive_tests_meet_every_operand),
        cmocka_unit_test(walks_reach_every_bit_of_counters_and_results),
        cmocka_unit_test(the_long_run_counts_through_every_word),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
