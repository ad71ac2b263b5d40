/* The one comparison. Push it a step for each clock edge; it judges them, and keeps the last few hundred to explain
 * a divergence.
 *
 *     while (next(&step) && zxc_monitor_push(monitor, &step))
 *         ;
 *     if (zxc_monitor_diverged(monitor)) {
 *         zxc_finding *finding = zxc_monitor_finding(monitor);
 *         zxc_verdict_add_finding(verdict, finding);
 *         zxc_monitor_write_waves(monitor, finding, folder, error);
 *     }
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

typedef struct zxc_monitor zxc_monitor;

/* What the comparison points to must outlast the monitor. */
zxc_monitor *zxc_monitor_new(const zxc_comparison *comparison);
void zxc_monitor_free(zxc_monitor *monitor);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_monitor, zxc_monitor_free)

/* Forgets the history, any divergence and any bus cycle under way, as after a reset. The next step has that number:
 * T-state t rises at edge 2t. A learnt strobe style is kept. */
void zxc_monitor_restart(zxc_monitor *monitor, uint64_t edge);

/* Returns false once the sides have diverged and a few more steps have shown what happened next. */
bool zxc_monitor_push(zxc_monitor *monitor, const zxc_step *step);

bool zxc_monitor_diverged(const zxc_monitor *monitor);
/* The edges and the bus cycles that were judged and agreed, over all restarts. */
uint64_t zxc_monitor_edges(const zxc_monitor *monitor);
uint64_t zxc_monitor_cycles(const zxc_monitor *monitor);
zxc_strobe_style zxc_monitor_style(const zxc_monitor *monitor);

/* At the bus level: whether a side has begun a transfer that the other has not, and so should pause. */
bool zxc_monitor_is_ahead(const zxc_monitor *monitor, zxc_side side);

/* Ends the comparison, as when the steps run out. A cycle whose partner is plainly missing is then a divergence. */
void zxc_monitor_end(zxc_monitor *monitor);

/* Marks a step as the place of a difference that was found by other means, for the sake of its waveform. */
void zxc_monitor_mark(zxc_monitor *monitor, uint64_t edge);

/* A divergence in terms that programs can sort by. */
typedef struct zxc_symptom {
    zxc_symptom_kind kind;
    zxc_bus_kind cycles[ZXC_SIDES];
    const char *pin;
    int lateness;
    uint64_t edge;
    zxc_position where;       /* at the divergence */
    zxc_position instruction; /* at the end of the instruction to blame */
} zxc_symptom;

zxc_symptom zxc_monitor_symptom(const zxc_monitor *monitor);

/* Explains the divergence. The caller owns the result. */
zxc_finding *zxc_monitor_finding(const zxc_monitor *monitor);

/* Writes the steps round the divergence to FOLDER/NAME.vcd and NAME.gtkw, where NAME is the finding's, and records
 * both paths in the finding. */
bool zxc_monitor_write_waves(const zxc_monitor *monitor, zxc_finding *finding, const char *folder, GError **error);
