/* One program on a CPU's two sides: reset, loading the registers, the program, and reading the registers out. */
#pragma once

#include "tb/cpu/board.h"
#include "tb/cpu/feeder.h"
#include "tb/cpu/monitor.h"

/* The two sides, and the terms on which they are compared. Callers copy it to try other terms. */
typedef struct zxc_terms {
    zxc_device *device;    /* NULL: the reference runs alone */
    zxc_device *reference; /* NULL: the model */
    zxc_watcher *watcher;  /* of those two, if both are RTL; may be NULL */
    zxc_level level;
    zxc_level level_with_model; /* at which either version can be held against the model, if the reference is RTL */
    zxc_quirks quirks;
    zxc_pins pins; /* the inputs that the device has, and the outputs to compare */
    zxc_strobe_style style;
    zxc_feeding feeding;
    uint32_t unread_items; /* of a read-out: a bit for each that is not judged */
    GHashTable *spoilers;  /* for each set of quirks that has been tried, whether it suits the device worse */
} zxc_terms;

/* The model's last few thousand steps, since the last reset. They hold its inputs, so it can be run through them
 * again. */
typedef struct zxc_history {
    zxc_cpu cpu; /* after the first step */
    uint64_t first_edge;
    uint64_t stop_edge; /* that began the NOP after a stop; else UINT64_MAX */
    unsigned count;
    zxc_pins steps[];
} zxc_history;

typedef enum zxc_ending {
    ZXC_RUNNING,
    ZXC_ENDED_AT_HALT,
    ZXC_ENDED_AT_STOP,
    ZXC_ENDED_AT_LIMIT,
    ZXC_ENDED_BY_INTERRUPT
} zxc_ending;

typedef enum zxc_divergence {
    ZXC_AGREED,
    ZXC_DIVERGED_AT_PINS, /* the monitor says how */
    ZXC_DIVERGED_IN_REGISTERS,
    ZXC_DIVERGED_LOADING, /* the monitor says how, if it has diverged */
    ZXC_DIVERGED_READING  /* the device did not follow the read-out */
} zxc_divergence;

typedef struct zxc_snapshot {
    zxc_cpu cpu; /* after the step */
    uint64_t number, edge;
} zxc_snapshot;

enum { ZXC_SNAPSHOTS = 32 };

typedef struct zxc_session {
    zxc_monitor monitor;
    zxc_ending ending;
    zxc_divergence divergence;
    uint64_t edge;          /* the number of the reference's next edge */
    uint64_t skipped_edges; /* of those, the ones spent in reset */
    uint64_t last_edge;     /* the limit, which the caller may lower */
    /* After a stop event. */
    unsigned values[ZXC_SIDES][ZXC_READOUT_ITEMS];
    uint32_t wrong_items;

    /* The rest is the session's own. */
    zxc_board as_board;
    zxc_terms terms;
    zxc_trial trial;
    zxc_loop loop;
    zxc_cpu_board *board;
    zxc_cpu_source device;
    zxc_fed_cpu fed;    /* the device */
    zxc_pins masks[32]; /* the bits that are not judged, for each state of the enables */
    uint64_t stalls;    /* steps at which the reference has waited for the device */
    bool wave_armed;
    uint64_t wave_origin;
    zxc_pins device_inputs; /* at the bus level */
    zxc_step last_step;
    bool transfer_begun;
    bool reference_wrote_in_reset;
    unsigned snapshot_count;
    zxc_snapshot snapshots[ZXC_SNAPSHOTS];
} zxc_session;

/* Runs until the program ends or the sides diverge. The listener may be NULL. Fails if a side faults or never fetches.
 */
zxc_session *zxc_lockstep(const zxc_terms *terms, const zxc_trial *trial, zxc_listener *listener, GError **error);
/* After a divergence: runs the model on to the start of an instruction, and gives its steps up to there. NULL if the
 * reference is not the model. The caller frees it. */
zxc_history *zxc_session_history(zxc_session *session);
/* After that, brings the device back into step by loading the model's registers into both, and goes on. */
bool zxc_session_rejoin(zxc_session *session, GError **error);
/* Runs the reference alone to the program's end, to see how much is left. */
void zxc_session_abandon(zxc_session *session);
void zxc_session_free(zxc_session *session);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_session, zxc_session_free)

/* The instruction or response that came last before the stop. */
zxc_position zxc_session_last_position(zxc_session *session);

/* In T-states. A short program stops by itself; this limit is for one that a change has sent astray. */
enum { ZXC_LONGEST_TRIAL = 20000 };

/* Whether the sides diverge on a short program. A device that faults does not count; it stays faulty, and the next
 * zxc_lockstep reports that. */
bool zxc_diverges(const zxc_terms *terms, const zxc_program *program, zxc_byte_source *source);
