/* One wrong bit or one moved edge, anywhere that the pins count, is a finding at that very time. The traces go
 * through a VCD file, as users' do. */
#include "support/text.h"
#include "tb/cpu/cycles.h"
#include "tb/cpu/trace/differ.h"
#include "tests/tb/cpu/trace/samples.h"
#include "tests/testing.h"
#include "waves/writer.h"

#include <string.h>

#define ALL_REQUESTS (ZXC_WAIT_N | ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N)

enum { EDGES = 600, TRIALS = 150, OUTPUT_DELAY_NS = 10, FIRST_FETCH = 14, LONGEST_INSTRUCTION = 100 };

static char *write_trace(const char *name, const GArray *samples, uint64_t stretch) {
    static const zxc_wave_field inputs[] = {{"reset_n", 49, 1}, {"wait_n", 50, 1},  {"int_n", 51, 1},
                                            {"nmi_n", 52, 1},   {"busrq_n", 53, 1}, {"d_in", ZXC_D_IN_SHIFT, 8}};
    static unsigned count;
    g_autofree char *fresh = g_strdup_printf("%u-%s", count++, name); /* an input is never overwritten */
    char *path = scratch_path(fresh);
    zxc_wave_writer *writer = zxc_wave_create(path, -9, NULL);
    unsigned clock = zxc_wave_add_bits(writer, "cpu", "clk", 1);
    unsigned in = zxc_wave_add_word(writer, "cpu", inputs, G_N_ELEMENTS(inputs));
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(zxc_wave_field));
    for (const zxc_signal *signal = zxc_cpu_signals; signal->mask & ZXC_OUTPUTS; signal++) {
        zxc_wave_field field = {signal->name, zxc_signal_shift(signal), zxc_signal_width(signal)};
        g_array_append_vals(fields, &field, (signal->mask & (ZXC_A | ZXC_D_OUT | ZXC_CONTROLS)) != 0);
    }
    unsigned out = zxc_wave_add_word(writer, "cpu", (const zxc_wave_field *)(void *)fields->data, fields->len);
    zxc_wave_set(writer, clock, !(sample_at(samples, 0)->pins & ZXC_CLK));
    for (unsigned i = 0; i < samples->len; i++) {
        const zxc_sample *sample = sample_at(samples, i);
        zxc_pins floating = (sample->pins & ZXC_D_OE ? 0 : ZXC_D_OUT) | (sample->pins & ZXC_A_OE ? 0 : ZXC_A) |
                            (sample->pins & ZXC_STROBE_OE ? 0 : ZXC_STROBES);
        zxc_wave_set(writer, in, sample->pins);
        zxc_wave_at(writer, sample->time * stretch);
        zxc_wave_set(writer, clock, (sample->pins & ZXC_CLK) != 0);
        zxc_wave_at(writer, sample->time * stretch + OUTPUT_DELAY_NS);
        zxc_wave_set_value(writer, out, (zxc_wave_value){sample->pins, sample->unknown, floating});
    }
    zxc_wave_at(writer, (uint64_t)(samples->len + 1) * HALF_CLOCK_NS * stretch);
    assert_true(zxc_wave_finish(writer, NULL));
    return path;
}

static zxc_recording *record(const char *name, const GArray *samples, uint64_t stretch) {
    g_autofree char *path = write_trace(name, samples, stretch);
    zxc_recording *recording = zxc_recording_open(path, &(zxc_pin_choices){0}, NULL);
    assert_non_null(recording);
    return recording;
}

static zxc_verdict *check_through_file(const GArray *samples, zxc_level level) {
    g_autoptr(zxc_recording) recording = record("trace.vcd", samples, 1);
    g_autoptr(GArray) read = g_array_new(FALSE, FALSE, sizeof(zxc_sample));
    for (zxc_sample sample; zxc_recording_next(recording, &sample, NULL);)
        g_array_append_val(read, sample);
    assert_int_equal(read->len, samples->len);
    return check_trace(read, level, 0, zxc_recording_about(recording)->present);
}

