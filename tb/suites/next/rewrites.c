#include "tb/suites/next/rewrites.h"

#include <glib.h>
#include <string.h>

#define RANDOM_EVENT "^(;! (?:key|joystick|line) .*) about every \\d+ for [0-9.]+"
#define TABLE(label) "^" label ":\n(?:    db .*\n)+"
#define STOP_EVENT ";! stop at 1300000"

static const struct {
    const char *pattern, *replacement;
} rewrites[] = {
    [ZXC_HOLD_EVENTS] = {RANDOM_EVENT ".*", "\\1 at 0"},
    [ZXC_HURRY_EVENTS] = {RANDOM_EVENT, "\\1 about every 24 for 1..24"},
    [ZXC_REPEAT_CODE] = {"^finish:", "    ld hl,$+9 : dec (hl) : jp nz,$8000 : jr $+3 : db 32 ; 32 times over\n\\0"},
    [ZXC_ENDLESS_SCENE] = {"^    jp nz,(again\\d*)$(?![\\s\\S]*^again)", "    jp \\1\n" STOP_EVENT},
    [ZXC_BRIEF_NOISE] = {TABLE("noise"), "noise: dup 1021 : db (($-noise)*($-noise)/7+$-noise)&255 : edup\n"},
    [ZXC_BRIEF_COLOURS] = {TABLE("colours"),
                           "colours: dup 1030 : db (($-colours)*($-colours)/11+($-colours)*37)&255 : edup\n"},
};

char *zxc_rewritten(const char *source, zxc_rewrite rewrite) {
    g_autoptr(GRegex) regex = g_regex_new(rewrites[rewrite].pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autofree char *changed = g_regex_replace(regex, source, -1, 0, rewrites[rewrite].replacement, 0, NULL);
    return changed && strcmp(changed, source) != 0 ? g_steal_pointer(&changed) : NULL;
}

bool zxc_has_stop_event(const char *source) {
    return strstr(source, STOP_EVENT);
}
