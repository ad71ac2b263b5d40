/* zxcosim bisect: the first commit whose RTL behaves differently from a good one's.
 *
 * The suite is slow and a finding's program is quick, so commits are tried with the program. That finds where this one
 * difference came in. The suite is then run on the last commit that passed, in case another came in earlier. */
#include <string.h>

#include "rtl-bridge/compare/bisection.h"
#include "rtl-bridge/compare/git.h"
#include "support/interrupt.h"
#include "tb/cli/conclude.h"
#include "tb/cli/verify.h"
#include "tb/cpu/bench.h"
#include "tb/next/bench.h"
#include "tb/suites/runner.h"

enum { SPARE_TSTATES = 20000 };

typedef struct {
    const zxc_arguments *arguments;
    bool is_machine;
    const char *tree;
    const zxc_settings *settings; /* with the good commit as the reference */
    zxc_bisection *bisection;
    zxc_program *program; /* NULL: each commit needs the suite */
    uint64_t program_tstates;
    GPtrArray *skipped; /* notes */
} search;

typedef enum { BY_PROGRAM, BY_SUITE, FOR_REPORT } way;

static zxc_version *version_at(const zxc_sim_request *request, const char *commit, GError **error) {
    g_autofree char *name = g_strconcat(ZXC_GIT_PREFIX, commit, NULL);
    return zxc_version_find(request, (const char *[]){name, NULL}, error);
}

static zxc_verdict *run_program(const search *s, const zxc_settings *settings, way how, GError **error) {
    g_autoptr(zxc_bench) bench = (s->is_machine ? zxc_next_bench_open : zxc_cpu_bench_open)(settings, error);
    const zxc_trial trial = {.program = s->program, .max_tstates = s->program_tstates};
    if (!bench)
        return NULL;
    if (how == BY_PROGRAM) {
        zxc_verdict *brief = zxc_replay(bench, &trial, error);
        if (brief)
            zxc_judge_verdict(zxc_chosen_judgement(), brief);
        return brief;
    }
    for (;;) {
        bool again = false;
        g_autoptr(zxc_verdict) verdict = zxc_verdict_new("bisect");
        if (!zxc_run_program(bench, &trial, zxc_chosen_judgement(), true, verdict, &again, error))
            return NULL;
        if (!again)
            return g_steal_pointer(&verdict);
    }
}

/* NULL if the commit cannot be judged. */
static zxc_verdict *try_commit(const search *s, const char *commit, way how, GError **error) {
    g_autoptr(zxc_version) version = version_at(&s->settings->rtl, commit, error);
    if (!version)
        return NULL;
    zxc_settings settings = *s->settings;
    settings.rtl = version->request;
    settings.own = version;
    settings.logic_seconds = how == FOR_REPORT ? settings.logic_seconds : 0;
    g_autoptr(GError) problem = NULL;
    g_autoptr(zxc_verdict) verdict = s->program && how != BY_SUITE
                                         ? run_program(s, &settings, how, &problem)
                                         : zxc_verify(s->arguments, &settings, true, &problem);
    if (verdict && zxc_verdict_status(verdict) != ZXC_EXIT_TROUBLE)
        return g_steal_pointer(&verdict);
    const char *reason = problem                  ? problem->message
                         : verdict->troubles->len ? verdict->troubles->pdata[0]
                                                  : "nothing was compared";
    g_autofree char *own = zxc_version_restore_paths(version, reason);
    g_autofree char *both = zxc_version_restore_paths(settings.against, own);
    zxc_fail(error, "%s", both);
    return NULL;
}

static bool differs(const zxc_verdict *verdict) {
    return zxc_verdict_status(verdict) == ZXC_EXIT_DIVERGE;
}

static void announce(const search *s, const char *word, const char *commit, const char *remark) {
    g_autofree char *description = zxc_git_describe(s->tree, commit);
    printf("%-5s %s: %s\n", word, description, remark);
    fflush(stdout);
}

