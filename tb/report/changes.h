/* The changed logic of a verdict, in each report. */
#pragma once

#include "tb/core/verdict.h"

/* Whether the run made the two versions differ there: "differed", "never differed" or "not watched". NULL for a proof,
 * which runs nothing. */
const char *zxc_change_outcome(const zxc_verdict *verdict, const zxc_change *change);

void zxc_change_format(const zxc_verdict *verdict, const zxc_change *change, GString *out);
/* For the terminal, which gets the first few in full. */
void zxc_changes_format(const zxc_verdict *verdict, GString *out);
/* For the last line: "; 4 changes, of which 3 never differed". */
void zxc_changes_summarise(const zxc_verdict *verdict, GString *out);
void zxc_html_changes(const zxc_verdict *verdict, GString *out);