static zxc_verdict *diff_through_files(const GArray *first, const GArray *second, zxc_level level) {
    g_autoptr(zxc_recording) one = record("first.vcd", first, 1);
    g_autoptr(zxc_recording) other = record("second.fst", second, 3);
    zxc_verdict *verdict = zxc_verdict_new("diff");
    assert_true(
        zxc_diff_recordings((zxc_recording *const[]){one, other}, &(zxc_diff_setup){.level = level}, verdict, NULL));
    return verdict;
}

static void assert_found_at(zxc_verdict *verdict, const zxc_sample *sample) {
    g_autoptr(zxc_verdict) owned = verdict;
    assert_int_equal(zxc_verdict_status(owned), ZXC_EXIT_DIVERGE);
    g_autofree char *time = g_strdup_printf("time %s ns", zxc_grouped(sample->time).text);
    const char *moment = ((zxc_finding *)owned->findings->pdata[0])->moment;
    if (!g_str_has_suffix(moment, time))
        fail_msg("found at '%s', not at %s", moment, time);
}

static void assert_passes(zxc_verdict *verdict) {
    g_autoptr(zxc_verdict) owned = verdict;
    assert_int_equal(zxc_verdict_status(owned), ZXC_EXIT_AGREE);
}

static zxc_pins random_bit(zxc_random *random, zxc_pins mask) {
    for (unsigned skip = zxc_random_below(random, (uint32_t)__builtin_popcountll(mask)); skip > 0; skip--)
        mask &= mask - 1;
    return mask & -mask;
}

/* Flips a bit of a bus, or moves an edge of a control pin half a clock either way. Returns the sample that changed. */
static const zxc_sample *tamper(GArray *samples, unsigned from, zxc_random *random) {
    unsigned kind = zxc_random_below(random, 4);
    for (;;) {
        zxc_sample *sample = sample_at(samples, from + zxc_random_below(random, samples->len - from - 1));
        zxc_pins counts = zxc_meaningful_outputs(sample->pins) & ~(sample->pins & ZXC_STROBE_OE ? 0 : ZXC_STROBES);
        const zxc_pins choices[] = {ZXC_A, ZXC_D_OUT, (sample[-1].pins ^ sample->pins) & ZXC_CONTROLS,
                                    (sample[1].pins ^ sample->pins) & ZXC_CONTROLS};
        if (choices[kind] & counts) {
            sample->pins ^= random_bit(random, choices[kind] & counts);
            return sample;
        }
        kind = zxc_random_below(random, 100) ? kind : 0; /* this trace may have no write */
    }
}

static void check_gives_the_time(G_GNUC_UNUSED void **state) {
    for (uint64_t seed = 0; seed < TRIALS; seed++) {
        unsigned loaded = 0;
        g_autoptr(GArray) samples = make_loaded_trace(&(trace_recipe){0, seed, EDGES, ALL_REQUESTS, true}, &loaded);
        const zxc_sample *changed = tamper(samples, loaded, &(zxc_random){seed});
        assert_found_at(check_through_file(samples, ZXC_LEVEL_EDGE), changed);
    }
}

static void diff_gives_the_time(G_GNUC_UNUSED void **state) {
    for (uint64_t seed = 0; seed < TRIALS / 3; seed++) {
        g_autoptr(GArray) first = make_trace(&(trace_recipe){0, seed, EDGES, ALL_REQUESTS, true});
        g_autoptr(GArray) second = g_array_copy(first);
        assert_passes(diff_through_files(first, second, (zxc_level)(seed % 3)));
        const zxc_sample *changed = tamper(second, FIRST_FETCH + 2, &(zxc_random){seed});
        assert_found_at(diff_through_files(first, second, ZXC_LEVEL_EDGE), changed);
    }
}

/* Changes the address or the written data of one whole transfer. */
static void spoil_transfer(GArray *samples, unsigned from, zxc_random *random) {
    zxc_sample *sample =
        sample_at(samples, from + zxc_random_below(random, samples->len - from - 2 * LONGEST_INSTRUCTION));
    while (zxc_transfer_of(sample->pins) == ZXC_BUS_NONE || zxc_transfer_of(sample[-1].pins) != ZXC_BUS_NONE)
        sample++;
    zxc_pins bit = random_bit(random, sample->pins & ZXC_WR_N ? ZXC_A : ZXC_A | ZXC_D_OUT);
    for (; zxc_transfer_of(sample->pins) != ZXC_BUS_NONE; sample++)
        sample->pins ^= bit;
}

