#include "support/text.h"
#include "tb/report/changes.h"
#include "tb/report/figures.h"
#include "tb/report/places.h"
#include "tb/report/report.h"
#include "tb/report/waivers.h"

#include <inttypes.h>
#include <string.h>

enum { LARGEST_PICTURE = 16 << 20 };

/* The policy lets the page load nothing and run nothing, whatever text ends up in it. */
static const char head[] =
    "<!DOCTYPE html>\n<!-- " ZXC_REPORT_FORMAT " -->\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'; img-src "
    "data:\">\n"
    "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<style>\n"
    ":root{color-scheme:light dark;--paper:#fff;--ink:#1c2128;--dim:#59636e;--line:#d5dae0;--panel:#f4f6f8;"
    "--good:#1a7f37;--mild:#b9e4c4;--bad:#cf222e;--warn:#9a6700;--blue:#0969da}\n"
    "@media(prefers-color-scheme:dark){:root{--paper:#10141a;--ink:#e2e8ef;--dim:#98a2ae;--line:#343c46;"
    "--panel:#1a2029;--good:#46b860;--mild:#1f5130;--bad:#ff6b66;--warn:#d9a531;--blue:#62a8ff}}\n"
    "body{font:15px/1.45 system-ui,sans-serif;max-width:1180px;margin:24px auto;padding:0 16px;"
    "background:var(--paper);color:var(--ink);overflow-wrap:anywhere}\n"
    "h1{font-size:24px}h2{font-size:19px;margin-top:32px}h3{font-size:16px;margin:0}a{color:var(--blue)}\n"
    "small,dt,th,figcaption,.legend{color:var(--dim);font-weight:400}\n"
    "pre,svg,.message,article dd,.map,.legend span{font-family:ui-monospace,'DejaVu Sans "
    "Mono',monospace;font-size:13px}\n"
    "pre{background:var(--panel);padding:10px;overflow:auto}.scroll{overflow-x:auto}summary{cursor:pointer}\n"
    "dl{display:grid;grid-template-columns:max-content 1fr;gap:2px 16px;align-items:baseline}dd{margin:0}\n"
    ".badge{padding:1px 9px;border-radius:4px;text-transform:uppercase}.trouble{color:var(--bad)}\n"
    ".badge,.fail,.waived,.map a{color:var(--paper)}.pass{background:var(--mild)}.badge.pass{background:var(--good)}\n"
    ".fail{background:var(--bad)}.waived,.incomplete{background:var(--warn)}\n"
    ".hole,.none{background:var(--panel)}.hole{color:var(--warn)}\n"
    "article{border:1px solid var(--line);border-radius:6px;padding:14px;margin:14px "
    "0}article:target{border-color:var(--blue)}\n"
    ".maps,.pictures{display:flex;flex-wrap:wrap;gap:12px 18px}figure{margin:0;flex:1 1 300px}\n"
    "figure img{width:100%;image-rendering:pixelated}\n"
    ".map{border-spacing:1px}.map caption{text-align:left;padding-left:18px}.map "
    "a{display:block;text-decoration:none}\n"
    ".map td,.map th,.legend span{width:15px;height:15px;padding:0;font-size:11px;line-height:15px;text-align:center}\n"
    ".legend span{display:inline-block;vertical-align:middle}.legend span+span{margin-left:12px}\n"
    ".list{border-collapse:collapse}.list td,.list th{padding:3px 18px 3px 0;border-bottom:1px solid var(--line);"
    "text-align:left;vertical-align:top}.list .number{text-align:right;white-space:nowrap}.list "
    "th{white-space:nowrap}\n"
    "svg text{fill:currentColor;font-size:12px}svg path{fill:none;stroke:currentColor;stroke-width:1.5}\n"
    "svg .grid{stroke:var(--line);stroke-width:1}svg .bus{stroke-width:1}svg .mark{fill:var(--bad);opacity:.14}\n"
    "svg .value{text-anchor:middle}svg .tight{font-size:8px}\n"
    ".shared{color:var(--dim)}.expected{color:var(--blue)}.actual{color:var(--bad)}\n"
    "</style>\n";

static void add_fact(GString *out, const char *title, const char *text) {
    if (text && *text)
        zxc_markup(out, "<dt>%s</dt><dd>%s</dd>\n", title, text);
}

static void add_lines(GString *out, const char *class, const GPtrArray *lines) {
    for (unsigned i = 0; i < lines->len; i++)
        zxc_markup(out, "<p class=\"%s\">%s</p>\n", class, (const char *)lines->pdata[i]);
}

