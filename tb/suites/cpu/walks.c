/* Walks a one and a zero through every operand and every result of each opcode. The seed plays no part in the values.
 * A round loads the operands, runs the opcode and pushes the results. */
#include <string.h>

#include "tb/suites/cpu/byte_list.h"
#include "tb/suites/cpu/operands.h"

enum { OPCODES = 256, OPCODES_IN_A_TEST = 64 };

typedef struct walker {
    zxc_byte_list *list;
    zxc_operation operation;
    zxc_random random;
    uint8_t flags;
    unsigned rounds;
    uint64_t reached[ZXC_WORDS]; /* for each result, a bit for each step of its walk */
} walker;

static bool is_among(const zxc_operand *operands, unsigned count, zxc_word word) {
    for (unsigned i = 0; i < count; i++)
        if (operands[i].word == word)
            return true;
    return false;
}

/* The instructions that load and show each word, with the prefix that they need. PC shows itself. */
static const struct {
    uint8_t prefix, load, push;
} words[ZXC_REGISTER_WORDS] = {
    {0, 0xF1, 0xF5},    {0, 0x01, 0xC5},    {0, 0x11, 0xD5}, {0, 0x21, 0xE5},
    {0xDD, 0x21, 0xE5}, {0xFD, 0x21, 0xE5}, {0, 0x31, 0xF5}, {0, 0xC3, 0},
};

static void add_opcode(zxc_byte_list *list, zxc_word word, uint8_t opcode, unsigned tstates) {
    if (words[word].prefix)
        ZXC_ADD_BYTES(list, 4, words[word].prefix);
    ZXC_ADD_BYTES(list, tstates, opcode);
}

static void note_results(walker *walk, const zxc_values *after) {
    for (unsigned i = 0; i < walk->operation.result_count; i++) {
        const zxc_operand *result = &walk->operation.results[i];
        const unsigned value = zxc_operand_get(after, result);
        for (unsigned step = 0; step < zxc_walk_length(result->bits); step++)
            walk->reached[i] |= (uint64_t)(value == zxc_walk(result->bits, step)) << step;
    }
}

static void add_round(walker *walk, const zxc_values *before) {
    const zxc_operation *operation = &walk->operation;
    const zxc_walked_execution done = zxc_execute(operation, before);
    for (zxc_word word = 0; word < ZXC_REGISTER_WORDS; word++) {
        if (is_among(operation->operands, operation->operand_count, word) ||
            (word == ZXC_WORD_AF && operation->takes_flags)) {
            add_opcode(walk->list, word, words[word].load, 10);
            ZXC_ADD_BYTES(walk->list, 0, (uint8_t)before->words[word], (uint8_t)(before->words[word] >> 8));
        }
    }
    zxc_byte_list_add(walk->list, done.bytes, done.byte_count, done.tstates);
    for (zxc_word word = 0; word < ZXC_WORD_PC; word++)
        if (is_among(operation->results, operation->result_count, word) ||
            (word == ZXC_WORD_AF && operation->changes_flags))
            add_opcode(walk->list, word, words[word].push, 11);
    note_results(walk, &done.after);
    walk->rounds++;
}

/* Addresses need no rounds of their own: they walk behind whatever else does. */
static zxc_values background(walker *walk) {
    zxc_values values;
    for (zxc_word word = 0; word < ZXC_WORDS; word++)
        values.words[word] = (uint16_t)zxc_random_next(&walk->random);
    values.words[ZXC_WORD_AF] = (values.words[ZXC_WORD_AF] & 0xFF00) | walk->flags;
    /* A search that ends by chance would hide what its counter does. */
    if ((uint8_t)values.words[ZXC_WORD_DATA] == values.words[ZXC_WORD_AF] >> 8)
        values.words[ZXC_WORD_DATA] ^= 1;
    for (unsigned i = 0; i < walk->operation.operand_count; i++) {
        const zxc_operand *operand = &walk->operation.operands[i];
        if (operand->is_address)
            zxc_operand_set(&values, operand, zxc_walk(operand->bits, walk->rounds % zxc_walk_length(operand->bits)));
    }
    return values;
}

static void walk_operand(walker *walk, const zxc_operand *operand) {
    for (unsigned step = 0; step < zxc_walk_length(operand->bits); step++) {
        zxc_values values = background(walk);
        zxc_operand_set(&values, operand, zxc_walk(operand->bits, step));
        add_round(walk, &values);
    }
}

/* A comparison leaves no result to walk, so a one walks through the difference between A and the other byte. */
static void walk_difference(walker *walk, const zxc_operand *a, const zxc_operand *other) {
    for (unsigned bit = 0; bit <= a->bits; bit++) {
        zxc_values values = background(walk);
        const unsigned byte = zxc_operand_get(&values, other) & ~(1U << bit);
        zxc_operand_set(&values, other, byte);
        zxc_operand_set(&values, a, byte | 1U << bit);
        add_round(walk, &values);
        zxc_operand_set(&values, other, byte | 1U << bit);
        zxc_operand_set(&values, a, byte);
        add_round(walk, &values);
    }
}

