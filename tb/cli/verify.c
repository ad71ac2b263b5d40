/* zxcosim verify: a whole suite in lockstep. */
#include <string.h>

#include "support/suggest.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/cli/verify.h"
#include "tb/suites/next/suite.h"
#include "tb/suites/runner.h"

enum { MOST_SHARDS = 1000000 };

static zxc_suite *choose_suite(const zxc_arguments *arguments, GError **error) {
    const char *machine = zxc_text_of(arguments, "machine", "flat");
    if (strcmp(machine, "next") == 0)
        return zxc_next_suite_new();
    if (strcmp(machine, "flat") == 0)
        return zxc_cpu_suite_new();
    zxc_fail(error, "there is no suite for --machine %s", machine);
    return NULL;
}

static bool matches(const char *pattern, const char *name) {
    const size_t length = strlen(pattern);
    const bool is_group = g_ascii_strncasecmp(pattern, name, length) == 0 &&
                          (!name[length] || name[length] == '/' || name[length] == '-' || pattern[length - 1] == '/');
    return is_group || g_pattern_match_simple(pattern, name);
}

static bool refuse_pattern(const zxc_suite *suite, const char *pattern, GError **error) {
    g_autoptr(GPtrArray) names = g_ptr_array_new_null_terminated(1, g_free, true);
    for (unsigned i = 0; i < suite->tests->len; i++) {
        const char *name = suite->tests->pdata[i];
        g_ptr_array_add(names, g_strndup(name, strchr(pattern, '/') ? strlen(name) : strcspn(name, "/")));
    }
    const char *meant = zxc_suggest(pattern, (const char *const *)names->pdata);
    if (meant)
        return zxc_fail(error, "--test %s selects no test; did you mean '%s'?", pattern, meant);
    return zxc_fail(error, "--test %s selects no test; --list names them", pattern);
}

/* A later release may have added tests, and the baseline cannot say what the device did in those. */
static bool is_added_since(const zxc_baseline *baseline, const char *name) {
    const zxc_verdict *old = zxc_baseline_verdict(baseline);
    g_auto(GStrv) patterns = g_strsplit(old->filter ? old->filter : "*", " ", -1);
    bool selected = false;
    for (char **pattern = patterns; *pattern; pattern++)
        selected |= **pattern && matches(*pattern, name);
    return selected && zxc_baseline_lacks_test(baseline, name);
}

/* The caller frees the list. It is never empty. */
static GArray *tests_for_baseline(const zxc_suite *suite, const GArray *selection, const zxc_baseline *baseline,
                                  zxc_verdict *verdict) {
    g_autoptr(GArray) tests = g_array_new(false, false, sizeof(unsigned));
    for (unsigned i = 0; baseline && i < selection->len; i++)
        if (!is_added_since(baseline, suite->tests->pdata[g_array_index(selection, unsigned, i)]))
            g_array_append_val(tests, g_array_index(selection, unsigned, i));
    if (tests->len == 0)
        return g_array_copy((GArray *)selection);
    if (tests->len < selection->len)
        zxc_add_line(verdict->notes, "%u tests are newer than the baseline and were not run; make the baseline again",
                     selection->len - tests->len);
    return g_steal_pointer(&tests);
}

/* Every pattern must select something, or a mistyped one would shrink the suite unseen. */
static GArray *select_tests(const zxc_suite *suite, const char *const *patterns, GError **error) {
    g_autofree bool *selected = g_new0(bool, suite->tests->len);
    for (const char *const *pattern = patterns; *pattern; pattern++) {
        bool any = false;
        for (unsigned i = 0; i < suite->tests->len; i++)
            if (matches(*pattern, suite->tests->pdata[i]))
                any = selected[i] = true;
        if (!any && !refuse_pattern(suite, *pattern, error))
            return NULL;
    }
    GArray *tests = g_array_new(false, false, sizeof(unsigned));
    for (unsigned i = 0; i < suite->tests->len; i++)
        if (selected[i] || !*patterns)
            g_array_append_val(tests, i);
    return tests;
}

static bool take_shard(const char *text, GArray *tests, zxc_verdict *verdict, GError **error) {
    if (!text)
        return true;
    g_auto(GStrv) parts = g_strsplit(text, "/", 0);
    guint64 shard = 0, count = 0;
    if (g_strv_length(parts) != 2 || !g_ascii_string_to_unsigned(parts[1], 10, 1, MOST_SHARDS, &count, NULL) ||
        !g_ascii_string_to_unsigned(parts[0], 10, 1, count, &shard, NULL))
        return zxc_fail(error, "--shard takes K/N with K from 1 to N, as in 3/8, not '%s'", text);
    if (count > tests->len)
        return zxc_fail(error, "--shard %s: there are only %u tests to share out", text, tests->len);
    verdict->shard = (unsigned)shard;
    verdict->shard_count = (unsigned)count;
    unsigned kept = 0;
    for (size_t i = shard - 1; i < tests->len; i += count)
        g_array_index(tests, unsigned, kept++) = g_array_index(tests, unsigned, i);
    g_array_set_size(tests, kept);
    return true;
}

