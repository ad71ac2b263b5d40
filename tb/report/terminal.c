/* Findings and verdicts as the terminal shows them. */
#include <string.h>

#include "support/text.h"
#include "tb/report/changes.h"
#include "tb/report/places.h"
#include "tb/report/report.h"
#include "tb/report/waivers.h"

enum { INDENT = 6, LABEL_WIDTH = 8, COLUMN_WIDTH = 2, LIST_WIDTH = 50 };

static void add_line(GString *out, const char *label, const char *text) {
    g_string_append_printf(out, "%*s%-*s %s\n", INDENT, "", LABEL_WIDTH - 1, label, text);
}

static void add_ruler(GString *out, unsigned columns, const char labels[][ZXC_DIAGRAM_LABEL_SIZE]) {
    g_autoptr(GString) line = g_string_new("");
    for (unsigned column = 0; column < columns; column++) {
        const int gap = (int)(column * COLUMN_WIDTH) - (int)line->len;
        if (*labels[column] && gap >= (column > 0))
            g_string_append_printf(line, "%*s%s", gap, "", labels[column]);
    }
    if (line->len)
        add_line(out, "", line->str);
}

/* A bus holds one value for some columns: "|9001   ", or "|~" if there is no room for the digits. */
static void add_bus_value(GString *line, int32_t value, unsigned width, unsigned columns) {
    const int room = (int)(columns * COLUMN_WIDTH) - 1, digits = (int)(width + 3) / 4;
    if (value < 0)
        g_string_append_printf(line, "|%-*s", room, value == ZXC_DIAGRAM_FLOATING ? "z" : "x");
    else if (digits > room)
        g_string_append_printf(line, "|%-*s", room, "~");
    else
        g_string_append_printf(line, "|%0*X%*s", digits, (unsigned)value, room - digits, "");
}

static void add_row(GString *out, const zxc_diagram_row *row, unsigned columns) {
    g_autoptr(GString) line = g_string_new("");
    for (unsigned column = 0, end = 0; column < columns; column = end) {
        const int32_t value = row->values[column];
        end = column + 1;
        if (row->width == 1) {
            g_string_append(line, value == ZXC_DIAGRAM_FLOATING ? "--" : value < 0 ? "xx" : value ? "‾‾" : "__");
            continue;
        }
        while (end < columns && row->values[end] == value)
            end++;
        add_bus_value(line, value, row->width, end - column);
    }
    if (*row->pin)
        g_string_append_printf(line, "  %s", row->pin);
    /* A long name is cut, or its row would not line up with the others. */
    g_autofree char *side = g_utf8_substring(row->side, 0, MIN(g_utf8_strlen(row->side, -1), LABEL_WIDTH - 1));
    add_line(out, side, line->str);
}

static void add_diagram(GString *out, const zxc_diagram *diagram) {
    g_string_append_c(out, '\n');
    add_ruler(out, diagram->columns, diagram->mcycles);
    add_ruler(out, diagram->columns, diagram->tstates);
    for (unsigned row = 0; row < diagram->row_count; row++)
        add_row(out, &diagram->rows[row], diagram->columns);
    g_string_append_printf(out, "%*s^\n", (int)(INDENT + LABEL_WIDTH + diagram->mark * COLUMN_WIDTH), "");
}

static void add_list(GString *line, const GPtrArray *names) {
    const size_t start = line->len;
    unsigned unlisted = 0;
    for (unsigned i = 0; i < names->len; i++)
        if (line->len - start < LIST_WIDTH)
            g_string_append_printf(line, "%s%s", line->len > start ? ", " : "", (const char *)names->pdata[i]);
        else
            unlisted++;
    if (unlisted)
        g_string_append_printf(line, " and %s more", zxc_grouped(unlisted).text);
}

static void add_kin(GString *out, const zxc_finding *finding) {
    g_autofree char *places = zxc_summarise_places(finding->also);
    g_autoptr(GString) line = g_string_new("");
    g_string_printf(line, "%s (%s cases failed)", places, zxc_grouped(finding->count).text);
    if (finding->also->len > 1)
        add_line(out, "places", line->str);
    if (!finding->quirk)
        return;
    g_auto(GStrv) changes = g_strsplit(finding->quirk, " ", 0);
    g_string_assign(line, "a known difference between CPUs; the model agrees with");
    for (char **change = changes; *change; change++)
        g_string_append_printf(line, " --quirk %s", *change);
    add_line(out, "quirk", line->str);
}

static void add_waiver(GString *out, const zxc_finding *finding) {
    g_autofree char *text = g_strchomp(zxc_waiver_for(finding));
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        add_line(out, line == lines ? "waiver" : "", *line);
}

