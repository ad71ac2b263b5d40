/* Quartus binds a component's one-bit vector to an entity's single bit, and the other way round. VHDL does not. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* Puts an entity that converts between each such component and its entity, among the chosen units. */
void zxc_adapt_components(zxc_vhdl_design *design);
