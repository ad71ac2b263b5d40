/* What the changes can affect, at once or in time. */
#pragma once

#include "rtl-bridge/compare/changes.h"

/* By index, for each version. Whatever is not marked holds the same in both versions for ever. */
typedef struct {
    bool *flops[ZXC_VERSIONS], *memories[ZXC_VERSIONS];
} zxc_reach;

zxc_reach zxc_find_reach(const zxc_logic_diff *diff);
void zxc_reach_clear(zxc_reach *reach);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_reach, zxc_reach_clear)
