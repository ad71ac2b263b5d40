/* Signals inside a design, named by a dotted path of instances from the top: "cpu.m1_n". */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* The chosen architecture in which the path ends; NULL if there is none. */
zxc_unit *zxc_architecture_of(const zxc_vhdl_design *design, const char *path);

/* Adds a concurrent statement to the architecture's scratch copy. */
void zxc_add_statement(zxc_unit *architecture, const char *statement);

/* Keeps synthesis from dropping these signals if nothing reads them. The list ends with NULL, and may be NULL. */
void zxc_keep_signals(zxc_vhdl_design *design, const char *const *paths);
