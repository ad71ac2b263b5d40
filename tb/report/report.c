#include "tb/report/report.h"

#include <string.h>

const zxc_verdict_field zxc_verdict_fields[] = {
    {"command", "Command", offsetof(zxc_verdict, command)},
    {"subject", "Subject", offsetof(zxc_verdict, subject)},
    {"device", "Device", offsetof(zxc_verdict, device)},
    {"sources", "Sources", offsetof(zxc_verdict, sources)},
    {"revision", "Revision", offsetof(zxc_verdict, revision)},
    {"reference", "Reference", offsetof(zxc_verdict, reference)},
    {"reference_revision", "Its revision", offsetof(zxc_verdict, reference_revision)},
    {"filter", "Test filter", offsetof(zxc_verdict, filter)},
    {"proof", "Compared", offsetof(zxc_verdict, proof)},
    {"culprit", "Found", offsetof(zxc_verdict, culprit)},
    {"fingerprint", NULL, offsetof(zxc_verdict, fingerprint)},
    {"profile", "Profile", offsetof(zxc_verdict, profile)},
    {"level", "Level", offsetof(zxc_verdict, level)},
    {"left_out", "Left out", offsetof(zxc_verdict, left_out)},
    {"ending", "Ending", offsetof(zxc_verdict, ending)},
    {0},
};

const char *zxc_result_word(const zxc_verdict *verdict) {
    static const char *const words[] = {"pass", "fail", "incomplete"};
    return words[zxc_verdict_status(verdict)];
}

const char *zxc_finding_word(const zxc_finding *finding) {
    return finding->waiver ? "WAIVED" : zxc_finding_fails(finding) ? "FAIL" : "KNOWN";
}

char *zxc_verdict_summary(const zxc_verdict *verdict) {
    g_autoptr(GString) text = g_string_new("\n");
    zxc_verdict_format(verdict, text);
    return g_strdup(strrchr(g_strchomp(text->str), '\n') + 1);
}

static bool is_xml_character(gunichar c) {
    return c >= ' ' ? c != 0xFFFE && c != 0xFFFF : c == '\t' || c == '\n' || c == '\r';
}

/* GLib writes a control character as a reference such as &#x1b;, which XML 1.0 forbids too. */
static size_t forbidden_reference_length(const char *text) {
    enum { HEXADECIMAL = 16 };
    char *end = NULL;
    if (strncmp(text, "&#x", 3) != 0 || is_xml_character((gunichar)g_ascii_strtoull(text + 3, &end, HEXADECIMAL)))
        return 0;
    return (size_t)(end - text) + (*end == ';');
}

void zxc_markup(GString *out, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *escaped = g_markup_vprintf_escaped(format, arguments);
    va_end(arguments);
    g_autofree char *valid = g_utf8_make_valid(escaped, -1);
    for (const char *at = valid; *at;) {
        size_t reference = forbidden_reference_length(at);
        gunichar c = g_utf8_get_char(at);
        g_string_append_unichar(out, reference || !is_xml_character(c) ? 0xFFFD : c);
        at = reference ? at + reference : g_utf8_next_char(at);
    }
}
