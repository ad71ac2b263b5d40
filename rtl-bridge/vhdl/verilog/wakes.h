/* What must follow a change of a value: the groups that read it are woken, and its copies are made.
 *
 * Group N is awake while bit N % 32 of the variable _awake(N / 32) is set. While the groups of one domain in one such
 * word run, their bits are in _due instead. */
#pragma once

#include "rtl-bridge/vhdl/verilog/partition.h"

enum { ZXC_GROUPS_IN_A_WORD = 32 };

typedef struct zxc_wakes zxc_wakes;

/* `copies` holds zxc_copy. */
zxc_wakes *zxc_wakes_new(const zxc_partition *partition, const GArray *copies);
void zxc_wakes_free(zxc_wakes *wakes);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_wakes, zxc_wakes_free)

/* Whether anything at all follows a change of the node. */
bool zxc_is_watched(const zxc_wakes *wakes, const zxc_node *node);

/* Whether a group that can run after `writer`, at the same moment, reads the state. */
bool zxc_has_later_reader(const zxc_wakes *wakes, const zxc_state *state, const zxc_group *writer);

typedef struct {
    const zxc_node *node;    /* an input, a state or an exported node */
    const char *difference;  /* an expression for the bits that have changed, or NULL if they are not known */
    const zxc_group *writer; /* NULL for an input */
    bool is_running;         /* the writer is the group that is running */
} zxc_change;

void zxc_write_wakes(GString *text, const zxc_wakes *wakes, const zxc_change *change);
void zxc_write_copies(GString *text, const zxc_wakes *wakes, const zxc_node *node);
