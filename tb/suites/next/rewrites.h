/* Ways to change a test's source so that more of its lines can be removed. A line often stays only because it lets
 * time pass until a random event comes, or because it holds part of a table. */
#pragma once

#include <stdbool.h>

typedef enum {
    ZXC_HOLD_EVENTS,   /* keys, switches and lines that come and go are held from the start */
    ZXC_HURRY_EVENTS,  /* they come and go more often */
    ZXC_REPEAT_CODE,   /* the whole program runs many times */
    ZXC_ENDLESS_SCENE, /* a scene's loop runs until a stop event */
    ZXC_BRIEF_NOISE,   /* a scene's table of noise becomes one line */
    ZXC_BRIEF_COLOURS, /* and its table of colours */
} zxc_rewrite;

/* NULL if it would change nothing. The caller frees it. */
char *zxc_rewritten(const char *source, zxc_rewrite rewrite);

/* Whether the source has been through ZXC_ENDLESS_SCENE, and so ends whatever is removed. */
bool zxc_has_stop_event(const char *source);
