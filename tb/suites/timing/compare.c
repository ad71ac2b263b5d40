#include "tb/suites/timing/compare.h"

#include <string.h>

static void describe(GString *text, const zxc_cycles *cycles, bool with_kinds) {
    if (cycles->count == 0) {
        g_string_append(text, "no next fetch");
        return;
    }
    g_string_append_printf(text, "%u T-states (%s%s%s)", zxc_cycles_total(cycles), zxc_cycles_lengths(cycles).text,
                           with_kinds ? ": " : "", with_kinds ? zxc_cycles_kinds(cycles).text : "");
}

static void add_finding(zxc_verdict *verdict, const zxc_timing_row *row, zxc_quirks quirks, const char *message) {
    zxc_finding *finding = zxc_finding_new();
    const char *which_case = zxc_timing_case(row, quirks);
    finding->subject = g_strdup(zxc_timing_instruction(row, quirks).text);
    finding->opcode = g_strdup(zxc_timing_opcode(row).text);
    finding->origin = g_strconcat(finding->opcode, *which_case ? ", " : "", which_case, NULL);
    finding->name = g_strdelimit(g_strconcat(finding->opcode, row->is_short ? " short" : "", NULL), " ", '-');
    finding->message = g_strdup(message);
    finding->size = verdict->findings->len;
    zxc_verdict_add_finding(verdict, finding);
}

void zxc_timing_compare(const zxc_timing_table *table, const zxc_timing_table *reference, const char *name,
                        zxc_verdict *verdict) {
    bool fold = table->measured || reference->measured;
    g_autoptr(GString) message = g_string_new(NULL);
    for (unsigned i = 0; i < table->rows->len; i++) {
        const zxc_timing_row *row = zxc_timing_at(table, i), *due = zxc_timing_find(reference, row);
        zxc_verdict_cover(verdict, "opcode", zxc_timing_opcode(row).text, due != NULL);
        zxc_cycles made = fold ? zxc_cycles_without_idle(&row->cycles) : row->cycles;
        zxc_cycles expected = !due ? made : fold ? zxc_cycles_without_idle(&due->cycles) : due->cycles;
        verdict->tstates += due ? zxc_cycles_total(&made) : 0;
        if (due && zxc_cycles_equal(&made, &expected))
            continue;
        bool kinds_differ = strcmp(zxc_cycles_kinds(&made).text, zxc_cycles_kinds(&expected).text) != 0;
        g_string_truncate(message, 0);
        describe(message, &made, kinds_differ);
        g_string_append_printf(message, " where %s has %s", name, due ? "" : "no row");
        if (due)
            describe(message, &expected, kinds_differ);
        add_finding(verdict, row, table->quirks, message->str);
    }
    for (unsigned i = 0; i < reference->rows->len; i++) {
        const zxc_timing_row *due = zxc_timing_at(reference, i);
        if (!zxc_timing_find(table, due)) {
            g_string_printf(message, "no such case, where %s has ", name);
            describe(message, &due->cycles, false);
            add_finding(verdict, due, table->quirks, message->str);
        }
    }
}
