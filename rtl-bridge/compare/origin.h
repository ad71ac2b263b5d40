/* Of the signals that differ between two versions at one moment, the one where the difference begins. */
#pragma once

#include "rtl-bridge/compare/pairing.h"

/* A bit of a signal of the new version that has a partner. */
typedef struct {
    uint32_t signal, bit;
} zxc_differing_bit;

/* Where the signal is driven; if that statement was edited, the line of the edit. */
zxc_driver zxc_signal_driver(const zxc_pairing *pairing, unsigned version, uint32_t signal);

/* The signal whose statement was edited, and failing that, one that reads no other of them. `bits` is not empty. */
uint32_t zxc_find_origin(const zxc_pairing *pairing, const GArray *bits);
