/* The drawn parts of the HTML page. */
#pragma once

#include "tb/core/verdict.h"

/* As SVG. */
void zxc_html_diagram(const zxc_diagram *diagram, GString *out);

/* A grid for each prefix. A failing opcode links to "#finding-N". Appends nothing if the verdict names no opcode. */
void zxc_html_opcode_map(const zxc_verdict *verdict, GString *out);
