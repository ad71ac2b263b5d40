/* Each text as a JSON report, as waivers and as a timing baseline; and whatever opens, through all that uses it. */
#include "support/text.h"
#include "tb/report/judgement.h"
#include "tb/report/report.h"
#include "tb/suites/timing/compare.h"
#include "tb/suites/timing/formats.h"

static void use_report(const char *text, zxc_verdict *whole) {
    g_autoptr(json_t) document = zxc_json_parse_document("report", text, NULL);
    g_autoptr(zxc_verdict) part = document ? zxc_verdict_from_json(document, NULL) : NULL;
    for (unsigned i = 0; part && i < part->findings->len; i++)
        g_array_set_size(((zxc_finding *)part->findings->pdata[i])->pictures, 0); /* they name files to read */
    if (part)
        zxc_verdict_merge(whole, part);
}

static void use_waivers(const char *text, zxc_verdict *verdict) {
    g_autoptr(zxc_waivers) waivers = zxc_waivers_new();
    if (zxc_waivers_parse(waivers, "waivers", text, NULL))
        zxc_judge_verdict(&(zxc_judgement){.waivers = waivers}, verdict);
}

static void use_baseline(const char *text, zxc_verdict *verdict) {
    g_autoptr(zxc_timing_table) table = zxc_timing_parse("baseline", text, NULL);
    g_autoptr(zxc_timing_table) empty = zxc_timing_new(0, true);
    if (table)
        zxc_timing_compare(table, empty, "nothing", verdict);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = zxc_decode_text("input", data, size, NULL);
    if (!text)
        return 0;
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("merge");
    use_report(text, verdict);
    use_waivers(text, verdict);
    use_baseline(text, verdict);
    g_autoptr(GString) out = g_string_new(NULL);
    zxc_junit_format(verdict, out);
    zxc_html_format(verdict, out);
    json_decref(zxc_verdict_to_json(verdict));
    return 0;
}
