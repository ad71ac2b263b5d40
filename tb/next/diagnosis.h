/* Turns the first difference into a finding that names the part and the register at fault. */
#pragma once

#include "tb/next/bench.h"

typedef struct {
    unsigned half;                 /* of the tick */
    uint64_t wrong[ZXC_PIN_WORDS]; /* the bits that differ */
} zxc_next_difference;

/* The sample is the newest of the history. `suspects` gets the part that the finding names. */
zxc_finding *zxc_next_diagnose(const zxc_next_bench *bench, const zxc_next_sample *sample,
                               const zxc_next_difference *difference, zxc_next_parts *suspects);

zxc_finding *zxc_next_describe_picture(const zxc_next_bench *bench, const zxc_video_finding *video);
