#include "tb/suites/timing/table.h"

#include "tb/cpu/wording.h"

#include <stdlib.h>
#include <string.h>

enum { OPCODES = 256, DECIMAL = 10, HEXADECIMAL = 16, LONGEST_CYCLE = 9999 };

static const char *const kind_names[] = {
    [ZXC_CYCLE_FETCH] = "fetch", [ZXC_CYCLE_READ] = "read", [ZXC_CYCLE_WRITE] = "write",         [ZXC_CYCLE_IN] = "in",
    [ZXC_CYCLE_OUT] = "out",     [ZXC_CYCLE_IDLE] = "idle", [ZXC_CYCLE_INT_ACK] = "acknowledge",
};

/* For a condition and for a block instruction: the long way, then the short. */
static const char *const case_names[2][2] = {{"taken", "not taken"}, {"repeats", "ends"}};

zxc_timing_table *zxc_timing_new(zxc_quirks quirks, bool measured) {
    zxc_timing_table *table = g_new(zxc_timing_table, 1);
    *table = (zxc_timing_table){quirks, measured, g_array_new(FALSE, FALSE, sizeof(zxc_timing_row))};
    return table;
}

void zxc_timing_free(zxc_timing_table *table) {
    g_array_unref(table->rows);
    g_free(table);
}

static bool has_two_cases(const zxc_instruction *instruction) {
    return instruction->short_cycle_count < instruction->cycle_count;
}

static void add_rows(zxc_timing_table *table, zxc_page page, uint8_t opcode) {
    zxc_instruction instruction;
    if (!zxc_instruction_describe(page, opcode, table->quirks, &instruction))
        return;
    zxc_timing_row row = {page, opcode, false, {.count = instruction.cycle_count}};
    memcpy(row.cycles.of, instruction.cycles, instruction.cycle_count * sizeof *instruction.cycles);
    g_array_append_val(table->rows, row);
    if (has_two_cases(&instruction)) {
        row.is_short = true;
        row.cycles.count = instruction.short_cycle_count;
        row.cycles.of[row.cycles.count - 1].tstates = instruction.short_last_tstates;
        g_array_append_val(table->rows, row);
    }
}

zxc_timing_table *zxc_timing_of_model(zxc_quirks quirks) {
    zxc_timing_table *table = zxc_timing_new(quirks, false);
    for (unsigned code = 0; code < ZXC_PAGE_COUNT * OPCODES; code++)
        add_rows(table, (zxc_page)(code / OPCODES), (uint8_t)code);
    return table;
}

static int rank(const zxc_timing_row *row) {
    return ((int)row->page * OPCODES + row->opcode) * 2 + row->is_short;
}

int zxc_timing_order(const void *a, const void *b) {
    return rank(a) - rank(b);
}

const zxc_timing_row *zxc_timing_find(const zxc_timing_table *table, const zxc_timing_row *like) {
    return table->rows->len ? bsearch(like, table->rows->data, table->rows->len, sizeof *like, zxc_timing_order) : NULL;
}

unsigned zxc_cycles_total(const zxc_cycles *cycles) {
    unsigned total = 0;
    for (unsigned i = 0; i < cycles->count; i++)
        total += cycles->of[i].tstates;
    return total;
}

bool zxc_cycles_equal(const zxc_cycles *a, const zxc_cycles *b) {
    return a->count == b->count && memcmp(a->of, b->of, a->count * sizeof *a->of) == 0;
}

zxc_cycles zxc_cycles_without_idle(const zxc_cycles *cycles) {
    zxc_cycles folded = {0};
    for (unsigned i = 0; i < cycles->count; i++)
        if (cycles->of[i].kind == ZXC_CYCLE_IDLE && folded.count > 0)
            folded.of[folded.count - 1].tstates += cycles->of[i].tstates;
        else
            folded.of[folded.count++] = cycles->of[i];
    return folded;
}

zxc_timing_text zxc_timing_opcode(const zxc_timing_row *row) {
    zxc_timing_text words;
    g_snprintf(words.text, sizeof words.text, "%s%02X", zxc_page_prefix(row->page), row->opcode);
    return words;
}

zxc_timing_text zxc_timing_instruction(const zxc_timing_row *row, zxc_quirks quirks) {
    zxc_instruction instruction;
    bool exists = zxc_instruction_describe(row->page, row->opcode, quirks, &instruction);
    zxc_timing_text words;
    g_strlcpy(words.text, exists ? instruction.text : "a prefix", sizeof words.text);
    return words;
}

