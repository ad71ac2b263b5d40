/* zxcosim prove: two versions of a design are the same logic, or here is where they are not. */
#include "support/text.h"
#include "tb/cli/conclude.h"
#include "tb/cli/settings.h"
#include "tb/sources/counterexample.h"
#include "tb/sources/versions.h"

enum { USUAL_SECONDS = 60, MOST_SECONDS = 1 << 30 };

static const char *counted(unsigned count, const char *one, const char *several) {
    return zxc_intern("%s %s", zxc_grouped(count).text, count == 1 ? one : several);
}

static char *describe_proof(const zxc_logic_diff *diff) {
    return g_strdup_printf(
        "%s, %s and %s compared (%s renamed, %u given to the solver)", counted(diff->outputs, "output", "outputs"),
        counted(diff->register_bits, "register bit", "register bits"), counted(diff->memories, "memory", "memories"),
        counted(diff->renamed, "register", "registers"), diff->solved);
}

static void add_finding(const zxc_arguments *arguments, const zxc_counterexample *example, zxc_verdict *verdict) {
    zxc_finding *finding = zxc_counterexample_finding(example);
    zxc_verdict_add_finding(verdict, finding);
    g_autofree char *usual = zxc_finding_path(finding, zxc_text_of(arguments, "out", "zxcosim-out"), ".vcd");
    const char *path = zxc_text_of(arguments, "wave", usual);
    g_autoptr(GError) error = NULL;
    if (zxc_counterexample_write(example, path, &error))
        zxc_finding_set_wave(finding, path);
    else
        zxc_add_sorted(verdict->troubles, error->message);
}

static void search(const zxc_arguments *arguments, const zxc_logic_diff *diff, double seconds, zxc_verdict *verdict) {
    zxc_counterexample *example = NULL;
    g_autoptr(GError) error = NULL;
    switch (zxc_search_ports(diff, seconds, &example, &error)) {
    case ZXC_SEARCH_FOUND: add_finding(arguments, example, verdict); break;
    case ZXC_SEARCH_FAILED: zxc_add_sorted(verdict->troubles, error->message); break;
    case ZXC_SEARCH_EXHAUSTED:
        zxc_add_sorted(verdict->troubles, "not proved: the versions differ as listed, though ABC finds no inputs that "
                                          "bring it from power-on to an output that both have");
        break;
    case ZXC_SEARCH_OUT_OF_TIME:
        zxc_add_sorted(verdict->troubles, "not proved: no inputs were found that make an output differ; give it a "
                                          "longer --time-limit, or as --top the part that has changed");
        break;
    }
    zxc_counterexample_free(example);
}

zxc_exit zxc_prove_command(const zxc_arguments *arguments, GError **error) {
    if (!zxc_given(arguments, "rtl") || !zxc_given(arguments, "against")) {
        zxc_fail(error, "prove needs both versions, as in --rtl src/ --against git:HEAD");
        return ZXC_EXIT_TROUBLE;
    }
    const zxc_sim_request newer = zxc_chosen_rtl(arguments);
    g_autoptr(zxc_version) older = zxc_chosen_version(arguments, &newer, error);
    double seconds = (double)MIN(zxc_number_of(arguments, "time-limit", USUAL_SECONDS), MOST_SECONDS);
    g_autoptr(GError) problem = NULL;
    g_autoptr(zxc_logic_diff) diff = older ? zxc_diff_logic(&newer, &older->request, &seconds, &problem) : NULL;
    if (problem) {
        g_autofree char *message = zxc_version_restore_paths(older, problem->message);
        zxc_fail(error, "%s", message);
    }
    if (!diff)
        return ZXC_EXIT_TROUBLE;
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("prove");
    verdict->device = g_strdup(diff->netlist[ZXC_NEWER]->top);
    verdict->proof = describe_proof(diff);
    zxc_describe_versions(&newer, NULL, older, verdict);
    zxc_add_notes(verdict, older->notes);
    zxc_add_notes(verdict, diff->notes->str);
    zxc_list_changes(diff, NULL, older, verdict);
    if (diff->changes->len)
        search(arguments, diff, seconds, verdict);
    else if (!diff->outputs)
        zxc_add_line(verdict->troubles, "%s has no output, so there is nothing to compare", verdict->device);
    else
        verdict->ending = g_strdup("the same in every state");
    return zxc_conclude(arguments, verdict, error);
}
