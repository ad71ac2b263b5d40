/* What a machine's ports and inner signals can be wired to. Each terminal has the name that the official Next core
 * gives it. */
#pragma once

#include "rtl-bridge/ports/attachment.h"

#include <zxcosim/next_pins.h>

enum {
    ZXC_MACHINE_REQUIRED = 1 << 0,
    ZXC_MACHINE_ESSENTIAL = 1 << 1,     /* the board cannot serve its parts without it */
    ZXC_MACHINE_LOW_BITS = 1 << 2,      /* a port of another width shares its low bits with it */
    ZXC_MACHINE_WHOLE = 1 << 3,         /* no narrower port will do */
    ZXC_MACHINE_AS_WIRED = 1 << 4,      /* it carries the level of a wire, whatever its name says */
    ZXC_MACHINE_UNUSUAL = 1 << 5,       /* the official core lacks it, so its absence is not worth a word */
    ZXC_MACHINE_SHARED = 1 << 6,        /* the DMA drives it while it holds the bus */
    ZXC_MACHINE_BOARD_CONTROL = 1 << 7, /* a field of zxc_next_outputs.board */
};

typedef struct {
    const char *name;
    zxc_port_direction direction;
    unsigned width;
    size_t place; /* of its pointer in zxc_machine_wiring */
    /* What it carries: bits of a member of zxc_next_inputs or, unless it is an input, of zxc_next_outputs. */
    struct {
        size_t offset, size;
        uint64_t bits;
    } carries;
    zxc_next_parts parts; /* a device lacks a part if it has none of the part's terminals */
    unsigned flags;
    zxc_pin_role role; /* of an inner signal: the CPU's pin */
} zxc_machine_terminal;

enum { ZXC_MOST_MACHINE_TERMINALS = 144 };

extern const zxc_machine_terminal zxc_machine_terminal_table[];
extern const zxc_terminal_set zxc_machine_terminals;