void zxc_finding_format(const zxc_finding *finding, GString *out) {
    g_string_append_printf(out, "%s  %s", zxc_finding_word(finding), finding->subject);
    if (finding->origin)
        g_string_append_printf(out, "  (%s)", finding->origin);
    if (finding->moment)
        g_string_append_printf(out, "  %s", finding->moment);
    g_string_append_printf(out, "\n%*s%s\n", INDENT, "", finding->message);
    if (finding->waiver)
        add_line(out, "reason", finding->waiver);
    if (!zxc_finding_fails(finding))
        return;
    if (finding->diagram.columns)
        add_diagram(out, &finding->diagram);
    for (unsigned i = 0; i < finding->notes->len; i++)
        add_line(out, g_array_index(finding->notes, zxc_note, i).label,
                 g_array_index(finding->notes, zxc_note, i).text);
    add_kin(out, finding);
    if (finding->standing)
        add_line(out, "since",
                 strcmp(finding->standing, zxc_standing_names[ZXC_NEW]) == 0
                     ? "new: the baseline does not have it"
                     : "changed: the baseline has it too, but with other values");
    if (finding->test)
        add_line(out, "test", finding->test);
    for (unsigned i = 0; i < finding->pictures->len; i++) {
        const zxc_note *picture = &g_array_index(finding->pictures, zxc_note, i);
        g_autofree char *text = g_strdup_printf("%s (%s)", picture->text, picture->label);
        add_line(out, "picture", text);
    }
    if (finding->replay)
        add_line(out, "replay", finding->replay);
    if (finding->layout_path) {
        g_autofree char *word = zxc_shell_word(finding->layout_path);
        g_autofree char *command = g_strconcat("gtkwave ", word, NULL);
        add_line(out, "view", command);
    }
    if (finding->differences->len && strcmp(finding->shown.signal, "") != 0)
        add_waiver(out, finding);
}

static void add_coverage(GString *out, const zxc_coverage *coverage) {
    g_autoptr(GPtrArray) holes = g_ptr_array_new();
    for (GTreeNode *bin = g_tree_node_first(coverage->bins); bin; bin = g_tree_node_next(bin))
        if (!g_tree_node_value(bin))
            g_ptr_array_add(holes, g_tree_node_key(bin));
    const unsigned bins = (unsigned)g_tree_nnodes(coverage->bins);
    g_string_append_printf(out, "cover %-12s %5s of %s bins", coverage->name, zxc_grouped(bins - holes->len).text,
                           zxc_grouped(bins).text);
    if (holes->len)
        g_string_append(out, "; holes: ");
    add_list(out, holes);
    g_string_append_c(out, '\n');
}

static void add_tests(GString *out, const GPtrArray *tests) {
    uint64_t ran = 0, cases = 0, failed = 0;
    for (unsigned i = 0; i < tests->len; i++) {
        const zxc_test_result *test = tests->pdata[i];
        ran += !test->skipped;
        cases += test->cases;
        failed += test->failed_cases;
    }
    g_string_append_printf(out, " in %s case%s of %s test%s", zxc_grouped(cases).text, cases == 1 ? "" : "s",
                           zxc_grouped(ran).text, ran == 1 ? "" : "s");
    if (failed)
        g_string_append_printf(out, " (%s failed)", zxc_grouped(failed).text);
    if (ran < tests->len)
        g_string_append_printf(out, " (%s more skipped)", zxc_grouped(tests->len - ran).text);
}

/* One line for each reason, however many tests it holds for. */
static void add_skipped(GString *out, const GPtrArray *tests) {
    g_autoptr(GPtrArray) reasons = g_ptr_array_new_with_free_func(g_free);
    for (unsigned i = 0; i < tests->len; i++)
        if (((const zxc_test_result *)tests->pdata[i])->skipped)
            zxc_add_sorted(reasons, ((const zxc_test_result *)tests->pdata[i])->skipped);
    for (unsigned k = 0; k < reasons->len; k++) {
        g_autoptr(GPtrArray) names = g_ptr_array_new();
        for (unsigned i = 0; i < tests->len; i++) {
            const zxc_test_result *test = tests->pdata[i];
            if (g_strcmp0(test->skipped, reasons->pdata[k]) == 0)
                g_ptr_array_add(names, test->name);
        }
        g_string_append_printf(out, "skip  %s: ", (const char *)reasons->pdata[k]);
        add_list(out, names);
        g_string_append_c(out, '\n');
    }
}

