/* When a verdict passes, and which findings become one. */
#include "tests/testing.h"

#include "support/random.h"
#include "tb/report/report.h"

static zxc_finding *add(zxc_verdict *verdict, const char *subject, uint64_t size, const char *causes) {
    zxc_finding *finding = zxc_finding_new();
    finding->subject = g_strdup(subject);
    finding->message = g_strdup("wrong");
    finding->size = size;
    zxc_add_sorted(finding->also, subject);
    g_auto(GStrv) keys = g_strsplit(causes, ",", 0);
    for (char **key = keys; *key; key++)
        zxc_add_sorted(finding->causes, *key);
    zxc_verdict_add_finding(verdict, finding);
    return finding;
}

static void only_a_whole_comparison_passes(G_GNUC_UNUSED void **state) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("run");
    assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_TROUBLE);
    verdict->tstates = 1;
    assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_AGREE);
    zxc_add_sorted(verdict->troubles, "interrupted");
    assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_TROUBLE);
    add(verdict, "NOP", 0, "");
    assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_DIVERGE);
}

static void a_symptom_joins_findings_from_its_third_place(G_GNUC_UNUSED void **state) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("verify");
    add(verdict, "AND B", 3, "parity@logic");
    add(verdict, "RL B", 2, "parity@shift");
    zxc_verdict_group(verdict);
    assert_int_equal(verdict->findings->len, 2);
    add(verdict, "IN B,(C)", 4, "parity@port");
    zxc_verdict_group(verdict);
    assert_int_equal(verdict->findings->len, 1);
    const zxc_finding *kept = verdict->findings->pdata[0];
    assert_string_equal(kept->name, "rl-b");
    assert_int_equal(kept->count, 3);
}

static void a_waived_finding_absorbs_no_other(G_GNUC_UNUSED void **state) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("verify");
    add(verdict, "SCF", 1, "flags")->waiver = g_strdup("known");
    add(verdict, "CCF", 2, "flags");
    zxc_verdict_group(verdict);
    assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_DIVERGE);
}

static unsigned findings_beside_a_ctc_fault(const char *suspects, const char *waiver) {
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("verify");
    const char *ctc = zxc_interned("ctc"), *dma = zxc_interned("dma"), *how = zxc_interned("wrong level");
    zxc_differences_add(verdict->differences,
                        &(zxc_difference){zxc_interned("int_n"), how, ctc, .part = ctc, .causes = ctc, .size = 1});
    zxc_differences_add(verdict->differences,
                        &(zxc_difference){zxc_interned("busrq_n"), how, dma, .part = dma, .causes = dma,
                                          .suspects = suspects, .waiver = waiver, .size = 2});
    zxc_verdict_group(verdict);
    return verdict->findings->len;
}

static void a_bystander_goes_with_a_part_that_it_suspects(G_GNUC_UNUSED void **state) {
    assert_int_equal(findings_beside_a_ctc_fault("im2, ctc", NULL), 1);
    assert_int_equal(findings_beside_a_ctc_fault("im2", NULL), 2);
    assert_int_equal(findings_beside_a_ctc_fault(NULL, NULL), 2);
    assert_int_equal(findings_beside_a_ctc_fault("im2, ctc", "known"), 2);
}

enum { FINDINGS = 14, MOST_PARTS = 5 };

static char *merge_in_parts(uint64_t seed, unsigned part_count) {
    zxc_random random = {seed}, dealer = {seed + part_count};
    zxc_verdict *parts[MOST_PARTS];
    for (unsigned i = 0; i < part_count; i++)
        parts[i] = zxc_verdict_new("verify");
    for (unsigned i = 0; i < FINDINGS; i++) {
        const uint64_t bits = zxc_random_next(&random);
        g_autofree char *subject = g_strdup_printf("OP %u", i);
        g_autofree char *causes =
            g_strdup_printf("k%u,s%u@%u", (unsigned)(bits % 25), (unsigned)(bits >> 8) % 7, (unsigned)(bits >> 16) % 5);
        add(parts[zxc_random_below(&dealer, part_count)], subject, bits >> 24 & 3, causes);
    }
    g_autoptr(zxc_verdict) whole = zxc_verdict_new("verify");
    for (unsigned i = 0; i < part_count; i++) {
        zxc_verdict_group(parts[i]);
        zxc_verdict_merge(whole, parts[i]);
        zxc_verdict_free(parts[i]);
    }
    zxc_verdict_group(whole);
    GString *text = g_string_new("");
    zxc_verdict_format(whole, text);
    return g_string_free(text, false);
}

static void the_split_of_the_work_does_not_show(G_GNUC_UNUSED void **state) {
    for (uint64_t seed = 0; seed < 200; seed++) {
        g_autofree char *whole = merge_in_parts(seed, 1);
        g_autofree char *split = merge_in_parts(seed, 2 + seed % (MOST_PARTS - 1));
        assert_string_equal(whole, split);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(only_a_whole_comparison_passes),
        cmocka_unit_test(a_symptom_joins_findings_from_its_third_place),
        cmocka_unit_test(a_waived_finding_absorbs_no_other),
        cmocka_unit_test(a_bystander_goes_with_a_part_that_it_suspects),
        cmocka_unit_test(the_split_of_the_work_does_not_show),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
