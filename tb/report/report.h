/* What the reports share, and the two that are markup. */
#pragma once

#include "tb/core/verdict.h"

/* Each kind of report carries this near its start, so that an old one can be told from any other file. */
#define ZXC_REPORT_FORMAT "zxcosim-report"

enum { ZXC_REPORT_VERSION = 1, ZXC_REPORT_MOST_BYTES = 256 << 20, ZXC_REPORT_MOST_ENTRIES = 100000 };

/* The verdict's string fields. Ends with a NULL name. */
typedef struct zxc_verdict_field {
    const char *name;
    const char *title; /* NULL: of no interest to a reader */
    size_t offset;
} zxc_verdict_field;
extern const zxc_verdict_field zxc_verdict_fields[];

static inline char **zxc_verdict_text(const zxc_verdict *verdict, const zxc_verdict_field *field) {
    return (char **)((const char *)verdict + field->offset);
}

/* "pass", "fail" or "incomplete". */
const char *zxc_result_word(const zxc_verdict *verdict);

/* "FAIL", "WAIVED" or "KNOWN". */
const char *zxc_finding_word(const zxc_finding *finding);

/* As the terminal shows them. A verdict gives each finding, the coverage, and a last line that begins PASS, FAIL or
 * INCOMPLETE. */
void zxc_finding_format(const zxc_finding *finding, GString *out);
void zxc_verdict_format(const zxc_verdict *verdict, GString *out);

/* The last line of the terminal's report, without its newline. The caller frees it. */
char *zxc_verdict_summary(const zxc_verdict *verdict);

/* Appends markup. Every argument is escaped, and what XML cannot hold at all becomes U+FFFD. */
void zxc_markup(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

void zxc_junit_format(const zxc_verdict *verdict, GString *out);

/* One page that needs no other file: the pictures of findings are read into it. */
void zxc_html_format(const zxc_verdict *verdict, GString *out);
