#include <zxcosim/watch.h>

#include <string.h>

#include "tb/cpu/trace/checker.h"
#include "tb/report/report.h"

enum { PICOSECOND_TIMESCALE = -12 };

struct zxc_watch {
    zxc_checker *checker; /* NULL once finished, or if it could not start */
    zxc_verdict *verdict;
    GString *report;
    char *folder;
    zxc_pins present;
    zxc_pins last;
    bool has_edge, is_finished;
};

static bool read_profile(const char *text, zxc_quirks *quirks, GError **error) {
    g_auto(GStrv) words = g_strsplit_set(text, " ,", -1);
    const zxc_quirk_set *profile = words[0] ? zxc_profile_named(words[0]) : NULL;
    if (!profile)
        return zxc_fail(error, "there is no profile '%s'", text);
    *quirks = profile->quirks;
    for (char **word = words + 1; *word; word++) {
        if (!**word)
            continue;
        const zxc_quirk_set *quirk = zxc_quirk_named(*word + (**word == '+' || **word == '-'));
        if (!quirk)
            return zxc_fail(error, "there is no quirk '%s'", *word);
        *quirks = **word == '-' ? *quirks & ~quirk->quirks : *quirks | quirk->quirks;
    }
    return true;
}

static bool read_level(const char *name, zxc_level *level, GError **error) {
    for (*level = ZXC_LEVEL_EDGE; *level <= ZXC_LEVEL_BUS; (*level)++)
        if (strcmp(name, zxc_level_name(*level)) == 0)
            return true;
    return zxc_fail(error, "there is no level '%s'; the choices are edge, tstate and bus", name);
}

static bool read_present(const char *left_out, zxc_pins *present, GError **error) {
    static const zxc_pins needed = ZXC_CLK | ZXC_A | ZXC_D_IN | ZXC_D_OUT | ZXC_M1_N | ZXC_STROBES;
    g_auto(GStrv) names = g_strsplit_set(left_out, " ,", -1);
    *present = ZXC_INPUTS | ZXC_OUTPUTS;
    for (char **name = names; *name; name++) {
        const zxc_signal *signal = zxc_cpu_signals;
        while (signal->name && strcmp(signal->name, *name) != 0)
            signal++;
        if (**name && (!signal->name || (signal->mask & needed)))
            return zxc_fail(error, "'%s' is not a pin that can be left out", *name);
        *present &= ~signal->mask;
    }
    if (!(*present & ZXC_NEXTREG_WE))
        *present &= ~ZXC_NEXTREG_NUM;
    return true;
}

zxc_watch *zxc_watch_new(const char *profile, const char *level, const char *left_out, const char *folder) {
    zxc_watch *watch = g_new(zxc_watch, 1);
    *watch = (zxc_watch){.verdict = zxc_verdict_new("check"),
                         .report = g_string_new(""),
                         .folder = folder && *folder ? g_strdup(folder) : NULL};
    zxc_check_setup setup = {.name = "rtl", .timescale = PICOSECOND_TIMESCALE, .folder = watch->folder};
    g_autoptr(GError) error = NULL;
    if (read_profile(profile ? profile : "", &setup.quirks, &error) &&
        read_level(level ? level : "", &setup.level, &error) &&
        read_present(left_out ? left_out : "", &setup.present, &error)) {
        watch->present = setup.present;
        watch->verdict->subject = g_strdup("the watched CPU");
        watch->verdict->profile = g_strdup(profile);
        watch->checker = zxc_checker_new(&setup, watch->verdict, &error);
    }
    if (error)
        g_ptr_array_add(watch->verdict->troubles, g_strdup(error->message));
    return watch;
}

bool zxc_watch_edge(zxc_watch *watch, zxc_pins pins, zxc_pins unknown, uint64_t picoseconds) {
    static const zxc_pins high_if_absent = ZXC_INPUTS_IDLE | ZXC_CONTROLS | ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE;
    if (!watch->checker || watch->verdict->troubles->len > 0)
        return false;
    if (watch->has_edge && !((pins ^ watch->last) & ZXC_CLK)) {
        g_ptr_array_add(watch->verdict->troubles, g_strdup("two edges in a row left the clock at the same level"));
        return false;
    }
    watch->has_edge = true;
    watch->last = pins;
    const zxc_sample sample = {.pins = (pins & watch->present) | (high_if_absent & ~watch->present),
                               .unknown = unknown & watch->present,
                               .time = picoseconds};
    return zxc_checker_push(watch->checker, &sample);
}

int zxc_watch_finish(zxc_watch *watch) {
    g_clear_pointer(&watch->checker, zxc_checker_finish);
    if (!watch->is_finished)
        zxc_verdict_format(watch->verdict, watch->report);
    watch->is_finished = true;
    return (int)zxc_verdict_status(watch->verdict);
}

const char *zxc_watch_report(const zxc_watch *watch) {
    return watch->report->str;
}

void zxc_watch_free(zxc_watch *watch) {
    if (!watch)
        return;
    zxc_watch_finish(watch);
    zxc_verdict_free(watch->verdict);
    g_string_free(watch->report, TRUE);
    g_free(watch->folder);
    g_free(watch);
}
