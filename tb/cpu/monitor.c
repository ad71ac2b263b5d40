#include "tb/cpu/monitor.h"

#include <string.h>

#include "tb/cpu/excerpt.h"
#include "tb/cpu/wording.h"

/* In steps. The run-on is enough for the longest instruction to end. */
enum { HISTORY = 8192, RUN_ON = 48, SHOWN_BEFORE = 400, LONGEST_WAIT = HISTORY / 2, UNFINISHED = 2 };

static const zxc_step *step_at(const zxc_monitor *monitor, uint64_t number) {
    return zxc_history_at(&monitor->comparator, number);
}

static void watch(zxc_monitor *monitor) {
    if (!monitor->comparator.watching && monitor->locate)
        monitor->located = monitor->locate(monitor);
    if (!monitor->comparator.watching)
        monitor->matched = MAX(monitor->located, zxc_history_oldest(&monitor->comparator));
    monitor->comparator.watching = true;
}

static void diverge(zxc_monitor *monitor, const zxc_cycle_mismatch *mismatch) {
    monitor->mismatch = *mismatch;
    monitor->diverged = true;
    monitor->comparator.diverged_at = mismatch->step;
    monitor->pending_count = 0;
}

/* Wrong registers show in the NOP after a stop, and are better told by reading them out. PC shows only here. */
static bool is_echo(const zxc_monitor *monitor, const zxc_cycle_mismatch *mismatch) {
    const bool is_value =
        mismatch->kind == ZXC_SYMPTOM_ADDRESS || ((mismatch->wrong & ZXC_A) && mismatch->manner == ZXC_MANNER_WRONG);
    const zxc_bus_cycle *cycle = &mismatch->cycles[ZXC_EXPECTED];
    const uint64_t onset = cycle->kind ? cycle->onset : mismatch->step;
    return is_value && onset >= monitor->padding && (cycle->kind != ZXC_BUS_FETCH || onset > monitor->padding + 1);
}

/* Offers those that began before the step. */
static void offer_pending(zxc_monitor *monitor, uint64_t before) {
    unsigned kept = 0;
    for (unsigned i = 0; i < monitor->pending_count; i++) {
        monitor->mismatch = monitor->pending[i];
        if (monitor->mismatch.step >= before) {
            monitor->pending[kept++] = monitor->mismatch;
        } else if (!is_echo(monitor, &monitor->mismatch)) {
            const zxc_symptom symptom = zxc_monitor_symptom(monitor);
            if (!monitor->listener->passes(monitor->listener, monitor, &symptom)) {
                diverge(monitor, &monitor->pending[i]);
                return;
            }
        }
    }
    monitor->pending_count = kept;
}

/* A symptom waits until its instruction has ended, and the next bus cycle has shown that the sides are in step. */
static void add_pending(zxc_monitor *monitor, const zxc_cycle_mismatch *mismatch) {
    if (monitor->pending_count == ZXC_MOST_PENDING)
        offer_pending(monitor, UINT64_MAX);
    if (monitor->diverged)
        return;
    unsigned at = monitor->pending_count++;
    for (; at > 0 && monitor->pending[at - 1].step > mismatch->step; at--)
        monitor->pending[at] = monitor->pending[at - 1];
    monitor->pending[at] = *mismatch;
}

static void mismatch_begins(zxc_comparator *comparator, const zxc_mismatch *mismatch) {
    zxc_monitor *monitor = (zxc_monitor *)comparator;
    watch(monitor);
    if (!monitor->listener && !monitor->diverged)
        diverge(monitor, &(zxc_cycle_mismatch){.kind = ZXC_SYMPTOM_SHAPE,
                                               .wrong = zxc_wrong_bits(step_at(monitor, mismatch->first), 1, 0),
                                               .step = mismatch->first});
}

