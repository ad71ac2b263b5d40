#include "tb/sources/bench.h"

#include "support/text.h"
#include "tb/sources/versions.h"
#include "waves/layout.h"

static const char *without_sign(const char *change) {
    return change + (*change == '+' || *change == '-');
}

zxc_quirks zxc_changed_quirks(const char *profile, const char *const *changes) {
    zxc_quirks quirks = zxc_profile_named(profile)->quirks;
    for (const char *const *change = changes; change && *change; change++) {
        const zxc_quirks quirk = zxc_quirk_named(without_sign(*change))->quirks;
        quirks = **change == '-' ? quirks & ~quirk : quirks | quirk;
    }
    return quirks;
}

char *zxc_profile_text(const char *profile, const char *const *changes) {
    GString *text = g_string_new(profile);
    for (const char *const *change = changes; change && *change; change++)
        g_string_append_printf(text, " %c%s", **change == '-' ? '-' : '+', without_sign(*change));
    return g_string_free(text, false);
}

bool zxc_find_left_out(const zxc_settings *settings, const zxc_signal_table *table, const zxc_bits *optional,
                       zxc_bits *masks, GError **error) {
    const char *const *const lists[] = {settings->left_out, settings->taken};
    for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        for (const char *const *name = lists[i]; name && *name; name++) {
            const zxc_signal *signal = zxc_signal_named(table, *name);
            if (signal && (signal->mask & optional[signal->word])) {
                masks[signal->word] |= signal->mask;
            } else if (lists[i] == settings->left_out) {
                g_autofree char *names = zxc_name_signals(table, optional);
                return zxc_fail(error, "--leave-out does not take '%s'; it takes %s", *name, names);
            }
        }
    }
    return true;
}

bool zxc_check_required(const zxc_bench *bench, const zxc_signal_table *table, GError **error) {
    g_autoptr(zxc_verdict) terms = zxc_verdict_new("");
    if (!bench->settings->required || !*bench->settings->required)
        return true;
    bench->describe(bench, terms);
    g_auto(GStrv) left_out = g_strsplit_set(terms->left_out ? terms->left_out : "", " ,;()", -1);
    for (const char *const *name = bench->settings->required; *name; name++) {
        if (!zxc_signal_named(table, *name))
            return zxc_fail(error, "--require %s: there is no such pin", *name);
        if (g_strv_contains((const char *const *)left_out, *name))
            return zxc_fail(error,
                            "--require %s: it cannot be compared, because the device lacks it, it is left out, or the "
                            "level %s does not judge it",
                            *name, terms->level);
    }
    return true;
}

void zxc_add_to_fingerprint(zxc_verdict *verdict, const char *wiring) {
    g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, wiring, -1);
    zxc_set_text(&verdict->fingerprint, "%s-%.16s", verdict->fingerprint, digest);
}

void zxc_name_sides(bool against, bool has_device, const char *names[ZXC_SIDES]) {
    names[ZXC_EXPECTED] = against ? "old" : "model";
    names[ZXC_ACTUAL] = against ? "new" : has_device ? "rtl" : NULL;
}

void zxc_describe_designs(const zxc_bench *bench, zxc_verdict *verdict) {
    GString *builds = g_string_new("");
    for (zxc_side side = ZXC_EXPECTED; side < ZXC_SIDES; side++) {
        g_autofree char *build =
            bench->designs[side] ? g_path_get_basename(zxc_design_folder(bench->designs[side])) : NULL;
        g_autofree char *images = build ? zxc_design_digest_images(bench->designs[side]) : NULL;
        if (build)
            zxc_append_entry(builds, "-", build);
        if (build && *images)
            zxc_append_entry(builds, "-", images);
    }
    verdict->fingerprint = g_string_free(builds, false);
    if (bench->designs[ZXC_ACTUAL])
        verdict->device = g_strdup(zxc_design_request(bench->designs[ZXC_ACTUAL])->top);
    zxc_describe_versions(&bench->settings->rtl, bench->settings->own, bench->settings->against, verdict);
}

bool zxc_finish_wave(zxc_recorder *recorder, const zxc_trial *trial, zxc_verdict *verdict, GError **error) {
    if (!trial->wave.path)
        return true;
    if (!recorder || zxc_recorder_is_empty(recorder)) {
        g_clear_pointer(&recorder, zxc_recorder_discard);
        zxc_add_sorted(verdict->troubles, "no waveform was written: the run never reached the part that was asked for");
        return true;
    }
    g_autofree char *layout = zxc_layout_path(trial->wave.path), *word = zxc_shell_word(layout);
    zxc_add_line(verdict->notes, "the waveform opens with: gtkwave %s", word);
    return zxc_recorder_finish(recorder, error);
}

void zxc_note_agreement(zxc_finding *finding, const bool agrees[ZXC_SIDES]) {
    static const char *const words[2][2] = {
        {"agrees with neither version here", "agrees with the new version: this looks like a mended fault"},
        {"agrees with the old version: this looks like a new fault", "cannot tell the versions apart at its level"}};
    zxc_add_note(finding->notes, "model", "%s", words[agrees[ZXC_EXPECTED]][agrees[ZXC_ACTUAL]]);
}