static void announce_result(const search *s, const char *commit, const zxc_verdict *verdict, way how) {
    announce(s, differs(verdict) ? "bad" : "good", commit,
             how == BY_PROGRAM && s->program ? "by the program" : "by the suite");
}

static void skip(search *s, const char *commit, GError *reason) {
    g_autofree char *description = zxc_git_describe(s->tree, commit);
    char *second_end = strchr(reason->message, '\n') ? strchr(strchr(reason->message, '\n') + 1, '\n') : NULL;
    if (second_end)
        *second_end = '\0';
    announce(s, "skip", commit, g_strdelimit(reason->message, "\n", ' '));
    zxc_add_line(s->skipped, "skipped %s, which does not build or run: %s", description, reason->message);
    zxc_bisection_mark(s->bisection, commit, ZXC_COMMIT_SKIPPED);
}

/* The program is enough only if it shows a difference by itself. */
static void take_program(search *s, const char *commit, const zxc_verdict *verdict) {
    g_clear_pointer(&s->program, zxc_program_free);
    for (unsigned i = 0; i < verdict->findings->len && !s->program; i++) {
        const zxc_finding *finding = verdict->findings->pdata[i];
        if (!zxc_finding_fails(finding) || !finding->source ||
            !(s->program = zxc_assemble(finding->name, finding->source, NULL)))
            continue;
        s->program_tstates = finding->tstate + SPARE_TSTATES;
        g_autoptr(zxc_verdict) alone = try_commit(s, commit, BY_PROGRAM, NULL);
        if (!alone || !differs(alone))
            g_clear_pointer(&s->program, zxc_program_free);
    }
}

static bool narrow(search *s, GError **error) {
    for (const char *commit; (commit = zxc_bisection_next(s->bisection));) {
        g_autoptr(GError) reason = NULL;
        g_autoptr(zxc_verdict) verdict = try_commit(s, commit, BY_PROGRAM, &reason);
        if (zxc_interrupted())
            return zxc_fail(error, "interrupted");
        if (!verdict) {
            skip(s, commit, reason);
            continue;
        }
        announce_result(s, commit, verdict, BY_PROGRAM);
        zxc_bisection_mark(s->bisection, commit, differs(verdict) ? ZXC_COMMIT_BAD : ZXC_COMMIT_GOOD);
    }
    return true;
}

/* Whether the search must go on, because a commit that passed the program does not pass the suite. */
static bool find_earlier_difference(search *s) {
    g_autoptr(GPtrArray) last_good = zxc_bisection_last_good(s->bisection);
    for (guint i = 0; s->program && i < last_good->len && !zxc_interrupted(); i++) {
        const char *commit = last_good->pdata[i];
        g_autoptr(GError) reason = NULL;
        g_autoptr(zxc_verdict) verdict = try_commit(s, commit, BY_SUITE, &reason);
        if (!verdict) {
            skip(s, commit, reason);
            return true;
        }
        announce_result(s, commit, verdict, BY_SUITE);
        if (differs(verdict)) {
            zxc_bisection_mark(s->bisection, commit, ZXC_COMMIT_BAD);
            zxc_bisection_doubt(s->bisection);
            take_program(s, commit, verdict);
            return true;
        }
    }
    return false;
}

static char *name_culprit(const search *s, const GPtrArray *suspects) {
    g_autofree char *good = zxc_git_describe(s->tree, s->settings->against->commit);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "the first commit that differs from %.*s is%s", (int)strcspn(good, " "), good,
                    suspects->len > 1 ? " one of" : "");
    for (guint i = suspects->len; i-- > 0;) {
        g_autofree char *description = zxc_git_describe(s->tree, suspects->pdata[i]);
        g_string_append_printf(text, " %s%s", description, i ? "," : "");
    }
    return g_string_free(text, false);
}

