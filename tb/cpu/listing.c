#include "tb/cpu/listing.h"

#include <string.h>

#include "model/cpu/instructions.h"

enum { LONGEST_RUN = 20000, MOST_NAMED = 6, LONGEST_CHAIN = 16 };

GArray *zxc_find_instructions(const zxc_program *program, const zxc_terms *terms) {
    GArray *starts = g_array_new(false, false, sizeof(zxc_instruction_start));
    zxc_cpu_board *board = zxc_cpu_board_new(program, terms->level, terms->pins);
    zxc_cpu_source_init(&board->reference, NULL, terms->quirks);
    zxc_cpu_set_registers(&board->reference.model, &program->registers);
    const zxc_pins first = ZXC_INPUTS_IDLE | ZXC_CLK;
    zxc_cpu_board_resume(board, first | zxc_cpu_edge(&board->reference.model, first));
    for (unsigned edge = 0; edge < LONGEST_RUN && board->state == ZXC_BOARD_RUNNING && !board->padding; edge++) {
        const zxc_position position = zxc_cpu_position(&board->reference.model);
        const zxc_instruction_start start = {position.address, edge};
        if (zxc_cpu_at_boundary(&board->reference.model) && position.activity == ZXC_ACTIVITY_INSTRUCTION)
            g_array_append_val(starts, start);
        zxc_step step;
        zxc_cpu_board_run(board, &step, false, 1);
    }
    zxc_cpu_board_free(board);
    return starts;
}

uint16_t zxc_past_idle_prefixes(const zxc_program *program, uint16_t address) {
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    for (unsigned i = 0; i < LONGEST_CHAIN && address <= UINT16_MAX - ZXC_MAX_INSTRUCTION_BYTES; i++, address++)
        if (zxc_instruction_decode(program->memory + address, ZXC_MAX_INSTRUCTION_BYTES, &page, &opcode))
            break;
    return address;
}

static void mark_code(const zxc_program *program, const GArray *starts, GHashTable *code) {
    for (unsigned i = 0; i < starts->len; i++) {
        const uint16_t address = g_array_index(starts, zxc_instruction_start, i).address;
        g_hash_table_add(code, GUINT_TO_POINTER(zxc_past_idle_prefixes(program, address)));
    }
}

static unsigned disassemble_at(const zxc_program *program, unsigned address, zxc_quirks quirks, char *text) {
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    for (unsigned i = 0; i < sizeof bytes; i++)
        bytes[i] = program->memory[(uint16_t)(address + i)];
    return zxc_disassemble(bytes, sizeof bytes, (uint16_t)address, quirks, text);
}

/* Several encodings may share one text, and the assembler picks only one of them. */
static bool assembles_back(const zxc_program *program, unsigned address, const char *text, unsigned length) {
    g_autofree char *source = g_strdup_printf(" ORG %u\n %s\n", address, text);
    g_autoptr(zxc_program) again = zxc_assemble("check", source, NULL);
    uint16_t lowest = 0, highest = 0;
    return again && zxc_program_extent(again, &lowest, &highest) && highest + 1U - lowest == length &&
           memcmp(again->memory + address, program->memory + address, length) == 0;
}

/* Returns how many bytes the line covers. */
static unsigned add_line(GString *source, const zxc_program *program, unsigned address, bool code, zxc_quirks quirks) {
    char text[ZXC_INSTRUCTION_TEXT_SIZE] = "";
    const unsigned length =
        code ? MIN(disassemble_at(program, address, quirks, text), ZXC_PROGRAM_MEMORY_SIZE - address) : 1;
    if (code && assembles_back(program, address, text, length)) {
        g_string_append_printf(source, "        %s\n", text);
        return length;
    }
    for (unsigned i = 0; i < length; i++)
        g_string_append_printf(source, "%s$%02X", i ? "," : "        DB ", program->memory[address + i]);
    g_string_append_printf(source, "%s%s\n", code ? "    ; " : "", text);
    return length;
}

zxc_listing zxc_list_program(const zxc_program *program, const zxc_terms *terms) {
    g_autoptr(GArray) starts = zxc_find_instructions(program, terms);
    GString *source = g_string_new(""), *instructions = g_string_new("");
    zxc_program_write_events(program, source);
    g_autoptr(GHashTable) code_addresses = g_hash_table_new(NULL, NULL);
    mark_code(program, starts, code_addresses);
    unsigned origin = UINT_MAX;
    for (unsigned address = 0; address < ZXC_PROGRAM_MEMORY_SIZE;) {
        /* Most of a short program's memory is empty, and is passed over eight bytes at a time. */
        if (!program->loaded[address / 8]) {
            address = (address / 8 + 1) * 8;
            continue;
        }
        const bool code = g_hash_table_contains(code_addresses, GUINT_TO_POINTER(address));
        if (!code && !program->memory[address]) {
            address++;
            continue;
        }
        if (address != origin)
            g_string_append_printf(source, "\n        ORG $%04X\n", address);
        origin = address += add_line(source, program, address, code, terms->quirks);
    }
    for (unsigned i = 0; i < MIN(starts->len, MOST_NAMED); i++) {
        char text[ZXC_INSTRUCTION_TEXT_SIZE];
        const uint16_t address = g_array_index(starts, zxc_instruction_start, i).address;
        disassemble_at(program, zxc_past_idle_prefixes(program, address), terms->quirks, text);
        g_string_append_printf(instructions, "%s%s", i ? " · " : "", text);
    }
    if (starts->len > MOST_NAMED)
        g_string_append(instructions, " …");
    return (zxc_listing){g_string_free(source, false), g_string_free(instructions, false), starts->len};
}

void zxc_listing_clear(zxc_listing *listing) {
    g_free(listing->source);
    g_free(listing->instructions);
    *listing = (zxc_listing){0};
}
