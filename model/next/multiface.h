/* The Multiface 1, 128 and +3: a ROM and a RAM that an NMI or a port read maps in.
 *
 *   fetches, RETN, its NMI ------->+-----------+--> mapped
 *   its enable and disable ports <>| Multiface |--> active
 *   the ports that it reads back ->+-----------+
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

/* NextREG $0A bits 7:6. */
typedef enum { ZXC_MULTIFACE_PLUS3, ZXC_MULTIFACE_128_V2, ZXC_MULTIFACE_128_V12, ZXC_MULTIFACE_ONE } zxc_multiface_type;

typedef struct {
    bool enabled; /* its port enable */
    uint8_t type; /* zxc_multiface_type */
    uint8_t port_1ffd, port_7ffd, port_dffd, port_eff7, border;
} zxc_multiface_inputs;

/* All zeros is the state after a reset, and while it is not enabled. */
typedef struct {
    bool mapped;
    bool button;  /* its NMI has not been dismissed */
    bool visible; /* else the enable port does nothing */
} zxc_multiface;

static inline bool zxc_multiface_active(const zxc_multiface *multiface) {
    return multiface->mapped || multiface->button;
}

/* MREQ falls in a fetch. */
static inline void zxc_multiface_start_fetch(zxc_multiface *multiface, uint16_t address) {
    multiface->mapped |= multiface->button && address == ZXC_NEXT_NMI_ADDRESS;
}

void zxc_multiface_take_nmi(zxc_multiface *multiface, const zxc_multiface_inputs *in);
void zxc_multiface_retn(zxc_multiface *multiface);
/* The start of an I/O cycle at its enable port, or else at its disable port. */
void zxc_multiface_start_io(zxc_multiface *multiface, const zxc_multiface_inputs *in, bool enable_port, bool write);
/* The enable port. False if it does not answer. */
bool zxc_multiface_read(const zxc_multiface *multiface, const zxc_multiface_inputs *in, uint16_t address,
                        uint8_t *value);