static char *digest_tests(const zxc_suite *suite, const GArray *tests) {
    g_autoptr(GString) names = g_string_new(ZXC_VERSION);
    for (unsigned i = 0; i < tests->len; i++)
        g_string_append_printf(names, " %s", (const char *)suite->tests->pdata[g_array_index(tests, unsigned, i)]);
    return g_compute_checksum_for_string(G_CHECKSUM_SHA256, names->str, -1);
}

static zxc_verdict *run_suite(const zxc_arguments *arguments, zxc_suite *suite, const GArray *selection,
                              const zxc_settings *settings, bool fail_fast, GError **error) {
    const zxc_judgement *judgement = zxc_chosen_judgement();
    const zxc_verdict *baseline = judgement->baseline ? zxc_baseline_verdict(judgement->baseline) : NULL;
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("verify");
    g_autoptr(GArray) tests = tests_for_baseline(suite, selection, judgement->baseline, verdict);
    if (baseline && (g_strcmp0(baseline->subject, "cpu") == 0) != (strcmp(suite->subject, "cpu") == 0)) {
        zxc_fail(error, "the baseline is a report on %s",
                 strcmp(suite->subject, "cpu") ? "a CPU alone" : "a whole machine");
        return NULL;
    }
    if (!take_shard(zxc_text_of(arguments, "shard", NULL), tests, verdict, error) ||
        (!suite->bench && !(suite->bench = suite->open_bench(settings, error))))
        return NULL;
    const uint64_t seed = zxc_number_of(arguments, "seed", baseline ? baseline->exact_seed : 1);
    const zxc_workload workload = {
        .suite = suite,
        .judgement = judgement,
        .tests = tests,
        .exact_seed = baseline ? baseline->exact_seed : seed,
        .seed = seed,
        .jobs = (unsigned)MIN(zxc_number_of(arguments, "jobs", g_get_num_processors()), ZXC_MOST_JOBS),
        .soak_seconds = zxc_number_of(arguments, "soak", 0),
        .fail_fast = fail_fast,
        .brief = zxc_given(arguments, "brief"),
    };
    if (zxc_given(arguments, "test"))
        verdict->filter = g_strjoinv(" ", (char **)zxc_list_of(arguments, "test"));
    bool again = false;
    if (!zxc_run_suite(&workload, verdict, &again, error))
        return NULL;
    g_autofree char *digest = digest_tests(suite, selection);
    zxc_set_text(&verdict->fingerprint, "%s-%.16s", verdict->fingerprint, digest);
    return again ? run_suite(arguments, suite, selection, settings, fail_fast, error) : g_steal_pointer(&verdict);
}

zxc_verdict *zxc_verify(const zxc_arguments *arguments, const zxc_settings *settings, bool fail_fast, GError **error) {
    g_autoptr(zxc_suite) suite = choose_suite(arguments, error);
    g_autoptr(GArray) tests = suite ? select_tests(suite, zxc_list_of(arguments, "test"), error) : NULL;
    return tests ? run_suite(arguments, suite, tests, settings, fail_fast, error) : NULL;
}

zxc_exit zxc_verify_command(const zxc_arguments *arguments, GError **error) {
    g_autoptr(zxc_settings) settings = NULL;
    g_autoptr(zxc_suite) suite = choose_suite(arguments, error);
    g_autoptr(GArray) tests = suite ? select_tests(suite, zxc_list_of(arguments, "test"), error) : NULL;
    if (!tests)
        return ZXC_EXIT_TROUBLE;
    if (zxc_given(arguments, "list")) {
        for (unsigned i = 0; i < tests->len; i++)
            puts(suite->tests->pdata[g_array_index(tests, unsigned, i)]);
        return ZXC_EXIT_AGREE;
    }
    settings = zxc_chosen_settings(arguments, strcmp(suite->subject, "next") == 0, error);
    g_autoptr(zxc_verdict) verdict =
        settings ? run_suite(arguments, suite, tests, settings, zxc_given(arguments, "fail-fast"), error) : NULL;
    return verdict ? zxc_conclude(arguments, verdict, error) : ZXC_EXIT_TROUBLE;
}
