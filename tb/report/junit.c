/* JUnit XML as CI servers read it. Each finding is one failed case, and each test with no failing case a passed one.
 * One more case stands for the run as a whole, so that a run which could not be done is never all green. */
#include "tb/report/changes.h"
#include "tb/report/report.h"

#include <string.h>

typedef struct cases {
    GString *xml;
    unsigned count, failures, errors, skipped;
} cases;

static void open_case(cases *c, const char *command, const char *group, const char *name) {
    c->count++;
    zxc_markup(c->xml, "    <testcase classname=\"%s.%s\" name=\"%s\" time=\"0\">", command, group, name);
}

static void close_case(cases *c) {
    g_string_append(c->xml, "</testcase>\n");
}

static void skip(cases *c, const char *lead, const char *why) {
    c->skipped++;
    zxc_markup(c->xml, "<skipped message=\"%s%s\"/>", lead, why);
}

static void add_finding(cases *c, const char *command, const zxc_finding *finding) {
    open_case(c, command, "findings", finding->name ? finding->name : finding->subject);
    if (!zxc_finding_fails(finding)) {
        skip(c, finding->waiver ? "waived: " : "the baseline has it too", finding->waiver ? finding->waiver : "");
    } else {
        g_autoptr(GString) text = g_string_new(NULL);
        zxc_finding_format(finding, text);
        c->failures++;
        zxc_markup(c->xml, "<failure type=\"divergence\" message=\"%s: %s\">%s</failure>", finding->subject,
                   finding->message, text->str);
    }
    close_case(c);
}

/* One fault can fail hundreds of tests. They are shown as skipped, so that it counts as one failure. */
static void add_test(cases *c, const char *command, const zxc_test_result *test) {
    g_autofree char *group = g_strndup(test->name, strcspn(test->name, "/"));
    open_case(c, command, group, test->name);
    if (test->skipped)
        skip(c, "", test->skipped);
    else if (test->failed_cases)
        skip(c, "", "some of its cases diverge; see the findings");
    close_case(c);
}

/* The verdict is given by the findings and the whole, so a change that no test has shown is only marked as skipped. */
static void add_change(cases *c, const zxc_verdict *verdict, const zxc_change *change) {
    const char *outcome = zxc_change_outcome(verdict, change);
    g_autoptr(GString) text = g_string_new(NULL);
    zxc_change_format(verdict, change, text);
    open_case(c, verdict->command, "changes", change->name);
    if (g_strcmp0(outcome, "differed") != 0)
        skip(c, "", outcome ? outcome : "not proved");
    zxc_markup(c->xml, "<system-out>%s</system-out>", text->str);
    close_case(c);
}

static void add_whole(cases *c, const zxc_verdict *verdict) {
    g_autofree char *summary = zxc_verdict_summary(verdict);
    open_case(c, verdict->command, "run", "completed");
    if (verdict->troubles->len || zxc_verdict_status(verdict) == ZXC_EXIT_TROUBLE) {
        c->errors++;
        zxc_markup(c->xml, "<error type=\"incomplete\" message=\"%s\">",
                   verdict->troubles->len ? (const char *)verdict->troubles->pdata[0] : summary);
        for (unsigned i = 0; i < verdict->troubles->len; i++)
            zxc_markup(c->xml, "%s\n", (const char *)verdict->troubles->pdata[i]);
        g_string_append(c->xml, "</error>");
    }
    g_string_append(c->xml, "<system-out>");
    for (unsigned i = 0; i < verdict->notes->len; i++)
        zxc_markup(c->xml, "%s\n", (const char *)verdict->notes->pdata[i]);
    zxc_markup(c->xml, "%s</system-out>", summary);
    close_case(c);
}

void zxc_junit_format(const zxc_verdict *verdict, GString *out) {
    g_autoptr(GString) xml = g_string_new(NULL);
    cases c = {.xml = xml};
    add_whole(&c, verdict);
    for (unsigned i = 0; i < verdict->findings->len; i++)
        add_finding(&c, verdict->command, verdict->findings->pdata[i]);
    for (unsigned i = 0; i < verdict->tests->len; i++)
        add_test(&c, verdict->command, verdict->tests->pdata[i]);
    for (unsigned i = 0; i < verdict->changes->len; i++)
        add_change(&c, verdict, &g_array_index(verdict->changes, zxc_change, i));
    g_string_append(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<!-- " ZXC_REPORT_FORMAT " -->\n");
    zxc_markup(out, "<testsuites tests=\"%u\" failures=\"%u\" errors=\"%u\">\n", c.count, c.failures, c.errors);
    zxc_markup(
        out, "  <testsuite name=\"zxcosim %s\" tests=\"%u\" failures=\"%u\" errors=\"%u\" skipped=\"%u\" time=\"0\">\n",
        verdict->command, c.count, c.failures, c.errors, c.skipped);
    g_string_append(out, "    <properties>\n");
    for (const zxc_verdict_field *field = zxc_verdict_fields; field->name; field++) {
        if (*zxc_verdict_text(verdict, field)) {
            zxc_markup(out, "      <property name=\"%s\" value=\"%s\"/>\n", field->name,
                       *zxc_verdict_text(verdict, field));
        }
    }
    g_string_append_printf(out, "    </properties>\n%s  </testsuite>\n</testsuites>\n", xml->str);
}
