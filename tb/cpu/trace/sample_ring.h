/* The latest samples, each with the inputs that the model is to be given at it.
 *
 * At the edge level those are the trace's own. The looser levels allow a core to take data at another moment than
 * the chip does, so the byte that was read is held for the model. Where the trace's INT and NMI cannot be used,
 * because they are absent or because the bus level ignores time, they are inferred from the responses to them. */
#pragma once

#include "tb/cpu/cycles.h"
#include "tb/sources/trace/sample.h"

enum { ZXC_RING_LENGTH = 1 << 15, ZXC_NMI_CYCLES = 4 /* a fetch, two writes, and the fetch at $0066 */ };

/* At the tstate level a strobe is fewer than this many edges from the model's. */
enum { ZXC_STROBE_REACH = 4 };

typedef struct zxc_ring_entry {
    zxc_sample sample;
    zxc_pins inputs;
    uint8_t begins; /* the zxc_bus_kind of the transfer that begins here */
    bool hung;      /* the core has made no transfer for long */
    bool excused;   /* the model does not fit here, and no value of the unknown registers helps */
} zxc_ring_entry;

/* Entries are numbered from the start of the trace. */
typedef struct zxc_sample_ring {
    zxc_level level;
    zxc_pins present;
    zxc_pins inferred;
    uint64_t end;   /* the number of the next entry */
    uint64_t ready; /* the entries before this one have their final inputs */

    zxc_bus_kind transfer; /* under way */
    zxc_pins held_data;
    uint8_t opcode;                      /* of the latest fetch that has ended */
    bool data_unknown;                   /* the latest sample ended a read of X */
    uint64_t starts[ZXC_NMI_CYCLES + 1]; /* of the latest transfers, newest first */
    uint64_t int_seen;                   /* the last entry with INT low, plus one */
    bool nmi_seen;
    uint64_t silent_edges; /* with no new transfer, and no WAIT or BUSRQ to explain that */
    zxc_ring_entry entries[ZXC_RING_LENGTH];
} zxc_sample_ring;

/* Free it with g_free. */
zxc_sample_ring *zxc_ring_new(zxc_level level, zxc_pins present);

void zxc_ring_add(zxc_sample_ring *ring, const zxc_sample *sample);

static inline zxc_ring_entry *zxc_ring_at(zxc_sample_ring *ring, uint64_t number) {
    return &ring->entries[number % ZXC_RING_LENGTH];
}

/* The transfer in a word, as it would look with only these pins. */
static inline zxc_bus_kind zxc_visible_transfer(zxc_pins pins, zxc_pins present) {
    return zxc_transfer_of(pins | (ZXC_CONTROLS & ~present));
}
