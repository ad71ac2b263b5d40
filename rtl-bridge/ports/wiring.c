#include "rtl-bridge/ports/wiring.h"

/* The Next's CPU strobes one port for several commands; this one is a NEXTREG write. */
enum { NEXTREG_WRITE_COMMAND = 2, WORD_BITS = 32 };

static const zxc_port *find_port(const zxc_sim *sim, const char *name, GError **error) {
    const zxc_port *port = zxc_sim_port(sim, name);
    if (!port)
        zxc_fail(error, "the simulation has no port %s", name);
    return port;
}

static bool set_ties(const zxc_attachment *attachment, const zxc_sim *sim, GError **error) {
    for (guint i = 0; i < attachment->ties->len; i++) {
        const zxc_tie *tie = &g_array_index(attachment->ties, zxc_tie, i);
        const zxc_port *port = find_port(sim, tie->port, error);
        if (!port)
            return false;
        zxc_port_set(port, tie->value);
        for (unsigned bit = 2 * WORD_BITS; tie->value == UINT64_MAX && bit < port->width; bit++)
            ((uint32_t *)port->in)[bit / WORD_BITS] |= UINT32_C(1) << bit % WORD_BITS;
    }
    return true;
}

static zxc_tap make_tap(const zxc_link *link, const zxc_port *port) {
    const bool is_input = zxc_terminal_is_input(link->terminal);
    const unsigned base = is_input ? 0 : (unsigned)__builtin_ctzll(zxc_terminals[link->terminal].bits);
    const uint64_t mask = (UINT64_C(1) << link->width) - 1;
    return (zxc_tap){port, link->port_bit, base + link->terminal_bit, mask, link->is_inverted ? mask : 0};
}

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
            const zxc_port *port = find_port(sim, link->port, error);
            if (!port)
                return false;
            wiring->taps[count++] = make_tap(link, port);
        }
        wiring->first_tap[terminal + 1] = count;
    }
    summarise(wiring);
    return set_ties(attachment, sim, error);
}

void zxc_wiring_clear(zxc_wiring *wiring) {
    g_clear_pointer(&wiring->taps, g_free);
}

void zxc_wiring_drive(const zxc_wiring *wiring, zxc_terminal terminal, unsigned value) {
    for (unsigned i = wiring->first_tap[terminal]; i < wiring->first_tap[terminal + 1]; i++) {
        const zxc_tap *tap = &wiring->taps[i];
        const uint64_t others = zxc_storage_get(tap->port->in, tap->port->width) & ~(tap->mask << tap->port_bit);
        zxc_port_set(tap->port, others | ((value >> tap->bit & tap->mask) ^ tap->invert) << tap->port_bit);
    }
}

static uint64_t tapped(const zxc_tap *tap, const void *storage) {
    return storage ? (zxc_storage_get(storage, tap->port->width) >> tap->port_bit & tap->mask) << tap->bit : 0;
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
        word |= tapped(tap, tap->port->out);
    for (const zxc_tap *tap = first; wiring->can_float && tap < end; tap++)
        floating |= tapped(tap, tap->port->floating);
    for (const zxc_tap *tap = first; wiring->can_be_unknown && tap < end; tap++)
        undefined |= tapped(tap, tap->port->unknown);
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
