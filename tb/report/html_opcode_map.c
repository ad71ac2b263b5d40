#include "tb/report/figures.h"

#include "model/cpu/instructions.h"
#include "support/text.h"
#include "tb/report/places.h"
#include "tb/report/report.h"

#include <string.h>

enum { SIDE = 16 };

typedef struct map {
    const zxc_verdict *verdict;
    GTree *hits;          /* may be NULL */
    GHashTable *findings; /* an opcode -> the number of its finding, from 1 */
    zxc_quirks quirks;
} map;

/* A finding that is not waived takes the cell from one that is. */
static void claim(map *m, const char *opcode, unsigned number) {
    const zxc_finding *finding = m->verdict->findings->pdata[number - 1];
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t byte = 0;
    if (opcode && zxc_parse_opcode(opcode, &page, &byte) &&
        (zxc_finding_fails(finding) || !g_hash_table_contains(m->findings, opcode)))
        g_hash_table_insert(m->findings, (void *)opcode, GUINT_TO_POINTER(number));
}

static void add_cell(const map *m, zxc_page page, unsigned opcode, GString *out) {
    zxc_instruction instruction;
    if (!zxc_instruction_describe(page, (uint8_t)opcode, m->quirks, &instruction)) {
        g_string_append(out, "<td title=\"a prefix\"></td>");
        return;
    }
    g_autofree char *name = g_strdup_printf("%s%02X", zxc_page_prefix(page), opcode);
    GTreeNode *bin = m->hits ? g_tree_lookup_node(m->hits, name) : NULL;
    size_t hits = bin ? GPOINTER_TO_SIZE(g_tree_node_value(bin)) : 0;
    unsigned number = GPOINTER_TO_UINT(g_hash_table_lookup(m->findings, name));
    if (number) {
        const zxc_finding *finding = m->verdict->findings->pdata[number - 1];
        zxc_markup(out, "<td class=\"%s\" title=\"%s  %s\"><a href=\"#finding-%u\">%s</a></td>",
                   zxc_finding_fails(finding) ? "fail" : "waived", name, instruction.text, number,
                   zxc_finding_fails(finding) ? "×" : "w");
    } else if (bin) {
        zxc_markup(out, "<td class=\"%s\" title=\"%s  %s: %s hits\">%s</td>", hits ? "pass" : "hole", name,
                   instruction.text, zxc_grouped(hits).text, hits ? "" : "○");
    } else {
        zxc_markup(out, "<td class=\"none\" title=\"%s  %s\"></td>", name, instruction.text);
    }
}

static void add_page(const map *m, zxc_page page, GString *out) {
    zxc_markup(out, "<table class=\"map\"><caption>%s</caption><tr><th></th>",
               page != ZXC_PAGE_BASE ? zxc_page_prefix(page) : "No prefix");
    for (unsigned low = 0; low < SIDE; low++)
        zxc_markup(out, "<th>%X</th>", low);
    for (unsigned high = 0; high < SIDE; high++) {
        zxc_markup(out, "</tr>\n<tr><th>%X</th>", high);
        for (unsigned low = 0; low < SIDE; low++)
            add_cell(m, page, high * SIDE + low, out);
    }
    g_string_append(out, "</tr></table>\n");
}

void zxc_html_opcode_map(const zxc_verdict *verdict, GString *out) {
    g_autoptr(GHashTable) findings = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char *profile_name =
        verdict->profile ? g_strndup(verdict->profile, strcspn(verdict->profile, " ")) : NULL;
    const zxc_quirk_set *profile = profile_name ? zxc_profile_named(profile_name) : NULL;
    map m = {verdict, NULL, findings, (profile ? profile : zxc_profile_named("z80n"))->quirks};
    for (unsigned i = 0; i < verdict->coverage->len; i++) {
        const zxc_coverage *coverage = verdict->coverage->pdata[i];
        m.hits = strcmp(coverage->name, "opcode") == 0 ? coverage->bins : m.hits;
    }
    for (unsigned number = verdict->findings->len; number > 0; number--) {
        const zxc_finding *finding = verdict->findings->pdata[number - 1];
        claim(&m, finding->opcode, number);
        for (unsigned i = 0; !finding->peripheral && i < finding->also->len; i++)
            claim(&m, finding->also->pdata[i], number);
    }
    if (!m.hits && g_hash_table_size(findings) == 0)
        return;
    g_string_append(out, "<h2>Opcodes</h2>\n<p class=\"legend\"><span class=\"pass\"></span> run, with no finding "
                         "<span class=\"fail\">×</span> fails <span class=\"waived\">w</span> waived or known "
                         "<span class=\"hole\">○</span> not reached <span class=\"none\"></span> not counted. "
                         "The row is the opcode's high digit.</p>\n<div class=\"maps\">\n");
    for (zxc_page page = ZXC_PAGE_BASE; page < ZXC_PAGE_COUNT; page++)
        add_page(&m, page, out);
    g_string_append(out, "</div>\n");
}