static void add_summary(GString *out, const zxc_verdict *verdict) {
    const char *result = zxc_result_word(verdict);
    zxc_markup(out, "<title>zxcosim %s: %s</title></head><body>\n", verdict->command, result);
    zxc_markup(out, "<h1><span class=\"badge %s\">%s</span> zxcosim %s</h1>\n", result, result, verdict->command);
    add_lines(out, "trouble", verdict->troubles);
    g_string_append(out, "<dl>\n");
    if (!verdict->proof)
        zxc_markup(out, "<dt>Compared</dt><dd>%s T-states</dd>\n", zxc_grouped(verdict->tstates).text);
    if (verdict->lost_tstates)
        zxc_markup(out, "<dt>Lost</dt><dd>%s T-states, out of step</dd>\n", zxc_grouped(verdict->lost_tstates).text);
    for (unsigned i = 0; i < verdict->mended->len; i++)
        add_fact(out, "Mended", verdict->mended->pdata[i]);
    for (const zxc_verdict_field *field = zxc_verdict_fields; field->name; field++)
        if (field->title)
            add_fact(out, field->title, *zxc_verdict_text(verdict, field));
    if (verdict->tests->len)
        zxc_markup(out, "<dt>Seed</dt><dd>%" PRIu64 "</dd>\n", verdict->seed);
    if (verdict->shard_count)
        zxc_markup(out, "<dt>Shard</dt><dd>%u of %u</dd>\n", verdict->shard, verdict->shard_count);
    g_string_append(out, "</dl>\n");
    add_lines(out, "note", verdict->notes);
}

/* The path may come from a report that was merged, so only a PNG is taken in. */
static void add_picture(GString *out, const zxc_note *picture) {
    static const char signature[] = "\x89PNG\r\n\x1A\n";
    bool regular = g_file_test(picture->text, G_FILE_TEST_IS_REGULAR);
    g_autoptr(GBytes) bytes = regular ? zxc_read_bytes(picture->text, LARGEST_PICTURE, NULL) : NULL;
    size_t size = 0;
    const unsigned char *data = bytes ? g_bytes_get_data(bytes, &size) : NULL;
    if (size < sizeof signature || memcmp(data, signature, sizeof signature - 1) != 0) {
        zxc_markup(out, "<figure><figcaption>%s: cannot read %s</figcaption></figure>\n", picture->label,
                   picture->text);
        return;
    }
    g_autofree char *encoded = g_base64_encode(data, size);
    zxc_markup(out, "<figure><img alt=\"%s\" src=\"data:image/png;base64,%s\"><figcaption>%s</figcaption></figure>\n",
               picture->label, encoded, picture->label);
}

static void add_particulars(GString *out, const zxc_finding *finding) {
    g_string_append(out, "<dl>\n");
    add_fact(out, "waived", finding->waiver);
    for (unsigned i = 0; i < finding->notes->len; i++) {
        add_fact(out, g_array_index(finding->notes, zxc_note, i).label,
                 g_array_index(finding->notes, zxc_note, i).text);
    }
    g_autofree char *places = finding->also->len > 1 ? zxc_list_places(finding->also) : NULL;
    add_fact(out, "places", places);
    add_fact(out, "baseline", finding->standing);
    add_fact(out, "cases", finding->count > 1 ? zxc_grouped(finding->count).text : NULL);
    if (finding->quirk) {
        zxc_markup(out, "<dt>quirk</dt><dd>a known difference between CPUs; the model agrees after %s</dd>\n",
                   finding->quirk);
    }
    add_fact(out, "test", finding->test);
    add_fact(out, "replay", finding->replay);
    if (finding->layout_path) {
        g_autofree char *word = zxc_shell_word(finding->layout_path);
        zxc_markup(out, "<dt>view</dt><dd>gtkwave %s</dd>\n", word);
    }
    g_string_append(out, "</dl>\n");
}

