/* Compares the inner signals of two running versions, which must have been built with `inner_waves`. */
#pragma once

#include "rtl-bridge/compare/changes.h"

typedef struct zxc_inner_watch zxc_inner_watch;

/* It looks at the changed registers and outputs; with `seeks_origin`, at every signal. */
zxc_inner_watch *zxc_inner_watch_new(const zxc_logic_diff *diff, zxc_sim *const sims[ZXC_VERSIONS], bool seeks_origin);
void zxc_inner_watch_free(zxc_inner_watch *watch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_inner_watch, zxc_inner_watch_free)

/* Call it when both have made the step of this number. True if it is now the step of the first difference. */
bool zxc_inner_watch_look(zxc_inner_watch *watch, uint64_t step);

/* For one of the diff's changes: whether the simulator shows it in both versions, and at how many looks it has
 * differed since the count was last taken. */
bool zxc_inner_watch_shows(const zxc_inner_watch *watch, guint change);
uint64_t zxc_inner_watch_take_count(zxc_inner_watch *watch, guint change);

typedef struct {
    const char *name[ZXC_VERSIONS];   /* as the simulator has it; interned */
    uint64_t value[ZXC_VERSIONS];     /* the lowest 64 bits */
    zxc_hdl_line place[ZXC_VERSIONS]; /* the line that drives it */
    unsigned width;
    uint64_t step;
} zxc_first_difference;

/* The first signal to differ, among those that a changed register or output is or reads; failing those, among all that
 * can reach an output. False if none has differed. */
bool zxc_inner_watch_first(const zxc_inner_watch *watch, zxc_first_difference *first);
