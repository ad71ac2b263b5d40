/* The registers, memories and outputs whose logic differs between two versions of a design. If there are none, the two
 * are the same in every state. */
#pragma once

#include "rtl-bridge/compare/miter.h"
#include "rtl-bridge/compare/netlist/read.h"

typedef enum {
    ZXC_LOGIC_CHANGED,
    ZXC_LOGIC_UNDECIDED, /* its gates differ, and the solver ran out of time */
    ZXC_LOGIC_ADDED,
    ZXC_LOGIC_REMOVED,
} zxc_logic_state;

/* The strings are interned, but for `values`. */
typedef struct {
    zxc_part_kind kind;
    zxc_logic_state state;
    const char *name, *old_name; /* `old_name` is NULL unless it was renamed */
    uint32_t signal[ZXC_VERSIONS];
    zxc_hdl_line place[ZXC_VERSIONS];
    const char *how; /* "the next value of bit 3 is 1, and was 0"; may be NULL */
    char **values;   /* "count = $3F", and so on: what makes it so; may be NULL */
    /* The signal before it at which the difference begins, if there is one. */
    const char *origin;
    uint32_t origin_signal;
    zxc_hdl_line origin_place;
} zxc_logic_change;

typedef struct {
    const zxc_netlist *netlist[ZXC_VERSIONS]; /* those of `levels` that the rest is about */
    zxc_netlist *levels[ZXC_VERSIONS][ZXC_LEVELS];
    zxc_pairing *pairing;
    GArray *changes;        /* of zxc_logic_change */
    bool needs_unknown_one; /* they differ only where X, U or a register with no initial value is 1 */
    unsigned outputs, register_bits, memories, renamed, solved; /* `solved`: signals that were not plainly the same */
    GString *notes;
} zxc_logic_diff;

/* The solver may take `*seconds`, from which its time is taken off. An error in the older version begins "the earlier
 * version: ". */
zxc_logic_diff *zxc_diff_logic(const zxc_sim_request *newer, const zxc_sim_request *older, double *seconds,
                               GError **error);
void zxc_logic_diff_free(zxc_logic_diff *diff);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_logic_diff, zxc_logic_diff_free)

/* "register", "output" and so on; "changed", "added" and so on. */
const char *zxc_part_kind_name(zxc_part_kind kind);
const char *zxc_logic_state_name(zxc_logic_state state);
