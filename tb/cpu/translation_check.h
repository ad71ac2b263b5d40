/* Holds the translation of a VHDL core against GHDL's simulator, so that a fault in it is never blamed on the core. */
#pragma once

#include <stdio.h>

#include "rtl-bridge/device.h"

/* Compares the two on every opcode, unless that has been done before. Returns how they disagree, or "" if they agree
 * or the core is not translated. The caller frees it. The terminal may be NULL. */
char *zxc_check_translation(const zxc_core *core, FILE *terminal, GError **error);

/* Keeps the result for later runs. */
void zxc_record_translation_check(const zxc_core *core, const char *disagreement);
