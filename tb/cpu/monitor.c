#include "tb/cpu/monitor.h"

#include "tb/cpu/excerpt.h"
#include "tb/cpu/recorder.h"

/* In steps. The run-on is enough for the longest instruction to end. */
enum { HISTORY = 1024, RUN_ON = 48, SHOWN_BEFORE = 400 };

struct zxc_monitor {
    zxc_comparison comparison;
    zxc_matcher matcher;
    zxc_step history[HISTORY];
    uint64_t first, next; /* the numbers of the first step since the restart, and of the next */
    uint64_t paused;      /* steps at which the expected side stood still */
    uint64_t edges, earlier_cycles;
    zxc_mismatch mismatch;
    unsigned run_on;
};

zxc_monitor *zxc_monitor_new(const zxc_comparison *comparison) {
    zxc_monitor *monitor = g_new0(zxc_monitor, 1);
    monitor->comparison = *comparison;
    monitor->matcher.style = comparison->style;
    zxc_monitor_restart(monitor, 0);
    return monitor;
}

void zxc_monitor_free(zxc_monitor *monitor) {
    g_free(monitor);
}

void zxc_monitor_restart(zxc_monitor *monitor, uint64_t edge) {
    const zxc_comparison *comparison = &monitor->comparison;
    monitor->earlier_cycles += monitor->matcher.matched;
    monitor->matcher = zxc_matcher_new(comparison->level, comparison->compared, monitor->matcher.style);
    monitor->first = monitor->next = edge;
    monitor->paused = 0;
    monitor->mismatch.kind = ZXC_SYMPTOM_NONE;
    monitor->run_on = RUN_ON;
}

static bool edges_agree(zxc_monitor *monitor, const zxc_step *step, uint64_t number) {
    const zxc_pins expected = step->pins[ZXC_EXPECTED], actual = step->pins[ZXC_ACTUAL];
    const zxc_pins compared = monitor->comparison.compared;
    zxc_pins wrong = zxc_wrong_outputs(expected, actual, step->unknown, compared);
    /* Data that is read is compared as the strobe ends, which is where the CPU takes it. */
    const zxc_bus_kind was =
        number == monitor->first ? ZXC_BUS_NONE : zxc_transfer_of(monitor->history[(number - 1) % HISTORY].pins[0]);
    const bool ended = was && zxc_transfer_of(expected) != was;
    if (ended && was != ZXC_BUS_WRITE && was != ZXC_BUS_OUT)
        wrong |= (expected ^ actual) & compared & ZXC_D_IN;
    wrong &= ~step->unjudged;
    if (wrong)
        monitor->mismatch = (zxc_mismatch){.kind = ZXC_SYMPTOM_SHAPE, .wrong = wrong, .step = number};
    else
        monitor->earlier_cycles += ended;
    return !wrong;
}

bool zxc_monitor_push(zxc_monitor *monitor, const zxc_step *step) {
    if (monitor->run_on == 0)
        return false;
    const uint64_t number = monitor->next++;
    monitor->history[number % HISTORY] = *step;
    monitor->paused += step->paused[ZXC_EXPECTED];
    if (zxc_monitor_diverged(monitor))
        return --monitor->run_on > 0;
    const bool agree = monitor->comparison.level == ZXC_LEVEL_EDGE
                           ? edges_agree(monitor, step, number)
                           : zxc_matcher_push(&monitor->matcher, step, number, &monitor->mismatch);
    monitor->edges += agree && !step->paused[ZXC_EXPECTED];
    return true;
}

void zxc_monitor_end(zxc_monitor *monitor) {
    if (!zxc_monitor_diverged(monitor))
        zxc_matcher_end(&monitor->matcher, &monitor->mismatch);
}

void zxc_monitor_mark(zxc_monitor *monitor, uint64_t edge) {
    if (!zxc_monitor_diverged(monitor))
        monitor->mismatch = (zxc_mismatch){.kind = ZXC_SYMPTOM_REGISTER, .step = MIN(edge, monitor->next - 1)};
}

bool zxc_monitor_diverged(const zxc_monitor *monitor) {
    return monitor->mismatch.kind != ZXC_SYMPTOM_NONE;
}

bool zxc_monitor_is_ahead(const zxc_monitor *monitor, zxc_side side) {
    return !zxc_monitor_diverged(monitor) && zxc_matcher_is_ahead(&monitor->matcher, side);
}

uint64_t zxc_monitor_edges(const zxc_monitor *monitor) {
    return monitor->edges;
}

uint64_t zxc_monitor_cycles(const zxc_monitor *monitor) {
    return monitor->earlier_cycles + monitor->matcher.matched;
}

zxc_strobe_style zxc_monitor_style(const zxc_monitor *monitor) {
    return monitor->matcher.style;
}

/* The caller frees the excerpt's steps. */
static zxc_excerpt take_excerpt(const zxc_monitor *monitor) {
    const uint64_t oldest = monitor->next - MIN(monitor->next - monitor->first, HISTORY);
    const uint64_t mark = MAX(monitor->mismatch.step, oldest);
    const uint64_t from = mark - MIN(mark - oldest, SHOWN_BEFORE);
    const unsigned count = (unsigned)(monitor->next - from);
    zxc_step *steps = g_new(zxc_step, count);
    uint64_t paused_before = monitor->paused;
    for (unsigned i = 0; i < count; i++) {
        steps[i] = monitor->history[(from + i) % HISTORY];
        paused_before -= from + i > mark && steps[i].paused[ZXC_EXPECTED];
    }
    return (zxc_excerpt){.comparison = &monitor->comparison,
                         .steps = steps,
                         .count = count,
                         .first_number = from,
                         .tstate = (mark - paused_before) / 2,
                         .mark = (unsigned)(mark - from),
                         .mismatch = monitor->mismatch};
}

static zxc_finding *explain(const zxc_monitor *monitor, zxc_symptom *symptom) {
    const zxc_excerpt excerpt = take_excerpt(monitor);
    zxc_finding *finding = zxc_explain(&excerpt, symptom);
    g_free((void *)excerpt.steps);
    return finding;
}

zxc_finding *zxc_monitor_finding(const zxc_monitor *monitor) {
    zxc_symptom symptom;
    return explain(monitor, &symptom);
}

zxc_symptom zxc_monitor_symptom(const zxc_monitor *monitor) {
    zxc_symptom symptom;
    zxc_finding_free(explain(monitor, &symptom));
    return symptom;
}

bool zxc_monitor_write_waves(const zxc_monitor *monitor, zxc_finding *finding, const char *folder, GError **error) {
    g_autofree char *path = zxc_finding_path(finding, folder, ".vcd");
    zxc_recorder *recorder = zxc_recorder_open(path, &monitor->comparison, NULL, 0, error);
    if (!recorder)
        return false;
    const zxc_excerpt excerpt = take_excerpt(monitor);
    for (unsigned i = 0; i < excerpt.count; i++)
        zxc_recorder_add(recorder, &excerpt.steps[i], zxc_monitor_diverged(monitor) && i >= excerpt.mark);
    g_free((void *)excerpt.steps);
    if (!zxc_recorder_finish(recorder, error))
        return false;
    zxc_finding_set_wave(finding, path);
    return true;
}
