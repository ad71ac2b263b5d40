/* The Multiface 1, 128 and +3: a ROM and a RAM that an NMI or a port read maps in. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

/* NextREG $0A bits 7:6. */
typedef enum { ZXC_MULTIFACE_PLUS3, ZXC_MULTIFACE_128_V2, ZXC_MULTIFACE_128_V12, ZXC_MULTIFACE_ONE } zxc_multiface_type;

typedef struct {
    bool mapped;
    bool button;  /* its NMI has not been dismissed */
    bool visible; /* else the enable port does nothing */
} zxc_next_multiface;

zxc_multiface_type zxc_next_multiface_type(const zxc_next *m);
bool zxc_next_multiface_mapped(const zxc_next *m);
void zxc_next_multiface_press(zxc_next *m);
void zxc_next_multiface_start_fetch(zxc_next *m);
/* The start of the I/O cycle in m->io. */
void zxc_next_multiface_start_io(zxc_next *m, bool write);
/* The enable port. False if it does not answer. */
bool zxc_next_multiface_read_port(const zxc_next *m, uint8_t *value);
