/* A waveform of a CPU as a stream of samples, one for each clock edge. */
#pragma once

#include "tb/sources/cpu_step.h"
#include "tb/sources/trace/pin_map.h"
#include "tb/sources/trace/sample.h"

typedef struct zxc_recording zxc_recording;

typedef struct zxc_recording_facts {
    char *name;       /* the path, or "standard input" */
    char *mapping;    /* which signals were taken for the pins */
    zxc_pins present; /* the pins that it shows */
    zxc_level level;  /* the strictest that the style of its strobes allows */
    bool per_tstate;  /* it has one sample for each T-state, so that no stricter level can be asked for */
    int timescale;    /* the unit of a sample's time is 10^timescale seconds */
} zxc_recording_facts;

zxc_recording *zxc_recording_open(const char *path, const zxc_pin_choices *choices, GError **error);
void zxc_recording_close(zxc_recording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_recording, zxc_recording_close)

const zxc_recording_facts *zxc_recording_about(const zxc_recording *recording);

/* False at the end, and on an error. A clock that fails while the trace goes on is an error. */
bool zxc_recording_next(zxc_recording *recording, zxc_sample *sample, GError **error);
