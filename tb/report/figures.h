/* The drawn parts of the HTML page. */
#pragma once

#include "tb/core/verdict.h"

/* As SVG. */
void zxc_html_diagram(const zxc_diagram *diagram, GString *out);

/* A grid for each prefix. A failing opcode links to "#finding-N". Appends nothing if the verdict names no opcode. */
void zxc_html_opcode_map(const zxc_verdict *verdict, GString *out);

/* A table of the bins of the kind "line", with a row for each file. */
void zxc_html_lines(GString *out, const zxc_coverage *coverage);
