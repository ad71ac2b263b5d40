/* Behavioural VHDL for vendors' parts that come with no source. rtl-bridge/vendor_parts/ holds what is not generated.
 * The caller frees each text. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* Whether there is a stand-in of that name, in lower case, for a vendor's part or package. */
bool zxc_is_vendor_unit(const char *name);
char *zxc_vendor_unit(const char *name, GError **error);

/* An entity with the generics and ports of the component declared at `keyword`. `uses` is the use clauses of its
 * architecture, and `architecture` the declarations, "begin" and the statements. */
char *zxc_entity_for_component(const zxc_unit *unit, unsigned keyword, const char *name, const char *uses,
                               const char *architecture);

/* Sets `*text` to an entity for the component declared at `keyword`, if its ports are those of one of Xilinx's
 * generated memories; else to NULL. `wrapper` is the file of the component's own entity, or NULL. */
bool zxc_ram_stand_in(const zxc_vhdl_design *design, const zxc_unit *unit, unsigned keyword, const char *wrapper,
                      char **text, GError **error);

/* An entity with an empty architecture, for the user to fill in. `at` is the keyword of the part's component
 * declaration, or else its name in an instantiation. */
char *zxc_draft_stand_in(const zxc_unit *unit, unsigned at);
