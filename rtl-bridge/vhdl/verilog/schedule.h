/* Turns logic back into statements. A netlist works out both inputs of every multiplexer; here multiplexers with the
 * same key become one branch, and logic that only one arm needs moves into that arm. */
#pragma once

#include "rtl-bridge/vhdl/verilog/partition.h"

typedef struct zxc_scheduler zxc_scheduler;

zxc_scheduler *zxc_scheduler_new(const zxc_partition *partition);
void zxc_scheduler_free(zxc_scheduler *s);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_scheduler, zxc_scheduler_free)

typedef struct {
    GString *tables; /* declarations for the module */
    GString *locals; /* declarations for the group alone */
    GString *statements;
} zxc_group_text;

/* Appends statements that set the group's exported nodes and its sinks' variables, which the caller declares. */
void zxc_write_group(zxc_scheduler *s, const zxc_group *group, const zxc_group_text *text);
