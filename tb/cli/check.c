/* zxcosim check and zxcosim diff. */
#include "support/interrupt.h"
#include "support/output.h"
#include "support/progress.h"
#include "support/text.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/cpu/trace/checker.h"
#include "tb/cpu/trace/differ.h"

#include <string.h>

enum { SAMPLES_BETWEEN_POLLS = 1 << 16 };

static const char default_profile[] = "z80n";

static zxc_recording *open_recording(const zxc_arguments *arguments, const char *path, const char *scope,
                                     const char *const *pins, GError **error) {
    zxc_recording *recording =
        zxc_recording_open(path, &(zxc_pin_choices){scope, pins, zxc_text_of(arguments, "channels", NULL)}, error);
    if (recording) {
        const zxc_recording_facts *facts = zxc_recording_about(recording);
        g_autofree char *line = g_strdup_printf("pins  %s: %s", facts->name, facts->mapping);
        for (char *c = line; *c; c++)
            *c = g_ascii_iscntrl(*c) ? '?' : *c;
        printf("%s\n", line);
        if (facts->per_tstate && zxc_chosen_level(arguments, facts->level) < facts->level) {
            zxc_fail(error, "%s has one sample for each T-state, which is too few for --compare edge", facts->name);
            g_clear_pointer(&recording, zxc_recording_close);
        }
    }
    return recording;
}

/* Damage part of the way through a trace does not take away what was found before it. */
static void check_samples(zxc_recording *recording, zxc_checker *checker, uint64_t most_tstates, zxc_verdict *verdict) {
    zxc_progress progress = zxc_progress_start("checking", 0, "T-states");
    g_autoptr(GError) error = NULL;
    zxc_sample sample;
    for (uint64_t count = 1; (count - 1) / 2 < most_tstates && zxc_recording_next(recording, &sample, &error);
         count++) {
        zxc_checker_push(checker, &sample);
        if (count % SAMPLES_BETWEEN_POLLS == 0) {
            zxc_progress_update(&progress, count / 2);
            if (zxc_interrupted())
                break;
        }
    }
    zxc_progress_end(&progress);
    zxc_checker_finish(checker);
    if (error || zxc_interrupted())
        zxc_add_sorted(verdict->troubles, zxc_interrupted() ? "interrupted" : error->message);
}

zxc_exit zxc_check_command(const zxc_arguments *arguments, GError **error) {
    const char *path = zxc_operands(arguments)[0];
    g_autoptr(zxc_recording) recording =
        open_recording(arguments, path, zxc_text_of(arguments, "scope", NULL), zxc_list_of(arguments, "pin"), error);
    if (!recording)
        return ZXC_EXIT_TROUBLE;
    const zxc_recording_facts *facts = zxc_recording_about(recording);
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("check");
    verdict->subject = g_strdup(facts->name);
    verdict->profile = zxc_chosen_profile_text(arguments, default_profile);
    const char *listing_path = zxc_text_of(arguments, "listing", NULL);
    bool printed = g_strcmp0(listing_path, "-") == 0;
    g_autoptr(zxc_output) listing = listing_path && !printed ? zxc_output_open(listing_path, error) : NULL;
    if (listing_path && !printed && !listing)
        return ZXC_EXIT_TROUBLE;
    zxc_check_setup setup = {.listing = listing   ? zxc_output_stream(listing)
                                        : printed ? stdout
                                                  : NULL,
                             .level = zxc_chosen_level(arguments, facts->level),
                             .quirks = zxc_chosen_quirks(arguments, default_profile),
                             .present = facts->present,
                             .name = "trace",
                             .rules = &zxc_chosen_judgement()->rules,
                             .timescale = facts->timescale,
                             .folder = zxc_output_folder(arguments),
                             .wave = zxc_text_of(arguments, "wave", NULL)};
    zxc_checker *checker = zxc_checker_new(&setup, verdict, error);
    if (!checker)
        return ZXC_EXIT_TROUBLE;
    check_samples(recording, checker, zxc_number_of(arguments, "max-tstates", UINT64_MAX), verdict);
    if (listing && !zxc_output_commit(g_steal_pointer(&listing), error))
        return ZXC_EXIT_TROUBLE;
    zxc_judge_verdict(zxc_chosen_judgement(), verdict);
    if (zxc_verdict_status(verdict) == ZXC_EXIT_DIVERGE && !zxc_given(arguments, "profile")) {
        zxc_add_sorted(verdict->notes,
                       "no --profile was given; a real Z80 needs zilog or cmos, and the Next's CPU needs next");
    }
    return zxc_conclude(arguments, verdict, error);
}

zxc_exit zxc_diff_command(const zxc_arguments *arguments, GError **error) {
    const char *const *paths = zxc_operands(arguments);
    if (strcmp(paths[0], "-") == 0 && strcmp(paths[1], "-") == 0) {
        zxc_fail(error, "only one of the traces can come from standard input");
        return ZXC_EXIT_TROUBLE;
    }
    const char *scope = zxc_text_of(arguments, "scope", NULL);
    const char *const *pins = zxc_list_of(arguments, "pin");
    const char *const *second_pins = zxc_given(arguments, "second-pin") ? zxc_list_of(arguments, "second-pin") : pins;
    g_autoptr(zxc_recording) first = open_recording(arguments, paths[0], scope, pins, error);
    g_autoptr(zxc_recording) second =
        first ? open_recording(arguments, paths[1], zxc_text_of(arguments, "second-scope", scope), second_pins, error)
              : NULL;
    if (!second)
        return ZXC_EXIT_TROUBLE;
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("diff");
    verdict->subject = g_strdup(zxc_recording_about(first)->name);
    verdict->device = g_strdup(zxc_recording_about(second)->name);
    zxc_level loosest = MAX(zxc_recording_about(first)->level, zxc_recording_about(second)->level);
    zxc_diff_setup setup = {.level = zxc_chosen_level(arguments, loosest),
                            .most_tstates = zxc_number_of(arguments, "max-tstates", 0),
                            .folder = zxc_output_folder(arguments),
                            .wave = zxc_text_of(arguments, "wave", NULL)};
    if (!zxc_diff_recordings((zxc_recording *const[]){first, second}, &setup, verdict, error))
        return ZXC_EXIT_TROUBLE;
    if (zxc_interrupted())
        zxc_add_sorted(verdict->troubles, "interrupted");
    return zxc_conclude(arguments, verdict, error);
}
