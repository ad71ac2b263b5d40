#include "tests/rtl-bridge/vhdl/twins.h"

#include <stdio.h>
#include <stdlib.h>

#include "support/random.h"
#include "tests/testing.h"

typedef struct {
    unsigned known, changes;
    uint64_t last;
} tally;

void need_ghdl(void) {
    g_autofree char *path = g_find_program_in_path("ghdl");
    if (!path) {
        puts("skipped: ghdl is not installed");
        exit(77);
    }
}

static zxc_design *build(zxc_sim_request request, zxc_simulator simulator) {
    GError *error = NULL;
    request.simulator = simulator;
    zxc_design *design = zxc_design_build(&request, &error);
    if (!design)
        fail_msg("%s", error->message);
    if (zxc_design_is_translated(design) != (simulator == ZXC_SIMULATOR_VERILATOR))
        fail_msg("%s", zxc_design_notes(design));
    return design;
}

static zxc_sim *open_sim(const zxc_design *design) {
    GError *error = NULL;
    zxc_sim *sim = zxc_sim_open(design, &error);
    if (!sim)
        fail_msg("%s", error->message);
    return sim;
}

static uint64_t plane(const zxc_port *port, const void *storage) {
    return storage ? zxc_storage_get(storage, port->width) : 0;
}

static void compare(const zxc_port *translated, const zxc_port *simulated, tally *count) {
    const uint64_t value = zxc_port_get(simulated), unknown = plane(simulated, simulated->unknown);
    const uint64_t floating = plane(simulated, simulated->floating);
    if (((zxc_port_get(translated) ^ value) & ~floating & ~unknown) ||
        ((plane(translated, translated->floating) ^ floating) & ~unknown))
        fail_msg("%s is %llx translated, and %llx in its twin", simulated->name,
                 (unsigned long long)zxc_port_get(translated), (unsigned long long)value);
    count->known += !unknown;
    count->changes += value != count->last;
    count->last = value;
}

static void drive(zxc_sim *const sims[2], const char *name, uint64_t value) {
    for (unsigned side = 0; side < 2; side++) {
        zxc_port_set(zxc_sim_port(sims[side], name), value);
        if (!zxc_sim_eval(sims[side]))
            fail_msg("%s", zxc_sim_fault(sims[side]));
    }
}

void assert_twins_agree(const zxc_sim_request *request, unsigned clocks) {
    g_autoptr(zxc_design) translation = build(*request, ZXC_SIMULATOR_VERILATOR);
    g_autoptr(zxc_design) original = build(*request, ZXC_SIMULATOR_GHDL);
    g_autoptr(zxc_sim) translated = open_sim(translation), simulated = open_sim(original);
    zxc_sim *const sims[] = {translated, simulated};
    size_t count = 0, simulated_count = 0;
    const zxc_port *ports = zxc_sim_ports(translated, &count), *others = zxc_sim_ports(simulated, &simulated_count);
    assert_int_equal(count, simulated_count);
    g_autofree tally *tallies = g_new0(tally, count);
    zxc_random random = {1};
    drive(sims, "clk", 0);
    for (unsigned edge = 1; edge <= 2 * clocks; edge++) {
        for (size_t i = 0; i < count; i++) {
            assert_string_equal(ports[i].name, others[i].name);
            assert_int_equal(ports[i].width, others[i].width);
            if (ports[i].in && !g_str_equal(ports[i].name, "clk"))
                drive(sims, ports[i].name,
                      ports[i].width < 8 ? zxc_random_below(&random, 5) : zxc_random_next(&random));
        }
        drive(sims, "clk", edge % 2);
        for (size_t i = 0; i < count; i++)
            if (ports[i].out)
                compare(&ports[i], &others[i], &tallies[i]);
    }
    for (size_t i = 0; i < count; i++)
        if (ports[i].out && (tallies[i].known < clocks || tallies[i].changes < 2))
            fail_msg("%s is mostly unknown, or never changes", ports[i].name);
}

static void change_some_inputs(zxc_sim *const sims[2], zxc_random *random, unsigned rest) {
    size_t count = 0;
    const zxc_port *ports = zxc_sim_ports(sims[0], &count);
    for (size_t i = 0; i < count; i++) {
        if (!ports[i].in || zxc_random_below(random, g_str_has_prefix(ports[i].name, "clk") ? 2 : rest))
            continue;
        const uint64_t value = plane(&ports[i], ports[i].in) ^ UINT64_C(1) << zxc_random_below(random, ports[i].width);
        for (unsigned side = 0; side < 2; side++)
            zxc_port_set(zxc_sim_port(sims[side], ports[i].name), value);
    }
}

void assert_fast_equals_plain(const zxc_sim_request *request, unsigned evals) {
    g_setenv("ZXCOSIM_TRANSLATION", "plain", true);
    g_autoptr(zxc_design) plain_design = build(*request, ZXC_SIMULATOR_VERILATOR);
    g_unsetenv("ZXCOSIM_TRANSLATION");
    g_autoptr(zxc_design) fast_design = build(*request, ZXC_SIMULATOR_VERILATOR);
    assert_string_not_equal(zxc_design_folder(fast_design), zxc_design_folder(plain_design));
    g_autoptr(zxc_sim) fast = open_sim(fast_design), plain = open_sim(plain_design);
    size_t count = 0;
    const zxc_port *ports = zxc_sim_ports(fast, &count), *others = zxc_sim_ports(plain, &count);
    g_autofree tally *tallies = g_new0(tally, count);
    zxc_random random = {1};
    for (unsigned eval = 0; eval < evals; eval++) {
        assert_true(zxc_sim_eval(fast) && zxc_sim_eval(plain));
        for (size_t i = 0; i < count; i++)
            if (ports[i].out)
                compare(&ports[i], &others[i], &tallies[i]);
        change_some_inputs((zxc_sim *[]){fast, plain}, &random, 2U << eval / 256 % 6);
    }
    for (size_t i = 0; i < count; i++)
        if (ports[i].out && tallies[i].changes < 2)
            fail_msg("%s never changes", ports[i].name);
}
