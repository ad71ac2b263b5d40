#include "tb/next/bench.h"

#include <string.h>

#include "model/next/quirks.h"
#include "tb/next/fast_forward.h"
#include "tb/next/parts.h"
#include "tb/next/snapshots.h"
#include "tb/sources/line_counts.h"

/* GHDL's simulator takes about twelve seconds over these. */
enum { LONGEST_GHDL_REPLAY = 250000 };
enum { FIRST_FETCH_TICKS = 2 * ZXC_NEXT_RESET_TICKS };

static zxc_next_inputs inputs_at(unsigned tick) {
    return (zxc_next_inputs){.lines = ZXC_NEXT_IN_AT_REST | (tick < ZXC_NEXT_RESET_TICKS ? ZXC_NEXT_IN_RESET : 0)};
}

static bool fetches(unsigned tick, const zxc_next_outputs *out) {
    return tick >= ZXC_NEXT_RESET_TICKS && (out->bus[0] & (ZXC_CLK | ZXC_M1_N | ZXC_MREQ_N)) == (ZXC_CLK | ZXC_MREQ_N);
}

static unsigned first_fetch_of_profile(const char *profile) {
    g_autofree zxc_next *model = g_malloc(zxc_next_size());
    zxc_next_power_on(model, zxc_profile_named(profile)->quirks, 0);
    for (unsigned tick = 0;; tick++) {
        zxc_next_inputs in = inputs_at(tick);
        if (fetches(tick, zxc_next_tick(model, &in)))
            return tick;
    }
}

/* A Zilog-like CPU and the Next's own tell themselves apart by when they first fetch. */
static bool choose_profile(zxc_next_bench *bench, GError **error) {
    g_autoptr(zxc_machine) device =
        zxc_machine_power_on(bench->machines[bench->machines[ZXC_EXPECTED] ? ZXC_EXPECTED : ZXC_ACTUAL], error);
    if (!device)
        return false;
    for (unsigned tick = 0; tick < FIRST_FETCH_TICKS; tick++) {
        zxc_next_inputs in = inputs_at(tick);
        zxc_next_outputs out;
        if (!zxc_machine_tick(device, &in, &out))
            return zxc_fail(error, "%s", zxc_sim_fault(zxc_machine_sim(device)));
        if (fetches(tick, &out)) {
            bench->profile = tick == first_fetch_of_profile("z80n") ? "z80n" : "next";
            break;
        }
    }
    return true;
}

static bool change_quirk(zxc_next_quirks *quirks, const char *change, GError **error) {
    const char *name = change + (*change == '+' || *change == '-');
    g_autoptr(GString) known = g_string_new("all");
    zxc_next_quirks chosen = strcmp(name, "all") == 0 ? ZXC_NEXT_QUIRKS_OF_CORE : 0;
    for (unsigned i = 0; i < ZXC_NEXT_QUIRK_COUNT; i++) {
        chosen |= strcmp(name, zxc_next_quirk_name(i)) == 0 ? 1U << i : 0;
        g_string_append_printf(known, ", %s", zxc_next_quirk_name(i));
    }
    if (!chosen)
        return zxc_fail(error, "--machine-quirk: there is no quirk '%s'; there are %s", name, known->str);
    *quirks = *change == '-' ? *quirks & ~chosen : *quirks | chosen;
    return true;
}

/* A pin may go by the name of its port, as the wiring and the verdict print it. */
static bool read_left_out(zxc_next_bench *bench, const zxc_bits *optional, GError **error) {
    zxc_settings settings = *bench->bench.settings;
    zxc_next_outputs ports = {0};
    g_autoptr(GPtrArray) others = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (const char *const *name = settings.left_out; name && *name; name++)
        if (!zxc_machine_mark_output(*name, &ports))
            g_ptr_array_add(others, (gpointer)*name);
    bench->left_out[ZXC_WORD_BUS] = ports.bus[0];
    zxc_pack_outputs(&ports, bench->left_out);
    settings.left_out = (const char *const *)others->pdata;
    return zxc_find_left_out(&settings, &zxc_next_table, optional, bench->left_out, error);
}

static bool read_settings(zxc_next_bench *bench, GError **error) {
    const zxc_settings *settings = bench->bench.settings;
    zxc_next_parts without = 0;
    zxc_next_quirks unused = 0;
    zxc_bits optional[ZXC_PIN_WORDS];
    memset(optional, UINT8_MAX, sizeof optional);
    optional[ZXC_WORD_BUS] &= ~ZXC_CLK;
    if (settings->has_level && settings->level != ZXC_LEVEL_EDGE)
        return zxc_fail(error, "--machine next compares at the edge level only");
    for (const char *const *list = settings->without; list && *list; list++)
        if (!zxc_parts_read(*list, &without, error))
            return false;
    if (without & ZXC_PART(CPU))
        return zxc_fail(error, "--without: the CPU's bus cannot be left out");
    for (const char *const *change = settings->machine_quirks; change && *change; change++)
        if (!change_quirk(&unused, *change, error))
            return false;
    bench->parts = ZXC_NEXT_ALL_PARTS & ~(settings->model_only ? 0 : without);
    return read_left_out(bench, optional, error);
}