static zxc_verdict *bisect(search *s, const char *bad, GError **error) {
    g_autoptr(zxc_verdict) at_bad = try_commit(s, bad, BY_SUITE, error);
    if (!at_bad) {
        g_prefix_error(error, "the two commits given cannot be compared: ");
        return NULL;
    }
    announce_result(s, bad, at_bad, BY_SUITE);
    if (!differs(at_bad)) {
        zxc_add_sorted(at_bad->notes,
                       "the bad commit does not differ from the good one, so there is nothing to look for");
        return g_steal_pointer(&at_bad);
    }
    take_program(s, bad, at_bad);
    do {
        if (!narrow(s, error))
            return NULL;
    } while (find_earlier_difference(s));
    g_autoptr(GPtrArray) suspects = zxc_bisection_suspects(s->bisection);
    zxc_verdict *verdict = zxc_interrupted() && !zxc_fail(error, "interrupted")
                               ? NULL
                               : try_commit(s, suspects->pdata[0], FOR_REPORT, error);
    if (!verdict)
        return NULL;
    verdict->culprit = name_culprit(s, suspects);
    zxc_set_text(&verdict->subject, "%s", at_bad->subject);
    g_free(verdict->filter);
    verdict->filter = g_steal_pointer(&at_bad->filter);
    verdict->seed = at_bad->seed;
    zxc_add_sorted(verdict->notes, "a finding's replay line needs that commit to be checked out");
    for (guint i = 0; i < s->skipped->len; i++)
        zxc_add_sorted(verdict->notes, s->skipped->pdata[i]);
    return verdict;
}

static const char *without_prefix(const char *revision) {
    return revision + (g_str_has_prefix(revision, ZXC_GIT_PREFIX) ? strlen(ZXC_GIT_PREFIX) : 0);
}

static zxc_verdict *find_culprit(const zxc_arguments *arguments, GError **error) {
    const bool is_machine = strcmp(zxc_text_of(arguments, "machine", ""), "next") == 0;
    g_autoptr(zxc_settings) settings = zxc_chosen_settings(arguments, is_machine, error);
    g_autofree char *tree = NULL, *good = NULL;
    if (!settings ||
        !zxc_version_repository(&settings->rtl, without_prefix(zxc_operands(arguments)[0]), &tree, &good, error))
        return NULL;
    g_autofree char *bad = zxc_git_commit(tree, without_prefix(zxc_operands(arguments)[1]));
    if (!bad) {
        zxc_fail(error, "the repository %s has no commit '%s'", tree, zxc_operands(arguments)[1]);
        return NULL;
    }
    g_autoptr(zxc_bisection) bisection = zxc_bisection_new(tree, good, bad, error);
    zxc_look_inside(arguments, settings);
    if (!bisection || !(settings->against = version_at(&settings->rtl, good, error)))
        return NULL;
    fputs(settings->against->notes, stderr);
    settings->against_configuration = settings->configuration;
    settings->terminal = NULL;
    zxc_set_text((char **)&settings->repeat, "%s --against " ZXC_GIT_PREFIX "%.12s", settings->repeat, good);
    g_autoptr(GPtrArray) skipped = g_ptr_array_new_with_free_func(g_free);
    search s = {arguments, is_machine, tree, settings, bisection, .skipped = skipped};
    zxc_verdict *verdict = bisect(&s, bad, error);
    g_clear_pointer(&s.program, zxc_program_free);
    return verdict;
}

zxc_exit zxc_bisect_command(const zxc_arguments *arguments, GError **error) {
    if (!zxc_given(arguments, "rtl")) {
        zxc_fail(error, "bisect needs --rtl, with a path in a git repository");
        return ZXC_EXIT_TROUBLE;
    }
    g_autoptr(zxc_verdict) verdict = find_culprit(arguments, error);
    if (!verdict)
        return ZXC_EXIT_TROUBLE;
    zxc_set_text(&verdict->command, "bisect");
    putchar('\n');
    return zxc_conclude(arguments, verdict, error);
}
