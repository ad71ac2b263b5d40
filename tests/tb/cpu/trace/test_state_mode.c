/* Captures that an analyser takes with the CPU's clock, at either edge. */
#include "tb/sources/trace/recording.h"
#include "tests/tb/cpu/trace/samples.h"
#include "tests/testing.h"

#include <string.h>

enum { EDGES = 4000, SEEDS = 12 };

/* Every `stride`th half clock from `first`, as it stands just before the next edge. */
static zxc_recording *capture(const GArray *samples, unsigned first, unsigned stride, bool with_m1, GError **error) {
    g_autoptr(GString) csv = g_string_new("a[15:0],di[7:0],do[7:0],");
    g_string_append_printf(csv, "%s,mreq_n,iorq_n,rd_n,wr_n,rfsh_n,halt_n,busak_n,reset_n,wait_n,int_n,nmi_n,busrq_n\n",
                           with_m1 ? "m1_n" : "other");
    for (unsigned i = first; i + 1 < samples->len; i += stride) {
        zxc_pins pins = (sample_at(samples, i)->pins & ZXC_OUTPUTS) | (sample_at(samples, i + 1)->pins & ZXC_INPUTS);
        g_string_append_printf(csv, "%04x,%02x,%02x", zxc_address(pins), zxc_data_in(pins), zxc_data_out(pins));
        for (zxc_pins pin = ZXC_M1_N; pin <= ZXC_BUSRQ_N; pin = pin == ZXC_BUSAK_N ? ZXC_RESET_N : pin << 1)
            g_string_append(csv, pins & pin ? ",1" : ",0");
        g_string_append_c(csv, '\n');
    }
    g_autofree char *path = scratch_file("state.csv", csv->str, csv->len);
    return zxc_recording_open(path, &(zxc_pin_choices){0}, error);
}

static zxc_exit judge(const GArray *samples, unsigned half, bool with_m1, zxc_quirks quirks) {
    unsigned first = !(sample_at(samples, 0)->pins & ZXC_CLK) + half;
    g_autoptr(zxc_recording) recording = capture(samples, first, 2, with_m1, NULL);
    assert_non_null(recording);
    const zxc_recording_facts *facts = zxc_recording_about(recording);
    assert_non_null(strstr(facts->mapping, half ? "second half" : "first half"));
    g_autoptr(GArray) read = g_array_new(FALSE, FALSE, sizeof(zxc_sample));
    for (zxc_sample sample; zxc_recording_next(recording, &sample, NULL);)
        g_array_append_val(read, sample);
    g_autoptr(zxc_verdict) verdict = check_trace(read, facts->level, quirks, facts->present);
    assert_true(verdict->findings->len || verdict->tstates > EDGES / 2 * 3 / 4);
    return zxc_verdict_status(verdict);
}

static void a_good_cpu_passes_in_either_phase(G_GNUC_UNUSED void **state) {
    const zxc_quirks quirks = zxc_profile_named("zilog")->quirks;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        bool with_m1 = seed % 4 != 0;
        zxc_pins requests = with_m1 ? ZXC_WAIT_N | ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N : 0;
        g_autoptr(GArray) samples = make_trace(&(trace_recipe){quirks, seed, EDGES, requests, seed % 2 == 0});
        for (unsigned half = 0; half < 2; half++)
            if (judge(samples, half, with_m1, quirks) != ZXC_EXIT_AGREE)
                fail_msg("seed %u fails in half %u", (unsigned)seed, half);
    }
}

static void a_lost_tstate_shows(G_GNUC_UNUSED void **state) {
    g_autoptr(GArray) samples = make_trace(&(trace_recipe){0, 1, EDGES, 0, true});
    unsigned at = EDGES / 2;
    while (sample_at(samples, at)->pins & ZXC_RFSH_N)
        at += 2;
    g_array_remove_range(samples, at, 2);
    for (unsigned half = 0; half < 2; half++)
        assert_int_equal(judge(samples, half, true, 0), ZXC_EXIT_DIVERGE);
}

static void more_samples_than_tstates_need_a_clock(G_GNUC_UNUSED void **state) {
    g_autoptr(GArray) samples = make_trace(&(trace_recipe){0, 1, EDGES, 0, false});
    g_autoptr(GError) error = NULL;
    assert_null(capture(samples, 0, 1, true, &error));
    assert_non_null(strstr(error->message, "not one for each T-state"));
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_good_cpu_passes_in_either_phase),
                                       cmocka_unit_test(a_lost_tstate_shows),
                                       cmocka_unit_test(more_samples_than_tstates_need_a_clock)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