static bool attach(zxc_next_bench *bench, zxc_side side, GError **error) {
    const zxc_settings *settings = bench->bench.settings;
    /* After a fast-forward the sides are loaded as for any program, which takes the usual boot ROM. */
    const zxc_route *route = settings->fast_forwards ? NULL : settings->route;
    const zxc_boot_rom_choice rom = {route && route->designs_own, route ? route->boot_rom : NULL};
    bench->machines[side] =
        side == ZXC_ACTUAL
            ? zxc_machine_attach_booting(&settings->rtl, settings->configuration, &rom, error)
            : zxc_machine_attach_booting(&settings->against->request, settings->against_configuration, &rom, error);
    if (!bench->machines[side])
        return false;
    const zxc_machine_info *info = zxc_machine_describe(bench->machines[side]);
    bench->bench.designs[side] = zxc_machine_design(bench->machines[side]);
    if (settings->terminal && side == ZXC_ACTUAL && !info->is_default)
        fprintf(settings->terminal, "core  %s: a whole machine\n%s\n", info->top, info->mapping);
    zxc_bits present[ZXC_PIN_WORDS] = {info->present.bus[0], info->present.bus[0]};
    zxc_pack_outputs(&info->present, present);
    for (unsigned word = 0; word < ZXC_PIN_WORDS; word++)
        bench->judged[word] &= present[word];
    bench->lacking |= ZXC_NEXT_ALL_PARTS & ~info->parts;
    bench->parts &= info->parts;
    return true;
}

/* The bus counts whichever parts there are, the sound if any of its three does, and the picture if the ULA does. */
static void choose_pins(zxc_next_bench *bench) {
    zxc_bits pins[ZXC_PIN_WORDS] = {0};
    for (const zxc_signal *signal = zxc_next_table.signals; signal->word < ZXC_PIN_WORDS; signal++) {
        const bool is_sound = signal->word == ZXC_WORD_MEDIA && signal->part == ZXC_NEXT_PART_BEEPER;
        const zxc_next_parts needs = is_sound                         ? ZXC_PART(BEEPER) | ZXC_PART(AY) | ZXC_PART(DAC)
                                     : signal->word == ZXC_WORD_MEDIA ? ZXC_PART(ULA)
                                                                      : ZXC_NEXT_PART_BIT(signal->part);
        pins[signal->word] |= signal->word == ZXC_WORD_BUS || (bench->parts & needs) ? signal->mask : 0;
    }
    for (unsigned word = 0; word < ZXC_PIN_WORDS; word++)
        bench->judged[word] &= pins[word] & ~bench->left_out[word];
}

static char *name_left_out(const zxc_next_bench *bench) {
    GString *text = g_string_new("");
    g_autofree char *asked = zxc_part_keys(ZXC_NEXT_ALL_PARTS & ~bench->parts & ~bench->lacking);
    g_autofree char *pins = zxc_name_signals(&zxc_next_table, bench->left_out), *parts = zxc_part_keys(bench->lacking);
    g_autoptr(GString) lacking = g_string_new(parts);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        for (const char *const *name = bench->machines[side] ? zxc_machine_describe(bench->machines[side])->absent
                                                             : NULL;
             name && *name; name++)
            if (!strstr(lacking->str, *name))
                zxc_append_entry(lacking, ", ", *name);
    g_string_prepend(lacking, lacking->len ? "what the device lacks: " : "");
    const char *const lists[] = {asked, pins, lacking->str,
                                 bench->skips_board_controls ? "the board's controls, which are newer than the baseline"
                                                             : ""};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++)
        if (*lists[i])
            zxc_append_entry(text, "; ", lists[i]);
    return g_string_free(text, false);
}

