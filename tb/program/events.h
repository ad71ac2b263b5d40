/* Scheduled pin events: what a program asks the testbench to do to the inputs, as data and as text.
 *
 * Time counts clock edges. Edge 0 is the rising edge that begins the program's first fetch, so T-state t
 * rises at edge 2t and falls at edge 2t + 1. An event at edge n changes its input just after edge n, and
 * edge n + 1 is the first to see it. docs/events.md describes the text.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

enum { ZXC_EVENTS_VERSION = 1, ZXC_EVENT_MAX_BYTES = 32, ZXC_MAX_EVENTS = 4096 };

typedef enum {
    /* Held from `start` for `length`. Where events overlap, the pin is active while any of them is. */
    ZXC_EVENT_INT, /* bytes: the vectors, one for each acknowledge in turn */
    ZXC_EVENT_NMI,
    ZXC_EVENT_WAIT,
    ZXC_EVENT_BUSRQ,
    ZXC_EVENT_RESET,
    ZXC_EVENT_JUNK,     /* random bytes on the data bus outside the window in which it is sampled */
    ZXC_EVENT_KEY,      /* target: the key's number (tb/program/keys.h) */
    ZXC_EVENT_JOYSTICK, /* target: 0 or 1; mask: the switches (tb/program/keys.h) */
    ZXC_EVENT_LINE,     /* target: a zxc_line (tb/program/keys.h) */
    /* Done once at `start`. */
    ZXC_EVENT_STOP,  /* the run ends here, as at a final HALT */
    ZXC_EVENT_MOUSE, /* bytes: x, y, wheel, buttons */
    ZXC_EVENT_UART,  /* target: 0 or 1; bytes: sent to the Next's receiver; value: the baud rate; mask: ZXC_FRAME_* */
    /* Standing rules, with no time. */
    ZXC_EVENT_WAITS,  /* `length` to `length_max` edges of WAIT on each cycle in `mask`, ZXC_CYCLES_* */
    ZXC_EVENT_VECTOR, /* bytes: the vector where an INT event gives none; no bytes: random */
    ZXC_EVENT_PORT,   /* reads with (address & mask) == target give the bytes in turn; no bytes: random */
    ZXC_EVENT_SPI,    /* bytes: what an SPI device answers, in turn; no bytes: random */
    ZXC_EVENT_I2C,    /* target: a device's 7-bit address; bytes: what it answers, in turn */
    ZXC_EVENT_KINDS
} zxc_event_kind;

/* The kinds of bus cycle that a ZXC_EVENT_WAITS rule can stretch. */
enum {
    ZXC_CYCLES_FETCH = 1 << 0,
    ZXC_CYCLES_READ = 1 << 1,
    ZXC_CYCLES_WRITE = 1 << 2,
    ZXC_CYCLES_IN = 1 << 3,
    ZXC_CYCLES_OUT = 1 << 4,
    ZXC_CYCLES_ACKNOWLEDGE = 1 << 5,
    ZXC_CYCLES_ALL = (1 << 6) - 1
};

/* How a ZXC_EVENT_UART frames each byte; 0 is 8 data bits, no parity and one stop bit. */
enum {
    ZXC_FRAME_FEWER_BITS = 3, /* 8 less the number of data bits */
    ZXC_FRAME_EVEN_PARITY = 1 << 2,
    ZXC_FRAME_ODD_PARITY = 1 << 3,
    ZXC_FRAME_TWO_STOP_BITS = 1 << 4
};

/* One event. All zero but `kind` is the plainest form, so designated initialisers stay short:
 *     (zxc_event){.kind = ZXC_EVENT_NMI, .start = 81, .length = 2}      nmi at 40.5 for 1 */
typedef struct {
    zxc_event_kind kind;

    /* With `at_address`, time counts from the rising edge that begins an M1 cycle at `address`: from
     * the `pass`th such cycle (0 means the first), or from each of them with `each_pass`. */
    bool at_address;
    bool each_pass;
    uint16_t address;
    uint32_t pass;
    uint64_t start;

    /* In edges. A length of 0 is the kind's own: INT until it is acknowledged, junk for ever, and so on.
     * With length_max above length, each occurrence draws its length from that range. */
    uint64_t length;
    uint64_t length_max;

    /* With a period the event recurs, `times` times in all (0 means for ever). With `random`, each
     * occurrence, the first too, comes after a gap drawn from 1 to 2 * period - 1 edges. */
    uint64_t period;
    uint32_t times;
    bool random;
    uint64_t seed; /* of all that this event draws; events do not disturb each other's numbers */

    uint16_t target;
    uint16_t mask;
    uint32_t value;
    uint8_t byte_count;
    uint8_t bytes[ZXC_EVENT_MAX_BYTES];
} zxc_event;

/* Whether events of a kind happen at a time, as against being standing rules. */
static inline bool zxc_event_is_timed(zxc_event_kind kind) {
    return kind < ZXC_EVENT_WAITS;
}

/* Whether events of a kind hold an input for a length of time. */
static inline bool zxc_event_is_held(zxc_event_kind kind) {
    return kind < ZXC_EVENT_STOP;
}