/* Most results follow some operand up, down, or bit for bit. */
static bool steer(walker *walk, const zxc_operand *operand, const zxc_operand *result, unsigned wanted) {
    zxc_values values = background(walk);
    const zxc_walked_execution first = zxc_execute(&walk->operation, &values);
    const unsigned value = zxc_operand_get(&values, operand), got = zxc_operand_get(&first.after, result);
    const unsigned tries[] = {value + wanted - got, value - wanted + got, value ^ wanted ^ got};
    for (size_t i = 0; i < G_N_ELEMENTS(tries); i++) {
        zxc_operand_set(&values, operand, tries[i]);
        const zxc_walked_execution done = zxc_execute(&walk->operation, &values);
        if (zxc_operand_get(&done.after, result) == wanted) {
            add_round(walk, &values);
            return true;
        }
    }
    return false;
}

/* A step that neither the result's own register nor another operand of its size can reach is left out. */
static void walk_result(walker *walk, unsigned index) {
    const zxc_operation *operation = &walk->operation;
    const zxc_operand *result = &operation->results[index];
    const bool is_operand = is_among(operation->operands, operation->operand_count, result->word);
    for (unsigned step = 0; step < zxc_walk_length(result->bits); step++) {
        const unsigned wanted = zxc_walk(result->bits, step);
        bool reached = (walk->reached[index] >> step & 1) || (is_operand && steer(walk, result, result, wanted));
        for (const zxc_operand *other = operation->operands;
             !reached && other < operation->operands + operation->operand_count; other++)
            reached = other->word != result->word && other->bits == result->bits && !other->is_address &&
                      steer(walk, other, result, wanted);
    }
}

static void walk_all(walker *walk) {
    const zxc_operation *operation = &walk->operation;
    const zxc_operand *first = operation->operands, *end = first + operation->operand_count;
    unsigned least_rounds = 0;
    for (const zxc_operand *operand = first; operand < end; operand++) {
        if (operand->is_address) {
            least_rounds = MAX(least_rounds, zxc_walk_length(operand->bits));
            continue;
        }
        walk_operand(walk, operand);
        if (first->word == ZXC_WORD_AF && operand != first && operand->bits == first->bits)
            walk_difference(walk, first, operand);
    }
    for (unsigned i = 0; i < operation->result_count; i++)
        walk_result(walk, i);
    while (walk->rounds < least_rounds) {
        const zxc_values values = background(walk);
        add_round(walk, &values);
    }
}

/* A condition must heed its own flag and no other. */
static void walk_flags(walker *walk) {
    for (unsigned step = 0; step < zxc_walk_length(8); step++) {
        walk->flags = (uint8_t)zxc_walk(8, step);
        const zxc_values values = background(walk);
        add_round(walk, &values);
    }
}

/* An index prefix that changes nothing, or a register field that is ignored, makes no new calculation. */
static bool is_worth_a_walk(zxc_page page, uint8_t opcode, zxc_quirks quirks) {
    zxc_instruction instruction;
    if (!zxc_instruction_describe(page, opcode, quirks, &instruction) || strcmp(instruction.text, "HALT") == 0)
        return false;
    return page < ZXC_PAGE_DD || !instruction.alias;
}

static bool make_walk_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    g_auto(zxc_byte_list) list = zxc_byte_list_new(runner);
    for (unsigned number = test->number; number < test->number + OPCODES_IN_A_TEST; number++) {
        const zxc_page page = (zxc_page)(number / OPCODES);
        if (!is_worth_a_walk(page, (uint8_t)number, runner->quirks))
            continue;
        walker walk = {&list, zxc_find_operands(page, (uint8_t)number, runner->quirks), .random = {number}};
        walk_all(&walk);
        if (walk.operation.takes_flags) {
            walk.flags = UINT8_MAX;
            memset(walk.reached, 0, sizeof walk.reached);
            walk_all(&walk);
            walk_flags(&walk);
        }
        /* Even an opcode with no operand is run once, so that no test is empty. */
        const zxc_values values = background(&walk);
        add_round(&walk, &values);
        if (!zxc_byte_list_end_round(&list))
            return false;
    }
    return zxc_byte_list_run(&list);
}

void zxc_add_walk_tests(GArray *tests) {
    for (unsigned number = 0; number < ZXC_PAGE_COUNT * OPCODES; number += OPCODES_IN_A_TEST) {
        const unsigned first = number % OPCODES;
        const zxc_cpu_test test = {.name = g_strdup_printf("walks/%s/%02x-%02x", zxc_page_names[number / OPCODES],
                                                           first, first + OPCODES_IN_A_TEST - 1),
                                   .make = make_walk_cases,
                                   .number = number};
        g_array_append_val(tests, test);
    }
}