/* The bus cycle that carries this wrong value, if one does. An address counts as its strobe begins. */
static zxc_bus_kind carrier_of(const zxc_monitor *monitor, const zxc_mismatch *mismatch, uint64_t *onset) {
    const uint64_t oldest = zxc_history_oldest(&monitor->comparator);
    for (uint64_t number = MAX(mismatch->first, oldest); number < mismatch->first + mismatch->length; number++) {
        const zxc_pins pins = step_at(monitor, number)->pins[ZXC_EXPECTED];
        const zxc_pins before = number > oldest ? step_at(monitor, number - 1)->pins[ZXC_EXPECTED] : ZXC_CONTROLS;
        const zxc_bus_kind kind = zxc_transfer_of(pins);
        *onset = mismatch->first;
        while (!(pins & ZXC_M1_N) && *onset > oldest && !(step_at(monitor, *onset - 1)->pins[ZXC_EXPECTED] & ZXC_M1_N))
            (*onset)--;
        if (mismatch->signal->mask != ZXC_A && (pins & ZXC_NEXTREG_WE))
            return ZXC_BUS_NEXTREG;
        if (mismatch->signal->mask == ZXC_A ? kind && !zxc_transfer_of(before) : !(pins & ZXC_WR_N))
            return kind;
        if (mismatch->signal->mask == ZXC_A && !(pins & (ZXC_RFSH_N | ZXC_MREQ_N)))
            return ZXC_BUS_REFRESH;
    }
    return ZXC_BUS_NONE;
}

static void mismatch_ends(zxc_comparator *comparator, const zxc_mismatch *mismatch) {
    zxc_monitor *monitor = (zxc_monitor *)comparator;
    zxc_cycle_mismatch found = {.kind = ZXC_SYMPTOM_SHAPE,
                                .wrong = mismatch->wrong,
                                .step = mismatch->first,
                                .manner = mismatch->manner,
                                .length = mismatch->length};
    zxc_bus_cycle *cycle = &found.cycles[ZXC_EXPECTED];
    if (monitor->diverged)
        return;
    /* A bus that is off for more than a clock carries a wrong value, even if that happens to be its next one. */
    const bool skewed = mismatch->manner == ZXC_MANNER_LATE || mismatch->manner == ZXC_MANNER_EARLY;
    if (zxc_signal_width(mismatch->signal) > 1 && (!skewed || mismatch->length > 2))
        found.cycles[ZXC_ACTUAL].kind = cycle->kind = carrier_of(monitor, mismatch, &cycle->onset);
    if (cycle->kind)
        found.kind = mismatch->signal->mask == ZXC_D_OUT ? ZXC_SYMPTOM_DATA : ZXC_SYMPTOM_ADDRESS;
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        found.cycles[side].first = found.cycles[side].last = step_at(monitor, mismatch->first)->pins[side];
    add_pending(monitor, &found);
}

/* The pins have been wrong since the sides were last in step, and that is all one symptom. It shows first in the
 * earliest of them, passing over any that is only half a clock off. */
static void part_ways(zxc_monitor *monitor, zxc_cycle_mismatch parting) {
    zxc_comparator_flush(&monitor->comparator);
    uint64_t first = UINT64_MAX;
    for (unsigned i = 0; i < monitor->pending_count && monitor->comparator.by_signal; i++) {
        const zxc_cycle_mismatch *pin = &monitor->pending[i];
        const bool skewed = pin->length == 1 && (pin->manner == ZXC_MANNER_LATE || pin->manner == ZXC_MANNER_EARLY);
        const bool in_last_cycle = pin->kind != ZXC_SYMPTOM_SHAPE && pin->step + 3 < parting.step;
        if (pin->step > first || pin->step <= monitor->matcher.in_step_at || skewed || in_last_cycle)
            continue;
        parting.wrong = (first == UINT64_MAX ? 0 : parting.wrong) | pin->wrong;
        first = pin->step;
    }
    parting.step = first == UINT64_MAX ? parting.step : first;
    if (monitor->listener)
        offer_pending(monitor, parting.step);
    if (!monitor->diverged)
        diverge(monitor, &parting);
}

