/* A trace that the model itself made must pass, wherever it begins and whatever the registers held. */
#include "tb/cpu/trace/knowledge.h"
#include "tb/report/report.h"
#include "tests/tb/cpu/trace/samples.h"
#include "tests/testing.h"

#include <inttypes.h>
#include <string.h>

#define ALL_PINS (ZXC_OUTPUTS | ZXC_INPUTS)
#define ALL_REQUESTS (ZXC_WAIT_N | ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N)
#define ENABLES (ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE)

enum { EDGES = 700 };

static const char *const profiles[] = {"zilog", "z80n", "next", "cmos"};

/* A longer run than the tests can afford: ZXCOSIM_ROUNDS=100. */
static unsigned rounds(void) {
    const char *text = g_getenv("ZXCOSIM_ROUNDS");
    return text ? (unsigned)g_ascii_strtoull(text, NULL, 10) : 1;
}

static void passes(zxc_level level, zxc_pins absent, zxc_pins requests) {
    uint64_t compared = 0, traces = (absent & ZXC_A ? 50 : 200) * (uint64_t)rounds();
    for (uint64_t seed = 0; seed < traces; seed++) {
        const char *profile = profiles[seed % G_N_ELEMENTS(profiles)];
        trace_recipe recipe = {zxc_profile_named(profile)->quirks, seed, EDGES, requests, seed % 5 == 0};
        recipe.from_reset = (recipe.from_reset && !(absent & ZXC_RESET_N)) || (absent & ZXC_M1_N);
        g_autoptr(GArray) samples = make_trace(&recipe);
        g_autoptr(zxc_verdict) verdict = check_trace(samples, level, recipe.quirks, ALL_PINS & ~absent);
        if (verdict->findings->len > 0) {
            g_autoptr(GString) text = g_string_new(NULL);
            zxc_verdict_format(verdict, text);
            fputs(text->str, stderr);
            fail_msg("a false alarm with seed %" PRIu64 " and profile %s", seed, profile);
        }
        compared += verdict->tstates;
    }
    assert_in_range(compared, traces * EDGES / 2 * 3 / 4, traces * EDGES / 2);
}

static void no_false_alarm_at_the_edge_level(G_GNUC_UNUSED void **state) {
    passes(ZXC_LEVEL_EDGE, 0, ALL_REQUESTS);
}

static void no_false_alarm_at_the_tstate_level(G_GNUC_UNUSED void **state) {
    passes(ZXC_LEVEL_TSTATE, 0, ALL_REQUESTS);
}

static void no_false_alarm_at_the_bus_level(G_GNUC_UNUSED void **state) {
    passes(ZXC_LEVEL_BUS, ZXC_WAIT_N, ALL_REQUESTS);
}

static void no_false_alarm_with_an_analysers_few_pins(G_GNUC_UNUSED void **state) {
    zxc_pins absent = ENABLES | ZXC_NEXTREG_WE | ZXC_NEXTREG_NUM | ZXC_RFSH_N | ZXC_HALT_N | ZXC_BUSAK_N | ZXC_RESET_N |
                      ZXC_BUSRQ_N | ZXC_INT_N | ZXC_NMI_N;
    passes(ZXC_LEVEL_EDGE, absent, ALL_REQUESTS & ~ZXC_BUSRQ_N);
    passes(ZXC_LEVEL_TSTATE, absent, ALL_REQUESTS & ~ZXC_BUSRQ_N);
}

static void no_false_alarm_without_m1_or_written_data(G_GNUC_UNUSED void **state) {
    passes(ZXC_LEVEL_EDGE, ZXC_M1_N, ALL_REQUESTS);
    passes(ZXC_LEVEL_EDGE, ZXC_D_OUT, ALL_REQUESTS);
}

static void no_false_alarm_without_the_address(G_GNUC_UNUSED void **state) {
    for (zxc_level level = ZXC_LEVEL_EDGE; level <= ZXC_LEVEL_BUS; level++)
        passes(level, ZXC_A, level == ZXC_LEVEL_BUS ? ZXC_WAIT_N | ZXC_INT_N : ALL_REQUESTS);
    passes(ZXC_LEVEL_EDGE, ZXC_A & ~(zxc_pins)UINT8_MAX, ALL_REQUESTS);
}

/* Repeats a clock in the middle of a bus grant, for longer than the checker can hold. */
static void no_false_alarm_over_a_long_bus_grant(G_GNUC_UNUSED void **state) {
    enum { CLOCKS = 40000 };
    for (uint64_t seed = 0; seed < 12 * (uint64_t)rounds(); seed++) {
        g_autoptr(GArray) samples = make_trace(&(trace_recipe){0, seed, 4 * EDGES, ZXC_BUSRQ_N, false});
        g_autoptr(GArray) longer = g_array_new(FALSE, FALSE, sizeof(zxc_sample));
        unsigned at = 100;
        while ((sample_at(samples, at - 1)->pins | sample_at(samples, at)->pins | sample_at(samples, at + 1)->pins) &
               (ZXC_BUSRQ_N | ZXC_BUSAK_N))
            assert_in_range(++at, 0, samples->len - EDGES);
        g_array_append_vals(longer, samples->data, at);
        for (unsigned i = 0; i < CLOCKS; i++)
            g_array_append_vals(longer, sample_at(samples, at), 2);
        g_array_append_vals(longer, sample_at(samples, at), samples->len - at);
        g_autoptr(zxc_verdict) verdict = check_trace(longer, (zxc_level)(seed % 3), 0, ALL_PINS);
        assert_int_equal(zxc_verdict_status(verdict), ZXC_EXIT_AGREE);
        assert_in_range(verdict->tstates, EDGES * 3 / 2, longer->len / 2);
    }
}

