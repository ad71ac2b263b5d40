/* Judges a CPU that is only watched against the model: push it a sample for each clock edge. The samples may begin
 * anywhere. After a divergence it takes up again at the next reset or, if that is waived, as soon as it can.
 *
 *     zxc_checker *checker = zxc_checker_new(&setup, verdict, error);
 *     while (next(&sample))
 *         zxc_checker_push(checker, &sample);
 *     zxc_checker_finish(checker);
 */
#pragma once

#include "tb/core/collector.h"
#include "tb/cpu/signals.h"
#include "tb/sources/trace/sample.h"

#include <stdio.h>

typedef struct zxc_checker zxc_checker;

/* The strings must outlast the checker. */
typedef struct zxc_check_setup {
    zxc_level level;
    zxc_quirks quirks;
    zxc_pins present;       /* the inputs and outputs that the samples show */
    const char *name;       /* of the watched side in findings and waveforms: "trace", "rtl" */
    int timescale;          /* the unit of a sample's time is 10^timescale seconds */
    const zxc_rules *rules; /* the differences to pass over; may be NULL */
    const char *folder;     /* for the waveforms of findings; NULL: write none */
    const char *wave;       /* a waveform of all that is compared; NULL: none */
    FILE *listing;          /* takes the instructions that ran; NULL: nothing does */
} zxc_check_setup;

/* Findings go into the verdict as they are made, an instruction or two after the edge at fault. */
zxc_checker *zxc_checker_new(const zxc_check_setup *setup, zxc_verdict *verdict, GError **error);

/* Edges must alternate. Returns false once there has been a finding. */
bool zxc_checker_push(zxc_checker *checker, const zxc_sample *sample);

/* Judges what is held back, completes the verdict (how much was compared, what was left out, any trouble), and frees
 * the checker. */
void zxc_checker_finish(zxc_checker *checker);
