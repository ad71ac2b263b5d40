/* How a device's ports are wired to the testbench, and how a CPU is clocked. */
#pragma once

#include <zxcosim/pins.h>

#include "rtl-bridge/sim.h"
#include "support/pin_names.h"

/* What a CPU's port can be wired to. Inputs come first. */
typedef enum {
    ZXC_TERMINAL_CLK,
    ZXC_TERMINAL_Z80_CLK,
    ZXC_TERMINAL_CEN,
    ZXC_TERMINAL_CEN_RISE,
    ZXC_TERMINAL_CEN_FALL,
    ZXC_TERMINAL_RESET,
    ZXC_TERMINAL_WAIT,
    ZXC_TERMINAL_INT,
    ZXC_TERMINAL_NMI,
    ZXC_TERMINAL_BUSRQ,
    ZXC_TERMINAL_D_IN,
    ZXC_TERMINAL_A,
    ZXC_TERMINAL_D_OUT,
    ZXC_TERMINAL_M1,
    ZXC_TERMINAL_MREQ,
    ZXC_TERMINAL_IORQ,
    ZXC_TERMINAL_RD,
    ZXC_TERMINAL_WR,
    ZXC_TERMINAL_RFSH,
    ZXC_TERMINAL_HALT,
    ZXC_TERMINAL_BUSAK,
    ZXC_TERMINAL_D_OE,
    ZXC_TERMINAL_A_OE,
    ZXC_TERMINAL_STROBE_OE,
    ZXC_TERMINAL_NEXTREG_WE,
    ZXC_TERMINAL_NEXTREG_NUM,
    ZXC_TERMINAL_NEXTREG_VALUE,
    ZXC_TERMINAL_NEXTREG_COMMAND,
    ZXC_TERMINALS
} zxc_terminal;

/* Outputs are first gathered into a word laid out like zxc_pins, with two more fields where that has its inputs. */
#define ZXC_GATHERED_VALUE_SHIFT 48
#define ZXC_GATHERED_COMMAND_SHIFT 56

typedef struct {
    const char *name; /* in the configuration file and the printed mapping */
    zxc_pins bits;    /* in the pin word, or for an output the gathered word; 0 for a clock or an enable */
    zxc_pin_role role;
    bool is_required;
} zxc_terminal_info;

extern const zxc_terminal_info zxc_terminals[ZXC_TERMINALS];

unsigned zxc_terminal_width(zxc_terminal terminal);
bool zxc_terminal_is_input(zxc_terminal terminal);
bool zxc_terminal_is_active_low(zxc_terminal terminal);

/* What a configuration and the printed mapping need to know of a terminal. */
typedef struct {
    const char *name;
    zxc_port_direction direction; /* as the device sees it */
    unsigned width;
    bool is_required;
    bool may_be_narrower; /* the device may have only its low bits */
} zxc_terminal_shape;

/* The terminals of one kind of device, numbered from 0. */
typedef struct {
    const char *noun; /* "core" or "machine" */
    unsigned count;
    zxc_terminal_shape (*shape)(unsigned terminal);
    bool is_long; /* the mapping only counts the ports that bear their terminal's name, and lists what is absent */
} zxc_terminal_set;

extern const zxc_terminal_set zxc_cpu_terminals;

/* Joins `width` bits of a port, from `port_bit` up, to those of a terminal from `terminal_bit` up. */
typedef struct {
    unsigned terminal;
    const char *port; /* interned */
    unsigned port_bit, terminal_bit, width;
    bool is_slice; /* not the whole port */
    bool is_inverted;
    bool is_polarity_guessed; /* the name does not say, so a trial run may overturn it */
} zxc_link;

/* An input that is held at one value. */
typedef struct {
    const char *port; /* interned */
    uint64_t value;   /* UINT64_MAX: all ones, however wide */
} zxc_tie;

enum { ZXC_UNDECIDED = -1, ZXC_MAX_CLOCKS = 64 };

/* How a lone enable, which is otherwise high, goes low for a gap. The strictest comes first. */
typedef enum {
    ZXC_GAP_AFTER_RISE,        /* just after the clock rises, as from a register */
    ZXC_GAP_AFTER_RISE_UNSEEN, /* the same, with the outputs taken before the gap */
    ZXC_GAP_AFTER_FALL,        /* while the clock is low, for a core that gates its clock with AND */
    ZXC_GAP_STYLES
} zxc_gap_style;

typedef struct {
    const zxc_terminal_set *terminals;
    GArray *links; /* of zxc_link */
    GArray *ties;  /* of zxc_tie */
    int clocks_per_tstate;
    int idle_clocks; /* after each clock that is enabled, or that sees the Z80's clock change */
    bool has_guessed_idle_clocks;
    bool has_gaps; /* of irregular length, in which the enables are low */
    zxc_gap_style gap_style;
    bool may_swap_clocks; /* names do not show which of two is the fast one */
    bool has_guessed_ties;
    bool has_cycle_per_clock; /* it makes a bus cycle in each clock, with no gap between strobes */
    bool needs_warm_up;       /* reset misses a register that the first fetch uses, and only running sets it */
} zxc_attachment;

/* With no links, and the clocking undecided. */
zxc_attachment *zxc_attachment_new(const zxc_terminal_set *terminals);
zxc_attachment *zxc_attachment_copy(const zxc_attachment *attachment);
void zxc_attachment_free(zxc_attachment *attachment);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_attachment, zxc_attachment_free)

/* The terminal's first link; NULL if it has none. */
const zxc_link *zxc_attachment_link(const zxc_attachment *attachment, unsigned terminal);
/* How many of the terminal's bits are wired, counting from bit 0. */
unsigned zxc_attachment_width(const zxc_attachment *attachment, unsigned terminal);
/* Whether a link or a tie has the port. An inner terminal only watches, and does not count. */
bool zxc_attachment_uses(const zxc_attachment *attachment, const char *port);

/* As the configuration file writes it: "!rst", "bus[15:0]", "a1, a0". Empty if it has no link. The caller frees it. */
char *zxc_attachment_wiring(const zxc_attachment *attachment, unsigned terminal);

/* Appends lines of a mapping: a heading and its items. Empties the array. */
void zxc_mapping_append(GString *text, const char *heading, GPtrArray *items);

/* The mapping for the user: whole indented lines. The caller frees it. */
char *zxc_attachment_describe(const zxc_attachment *attachment, const zxc_port *ports, size_t port_count);
