#include "tb/cpu/trace/checker.h"

#include "support/text.h"
#include "tb/cpu/reset_watch.h"
#include "tb/cpu/trace/instruction_log.h"
#include "tb/cpu/trace/judge.h"

/* In samples. A running CPU offers a sure start every few instructions. */
enum { LONGEST_DRIFT = 4096 };

struct zxc_checker {
    zxc_check_setup setup;
    zxc_judge judge;
    zxc_follower *follower;
    zxc_instruction_log log;
    zxc_reset_watch resets;
    uint64_t samples, reset_write_sample;
    bool began, began_in_program;
};

static void begin_stretch(void *listener, uint64_t sample, bool from_reset) {
    zxc_checker *checker = listener;
    checker->began = true;
    if (checker->log.out)
        zxc_log_begin(&checker->log, sample, from_reset);
    checker->began_in_program |= !from_reset;
    zxc_judge_begin(&checker->judge, sample);
}

static void take_boundary(void *listener, const zxc_boundary *boundary, const zxc_step *step) {
    zxc_log_boundary(&((zxc_checker *)listener)->log, boundary, step);
}

static bool take_step(void *listener, const zxc_step *step) {
    zxc_checker *checker = listener;
    if (checker->log.out)
        zxc_log_step(&checker->log, step);
    return zxc_judge_step(&checker->judge, step);
}

static bool end_stretch(void *listener) {
    return zxc_judge_end(&((zxc_checker *)listener)->judge);
}

static char *absent_input_hint(const zxc_check_setup *setup) {
    zxc_pins needed = ZXC_RESET_N | (setup->level == ZXC_LEVEL_BUS ? 0 : ZXC_WAIT_N | ZXC_BUSRQ_N);
    g_autofree char *names = zxc_signal_names(needed & ~setup->present);
    return *names ? g_strdup_printf("the model took these absent inputs as inactive: %s", names) : NULL;
}

zxc_checker *zxc_checker_new(const zxc_check_setup *setup, zxc_verdict *verdict, GError **error) {
    zxc_comparison comparison = {.level = setup->level,
                                 .compared = zxc_outputs_at_level(setup->present & ZXC_OUTPUTS, setup->level),
                                 .names = {"model", setup->name},
                                 .quirks = setup->quirks,
                                 .timescale = setup->timescale,
                                 .report_time = true};
    g_autofree zxc_checker *checker = g_new0(zxc_checker, 1);
    if (!zxc_judge_open(&checker->judge, &comparison, setup->folder, setup->wave, verdict, error))
        return NULL;
    checker->setup = *setup;
    checker->log = (zxc_instruction_log){.out = setup->listing, .quirks = setup->quirks};
    checker->judge.rules = setup->rules;
    checker->judge.counted = ZXC_ACTUAL;
    checker->judge.hint = absent_input_hint(setup);
    checker->follower = zxc_follower_new(&(zxc_follower_setup){
        .level = setup->level,
        .quirks = setup->quirks,
        .present = comparison.compared | (setup->present & ZXC_INPUTS),
        .listener = checker,
        .begin = begin_stretch,
        .step = take_step,
        .end = end_stretch,
        .boundary = setup->listing ? take_boundary : NULL,
    });
    return g_steal_pointer(&checker);
}

static void watch_reset(zxc_checker *checker, const zxc_sample *sample) {
    if (checker->resets.seen_at)
        return;
    checker->resets.edges = sample->after_gap ? 0 : checker->resets.edges;
    zxc_watch_reset(&checker->resets, sample->pins, sample->unknown);
    checker->reset_write_sample = checker->samples;
}

/* If the CPU never ran, the likelier fault is in the mapping of RESET. */
static void report_reset_write(const zxc_checker *checker) {
    if (!checker->resets.seen_at || !checker->began)
        return;
    zxc_difference difference = zxc_reset_write_difference(&checker->resets);
    const zxc_rules *rules = checker->judge.rules;
    if (rules && rules->accepts(rules, &difference))
        return;
    zxc_finding *finding = zxc_reset_write_finding(&checker->resets, "the trace");
    finding->tstate = checker->reset_write_sample / 2;
    zxc_set_text(&finding->moment, "%s, T-state %s", finding->moment, zxc_grouped(finding->tstate).text);
    zxc_verdict_add_finding(checker->judge.verdict, finding);
}

bool zxc_checker_push(zxc_checker *checker, const zxc_sample *sample) {
    if (G_UNLIKELY(checker->resets.edges || !(sample->pins & ZXC_RESET_N)))
        watch_reset(checker, sample);
    checker->samples++;
    zxc_follower_push(checker->follower, sample);
    return checker->judge.verdict->findings->len == 0;
}

static void explain_gaps(const zxc_checker *checker, const zxc_follower_facts *facts, zxc_verdict *verdict) {
    if (checker->samples == 0) {
        zxc_add_line(verdict->troubles, "the clock never moves");
    } else if (!checker->began) {
        zxc_add_line(verdict->troubles, "%s",
                     facts->in_reset ? "the CPU is held in reset, or does not fetch after it"
                     : !(checker->setup.present & ZXC_M1_N)
                         ? "there is no reset, and a start in mid-program needs m1_n"
                         : "there is no reset, and no fetch that is sure to begin an instruction");
    } else if (facts->adrift > LONGEST_DRIFT) {
        zxc_add_line(verdict->troubles, "the model lost the CPU, and found no start in the last %s T-states",
                     zxc_grouped(facts->adrift / 2).text);
    }
    if (checker->began_in_program && verdict->findings->len && (checker->setup.present & ZXC_A) != ZXC_A)
        zxc_add_line(verdict->notes, "the address bus is not all there, so a finding's address may be wrong; the "
                                     "listing shows where it is known");
    if (facts->unknown_reads) {
        zxc_add_line(verdict->notes, "reads of X or Z data: %s; each time the model took up again a little later",
                     zxc_grouped(facts->unknown_reads).text);
    }
    if (checker->began_in_program && facts->unknown) {
        g_autofree char *names = zxc_cells_text(facts->unknown);
        zxc_add_line(verdict->notes, "registers were learnt from the bus; not known at the end: %s", names);
    }
}

void zxc_checker_finish(zxc_checker *checker) {
    zxc_follower_finish(checker->follower);
    report_reset_write(checker);
    zxc_follower_facts facts = zxc_follower_about(checker->follower);
    explain_gaps(checker, &facts, checker->judge.verdict);
    zxc_pins used = zxc_outputs_at_level(checker->setup.present, checker->setup.level);
    zxc_judge_close(&checker->judge, checker->samples, zxc_pins_worth_naming(checker->setup.quirks) & ~used);
    zxc_follower_free(checker->follower);
    g_free(checker);
}