static void match(zxc_monitor *monitor, uint64_t number) {
    const zxc_step *step = step_at(monitor, number);
    zxc_cycle_mismatch found = {0};
    if (zxc_begins_instruction(step))
        monitor->instruction_start = number;
    if (zxc_matcher_push(&monitor->matcher, step, number, &found))
        return;
    if (zxc_breaks_step(found.kind) || !monitor->listener)
        part_ways(monitor, found);
    else if (!monitor->comparator.by_signal)
        add_pending(monitor, &found);
}

static void sees(zxc_comparator *comparator, uint64_t number) {
    zxc_monitor *monitor = (zxc_monitor *)comparator;
    monitor->paused += step_at(monitor, number)->paused[ZXC_EXPECTED];
    if (monitor->diverged) {
        monitor->run_on -= monitor->run_on > 0;
        return;
    }
    while (monitor->matched <= number && !monitor->diverged)
        match(monitor, monitor->matched++);
    if (monitor->pending_count == 0)
        return;
    if (monitor->pending[0].step + LONGEST_WAIT < number)
        offer_pending(monitor, number - LONGEST_WAIT / 2);
    else if (monitor->pending[0].step < monitor->instruction_start &&
             monitor->matcher.in_step_at >= monitor->instruction_start)
        offer_pending(monitor, monitor->instruction_start);
}

void zxc_monitor_init(zxc_monitor *monitor, const zxc_comparison *comparison, zxc_listener *listener) {
    static const zxc_explainer explainer = {mismatch_begins, mismatch_ends, sees};
    zxc_comparator_init(&monitor->comparator, &zxc_cpu_table, &explainer, HISTORY);
    memset(&monitor->comparison, 0, offsetof(zxc_monitor, pending) - offsetof(zxc_monitor, comparison));
    monitor->comparator.by_signal = comparison->level == ZXC_LEVEL_EDGE;
    monitor->comparison = *comparison;
    monitor->listener = listener;
    monitor->matcher.style = comparison->style;
    zxc_monitor_restart(monitor, 0);
}

void zxc_monitor_clear(zxc_monitor *monitor) {
    zxc_comparator_clear(&monitor->comparator);
}

void zxc_monitor_restart(zxc_monitor *monitor, uint64_t edge) {
    const zxc_comparison *comparison = &monitor->comparison;
    /* At the edge level, these are judged pin by pin. */
    const zxc_pins beside = monitor->comparator.by_signal ? ZXC_RFSH_N | ZXC_BUSAK_N | ZXC_NEXTREG_WE | ZXC_HALT_N : 0;
    monitor->earlier_cycles = zxc_monitor_cycles(monitor);
    monitor->matcher = zxc_matcher_new(comparison->level, comparison->compared & ~beside, monitor->matcher.style);
    zxc_comparator_restart(&monitor->comparator, edge);
    monitor->comparator.watching = !monitor->comparator.by_signal;
    monitor->located = monitor->matched = monitor->instruction_start = monitor->matcher.in_step_at = edge;
    monitor->padding = UINT64_MAX;
    monitor->paused = monitor->pending_count = 0;
    monitor->diverged = false;
    monitor->run_on = RUN_ON;
}

bool zxc_monitor_push(zxc_monitor *monitor, const zxc_step *step) {
    zxc_comparator *comparator = &monitor->comparator;
    if (zxc_monitor_is_done(monitor))
        return false;
    zxc_step *kept = zxc_history_at(comparator, comparator->next);
    *kept = *step;
    if (comparator->by_signal) {
        /* Data that is read is compared as the strobe ends, which is where the CPU takes it. */
        const zxc_pins expected = step->pins[ZXC_EXPECTED], compared = monitor->comparison.compared;
        const zxc_bus_kind was = comparator->next == comparator->first
                                     ? ZXC_BUS_NONE
                                     : zxc_transfer_of(step_at(monitor, comparator->next - 1)->pins[ZXC_EXPECTED]);
        const bool ended = was && zxc_transfer_of(expected) != was;
        const bool taken = ended && was != ZXC_BUS_WRITE && was != ZXC_BUS_OUT;
        kept->unjudged |= ~(zxc_judged_outputs(expected, compared) | (taken ? compared & ZXC_D_IN : 0));
        monitor->earlier_cycles += ended && !monitor->diverged;
    }
    zxc_compare(comparator, 1);
    monitor->edges += !monitor->diverged && !step->paused[ZXC_EXPECTED];
    return !zxc_monitor_is_done(monitor);
}

