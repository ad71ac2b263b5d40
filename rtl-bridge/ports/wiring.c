#include "rtl-bridge/ports/wiring.h"

/* The Next's CPU strobes one port for several commands; this one is a NEXTREG write. */
enum { NEXTREG_WRITE_COMMAND = 2 };

static void summarise(zxc_wiring *wiring) {
    for (zxc_terminal terminal = 0; terminal < ZXC_TERMINAL_NEXTREG_NUM; terminal++)
        if (zxc_wiring_has(wiring, terminal))
            wiring->present |= zxc_terminals[terminal].bits;
    wiring->held_high = (ZXC_CONTROLS | ZXC_A_OE | ZXC_STROBE_OE) & ~wiring->present;
    wiring->present |= ZXC_CLK | ZXC_RD_N | (wiring->present & ZXC_NEXTREG_WE ? ZXC_NEXTREG_NUM : 0);
    for (unsigned i = wiring->first_tap[ZXC_TERMINAL_A]; i < wiring->first_tap[ZXC_TERMINALS]; i++) {
        const zxc_tap *tap = &wiring->taps[i];
        wiring->inverted |= tap->invert << tap->bit;
        wiring->can_float |= tap->port->floating != NULL;
        wiring->can_be_unknown |= tap->port->unknown != NULL;
    }
    const zxc_port *data = wiring->taps[wiring->first_tap[ZXC_TERMINAL_D_OUT]].port;
    if (data->direction == ZXC_PORT_INOUT && data->floating && !(wiring->present & ZXC_D_OE)) {
        wiring->present |= ZXC_D_OE;
        wiring->held_high |= ZXC_D_OE;
    }
    wiring->has_data_enable = wiring->present & ZXC_D_OE;
}

bool zxc_wiring_bind(zxc_wiring *wiring, const zxc_attachment *attachment, const zxc_sim *sim, GError **error) {
    *wiring = (zxc_wiring){.taps = g_new(zxc_tap, attachment->links->len)};
    unsigned count = 0;
    for (zxc_terminal terminal = 0; terminal < ZXC_TERMINALS; terminal++) {
        for (guint i = 0; i < attachment->links->len; i++) {
            const zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
            if (link->terminal != terminal)
                continue;
            const unsigned base =
                zxc_terminal_is_input(terminal) ? 0 : (unsigned)__builtin_ctzll(zxc_terminals[terminal].bits);
            if (!zxc_tap_bind(&wiring->taps[count++], link, base, sim, error))
                return false;
        }
        wiring->first_tap[terminal + 1] = count;
    }
    summarise(wiring);
    return zxc_set_ties(attachment, sim, error);
}

void zxc_wiring_clear(zxc_wiring *wiring) {
    g_clear_pointer(&wiring->taps, g_free);
}

void zxc_wiring_drive(const zxc_wiring *wiring, zxc_terminal terminal, unsigned value) {
    for (unsigned i = wiring->first_tap[terminal]; i < wiring->first_tap[terminal + 1]; i++)
        zxc_tap_drive(&wiring->taps[i], value);
}

/* A bus that floats as a whole is not driven. One that floats in part has unknown bits. */
static void apply_floating_bus(uint64_t *word, uint64_t floating, zxc_pins bus, zxc_pins enable, zxc_pins *unknown) {
    if ((floating & bus) == bus)
        *word &= ~enable;
    *unknown |= floating & bus;
}

/* A floating control line reads 1, as the pull-ups of a real board make it. A floating bus reads 0 in every simulator.
 */
static uint64_t apply_floating(uint64_t word, uint64_t floating, zxc_pins *unknown) {
    apply_floating_bus(&word, floating, ZXC_A, ZXC_A_OE, unknown);
    apply_floating_bus(&word, floating, ZXC_D_OUT, ZXC_D_OE, unknown);
    if ((floating & ZXC_STROBES) == ZXC_STROBES)
        word &= ~ZXC_STROBE_OE;
    return (word & ~(floating & (ZXC_A | ZXC_D_OUT))) | (floating & ZXC_CONTROLS);
}

/* A core with no RD reads whenever it makes an access that is not a write. */
static uint64_t derive_read(uint64_t word) {
    const bool is_memory_access = !(word & ZXC_MREQ_N) && (word & ZXC_RFSH_N);
    const bool is_port_access = !(word & ZXC_IORQ_N) && (word & ZXC_M1_N);
    return (is_memory_access || is_port_access) && (word & ZXC_WR_N) ? word & ~ZXC_RD_N : word;
}

zxc_pins zxc_wiring_read(const zxc_wiring *wiring, zxc_pins *unknown) {
    const zxc_tap *first = wiring->taps + wiring->first_tap[ZXC_TERMINAL_A];
    const zxc_tap *end = wiring->taps + wiring->first_tap[ZXC_TERMINALS];
    uint64_t word = 0, floating = 0, undefined = 0;
    for (const zxc_tap *tap = first; tap < end; tap++)
        word |= zxc_tap_read(tap, tap->port->out);
    for (const zxc_tap *tap = first; wiring->can_float && tap < end; tap++)
        floating |= zxc_tap_read(tap, tap->port->floating);
    for (const zxc_tap *tap = first; wiring->can_be_unknown && tap < end; tap++)
        undefined |= zxc_tap_read(tap, tap->port->unknown);
    word = apply_floating((word ^ wiring->inverted) | wiring->held_high, floating, &undefined);
    if (!(word & ZXC_STROBE_OE))
        word |= ZXC_STROBES;
    if (!zxc_wiring_has(wiring, ZXC_TERMINAL_RD))
        word = derive_read(word);
    if (zxc_wiring_has(wiring, ZXC_TERMINAL_NEXTREG_COMMAND) &&
        word >> ZXC_GATHERED_COMMAND_SHIFT != NEXTREG_WRITE_COMMAND) {
        word &= ~ZXC_NEXTREG_WE;
        undefined &= ~ZXC_NEXTREG_WE;
    }
    if (word & ZXC_NEXTREG_WE)
        undefined = (undefined & ~ZXC_D_OUT) | (undefined >> (ZXC_GATHERED_VALUE_SHIFT - ZXC_D_OUT_SHIFT) & ZXC_D_OUT);
    const zxc_pins pins = zxc_wiring_finish(wiring, word);
    /* What is on a bus that nobody is to look at does no harm. */
    const zxc_pins idle = (pins & ZXC_A_OE ? 0 : ZXC_A) | (pins & (ZXC_D_OE | ZXC_NEXTREG_WE) ? 0 : ZXC_D_OUT) |
                          (pins & ZXC_NEXTREG_WE ? 0 : ZXC_NEXTREG_NUM);
    *unknown = undefined & ZXC_OUTPUTS & ~idle;
    return pins;
}