static void add_finding(GString *out, const zxc_finding *finding, unsigned number) {
    const char *state = zxc_finding_fails(finding) ? "fail" : "waived";
    zxc_markup(out, "<article id=\"finding-%u\"><h3><span class=\"badge %s\">%s</span> %s <small>%s%s%s</small></h3>\n",
               number, state, zxc_finding_word(finding), finding->subject, finding->origin ? finding->origin : "",
               finding->origin && finding->moment ? " · " : "", finding->moment ? finding->moment : "");
    zxc_markup(out, "<p class=\"message\">%s</p>\n", finding->message);
    if (finding->diagram.columns)
        zxc_html_diagram(&finding->diagram, out);
    g_string_append(out, "<div class=\"pictures\">");
    for (unsigned i = 0; i < finding->pictures->len; i++)
        add_picture(out, &g_array_index(finding->pictures, zxc_note, i));
    g_string_append(out, "</div>\n");
    add_particulars(out, finding);
    if (finding->source) {
        zxc_markup(out, "<details><summary>The program that shows it</summary><pre>%s</pre></details>\n",
                   finding->source);
    }
    g_autofree char *waiver = zxc_finding_fails(finding) ? zxc_waiver_for(finding) : NULL;
    if (waiver)
        zxc_markup(out, "<details><summary>A waiver that would cover it</summary><pre>%s</pre></details>\n", waiver);
    g_string_append(out, "</article>\n");
}

static void add_findings(GString *out, const GPtrArray *findings) {
    zxc_markup(out, "<h2>Findings: %s</h2>\n", zxc_grouped(findings->len).text);
    for (unsigned i = 0; i < findings->len; i++)
        add_finding(out, findings->pdata[i], i + 1);
}

static void add_coverage(GString *out, const GPtrArray *kinds) {
    g_string_append(out, "<h2>Coverage</h2>\n<table class=\"list\"><tr><th>Kind</th><th class=\"number\">Reached</th>"
                         "<th class=\"number\">Bins</th><th>Holes</th></tr>\n");
    for (unsigned i = 0; i < kinds->len; i++) {
        const zxc_coverage *coverage = kinds->pdata[i];
        g_autoptr(GString) holes = g_string_new(NULL);
        unsigned bins = (unsigned)g_tree_nnodes(coverage->bins), missed = 0;
        for (GTreeNode *bin = g_tree_node_first(coverage->bins); bin; bin = g_tree_node_next(bin))
            if (!g_tree_node_value(bin))
                g_string_append_printf(holes, "%s%s", missed++ ? "; " : "", (const char *)g_tree_node_key(bin));
        zxc_markup(out, "<tr><th>%s</th><td class=\"number\">%s</td><td class=\"number\">%s</td><td>", coverage->name,
                   zxc_grouped(bins - missed).text, zxc_grouped(bins).text);
        if (missed)
            zxc_markup(out, "<details><summary>%s</summary>%s</details>", zxc_grouped(missed).text, holes->str);
        g_string_append(out, missed ? "</td></tr>\n" : "none</td></tr>\n");
    }
    g_string_append(out, "</table>\n");
    for (unsigned i = 0; i < kinds->len; i++)
        if (g_str_equal(((const zxc_coverage *)kinds->pdata[i])->name, "line"))
            zxc_html_lines(out, kinds->pdata[i]);
}

static void add_tests(GString *out, const GPtrArray *tests) {
    zxc_markup(out, "<h2>Tests</h2>\n<details><summary>All %s</summary>\n", zxc_grouped(tests->len).text);
    g_string_append(out, "<table class=\"list\"><tr><th>Test</th><th class=\"number\">Cases</th><th class=\"number\">"
                         "Failed</th><th class=\"number\">T-states</th><th>Skipped</th></tr>\n");
    for (unsigned i = 0; i < tests->len; i++) {
        const zxc_test_result *test = tests->pdata[i];
        zxc_markup(out,
                   "<tr class=\"%s\"><td>%s</td><td class=\"number\">%s</td><td class=\"number\">%s</td>"
                   "<td class=\"number\">%s</td><td>%s</td></tr>\n",
                   test->failed_cases ? "trouble" : "", test->name, zxc_grouped(test->cases).text,
                   zxc_grouped(test->failed_cases).text, zxc_grouped(test->tstates).text,
                   test->skipped ? test->skipped : "");
    }
    g_string_append(out, "</table></details>\n");
}

void zxc_html_format(const zxc_verdict *verdict, GString *out) {
    g_string_append(out, head);
    add_summary(out, verdict);
    if (verdict->findings->len)
        add_findings(out, verdict->findings);
    zxc_html_changes(verdict, out);
    zxc_html_opcode_map(verdict, out);
    if (verdict->coverage->len)
        add_coverage(out, verdict->coverage);
    if (verdict->tests->len)
        add_tests(out, verdict->tests);
    g_string_append(out, "<p><small>zxcosim " ZXC_VERSION "</small></p></body></html>\n");
}
