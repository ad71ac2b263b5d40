/* The latest samples, each with the inputs that the model is to be given at it.
 *
 * At the edge level those are the trace's own. The looser levels allow a core to take data at another moment than
 * the chip does, so the byte that was read is held for the model. Where the trace's INT and NMI cannot be used,
 * because they are absent or because the bus level ignores time, they are inferred from the responses to them. */
#pragma once

#include "tb/cpu/cycles.h"
#include "tb/sources/trace/sample.h"

enum { ZXC_REEL_LENGTH = 1 << 15, ZXC_NMI_CYCLES = 4 /* a fetch, two writes, and the fetch at $0066 */ };

/* At the tstate level a strobe is fewer than this many edges from the model's. */
enum { ZXC_STROBE_REACH = 4 };

typedef struct zxc_frame {
    zxc_sample sample;
    zxc_pins inputs;
    uint8_t begins; /* the zxc_bus_kind of the transfer that begins here */
    bool hung;      /* the core has made no transfer for long */
    bool excused;   /* the model does not fit here, and no value of the unknown registers helps */
} zxc_frame;

/* Frames are numbered from the start of the trace. */
typedef struct zxc_reel {
    zxc_level level;
    zxc_pins present;
    zxc_pins inferred;
    uint64_t end;   /* the number of the next frame */
    uint64_t ready; /* the frames before this one have their final inputs */

    zxc_bus_kind transfer; /* under way */
    zxc_pins held_data;
    bool data_unknown;                   /* the latest sample ended a read of X */
    uint64_t starts[ZXC_NMI_CYCLES + 1]; /* of the latest transfers, newest first */
    uint64_t int_seen;                   /* the last frame with INT low, plus one */
    bool nmi_seen;
    uint64_t silent_edges; /* with no new transfer, and no WAIT or BUSRQ to explain that */
    zxc_frame frames[ZXC_REEL_LENGTH];
} zxc_reel;

/* Free it with g_free. */
zxc_reel *zxc_reel_new(zxc_level level, zxc_pins present);

void zxc_reel_add(zxc_reel *reel, const zxc_sample *sample);

static inline zxc_frame *zxc_reel_at(zxc_reel *reel, uint64_t number) {
    return &reel->frames[number % ZXC_REEL_LENGTH];
}

/* The transfer in a word, as it would look with only these pins. */
static inline zxc_bus_kind zxc_visible_transfer(zxc_pins pins, zxc_pins present) {
    return zxc_transfer_of(pins | (ZXC_CONTROLS & ~present));
}
