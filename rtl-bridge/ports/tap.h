/* An attachment's links and ties, applied to the storage of one running instance. */
#pragma once

#include "rtl-bridge/ports/attachment.h"
#include "support/error.h"

/* A link, with its port found. */
typedef struct {
    const zxc_port *port;
    unsigned port_bit;
    unsigned bit;  /* its place in the testbench's word */
    uint64_t mask; /* as many ones as it is wide */
    uint64_t invert;
} zxc_tap;

/* `base` is the place of the terminal's bit 0 in the testbench's word. */
bool zxc_tap_bind(zxc_tap *tap, const zxc_link *link, unsigned base, const zxc_sim *sim, GError **error);
bool zxc_set_ties(const zxc_attachment *attachment, const zxc_sim *sim, GError **error);

static inline void zxc_tap_drive(const zxc_tap *tap, uint64_t word) {
    const uint64_t others = zxc_storage_get(tap->port->in, tap->port->width) & ~(tap->mask << tap->port_bit);
    zxc_port_set(tap->port, others | ((word >> tap->bit & tap->mask) ^ tap->invert) << tap->port_bit);
}

/* The tap's bits of one of its port's planes, which may be NULL, in their place in the word. They are not inverted. */
static inline uint64_t zxc_tap_read(const zxc_tap *tap, const void *storage) {
    return storage ? (zxc_storage_get(storage, tap->port->width) >> tap->port_bit & tap->mask) << tap->bit : 0;
}