static void the_looser_levels_see_a_wrong_transfer(G_GNUC_UNUSED void **state) {
    for (uint64_t seed = 0; seed < TRIALS / 3; seed++) {
        unsigned loaded = 0;
        g_autoptr(GArray) good = make_loaded_trace(&(trace_recipe){0, seed, EDGES, ALL_REQUESTS, true}, &loaded);
        g_autoptr(GArray) bad = g_array_copy(good);
        spoil_transfer(bad, loaded, &(zxc_random){seed});
        zxc_level level = seed % 2 ? ZXC_LEVEL_TSTATE : ZXC_LEVEL_BUS;
        g_autoptr(zxc_verdict) checked = check_through_file(bad, level);
        g_autoptr(zxc_verdict) compared = diff_through_files(good, bad, level);
        assert_int_equal(zxc_verdict_status(checked), ZXC_EXIT_DIVERGE);
        assert_int_equal(zxc_verdict_status(compared), ZXC_EXIT_DIVERGE);
    }
}

/* What was learnt is then held against the trace: R has been seen, so it cannot jump. */
static void a_learnt_register_is_judged(G_GNUC_UNUSED void **state) {
    for (zxc_level level = ZXC_LEVEL_EDGE; level <= ZXC_LEVEL_TSTATE; level++) {
        g_autoptr(GArray) samples = make_trace(&(trace_recipe){0, 1, EDGES, 0, false});
        assert_passes(check_through_file(samples, level));
        for (unsigned i = EDGES / 2; i < EDGES; i++)
            sample_at(samples, i)->pins ^= sample_at(samples, i)->pins & ZXC_RFSH_N ? 0 : 0x80;
        g_autoptr(zxc_verdict) verdict = check_through_file(samples, level);
        assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_DIVERGE);
    }
}

static void a_core_that_hangs_or_drives_x_fails(G_GNUC_UNUSED void **state) {
    for (unsigned round = 0; round < 6; round++) {
        unsigned loaded = 0;
        g_autoptr(GArray) samples = make_loaded_trace(&(trace_recipe){0, round, 4 * EDGES, 0, true}, &loaded);
        for (unsigned i = loaded + LONGEST_INSTRUCTION; i < samples->len; i++) {
            sample_at(samples, i)->pins |= round % 2 ? ZXC_CONTROLS : 0;
            sample_at(samples, i)->unknown = round % 2 ? 0 : ZXC_A;
        }
        g_autoptr(zxc_verdict) verdict = check_through_file(samples, (zxc_level)(round / 2));
        assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_DIVERGE);
    }
}

/* The model's first fetch is at the third rising edge after RESET. Other cores' come sooner and later. */
static void any_reset_latency_passes(G_GNUC_UNUSED void **state) {
    enum { MODEL_FETCH = 12 };
    for (unsigned release = 6; release <= MODEL_FETCH + 1; release++) {
        g_autoptr(GArray) samples = make_trace(&(trace_recipe){0, release, EDGES, 0, true});
        for (unsigned i = 0; i <= MODEL_FETCH; i++) {
            sample_at(samples, i)->pins =
                (sample_at(samples, i)->pins & ~ZXC_RESET_N) | (i < release ? 0 : ZXC_RESET_N);
        }
        g_autoptr(zxc_verdict) verdict = check_through_file(samples, ZXC_LEVEL_EDGE);
        assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_AGREE);
        assert_int_equal(verdict->tstates, (EDGES - MODEL_FETCH) / 2);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(check_gives_the_time),
        cmocka_unit_test(diff_gives_the_time),
        cmocka_unit_test(the_looser_levels_see_a_wrong_transfer),
        cmocka_unit_test(any_reset_latency_passes),
        cmocka_unit_test(a_learnt_register_is_judged),
        cmocka_unit_test(a_core_that_hangs_or_drives_x_fails),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
