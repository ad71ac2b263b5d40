/* What a verdict says of the versions of the RTL that it compares. */
#pragma once

#include "rtl-bridge/compare/changes.h"
#include "rtl-bridge/compare/version.h"
#include "tb/core/verdict.h"

/* The sources and revisions. `own` is the device's version if it is not the files as they are now; either version may
 * be NULL. */
void zxc_describe_versions(const zxc_sim_request *device, const zxc_version *own, const zxc_version *reference,
                           zxc_verdict *verdict);

/* "cpu/alu.v:12", or for a revision "1a2b3c4:cpu/alu.v:12". It is interned; NULL if the place is not known. The version
 * may be NULL. */
const char *zxc_place_text(zxc_hdl_line place, const zxc_version *version);

void zxc_list_changes(const zxc_logic_diff *diff, const zxc_version *own, const zxc_version *reference,
                      zxc_verdict *verdict);

/* Adds each line as a note. */
void zxc_add_notes(zxc_verdict *verdict, const char *lines);
