/* Line coverage of VHDL: the scratch copies get a signal for each branch, which is true when the branch is taken. */
#pragma once

#include "rtl-bridge/vhdl/source/design.h"

/* The signal of branch N has this name, followed by N. */
#define ZXC_BRANCH_SIGNAL "zxc_taken_"

typedef enum { ZXC_BRANCH_IF, ZXC_BRANCH_ELSIF, ZXC_BRANCH_ELSE, ZXC_BRANCH_WHEN, ZXC_BRANCH_KINDS } zxc_branch_kind;

/* All are ints, so that an array of these can be stored as a list of numbers. */
typedef struct {
    int unit, line, column;
    int kind;
} zxc_branch;

/* Marks each arm of an `if` or `case` in a process, and of a conditional or selected assignment outside one. An `if`
 * with no `else` is given one. Subprograms and stand-ins are left alone. Returns an array of zxc_branch. */
GArray *zxc_mark_branches(zxc_vhdl_design *design);
