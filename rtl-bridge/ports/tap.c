#include "rtl-bridge/ports/tap.h"

enum { WORD_BITS = 32 };

static const zxc_port *find_port(const zxc_sim *sim, const char *name, GError **error) {
    const zxc_port *port = zxc_sim_port(sim, name);
    if (!port)
        zxc_fail(error, "the simulation has no port %s", name);
    return port;
}

bool zxc_set_ties(const zxc_attachment *attachment, const zxc_sim *sim, GError **error) {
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

bool zxc_tap_bind(zxc_tap *tap, const zxc_link *link, unsigned base, const zxc_sim *sim, GError **error) {
    const uint64_t mask = UINT64_MAX >> (2 * WORD_BITS - link->width);
    *tap = (zxc_tap){find_port(sim, link->port, error), link->port_bit, base + link->terminal_bit, mask,
                     link->is_inverted ? mask : 0};
    return tap->port != NULL;
}
