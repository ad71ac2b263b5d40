/* What each video scene is made from. A scene fills memories and palettes with noise, and then keeps turning a list
 * of knobs while the picture is drawn, so that one frame goes through many modes. */
#pragma once

#include "tb/suites/next/video_scenes.h"

typedef enum {
    KNOB_END,
    KNOB_FIXED,    /* a NextREG, set once */
    KNOB_RANDOM,   /* a NextREG, with random bits under the mask */
    KNOB_SWEPT,    /* the same, but bands count through every combination of all such bits */
    KNOB_INK_MASK, /* mostly one of the values that ULANext allows */
    KNOB_CLIP,     /* four writes that make a window; `mask` is its greatest X */
    KNOB_PIN_ROW,  /* a Y scroll that shows row 0 on every line; `bits` is the rows above the paper */
    /* The CPU turns these even where the copper turns the others. */
    KNOB_OUT,
    KNOB_NEXTREG,
    KNOB_IN,
    KNOB_POKE, /* random bytes at `target` plus an offset under the mask */
} zxc_knob_kind;

typedef struct {
    zxc_knob_kind kind;
    uint16_t target; /* register, port or address */
    uint8_t mask;    /* the bits that vary */
    uint8_t bits;    /* the others */
} zxc_knob;

typedef enum {
    STYLE_BANDS,   /* the copper turns every knob between lines */
    STYLE_BURSTS,  /* the copper turns a few at a time in mid-line */
    STYLE_CPU,     /* the CPU turns one at a time, at any tick */
    STYLE_RACE,    /* the CPU writes, at full speed, to what the beam is reading */
    STYLE_TIMINGS, /* a frame of each display timing */
    STYLE_FLASH,   /* long enough for FLASH to change */
} zxc_scene_style;

enum {
    WITH_BANK7 = 1 << 0,
    WITH_LAYER2 = 1 << 1,
    WITH_SPRITES = 1 << 2,
    WITH_CROWD = 1 << 3, /* more sprites than a line has time for */
    WITH_ANY_TIMING = 1 << 4,
    WITH_TRANSPARENCY = 1 << 5, /* in the palettes */
    WITH_ONE_PATTERN = 1 << 6,  /* for all sprites */
    WITH_ZERO_PATTERN = 1 << 7, /* pattern 0, which is transparent at power-on */
    WITH_PENTAGON = 1 << 8,     /* its timing, in which the border changes at any pixel */
};

enum { MAX_KNOB_LISTS = 7 };

typedef struct {
    const char *name;
    zxc_next_part part;
    zxc_scene_style style;
    unsigned with;
    const zxc_knob *knobs[MAX_KNOB_LISTS]; /* each ends with KNOB_END */
} zxc_scene_plan;

extern const zxc_scene_plan zxc_scene_plans[];
