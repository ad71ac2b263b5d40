/* A CPU's explainer. It tells a pin that is wrong while the sides stay in step from bus cycles that have parted, and
 * offers each symptom to its listener. The first that is not passed over is the divergence.
 *
 *     while (next(&step) && zxc_monitor_push(monitor, &step))
 *         ;
 *     zxc_monitor_end(monitor);
 *     if (zxc_monitor_diverged(monitor))
 *         finding = zxc_monitor_finding(monitor);
 */
#pragma once

#include "tb/core/finding.h"
#include "tb/cpu/cycles.h"
#include "tb/program/program.h"

typedef struct zxc_comparison {
    zxc_level level;
    zxc_pins compared;            /* the outputs that both sides have; with ZXC_D_IN, data that is read too */
    const char *names[ZXC_SIDES]; /* "model" and "rtl": the scopes of waveforms and the rows of diagrams */
    zxc_quirks quirks;            /* for disassembly */
    const zxc_program *program;   /* for labels and source lines; may be NULL */
    int timescale;                /* the unit of a step's time is 10^timescale seconds */
    bool report_time;             /* findings give the time as well as the T-state */
    zxc_strobe_style style;       /* all zero: learn it */
} zxc_comparison;

zxc_wave_style zxc_cpu_wave_style(const zxc_comparison *comparison);

enum { ZXC_CONTEXT_INSTRUCTIONS = 3 };

/* A mismatch in terms that programs can sort by. */
typedef struct zxc_symptom {
    zxc_symptom_kind kind;
    zxc_bus_kind cycles[ZXC_SIDES];
    const zxc_signal *signal;
    unsigned expected, wrong; /* its value, and the bits of it that are wrong */
    int lateness;             /* of a bus cycle, in T-states */
    zxc_manner manner;        /* of a pin, with its length in edges */
    uint64_t length;
    uint64_t edge;
    zxc_position where, before; /* at the mismatch, and an edge earlier */
    zxc_position instruction;   /* at the end of the instruction to blame */
    zxc_pins inputs;            /* those that were active in it */
    uint64_t context;           /* of wrong data: a hash of that instruction and the ZXC_CONTEXT_INSTRUCTIONS before */
} zxc_symptom;

typedef struct zxc_monitor zxc_monitor;

typedef struct zxc_listener zxc_listener;
struct zxc_listener {
    /* True to go on. It is not asked about a symptom after which the sides are out of step. */
    bool (*passes)(zxc_listener *listener, const zxc_monitor *monitor, const zxc_symptom *symptom);
};

enum { ZXC_MOST_PENDING = 64 };

struct zxc_monitor {
    zxc_comparator comparator;
    zxc_comparison comparison;
    zxc_listener *listener; /* NULL: the first wrong edge is the divergence */
    /* At the edge level, steps need no position or time until one is wrong. This is then called, to give them to the
     * steps from the number that it returns on. May be NULL. */
    uint64_t (*locate)(zxc_monitor *monitor);
    bool is_live;     /* the steps end where the program does, and not where a recording is cut */
    uint64_t padding; /* the number of the step that began the NOP after a stop; else UINT64_MAX */

    /* The rest is the monitor's own. */
    zxc_matcher matcher;
    uint64_t located, matched, instruction_start;
    uint64_t paused; /* steps at which the expected side stood still */
    uint64_t edges, earlier_cycles;
    zxc_cycle_mismatch mismatch; /* the divergence, or the one that is being offered */
    bool diverged;
    unsigned run_on;
    unsigned pending_count;
    zxc_cycle_mismatch pending[ZXC_MOST_PENDING];
};

/* What the comparison points to must outlast the monitor. */
void zxc_monitor_init(zxc_monitor *monitor, const zxc_comparison *comparison, zxc_listener *listener);
void zxc_monitor_clear(zxc_monitor *monitor);

/* Forgets the history, any divergence and any bus cycle under way, as after a reset. The next step has that number:
 * T-state t rises at edge 2t. A learnt strobe style is kept. */
void zxc_monitor_restart(zxc_monitor *monitor, uint64_t edge);

/* For steps that do not come through zxc_loop_run. Returns false once zxc_monitor_is_done. */
bool zxc_monitor_push(zxc_monitor *monitor, const zxc_step *step);

/* Ends the comparison, as when the steps run out. A cycle whose partner is plainly missing is then a divergence. */
void zxc_monitor_end(zxc_monitor *monitor);

static inline bool zxc_monitor_diverged(const zxc_monitor *monitor) {
    return monitor->diverged;
}

/* The sides have diverged, and a few more steps have shown what happened next. */
static inline bool zxc_monitor_is_done(const zxc_monitor *monitor) {
    return monitor->diverged && monitor->run_on == 0;
}

/* Of the pushed steps, the edges and the bus cycles that agreed, over all restarts. */
uint64_t zxc_monitor_edges(const zxc_monitor *monitor);
uint64_t zxc_monitor_cycles(const zxc_monitor *monitor);

/* At the bus level: whether a side has begun a transfer that the other has not, and so should pause. */
bool zxc_monitor_is_ahead(const zxc_monitor *monitor, zxc_side side);

/* These are about the divergence, or about the symptom that the listener is being offered. The caller owns what they
 * return. */
zxc_symptom zxc_monitor_symptom(const zxc_monitor *monitor);
char *zxc_monitor_message(const zxc_monitor *monitor);
zxc_finding *zxc_monitor_finding(const zxc_monitor *monitor);

/* The steps round one at which a difference was found by other means. */
zxc_evidence *zxc_monitor_evidence(zxc_monitor *monitor, uint64_t number);