void zxc_monitor_end(zxc_monitor *monitor) {
    zxc_cycle_mismatch found = {0};
    if (monitor->diverged || !monitor->comparator.watching)
        return;
    if (!zxc_matcher_end(&monitor->matcher, &found)) {
        part_ways(monitor, found);
        return;
    }
    /* A mismatch that has only just begun cannot be told from one of half a clock. */
    zxc_comparator_flush(&monitor->comparator);
    while (monitor->pending_count && monitor->comparator.by_signal && monitor->is_live &&
           monitor->pending[monitor->pending_count - 1].step + UNFINISHED > monitor->comparator.next)
        monitor->pending_count--;
    if (monitor->listener)
        offer_pending(monitor, UINT64_MAX);
}

bool zxc_monitor_is_ahead(const zxc_monitor *monitor, zxc_side side) {
    return !monitor->diverged && zxc_matcher_is_ahead(&monitor->matcher, side);
}

uint64_t zxc_monitor_edges(const zxc_monitor *monitor) {
    return monitor->edges;
}

uint64_t zxc_monitor_cycles(const zxc_monitor *monitor) {
    return monitor->earlier_cycles + (monitor->comparator.by_signal ? 0 : monitor->matcher.matched);
}

static zxc_excerpt excerpt_at(const zxc_monitor *monitor, uint64_t number) {
    const uint64_t next = monitor->comparator.next;
    const uint64_t oldest = MAX(zxc_history_oldest(&monitor->comparator), monitor->located);
    const uint64_t mark = CLAMP(number, oldest, next - 1), from = mark - MIN(mark - oldest, SHOWN_BEFORE);
    uint64_t paused_before = monitor->paused;
    for (uint64_t later = mark + 1; monitor->paused && later < next; later++)
        paused_before -= step_at(monitor, later)->paused[ZXC_EXPECTED];
    return (zxc_excerpt){.comparison = &monitor->comparison,
                         .history = &monitor->comparator,
                         .first_number = from,
                         .count =
                             (unsigned)(MIN(next, mark + 2 * RUN_ON + monitor->mismatch.length % LONGEST_WAIT) - from),
                         .mark = (int)(mark - from),
                         .edge = mark - paused_before,
                         .padding = monitor->padding,
                         .mismatch = monitor->mismatch};
}

zxc_symptom zxc_monitor_symptom(const zxc_monitor *monitor) {
    const zxc_excerpt excerpt = excerpt_at(monitor, monitor->mismatch.step);
    return zxc_excerpt_symptom(&excerpt);
}

char *zxc_monitor_message(const zxc_monitor *monitor) {
    const zxc_excerpt excerpt = excerpt_at(monitor, monitor->mismatch.step);
    return zxc_excerpt_message(&excerpt);
}

static zxc_evidence *evidence_of(const zxc_excerpt *excerpt) {
    const zxc_evidence evidence = {
        .style = zxc_cpu_wave_style(excerpt->comparison),
        .steps = zxc_history_copy(excerpt->history, excerpt->first_number, excerpt->first_number + excerpt->count),
        .count = excerpt->count,
        .mark = (unsigned)excerpt->mark};
    return g_memdup2(&evidence, sizeof evidence);
}

zxc_finding *zxc_monitor_finding(const zxc_monitor *monitor) {
    const zxc_excerpt excerpt = excerpt_at(monitor, monitor->mismatch.step);
    zxc_finding *finding = zxc_explain(&excerpt);
    finding->evidence = evidence_of(&excerpt);
    return finding;
}

zxc_evidence *zxc_monitor_evidence(zxc_monitor *monitor, uint64_t number) {
    watch(monitor);
    const zxc_excerpt excerpt = excerpt_at(monitor, number);
    return evidence_of(&excerpt);
}