/* Runs one instruction, and digests its pins up to the next fetch's address. */
static uint64_t run_instruction(zxc_quirks quirks, zxc_registers *registers, const uint8_t *bytes,
                                zxc_execution *execution) {
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, quirks);
    zxc_cpu_set_registers(&cpu, registers);
    zxc_pins inputs = ZXC_INPUTS_IDLE | ZXC_CLK, before = zxc_cpu_edge(&cpu, inputs);
    uint64_t digest = 0;
    do {
        execution->position = zxc_cpu_position(&cpu);
        inputs ^= ZXC_CLK;
        zxc_pins pins = zxc_cpu_edge(&cpu, inputs);
        inputs = before & ~pins & ZXC_RD_N ? zxc_with_data_in(inputs, *bytes++) : inputs;
        before = pins;
        digest = zxc_random_stream(digest, pins & zxc_meaningful_outputs(pins)).state;
    } while (!zxc_cpu_at_boundary(&cpu));
    *registers = zxc_cpu_registers(&cpu);
    return digest;
}

static void check_rule(const zxc_trace_rules *rules, zxc_quirks quirks, const uint8_t *bytes, zxc_random *random) {
    zxc_cells unknown = zxc_random_next(random) & ZXC_CELLS_ALL;
    for (unsigned thinnings = zxc_random_below(random, 4); thinnings > 0; thinnings--)
        unknown &= zxc_random_next(random);
    zxc_registers one = random_registers(random), fresh = random_registers(random);
    fresh.i = one.i, fresh.r = one.r; /* or the refresh would tell the two apart */
    zxc_registers other = zxc_registers_blend(&one, &fresh, unknown);
    bool flags_just_set = zxc_random_below(random, 2);
    one.q = flags_just_set ? (uint8_t)one.af : 0;
    other.q = flags_just_set ? (uint8_t)other.af : 0;
    zxc_execution execution = {.visible = ZXC_CELLS_ALL};
    bool alike = run_instruction(quirks, &one, bytes, &execution) == run_instruction(quirks, &other, bytes, &execution);
    zxc_registers mixed = zxc_registers_blend(&one, &other, ~zxc_unknown_after(rules, &execution, unknown));
    zxc_cells used = zxc_cells_used(rules, &execution);
    bool known_differs = memcmp(&mixed, &one, offsetof(zxc_registers, iff2) + 1) != 0;
    if (used == ZXC_CELLS_ALL || (alike ? known_differs : !(used & unknown))) {
        fail_msg("the rule of %02X %02X %02X %02X is %s with quirks %" PRIx64 " and unknown cells %" PRIx64, bytes[0],
                 bytes[1], bytes[2], bytes[3], alike ? "unsound" : "short of what it uses", quirks, unknown);
    }
}

/* Two CPUs that agree on what is known, and look alike on the pins, must agree on all that is then called known. */
static void each_rule_is_sound(G_GNUC_UNUSED void **state) {
    zxc_random random = {1};
    for (size_t profile = 0; profile < G_N_ELEMENTS(profiles); profile++) {
        zxc_quirks quirks = zxc_profile_named(profiles[profile])->quirks;
        g_autofree zxc_trace_rules *rules = zxc_trace_rules_new(quirks);
        for (unsigned code = 0; code < ZXC_PAGE_COUNT << 8; code++) {
            zxc_instruction instruction;
            bool exists = zxc_instruction_describe(code >> 8, (uint8_t)code, quirks, &instruction);
            for (unsigned trial = 0; exists && trial < 20 * rounds(); trial++) {
                zxc_registers junk = random_registers(&random);
                uint8_t bytes[2 * sizeof junk];
                memcpy(bytes + ZXC_MAX_INSTRUCTION_BYTES, &junk, sizeof junk);
                unsigned operands = zxc_instruction_encode(code >> 8, (uint8_t)code, bytes);
                unsigned free = code >> 8 >= ZXC_PAGE_DDCB ? 1 : ZXC_MAX_INSTRUCTION_BYTES - operands;
                memcpy(bytes + operands, (const uint8_t *)&junk + offsetof(zxc_registers, ix), free);
                check_rule(rules, quirks, bytes, &random);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_rule_is_sound),
        cmocka_unit_test(no_false_alarm_without_the_address),
        cmocka_unit_test(no_false_alarm_over_a_long_bus_grant),
        cmocka_unit_test(no_false_alarm_at_the_edge_level),
        cmocka_unit_test(no_false_alarm_at_the_tstate_level),
        cmocka_unit_test(no_false_alarm_at_the_bus_level),
        cmocka_unit_test(no_false_alarm_with_an_analysers_few_pins),
        cmocka_unit_test(no_false_alarm_without_m1_or_written_data),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
