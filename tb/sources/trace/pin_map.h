/* Decides which of a waveform's signals are the pins of the CPU. */
#pragma once

#include "support/pin_names.h"
#include "waves/reader.h"

/* The roles of support/pin_names.h, and the second of a pair of clock enables. */
enum { ZXC_ROLE_FALL_ENABLE = ZXC_ROLE_COUNT, ZXC_MAPPED_ROLES, ZXC_WIDEST_PIN = 16 };

typedef struct zxc_mapped_pin {
    const zxc_wave_signal *whole;                /* or else: */
    const zxc_wave_signal *bits[ZXC_WIDEST_PIN]; /* a bus as wires or parts, each at its lowest bit */
    bool inverted;
} zxc_mapped_pin;

typedef struct zxc_pin_map {
    const char *scope;
    /* With one data bus, ZXC_ROLE_DATA is mapped and the two directions are not. */
    zxc_mapped_pin pins[ZXC_MAPPED_ROLES];
} zxc_pin_map;

/* What the user has settled. Each may be NULL. */
typedef struct zxc_pin_choices {
    const char *scope;       /* a scope's path, or the end of it */
    const char *const *pins; /* "m1_n=tb.fetch", "reset_n=!rst", "a3=CH3", "wait_n=none"; ends with NULL */
    const char *channels;    /* of raw samples, as waves/reader.h takes them */
} zxc_pin_choices;

/* Fails if the choice is in doubt, or if a pin that nothing can be judged without is missing. */
bool zxc_pin_map_find(zxc_pin_map *map, const zxc_wave_signal *signals, size_t count, const zxc_pin_choices *choices,
                      GError **error);

bool zxc_pin_map_has(const zxc_pin_map *map, unsigned role);

/* Such as "clk=CLK m1_n=/M1 a=A15..A0". The caller frees it. */
char *zxc_pin_map_text(const zxc_pin_map *map);
