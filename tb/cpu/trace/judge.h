/* Takes the steps of a trace, stretch by stretch, through the comparison and into a verdict. */
#pragma once

#include "tb/core/collector.h"
#include "tb/cpu/monitor.h"

typedef struct zxc_judge {
    zxc_listener listener;
    zxc_verdict *verdict;
    const zxc_rules *rules; /* the differences that are passed over; may be NULL */
    zxc_monitor *monitor;
    zxc_recorder *recorder;
    const char *folder;
    char *hint;       /* a note for each finding; may be NULL */
    zxc_side counted; /* the side whose samples the caller counts */
    uint64_t judged;  /* of those */
    uint64_t resumed; /* stretches that ended at a difference that is accepted */
} zxc_judge;

/* `folder` takes the waveforms of findings, and `wave` one of every step. Either may be NULL. */
bool zxc_judge_open(zxc_judge *judge, const zxc_comparison *comparison, const char *folder, const char *wave,
                    zxc_verdict *verdict, GError **error);

/* A stretch begins with a rising edge, at this sample of the trace. */
void zxc_judge_begin(zxc_judge *judge, uint64_t sample);

/* False once the stretch has diverged, and no more of it is wanted. */
static inline bool zxc_judge_step(zxc_judge *judge, const zxc_step *step) {
    bool wanted = zxc_monitor_push(judge->monitor, step);
    judge->judged += !step->paused[judge->counted];
    if (judge->recorder && wanted)
        zxc_recorder_add(judge->recorder, step,
                         zxc_step_differs(&judge->monitor->comparator, judge->monitor->comparator.next - 1));
    return wanted;
}

/* Ends the stretch. False if it diverged at a difference that is not accepted; the finding is then in the verdict. */
bool zxc_judge_end(zxc_judge *judge);

/* Completes the verdict for a trace of so many samples, which lacks these pins. */
void zxc_judge_close(zxc_judge *judge, uint64_t samples, zxc_pins absent);

/* The pins whose absence a verdict mentions, for a CPU with these quirks. */
zxc_pins zxc_pins_worth_naming(zxc_quirks quirks);
