/* FST's hierarchy as VCD declarations. */
#pragma once

#include "waves/fst/bytes.h"

typedef struct {
    zxc_fst_bytes entries; /* those still to be read */
    uint32_t signals;      /* declared so far */
} zxc_fst_hierarchy;

/* Unpacks the body of a block of this type into `store`. */
zxc_fst_hierarchy zxc_fst_hierarchy_open(int type, zxc_fst_bytes body, GPtrArray *store);

/* Appends the VCD of the next entry, if VCD has such a thing. Damage sets `entries.failed`. */
void zxc_fst_hierarchy_next(zxc_fst_hierarchy *hierarchy, GString *text);

/* Signals count from 0. Each has a VCD identifier of at most this many characters, which ends with a zero. */
enum { ZXC_FST_IDENTIFIER_SIZE = 6 };
void zxc_fst_identifier(uint32_t signal, char identifier[ZXC_FST_IDENTIFIER_SIZE]);
/* The signal whose identifier zxc_vcd_code() packs as `code`. */
uint32_t zxc_fst_signal_of(uint64_t code);
