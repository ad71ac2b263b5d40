/* Runs one program on the model and on a device, and compares them. */
#pragma once

#include "tb/cpu/feeder.h"
#include "tb/cpu/monitor.h"
#include "tb/cpu/system.h"

/* A device, and the terms on which it is compared. Callers copy it to try other terms. */
typedef struct zxc_rig {
    zxc_device *device; /* NULL: the model runs alone */
    zxc_level level;
    zxc_quirks quirks;
    zxc_pins pins; /* the inputs that the device has, and the outputs to compare */
    zxc_strobe_style style;
    zxc_feeding feeding;
    uint32_t unread_items; /* of a read-out: a bit for each that is not judged */
} zxc_rig;

/* The part of a run to record. With `from_address`, T-states count from the first fetch there. */
typedef struct zxc_wave_request {
    const char *path; /* NULL: none */
    uint64_t first_tstate, last_tstate;
    bool from_address;
    uint16_t address;
    bool internals;
} zxc_wave_request;

/* Is shown each step of the model as it runs. */
typedef struct zxc_observer zxc_observer;
struct zxc_observer {
    void (*see)(zxc_observer *observer, zxc_pins pins, const zxc_position *position);
};

typedef struct zxc_trial {
    const zxc_program *program;
    zxc_byte_source *source; /* may be NULL, like the other pointers */
    zxc_cpm *cpm;
    zxc_observer *observer;
    uint64_t max_tstates; /* 0: no limit */
    zxc_wave_request wave;
    bool show_progress;
} zxc_trial;

/* The model's last few thousand steps, since the last reset. They hold its inputs, so it can be run through them
 * again. */
typedef struct zxc_tape {
    zxc_cpu cpu; /* after the first step */
    uint64_t first_edge;
    unsigned count;
    zxc_pins steps[];
} zxc_tape;

typedef enum zxc_ending {
    ZXC_ENDED_AT_HALT,
    ZXC_ENDED_AT_STOP,
    ZXC_ENDED_AT_LIMIT,
    ZXC_ENDED_BY_INTERRUPT,
    ZXC_ENDED_BY_DIVERGENCE
} zxc_ending;

typedef struct zxc_outcome {
    zxc_ending ending;
    uint64_t tstates;     /* that agreed, or that the model ran alone */
    uint64_t fed_tstates; /* that were spent loading and reading registers */
    bool wave_is_empty;
    zxc_strobe_style style;

    /* After a divergence. */
    zxc_finding *finding;
    zxc_symptom symptom;
    zxc_monitor *monitor; /* for its waveform */
    zxc_tape *tape;       /* NULL if the registers could not be loaded */
    uint32_t wrong_items; /* of the read-out */
    unsigned wrong_flags;
} zxc_outcome;

void zxc_outcome_clear(zxc_outcome *outcome);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_outcome, zxc_outcome_clear)

/* Resets the device, loads the program's registers, and runs. At a stop event the registers are read out and compared
 * too. Fails if the device faults or never fetches. */
bool zxc_lockstep(const zxc_rig *rig, const zxc_trial *trial, zxc_outcome *outcome, GError **error);
