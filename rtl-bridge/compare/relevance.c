#include "rtl-bridge/compare/relevance.h"

#include <string.h>

enum { SHORTEST_STEM = 4, BY_NAME = 4, BY_OPCODE = 3, MOST_CHANGES = 64 };

/* What designs call a part, and what the tests call it. */
static const char *const synonyms[][2] = {{"nr", "nextreg"},
                                          {"ym", "ay"},
                                          {"psg", "ay"},
                                          {"turbosound", "ay"},
                                          {"soundrive", "dac"},
                                          {"audio", "sound"},
                                          {"zxula", "ula"},
                                          {"mf", "multiface"},
                                          {"mmu", "paging"},
                                          {"fifo", "buffers"},
                                          {"fifop", "buffers"},
                                          {"timing", "raster"},
                                          {"alu", "operands"},
                                          {"mcode", "opcodes"},
                                          {"decode", "opcodes"},
                                          {"busreq", "busrq"},
                                          {"busack", "busrq"},
                                          {"iff", "int"},
                                          {"interrupts", "int"},
                                          {"memptr", "wz"},
                                          {"port", "ports"},
                                          {"joy", "joystick"},
                                          {"contend", "contention"}};

static bool is_akin(const char *own, const char *tests) {
    for (size_t i = 0; i < G_N_ELEMENTS(synonyms); i++)
        if (g_str_equal(own, synonyms[i][0]) && g_str_equal(tests, synonyms[i][1]))
            return true;
    const size_t common = MIN(strlen(own), strlen(tests));
    return common > 1 && (g_str_equal(own, tests) || (common >= SHORTEST_STEM && !strncmp(own, tests, common)));
}

/* Runs of letters, and also the same with the digits that follow: "im2" and "layer2" are names, "uart0" is not. */
static char **words_of(const char *text) {
    g_autofree char *lower = g_ascii_strdown(text, -1);
    g_autofree char *whole = g_strcanon(g_strdup(lower), G_CSET_a_2_z G_CSET_DIGITS, ' ');
    g_autofree char *both = g_strjoin(" ", whole, g_strcanon(lower, G_CSET_a_2_z, ' '), NULL);
    return g_strsplit(both, " ", -1);
}

static unsigned count_kin(const char *text, char **test_words) {
    g_auto(GStrv) words = words_of(text);
    unsigned count = 0;
    for (char **test_word = test_words; *test_word; test_word++) {
        char **word = words;
        while (*word && !is_akin(*word, *test_word))
            word++;
        count += *word != NULL;
    }
    return count;
}

/* Tests of opcodes are named after the high digit, or after the whole opcode. */
static bool names_opcode(const zxc_logic_change *change, const char *test) {
    g_autoptr(GRegex) pattern =
        g_regex_new("(^|\\.)(ir|opcode|instr|instruction) = \\$(..)$", G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
    for (char **value = change->values; value && *value; value++) {
        if (!g_regex_match(pattern, *value, 0, NULL))
            continue;
        g_autofree char *opcode = g_ascii_strdown(*value + strlen(*value) - 2, -1);
        const char row[] = {'/', opcode[0], 'x', '\0'};
        return g_str_has_suffix(test, opcode) || g_str_has_suffix(test, row);
    }
    return false;
}

unsigned zxc_test_relevance(const zxc_logic_diff *diff, const char *test) {
    g_autofree char *spaced = g_strcanon(g_strdup(test), G_CSET_a_2_z G_CSET_DIGITS, ' ');
    g_auto(GStrv) test_words = g_strsplit(spaced, " ", -1);
    unsigned best = 0;
    for (guint i = 0; i < MIN(diff->changes->len, MOST_CHANGES); i++) {
        const zxc_logic_change *change = &g_array_index(diff->changes, zxc_logic_change, i);
        const char *file = change->origin ? change->origin_place.file : change->place[ZXC_NEWER].file;
        g_autofree char *base = g_path_get_basename(file ? file : "");
        g_autofree char *names = g_strjoin(" ", change->origin ? change->origin : change->name, base, NULL);
        best = MAX(best, BY_NAME * count_kin(names, test_words) + BY_OPCODE * names_opcode(change, test) +
                             count_kin(change->name, test_words));
    }
    return best;
}
