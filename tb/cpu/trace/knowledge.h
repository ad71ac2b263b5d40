/* Which of the CPU's registers a trace has not yet revealed, and how each instruction changes that.
 *
 * The rules may call a register unknown that could be worked out, but never the reverse. */
#pragma once

#include "model/cpu/instructions.h"

/* A set of the CPU's storage: one bit for each flag, and one for each other byte. */
typedef uint64_t zxc_cells;

#define ZXC_CELL(bit) (UINT64_C(1) << (bit))
#define ZXC_CELL_F UINT64_C(0xFF) /* each flag in its own place */
#define ZXC_CELL_A ZXC_CELL(8)
#define ZXC_CELL_B ZXC_CELL(9)
#define ZXC_CELL_C ZXC_CELL(10)
#define ZXC_CELL_D ZXC_CELL(11)
#define ZXC_CELL_E ZXC_CELL(12)
#define ZXC_CELL_H ZXC_CELL(13)
#define ZXC_CELL_L ZXC_CELL(14)
#define ZXC_CELL_ALTERNATE_SHIFT 15 /* the second set follows, in the same order */
#define ZXC_CELL_IXH ZXC_CELL(30)
#define ZXC_CELL_IXL ZXC_CELL(31)
#define ZXC_CELL_IYH ZXC_CELL(32)
#define ZXC_CELL_IYL ZXC_CELL(33)
#define ZXC_CELL_SP ZXC_CELL(34)
#define ZXC_CELL_WZ ZXC_CELL(35)
#define ZXC_CELL_I ZXC_CELL(36)
#define ZXC_CELL_R ZXC_CELL(37)
#define ZXC_CELL_IM ZXC_CELL(38)
#define ZXC_CELL_IFF1 ZXC_CELL(39)
#define ZXC_CELL_IFF2 ZXC_CELL(40)
#define ZXC_CELL_ACKNOWLEDGE ZXC_CELL(41) /* how soon the Next's CPU lowers IORQ, which the last interrupt decided */
#define ZXC_CELLS_ALL (ZXC_CELL(42) - 1)
#define ZXC_CELL_PC ZXC_CELL(42) /* unknown only to a trace that lacks some of the address bus */
#define ZXC_CELLS_SET_BY_RESET \
    (ZXC_CELL_I | ZXC_CELL_R | ZXC_CELL_IM | ZXC_CELL_IFF1 | ZXC_CELL_IFF2 | ZXC_CELL_ACKNOWLEDGE)

typedef struct zxc_trace_rules zxc_trace_rules;

/* The rule of every opcode, from the instruction table. Free it with g_free. */
zxc_trace_rules *zxc_trace_rules_new(zxc_quirks quirks);

/* The cells that accepting an interrupt sets, which it does at the very first edge of the response. */
zxc_cells zxc_cells_set_on_entry(zxc_activity activity);

/* One instruction or response to an interrupt, as the model ran it. */
typedef struct zxc_execution {
    zxc_position position; /* at its last edge */
    uint8_t im;            /* as it began */
    zxc_cells visible;     /* what its bus cycles may teach: the cells that the comparison would have seen there */
    bool address_hidden;   /* so that no pointer is shown, nor where a jump went */
    bool untimed;          /* the comparison ignores how long it took */
} zxc_execution;

/* What is unknown after the execution, given that its bus cycles and the next fetch's address agreed with the trace. */
zxc_cells zxc_unknown_after(const zxc_trace_rules *rules, const zxc_execution *execution, zxc_cells unknown);

/* The cells that can affect the execution's bus cycles, other than through the refresh address. */
zxc_cells zxc_cells_used(const zxc_trace_rules *rules, const zxc_execution *execution);

/* `old`, with those of its cells that are in `cells` taken from `wanted`. */
zxc_registers zxc_registers_blend(const zxc_registers *old, const zxc_registers *wanted, zxc_cells cells);

/* Such as "F BC IX". The caller frees it. */
char *zxc_cells_text(zxc_cells cells);
