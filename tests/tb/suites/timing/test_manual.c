/* The model's table against every entry of the TRS-80 editor/assembler's manual, cycle by cycle. */
#include "support/text.h"
#include "tb/suites/timing/table.h"
#include "tests/testing.h"

#include <stdio.h>
#include <string.h>

/* "7(4,3)" or "4". */
#define LENGTHS "(?|\\d+ *\\(([\\d,]+)\\)|(\\d+))"

enum { LARGEST_MANUAL = 1 << 20, SKIPPED = 77 };

/* What the manual's lower-case operands stand for. */
static const char *const operands[][2] = {
    {"r", "[ABCDEHL]"},      {"r'", "[ABCDEHL]"},     {"dd", "(BC|DE|HL|SP)"}, {"ss", "(BC|DE|HL|SP)"},
    {"pp", "(BC|DE|IX|SP)"}, {"rr", "(BC|DE|IY|SP)"}, {"qq", "(BC|DE|HL|AF)"}, {"cc", "(N?[ZC]|P[OE]?|M)"},
    {"b", "[0-7]"},          {"P", "\\$.."},
};

/* Its tables leave out the bit of RES, and it writes SUB and its kin without "A,". */
static GRegex *pattern_of(const char *mnemonic, const char *text) {
    g_autoptr(GString) pattern = g_string_new(NULL);
    g_autoptr(GString) packed = g_string_new(text);
    g_string_replace(packed, " ", "", 0);
    g_auto(GStrv) each = g_strsplit(packed->str, ",", -1);
    g_string_printf(pattern, "^%s%s", mnemonic, *each ? strcmp(mnemonic, "RES") == 0 ? " [0-7]," : " " : "");
    for (char **operand = each; *operand; operand++) {
        g_autofree char *literal = g_regex_escape_string(*operand, -1);
        const char *meaning = literal;
        for (size_t i = 0; i < G_N_ELEMENTS(operands); i++)
            meaning = strcmp(*operand, operands[i][0]) == 0 ? operands[i][1] : meaning;
        g_string_append_printf(pattern, "%s%s", operand == each ? "" : ",", meaning);
    }
    g_string_append_c(pattern, '$');
    return g_regex_new(pattern->str, 0, 0, NULL);
}

static bool agrees(const zxc_timing_table *table, const char *mnemonic, const char *text, const char *lengths) {
    g_autoptr(GRegex) pattern = pattern_of(mnemonic, text);
    unsigned opcodes = 0, agreeing = 0;
    for (unsigned i = 0; i < table->rows->len; i++) {
        const zxc_timing_row *row = zxc_timing_at(table, i);
        zxc_instruction instruction;
        zxc_instruction_describe(row->page, row->opcode, 0, &instruction);
        if (!instruction.alias && g_regex_match(pattern, instruction.text, 0, NULL)) {
            /* "LD dd,(nn)" is about the ED form, and HL has a shorter one. */
            bool has_own_entry = strstr(text, "dd") && strstr(text, "(nn)") && row->page == ZXC_PAGE_BASE;
            opcodes += !row->is_short && !has_own_entry;
            agreeing += strcmp(zxc_cycles_lengths(&row->cycles).text, lengths) == 0;
        }
    }
    return opcodes > 0 && agreeing == opcodes;
}

static void the_manual_agrees_but_for_its_known_errors(void **state) {
    g_autofree char *path = g_build_filename(*state, "reference", "trs80-editor-assembler.txt", NULL);
    g_autofree char *text = zxc_read_text(path, LARGEST_MANUAL, NULL);
    assert_non_null(text);
    g_autoptr(GString) plain = g_string_new(text);
    g_string_replace(plain, "**", "", 0);
    g_string_replace(plain, "\u00A0", " ", 0);
    g_autoptr(zxc_timing_table) table = zxc_timing_of_model(0);
    /* A heading, the timing below it, or a table's row with both. Each gives a name, operands and lengths. */
    g_autoptr(GRegex) entries = g_regex_new("(?|Mnemonic: *([A-Z]+) +Operands: *((?:(?!Object)[^\\n])*)()|"
                                            "()()T states: *" LENGTHS "|^([A-Z]+) ([^\\t\\n]+)\\t\\d\\t" LENGTHS "\\t)",
                                            G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GString) wrong = g_string_new(NULL);
    g_autofree char *mnemonic = g_strdup(""), *arguments = g_strdup("");
    g_autoptr(GMatchInfo) match = NULL;
    unsigned agreed = 0;
    for (g_regex_match(entries, plain->str, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 1);
        g_autofree char *lengths = g_match_info_fetch(match, 3);
        if (name && *name) {
            g_free(mnemonic);
            g_free(arguments);
            mnemonic = g_steal_pointer(&name);
            arguments = g_strstrip(g_match_info_fetch(match, 2));
        }
        if (lengths && *lengths && agrees(table, mnemonic, arguments, lengths))
            agreed++;
        else if (lengths && *lengths)
            g_string_append_printf(wrong, "%s %s: %s\n", mnemonic, arguments, lengths);
    }
    /* A stray comma; and block input, which reads the port before it writes, has the cycles of block output. */
    assert_string_equal(wrong->str, "SRL r: 4,4,\nINI : 4,5,3,4\nINIR : 4,5,3,4,5\nINIR : 4,5,3,4\nIND : 4,5,3,4\nINDR "
                                    ": 4,5,3,4,5\nINDR : 4,5,3,4\n");
    assert_int_equal(agreed, 209);
}

int main(void) {
    const char *shared = g_getenv("ZXCOSIM_SHARED");
    if (!shared || !*shared) {
        puts("skipped: ZXCOSIM_SHARED is not set to the folder of reference material");
        return SKIPPED;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(the_manual_agrees_but_for_its_known_errors, (void *)shared)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
