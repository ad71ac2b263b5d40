/* A machine's explainer: turns the comparator's mismatches into differences, and tells when the sides have parted. */
#pragma once

#include "tb/next/blame.h"
#include "tb/next/session.h"

/* A difference is as large as its tick, plus this for each degree of doubt that its test names the right part. */
#define ZXC_NEXT_DOUBT_SIZE (ZXC_LARGEST_SIZE / 8)

/* One difference in one run. */
typedef struct zxc_next_sighting {
    zxc_difference difference;
    zxc_next_part part;
    zxc_next_parts suspects; /* the part, and those whose fault could look the same */
    const zxc_signal *signal;
    bool is_read;    /* of a port or a NextREG */
    bool is_guessed; /* its part was named only because the test is aimed at it */
    uint64_t tick;
    zxc_finding *finding; /* its words */
} zxc_next_sighting;

extern const zxc_explainer zxc_next_explainer;

/* After each tick in which both sides are awake: marks the pixels and samples that cannot be judged, and counts the
 * wrong pixels. */
void zxc_next_check_media(zxc_next_session *session, zxc_next_step *step);

/* At the end of each of the reference's fetches, with the device's bus as it was just before. */
void zxc_next_check_fetch(zxc_next_session *session, zxc_pins expected, zxc_pins actual);

/* Gives the collector what the run has shown. */
void zxc_next_collect(zxc_next_session *session);
