#include "tb/suites/cpu/operands.h"

#include <glib.h>

#include "support/random.h"

enum { BYTES = 2 * ZXC_WORDS, BYTE_F = 2 * ZXC_WORD_AF };

static uint64_t digest(uint64_t so_far, uint64_t value) {
    return zxc_random_stream(so_far, value).state;
}

static uint8_t byte_read(const zxc_operation *operation, const zxc_values *before, unsigned index) {
    const unsigned immediate = index - operation->first_immediate;
    if (index >= operation->length)
        return (uint8_t)(before->words[ZXC_WORD_DATA] >> (index > operation->length ? 8 : 0));
    if (immediate < operation->immediates)
        return (uint8_t)(before->words[ZXC_WORD_IMMEDIATE] >> 8 * immediate);
    return operation->code[index];
}

zxc_walked_execution zxc_execute(const zxc_operation *operation, const zxc_values *before) {
    const uint16_t *words = before->words;
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, operation->quirks);
    zxc_cpu_set_registers(&cpu, &(zxc_registers){.af = words[ZXC_WORD_AF],
                                                 .bc = words[ZXC_WORD_BC],
                                                 .de = words[ZXC_WORD_DE],
                                                 .hl = words[ZXC_WORD_HL],
                                                 .ix = words[ZXC_WORD_IX],
                                                 .iy = words[ZXC_WORD_IY],
                                                 .sp = words[ZXC_WORD_SP],
                                                 .pc = words[ZXC_WORD_PC]});
    zxc_walked_execution done = {0};
    zxc_pins in = ZXC_INPUTS_IDLE, out = ZXC_CONTROLS;
    unsigned edges = 0;
    do {
        const zxc_pins last = out;
        out = zxc_cpu_edge(&cpu, in ^= ZXC_CLK);
        if (last & ~out & ZXC_WR_N || (out & ZXC_NEXTREG_WE))
            done.outputs = digest(done.outputs, out & (ZXC_D_OUT | ZXC_NEXTREG_NUM));
        if (last & ~out & ZXC_WR_N || (last & ~out & ZXC_RD_N && done.byte_count >= operation->length))
            done.addresses = digest(done.addresses, zxc_address(out));
        if (last & ~out & ZXC_RD_N) {
            done.bytes[done.byte_count] = byte_read(operation, before, done.byte_count);
            in = zxc_with_data_in(in, done.bytes[done.byte_count++]);
        }
    } while (edges++ == 0 || !(~out & ZXC_M1_N) || !zxc_cpu_at_boundary(&cpu));
    const zxc_registers r = zxc_cpu_registers(&cpu);
    done.after = (zxc_values){{r.af, r.bc, r.de, r.hl, r.ix, r.iy, r.sp, r.pc}};
    done.tstates = edges / 2;
    return done;
}

/* What is known of each byte, as a bit for each: bit 0 is F, bit 1 is A, bit 2 is C, and so on. */
typedef struct {
    unsigned changed, feeds_itself, feeds_values, feeds_addresses;
} survey;

static unsigned differing_bytes(const zxc_values *first, const zxc_values *second) {
    unsigned bytes = 0;
    for (unsigned byte = 0; byte < 2 * ZXC_REGISTER_WORDS; byte++)
        if ((first->words[byte / 2] ^ second->words[byte / 2]) >> byte % 2 * 8 & UINT8_MAX)
            bytes |= 1U << byte;
    return bytes;
}

static void try_each_byte(const zxc_operation *operation, const zxc_values *before, survey *seen) {
    const zxc_walked_execution plain = zxc_execute(operation, before);
    zxc_values untouched = *before;
    untouched.words[ZXC_WORD_PC] += (uint16_t)operation->length;
    seen->changed |= differing_bytes(&untouched, &plain.after);
    for (unsigned byte = 0; byte < BYTES; byte++) {
        if (seen->feeds_values >> byte & 1)
            continue;
        zxc_values flipped = *before;
        flipped.words[byte / 2] ^= (uint16_t)(UINT8_MAX << byte % 2 * 8);
        const zxc_walked_execution other = zxc_execute(operation, &flipped);
        const unsigned own = byte / 2 == ZXC_WORD_PC ? 3U << 2 * ZXC_WORD_PC : 1U << byte;
        const unsigned differing = differing_bytes(&plain.after, &other.after);
        if (differing & own)
            seen->feeds_itself |= 1U << byte;
        if ((differing & ~own) || other.outputs != plain.outputs || other.tstates != plain.tstates ||
            other.byte_count != plain.byte_count)
            seen->feeds_values |= 1U << byte;
        if (other.addresses != plain.addresses)
            seen->feeds_addresses |= 1U << byte;
    }
}

/* Two bytes of one word are taken together. */
static unsigned list_operands(unsigned bytes, unsigned values, zxc_operand list[ZXC_WORDS]) {
    unsigned count = 0;
    bytes &= ~(1U << BYTE_F);
    for (zxc_word word = 0; word < ZXC_WORDS; word++) {
        const unsigned halves = bytes >> 2 * word & 3;
        if (halves)
            list[count++] = (zxc_operand){.word = word,
                                          .shift = halves == 2 ? 8 : 0,
                                          .bits = halves == 3 ? 16 : 8,
                                          .is_address = !(values >> 2 * word & halves)};
    }
    return count;
}

zxc_operation zxc_find_operands(zxc_page page, uint8_t opcode, zxc_quirks quirks) {
    /* Between them these make every carry and borrow, meet each condition, and have every byte equal to A. */
    static const zxc_values backgrounds[] = {
        {{0}},
        {{0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFFF, 0xFFF0, 0xFFFF, 0xFFFF}},
        {{0x6B00, 0x2DC5, 0x971E, 0x5AE3, 0xB469, 0x3CD2, 0xE187, 0x7FFB, 0x4E35, 0xA9D6}},
    };
    zxc_operation operation = {.quirks = quirks, .length = zxc_instruction_length(page, opcode, quirks)};
    operation.first_immediate = zxc_instruction_encode(page, opcode, operation.code);
    operation.immediates = page >= ZXC_PAGE_DDCB ? 1 : operation.length - operation.first_immediate;
    survey seen = {0};
    for (size_t i = 0; i < G_N_ELEMENTS(backgrounds); i++)
        try_each_byte(&operation, &backgrounds[i], &seen);
    const unsigned values = seen.feeds_values | (seen.feeds_itself & seen.changed);
    operation.operand_count = list_operands(values | seen.feeds_addresses, values, operation.operands);
    operation.result_count = list_operands(seen.changed, seen.changed, operation.results);
    operation.takes_flags = seen.feeds_values >> BYTE_F & 1;
    operation.changes_flags = seen.changed >> BYTE_F & 1;
    return operation;
}