static void describe(const zxc_bench *base, zxc_verdict *verdict) {
    const zxc_next_bench *bench = (const zxc_next_bench *)base;
    verdict->profile = zxc_profile_text(bench->profile, base->settings->quirks);
    for (const char *const *change = base->settings->machine_quirks; change && *change; change++)
        zxc_set_text(&verdict->profile, "%s %s", verdict->profile, *change);
    if (!base->designs[ZXC_ACTUAL])
        return;
    zxc_describe_designs(base, verdict);
    verdict->level = g_strdup(zxc_level_name(ZXC_LEVEL_EDGE));
    verdict->left_out = name_left_out(bench);
    zxc_set_text(&verdict->fingerprint, "%s %" G_GINT64_MODIFIER "x %x", verdict->fingerprint, bench->parts,
                 g_str_hash(verdict->left_out));
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        if (bench->machines[side])
            zxc_add_to_fingerprint(verdict, zxc_machine_describe(bench->machines[side])->mapping);
    g_auto(GStrv) notes = g_strsplit(zxc_design_notes(base->designs[ZXC_ACTUAL]), "\n", -1);
    for (char **note = notes; *note; note++)
        if (**note)
            zxc_add_sorted(verdict->notes, *note);
}

static bool run(zxc_bench *base, const zxc_trial *trial, zxc_collector *collector, GError **error) {
    zxc_next_bench *bench = (zxc_next_bench *)base;
    if (base->settings->fast_forwards && !bench->carried &&
        !(bench->carried = zxc_next_fast_forward(bench, trial, base->settings->fast_forward_frames, error)))
        return false;
    /* Every case is run, for one that falls out of step decides the next. */
    zxc_begin_case(collector);
    g_autoptr(zxc_next_session) session = zxc_next_session_open(bench, trial, collector, error);
    if (!session || !zxc_next_session_run(session, error))
        return false;
    const zxc_next_source *device = session->sides[ZXC_ACTUAL];
    return !device || zxc_save_line_counts(base, zxc_machine_sim(device->machine), collector, error);
}

static bool use_ghdl(zxc_bench *base, zxc_ghdl_use use, GError **error) {
    zxc_next_bench *bench = (zxc_next_bench *)base;
    zxc_attached_machine *machine = bench->machines[ZXC_ACTUAL];
    if (use == ZXC_GHDL_FOR_GOOD)
        return zxc_fail(error,
                        "the translation to Verilog shows a difference that GHDL's simulator does not. This is not "
                        "held against the design: run it with --simulator ghdl");
    if (bench->in_ghdl == (use == ZXC_GHDL_ON_TRIAL))
        return true;
    if (!bench->other_form && !(bench->other_form = zxc_machine_attach_in_ghdl(machine, error)))
        return false;
    bench->machines[ZXC_ACTUAL] = bench->other_form;
    base->designs[ZXC_ACTUAL] = zxc_machine_design(bench->other_form);
    bench->other_form = machine;
    bench->in_ghdl = !bench->in_ghdl;
    return true;
}

static void close_bench(zxc_bench *base) {
    zxc_next_bench *bench = (zxc_next_bench *)base;
    g_clear_pointer(&bench->carried, zxc_next_carried_free);
    g_ptr_array_unref(bench->snapshots);
    g_clear_pointer(&bench->other_form, zxc_attached_machine_free);
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++)
        g_clear_pointer(&bench->machines[side], zxc_attached_machine_free);
    g_free(bench);
}

zxc_bench *zxc_next_bench_open(const zxc_settings *settings, GError **error) {
    zxc_next_bench *bench = g_new0(zxc_next_bench, 1);
    g_autoptr(zxc_bench) base = &bench->bench;
    *base = (zxc_bench){settings,
                        .longest_ghdl_replay = LONGEST_GHDL_REPLAY,
                        .describe = describe,
                        .run = run,
                        .use_ghdl = use_ghdl,
                        .close = close_bench};
    bench->snapshots = zxc_next_snapshots_new();
    memset(bench->judged, UINT8_MAX, sizeof bench->judged);
    bench->profile = settings->profile ? settings->profile : "next";
    if (!read_settings(bench, error))
        return NULL;
    if (!settings->model_only &&
        (!attach(bench, ZXC_ACTUAL, error) || (settings->against && !attach(bench, ZXC_EXPECTED, error)) ||
         (!settings->profile && !choose_profile(bench, error))))
        return NULL;
    choose_pins(bench);
    bench->skips_board_controls = settings->skips_board_controls && bench->judged[ZXC_WORD_BOARD];
    if (bench->skips_board_controls)
        bench->judged[ZXC_WORD_BOARD] = 0;
    bench->cpu_quirks = zxc_changed_quirks(bench->profile, settings->quirks);
    bench->quirks = strcmp(bench->profile, "next") == 0 ? ZXC_NEXT_QUIRKS_OF_CORE : 0;
    for (const char *const *change = settings->machine_quirks; change && *change; change++)
        change_quirk(&bench->quirks, *change, NULL);
    base->options = g_strconcat(" --machine next", settings->repeat ? settings->repeat : "",
                                settings->profile ? " --profile " : NULL, settings->profile, NULL);
    return zxc_check_required(base, &zxc_next_table, error) ? g_steal_pointer(&base) : NULL;
}
