#include "tb/report/changes.h"

#include <string.h>

#include "tb/report/report.h"

enum { MOST_IN_FULL = 8, MOST_LISTED = 60, LINE_WIDTH = 100 };

static const char differed[] = "differed", never_differed[] = "never differed", not_watched[] = "not watched";

static const zxc_change *change_at(const zxc_verdict *verdict, unsigned index) {
    return &g_array_index(verdict->changes, zxc_change, index);
}

const char *zxc_change_outcome(const zxc_verdict *verdict, const zxc_change *change) {
    for (unsigned i = 0; i < verdict->coverage->len; i++) {
        const zxc_coverage *coverage = verdict->coverage->pdata[i];
        GTreeNode *bin =
            strcmp(coverage->name, ZXC_CHANGE_COVERAGE) == 0 ? g_tree_lookup_node(coverage->bins, change->name) : NULL;
        if (bin)
            return g_tree_node_value(bin) ? differed : never_differed;
    }
    return verdict->proof ? NULL : not_watched;
}

static void add_heading(const zxc_verdict *verdict, const zxc_change *change, GString *out) {
    g_string_append_printf(out, "logic %s %s %s", change->state, change->kind, change->name);
    if (change->old_name)
        g_string_append_printf(out, " (was %s)", change->old_name);
    if (change->place || change->old_place)
        g_string_append_printf(out, "  %s", change->place ? change->place : change->old_place);
    if (zxc_change_outcome(verdict, change))
        g_string_append_printf(out, ": %s", zxc_change_outcome(verdict, change));
    g_string_append_c(out, '\n');
}

static void add_values(const char *values, GString *out) {
    g_auto(GStrv) each = g_strsplit(values, ", ", -1);
    size_t line_start = out->len;
    g_string_append(out, "      with   ");
    for (char **value = each; *value; value++) {
        if (value != each && out->len - line_start + strlen(*value) > LINE_WIDTH) {
            line_start = out->len;
            g_string_append(out, "\n             ");
        }
        g_string_append_printf(out, " %s%s", *value, value[1] ? "," : "\n");
    }
}

void zxc_change_format(const zxc_verdict *verdict, const zxc_change *change, GString *out) {
    add_heading(verdict, change, out);
    if (change->how)
        g_string_append_printf(out, "      %s\n", change->how);
    if (change->values)
        add_values(change->values, out);
    if (change->origin)
        g_string_append_printf(out, "      from    %s  %s\n", change->origin,
                               change->origin_place ? change->origin_place : "");
    if (change->place && change->old_place)
        g_string_append_printf(out, "      was     %s\n", change->old_place);
}

/* After a run, the values are of use only where no test has shown the change. */
void zxc_changes_format(const zxc_verdict *verdict, GString *out) {
    for (unsigned i = 0, in_full = 0; i < MIN(verdict->changes->len, MOST_LISTED); i++) {
        const bool is_shown = zxc_change_outcome(verdict, change_at(verdict, i)) == differed ||
                              (!verdict->proof && verdict->findings->len);
        (!is_shown && in_full++ < MOST_IN_FULL ? zxc_change_format : add_heading)(verdict, change_at(verdict, i), out);
    }
    if (verdict->changes->len > MOST_LISTED)
        g_string_append_printf(out, "logic and %u more, which the reports list\n", verdict->changes->len - MOST_LISTED);
}

void zxc_changes_summarise(const zxc_verdict *verdict, GString *out) {
    unsigned never = 0, unwatched = 0;
    for (unsigned i = 0; i < verdict->changes->len; i++) {
        never += zxc_change_outcome(verdict, change_at(verdict, i)) == never_differed;
        unwatched += zxc_change_outcome(verdict, change_at(verdict, i)) == not_watched;
    }
    if (verdict->changes->len)
        g_string_append_printf(out, "; %u change%s of logic", verdict->changes->len,
                               verdict->changes->len == 1 ? "" : "s");
    if (never)
        g_string_append_printf(out, ", %u %s", never, never_differed);
    if (unwatched)
        g_string_append_printf(out, ", %u %s", unwatched, not_watched);
}

static const char *or_nothing(const char *text) {
    return text ? text : "";
}

void zxc_html_changes(const zxc_verdict *verdict, GString *out) {
    if (!verdict->changes->len)
        return;
    zxc_markup(
        out,
        "<h2>Changed logic: %u</h2>\n<table class=\"list\"><tr><th>What</th><th>Name</th><th>Line</th><th>%s</th>"
        "<th>How</th></tr>\n",
        verdict->changes->len, verdict->proof ? "" : "In this run");
    for (unsigned i = 0; i < verdict->changes->len; i++) {
        const zxc_change *change = change_at(verdict, i);
        const char *outcome = zxc_change_outcome(verdict, change);
        g_autoptr(GString) details = g_string_new(NULL);
        zxc_change_format(verdict, change, details);
        zxc_markup(out,
                   "<tr><th>%s %s</th><td>%s</td><td>%s</td><th><span class=\"%s\">%s</span></th>"
                   "<td><details><summary>%s</summary><pre>%s</pre></details></td></tr>\n",
                   change->state, change->kind, change->name,
                   or_nothing(change->place ? change->place : change->old_place), outcome == differed ? "" : "trouble",
                   or_nothing(outcome), change->how ? change->how : change->state, details->str);
    }
    g_string_append(out, "</table>\n");
}