static void add_losses(GString *out, const zxc_verdict *verdict) {
    g_autoptr(GPtrArray) blind = g_ptr_array_new();
    uint64_t cases = 0;
    for (unsigned i = 0; i < verdict->tests->len; i++) {
        const zxc_test_result *test = verdict->tests->pdata[i];
        cases += test->lost_cases;
        if (test->lost_cases && test->lost_cases == test->cases)
            g_ptr_array_add(blind, test->name);
    }
    if (!verdict->lost_tstates && !cases)
        return;
    g_string_append(out, "lost  ");
    if (verdict->lost_tstates)
        g_string_append_printf(out, "%s T-states were not compared, because the sides were out of step%s",
                               zxc_grouped(verdict->lost_tstates).text, cases ? "; " : "");
    if (cases)
        g_string_append_printf(out, "%s case%s cut short", zxc_grouped(cases).text, cases == 1 ? " was" : "s were");
    if (blind->len)
        g_string_append(out, "\nlost  these tests compared nothing beyond a difference: ");
    add_list(out, blind);
    g_string_append_c(out, '\n');
}

static void add_summary(GString *out, const zxc_verdict *verdict) {
    static const char *const words[] = {"PASS", "FAIL", "INCOMPLETE"};
    unsigned waived = 0, failed = 0;
    for (unsigned i = 0; i < verdict->findings->len; i++) {
        waived += ((const zxc_finding *)verdict->findings->pdata[i])->waiver != NULL;
        failed += zxc_finding_fails(verdict->findings->pdata[i]);
    }
    g_string_append_printf(out, "%s  ", words[zxc_verdict_status(verdict)]);
    if (failed)
        g_string_append_printf(out, "%u finding%s; ", failed, failed == 1 ? "" : "s");
    if (waived)
        g_string_append_printf(out, "%u waived; ", waived);
    if (verdict->findings->len > waived + failed)
        g_string_append_printf(out, "%u known; ", verdict->findings->len - waived - failed);
    if (verdict->mended->len)
        g_string_append_printf(out, "%u mended; ", verdict->mended->len);
    if (verdict->proof)
        g_string_append(out, verdict->proof);
    else if (verdict->tstates)
        g_string_append_printf(out, "%s T-states compared", zxc_grouped(verdict->tstates).text);
    else
        g_string_append(out, "nothing was compared");
    if (verdict->tests->len)
        add_tests(out, verdict->tests);
    if (verdict->reference)
        g_string_append_printf(out, ", against %s", verdict->reference);
    if (verdict->level)
        g_string_append_printf(out, ", level %s", verdict->level);
    if (verdict->profile)
        g_string_append_printf(out, ", profile %s", verdict->profile);
    if (verdict->shard_count)
        g_string_append_printf(out, ", shard %u of %u", verdict->shard, verdict->shard_count);
    if (verdict->ending)
        g_string_append_printf(out, "; %s", verdict->ending);
    zxc_changes_summarise(verdict, out);
    if (!verdict->proof)
        g_string_append_printf(out, "; left out: %s",
                               verdict->left_out && *verdict->left_out ? verdict->left_out : "no pin");
    g_string_append_c(out, '\n');
    if (verdict->culprit)
        g_string_append_printf(out, "FOUND %s\n", verdict->culprit);
}

void zxc_verdict_format(const zxc_verdict *verdict, GString *out) {
    /* What fails comes last, where it is seen. */
    for (unsigned fails = 0; fails < 2; fails++) {
        for (unsigned i = 0; i < verdict->findings->len; i++) {
            if (zxc_finding_fails(verdict->findings->pdata[i]) != fails)
                continue;
            zxc_finding_format(verdict->findings->pdata[i], out);
            g_string_append_c(out, '\n');
        }
    }
    for (unsigned i = 0; i < verdict->mended->len; i++)
        g_string_append_printf(out, "MENDED  %s\n", (const char *)verdict->mended->pdata[i]);
    for (unsigned i = 0; i < verdict->coverage->len; i++)
        if (strcmp(((const zxc_coverage *)verdict->coverage->pdata[i])->name, ZXC_CHANGE_COVERAGE) != 0)
            add_coverage(out, verdict->coverage->pdata[i]);
    zxc_changes_format(verdict, out);
    add_skipped(out, verdict->tests);
    add_losses(out, verdict);
    for (unsigned i = 0; i < verdict->notes->len; i++)
        g_string_append_printf(out, "note  %s\n", (const char *)verdict->notes->pdata[i]);
    for (unsigned i = 0; i < verdict->troubles->len; i++)
        g_string_append_printf(out, "ERROR %s\n", (const char *)verdict->troubles->pdata[i]);
    add_summary(out, verdict);
}
