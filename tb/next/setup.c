#include "tb/next/setup.h"

#include <string.h>

#include "model/next/quirks.h"
#include "support/text.h"
#include "tb/cli/settings.h"
#include "tb/next/parts.h"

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
        if (fetches(tick, zxc_next_tick(model, &in))) {
            return tick;
        }
    }
}

/* A Zilog-like CPU and the Next's own tell themselves apart by when they first fetch. */
static bool examine_device(zxc_next_setup *setup, GError **error) {
    g_autoptr(zxc_machine) device = zxc_machine_open(setup->design, error);
    if (!device) {
        return false;
    }
    setup->parts = zxc_machine_parts(device) & ZXC_NEXT_ALL_PARTS;
    setup->lacking = ZXC_NEXT_ALL_PARTS & ~setup->parts;
    for (unsigned tick = 0; tick < FIRST_FETCH_TICKS; tick++) {
        zxc_next_inputs in = inputs_at(tick);
        zxc_next_outputs out;
        if (!zxc_machine_tick(device, &in, &out)) {
            return zxc_fail(error, "%s", zxc_sim_fault(zxc_machine_sim(device)));
        }
        if (fetches(tick, &out)) {
            setup->profile = tick == first_fetch_of_profile("z80n") ? "z80n" : "next";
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
    if (!chosen) {
        return zxc_fail(error, "--machine-quirk: there is no quirk '%s'; there are %s", name, known->str);
    }
    *quirks = *change == '-' ? *quirks & ~chosen : *quirks | chosen;
    return true;
}

static bool read_options(const zxc_arguments *arguments, zxc_next_parts *without, GError **error) {
    zxc_next_quirks unused = 0;
    if (zxc_chosen_level(arguments, ZXC_LEVEL_EDGE) != ZXC_LEVEL_EDGE) {
        return zxc_fail(error, "--machine next compares at the edge level only");
    }
    for (const char *const *list = zxc_list_of(arguments, "without"); *list; list++) {
        if (!zxc_parts_read(*list, without, error)) {
            return false;
        }
    }
    if (*without & ZXC_PART(CPU)) {
        return zxc_fail(error, "--without: the CPU's bus cannot be left out");
    }
    for (const char *const *change = zxc_list_of(arguments, "machine-quirk"); *change; change++) {
        if (!change_quirk(&unused, *change, error)) {
            return false;
        }
    }
    return true;
}

static void choose_quirks(zxc_next_setup *setup, zxc_verdict *verdict) {
    setup->profile = zxc_text_of(setup->arguments, "profile", setup->profile);
    setup->cpu_quirks = zxc_chosen_quirks(setup->arguments, setup->profile);
    setup->quirks = strcmp(setup->profile, "next") == 0 ? ZXC_NEXT_QUIRKS_OF_CORE : 0;
    verdict->profile = zxc_chosen_profile_text(setup->arguments, setup->profile);
    for (const char *const *change = zxc_list_of(setup->arguments, "machine-quirk"); *change; change++) {
        change_quirk(&setup->quirks, *change, NULL);
        zxc_set_text(&verdict->profile, "%s %s", verdict->profile, *change);
    }
}

static void describe_device(const zxc_next_setup *setup, zxc_verdict *verdict) {
    g_auto(GStrv) notes = g_strsplit(zxc_design_notes(setup->design), "\n", -1);
    g_autofree char *build = g_path_get_basename(zxc_design_folder(setup->design));
    verdict->device = g_strdup(zxc_design_request(setup->design)->top);
    verdict->level = g_strdup(zxc_level_name(ZXC_LEVEL_EDGE));
    verdict->fingerprint = g_strdup_printf("%s %" G_GINT64_MODIFIER "x", build, setup->parts);
    for (char **note = notes; *note; note++) {
        if (**note) {
            zxc_add_sorted(verdict->notes, *note);
        }
    }
    if (setup->parts != ZXC_NEXT_ALL_PARTS) {
        g_autofree char *lacking = zxc_part_keys(setup->lacking);
        g_autofree char *asked = zxc_part_keys(ZXC_NEXT_ALL_PARTS & ~setup->parts & ~setup->lacking);
        verdict->left_out = g_strconcat(asked, *asked && *lacking ? "; " : "",
                                        *lacking ? "what the device lacks: " : "", lacking, NULL);
    }
}

zxc_next_setup *zxc_next_setup_new(const zxc_arguments *arguments, zxc_verdict *verdict, GError **error) {
    g_autoptr(zxc_next_setup) setup = g_new(zxc_next_setup, 1);
    zxc_next_parts without = 0;
    *setup = (zxc_next_setup){.arguments = arguments, .parts = ZXC_NEXT_ALL_PARTS, .profile = "next"};
    if (!read_options(arguments, &without, error)) {
        return NULL;
    }
    if (!zxc_given(arguments, "model-only")) {
        zxc_sim_request request = zxc_chosen_rtl(arguments);
        setup->design = zxc_machine_build(&request, error);
        if (!setup->design || !examine_device(setup, error)) {
            return NULL;
        }
        setup->parts &= ~without;
        describe_device(setup, verdict);
    }
    choose_quirks(setup, verdict);
    return g_steal_pointer(&setup);
}

void zxc_next_setup_free(zxc_next_setup *setup) {
    g_clear_pointer(&setup->design, zxc_design_free);
    g_free(setup);
}

char *zxc_next_replay_command(const zxc_next_setup *setup, const char *program_path) {
    static const char *const options[] = {"profile", "quirk", "machine-quirk", "without", NULL};
    g_autofree char *quoted = zxc_shell_word(program_path);
    GString *command = g_string_new(NULL);
    g_string_printf(command, "zxcosim run %s --machine next", quoted);
    zxc_repeat_rtl_options(setup->arguments, command);
    zxc_arguments_repeat(setup->arguments, options, command);
    return g_string_free(command, FALSE);
}
