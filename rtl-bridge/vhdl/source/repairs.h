/* Edits to scratch copies that steer round GHDL's faults. None changes what the VHDL means. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* Gives a meaning, the vendors' tools' own, to VHDL that they accept though the standard does not. GHDL's simulator
 * needs this too. */
void zxc_repair_vendor_habits(zxc_vhdl_design *design);

/* Forestalls the faults of synthesis that give no message, or none that names a place. `hides_constants` adds the
 * repair of constants.h. */
void zxc_repair_for_synthesis(zxc_vhdl_design *design, bool hides_constants);

/* These two answer GHDL's messages, and return false if they have nothing more to try. The first is for the logical
 * operator at `index`, and is another of the vendors' habits. */
bool zxc_repair_unequal_lengths(zxc_unit *unit, unsigned index);
bool zxc_repair_static_operator(zxc_unit *unit, const char *message);

bool zxc_has_shared_variable(const zxc_vhdl_design *design);
