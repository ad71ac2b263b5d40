/* How the fast translation's process sees its inputs and its clocks. */
#pragma once

#include "rtl-bridge/vhdl/verilog/wakes.h"

typedef struct {
    GString *module;      /* declarations */
    GString *sensitivity; /* ", NAME" for each signal whose change must start a pass */
    GString *pass;
} zxc_input_text;

/* Appends statements that wake the readers of each input that has changed. */
void zxc_write_input_changes(const zxc_partition *partition, const zxc_wakes *wakes, const zxc_input_text *text);

/* Appends statements that find the edges since they last ran. They find none while `unsettled`, an expression, holds.
 */
void zxc_write_edge_search(const zxc_partition *partition, const char *unsettled, const zxc_input_text *text);
/* Expressions: the search found this domain's edge; some clock has moved since the search. */
void zxc_write_has_edge(GString *text, const zxc_partition *partition, const zxc_domain *domain);
void zxc_write_clock_has_moved(GString *text, const zxc_partition *partition);