const char *zxc_timing_case(const zxc_timing_row *row, zxc_quirks quirks) {
    zxc_instruction instruction;
    bool two = zxc_instruction_describe(row->page, row->opcode, quirks, &instruction) && has_two_cases(&instruction);
    return two || row->is_short ? case_names[row->page == ZXC_PAGE_ED][row->is_short] : "";
}

static zxc_timing_text list_cycles(const zxc_cycles *cycles, bool kinds) {
    zxc_timing_text words = {"none"};
    for (unsigned i = 0, length = 0; i < cycles->count; i++) {
        char number[sizeof "4294967295"];
        g_snprintf(number, sizeof number, "%u", cycles->of[i].tstates);
        length += (unsigned)g_snprintf(words.text + length, sizeof words.text - length, "%s%s", i ? "," : "",
                                       kinds ? kind_names[cycles->of[i].kind] : number);
    }
    return words;
}

zxc_timing_text zxc_cycles_lengths(const zxc_cycles *cycles) {
    return list_cycles(cycles, false);
}

zxc_timing_text zxc_cycles_kinds(const zxc_cycles *cycles) {
    return list_cycles(cycles, true);
}

/* A spreadsheet drops the leading zero of "07". */
static bool parse_opcode(const char *text, zxc_timing_row *row) {
    for (unsigned page = 0; page < ZXC_PAGE_COUNT; page++) {
        const char *prefix = zxc_page_prefix((zxc_page)page);
        guint64 opcode = 0;
        if (g_ascii_strncasecmp(text, prefix, strlen(prefix)) == 0 &&
            g_ascii_string_to_unsigned(text + strlen(prefix), HEXADECIMAL, 0, UINT8_MAX, &opcode, NULL)) {
            row->page = (zxc_page)page;
            row->opcode = (uint8_t)opcode;
            return true;
        }
    }
    return false;
}

static bool parse_case(const char *text, zxc_timing_row *row) {
    const char *const *names = case_names[row->page == ZXC_PAGE_ED];
    row->is_short = g_ascii_strcasecmp(text, names[1]) == 0;
    return row->is_short || g_ascii_strcasecmp(text, names[0]) == 0 || !*text || strcmp(text, "-") == 0;
}

static bool parse_cycle(char *length, char *kind, zxc_machine_cycle *cycle) {
    guint64 tstates = 0;
    bool is_number = g_ascii_string_to_unsigned(g_strstrip(length), DECIMAL, 0, LONGEST_CYCLE, &tstates, NULL);
    g_strstrip(kind);
    for (unsigned i = 0; is_number && i < G_N_ELEMENTS(kind_names); i++) {
        if (g_ascii_strcasecmp(kind, kind_names[i]) == 0) {
            *cycle = (zxc_machine_cycle){(zxc_cycle_kind)i, (unsigned)tstates};
            return true;
        }
    }
    return false;
}

static bool parse_cycles(const char *lengths, const char *kinds, zxc_cycles *cycles) {
    if (strcmp(lengths, "none") == 0)
        return true;
    g_auto(GStrv) each_length = g_strsplit(lengths, ",", ZXC_TIMING_MOST_CYCLES);
    g_auto(GStrv) each_kind = g_strsplit(kinds, ",", ZXC_TIMING_MOST_CYCLES);
    cycles->count = g_strv_length(each_length);
    bool valid = cycles->count > 0 && cycles->count == g_strv_length(each_kind);
    for (unsigned i = 0; valid && i < cycles->count; i++)
        valid = parse_cycle(each_length[i], each_kind[i], &cycles->of[i]);
    return valid;
}

bool zxc_timing_parse_row(const char *opcode, const char *which_case, const char *lengths, const char *kinds,
                          zxc_timing_row *row, GError **error) {
    *row = (zxc_timing_row){0};
    if (!parse_opcode(opcode, row))
        return zxc_fail(error, "'%.40s' is not an opcode such as DD CB 46", opcode);
    if (!parse_case(which_case, row))
        return zxc_fail(error, "'%.40s' is not a case of %s", which_case, opcode);
    return parse_cycles(lengths, kinds, &row->cycles) ||
           zxc_fail(error, "'%.40s' and '%.40s' are not cycles and kinds such as 4,3 and fetch,read", lengths, kinds);
}
