/* What to tell the user of a Verilog module that has no source. */
#pragma once

#include "rtl-bridge/sources/sources.h"

/* If Verilator's log says that a module is missing, appends lines that draft a stand-in for it. */
void zxc_draft_missing_module(const zxc_sources *sources, const char *log, GString *message);
