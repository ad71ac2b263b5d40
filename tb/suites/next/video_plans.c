#include "tb/suites/next/video_plans.h"

#include <glib.h>

#include "model/next/video/registers.h"

enum { REG_DISPLAY = 0x69, DISPLAY_LAYER2 = 0x80 }; /* with the shadow screen and the Timex mode below it */

static const zxc_knob border[] = {{KNOB_OUT, 0xFE, 0x07, 0}, {0}};
static const zxc_knob no_ula[] = {{KNOB_FIXED, REG_ULA_CONTROL, 0, ULA_HIDDEN}, {0}};

static const zxc_knob ula[] = {
    {KNOB_SWEPT, REG_DISPLAY, 0x07, 0},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, PALETTE_SECOND_ULA | PALETTE_ULANEXT, 0},
    {KNOB_SWEPT, REG_ULA_CONTROL, ULA_PLUS | ULA_HALF_PIXEL, 0},
    {KNOB_INK_MASK, REG_ULANEXT_INK_MASK, 0, 0},
    {KNOB_RANDOM, REG_ULA_SCROLL_X, 0xFF, 0},
    {KNOB_RANDOM, REG_ULA_SCROLL_Y, 0xFF, 0},
    {KNOB_CLIP, REG_CLIP_ULA, 255, 0},
    {0},
};
static const zxc_knob ula_colours[] = {
    {KNOB_RANDOM, REG_PALETTE_CONTROL, PALETTE_ULANEXT, 0}, {KNOB_RANDOM, REG_ULA_CONTROL, ULA_PLUS, 0}, {0}};
static const zxc_knob ula_ports[] = {{KNOB_OUT, 0xFF, 0x3F, 0}, {KNOB_OUT, 0x7FFD, 0x08, 0x10}, {0}};
static const zxc_knob ula_race[] = {
    {KNOB_PIN_ROW, REG_ULA_SCROLL_Y, 0, 0},
    {KNOB_RANDOM, REG_ULA_SCROLL_X, 0xFF, 0},
    {KNOB_POKE, 0x4000, 31, 0},
    {KNOB_POKE, 0x5800, 31, 0},
    {0},
};

static const zxc_knob palettes[] = {
    {KNOB_RANDOM, REG_PALETTE_INDEX, 0x1F, 0},
    {KNOB_RANDOM, REG_PALETTE_INDEX, 0xFF, 0},
    {KNOB_RANDOM, REG_PALETTE_8_BITS, 0xFF, 0},
    {KNOB_RANDOM, REG_PALETTE_9_BITS, 0xFF, 0},
    {KNOB_RANDOM, REG_PALETTE_9_BITS, 0xFF, 0},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, 0xC2, 0},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, 0xFE, 0},
    {KNOB_OUT, 0xBF3B, 0x7F, 0},
    {KNOB_OUT, 0xFF3B, 0xFF, 0},
    {KNOB_IN, 0xFF3B, 0, 0},
    {0},
};

static const zxc_knob palette_race[] = {
    {KNOB_FIXED, REG_PALETTE_CONTROL, 0, PALETTE_HOLD_INDEX},
    {KNOB_FIXED, REG_PALETTE_INDEX, 0, 16}, /* the border's colour */
    {KNOB_NEXTREG, REG_PALETTE_8_BITS, 0xFF, 0},
    {KNOB_NEXTREG, REG_PALETTE_9_BITS, 0xFF, 0},
    {0},
};

static const zxc_knob ulaplus_race[] = {
    {KNOB_FIXED, REG_ULA_CONTROL, 0, ULA_PLUS},
    {KNOB_OUT, 0xBF3B, 0x01, 8}, /* the border's colour, and the next */
    {KNOB_OUT, 0xFF3B, 0xFF, 0},
    {KNOB_NEXTREG, REG_ULAPLUS_COLOUR, 0xFF, 0},
    {KNOB_IN, 0xFF3B, 0, 0},
    {0},
};

static const zxc_knob lores[] = {
    {KNOB_FIXED, REG_LAYERS, 0, LAYERS_LORES},
    {KNOB_SWEPT, REG_LORES_CONTROL, 0x3F, 0},
    {KNOB_RANDOM, REG_DISPLAY, 0x01, 0},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, PALETTE_SECOND_ULA | PALETTE_ULANEXT, 0},
    {KNOB_RANDOM, REG_ULA_CONTROL, ULA_PLUS, 0},
    {KNOB_RANDOM, REG_LORES_SCROLL_X, 0xFF, 0},
    {KNOB_RANDOM, REG_LORES_SCROLL_Y, 0xFF, 0},
    {KNOB_CLIP, REG_CLIP_ULA, 255, 0},
    {0},
};
static const zxc_knob lores_switch[] = {{KNOB_RANDOM, REG_LAYERS, LAYERS_LORES, 0}, {0}};
static const zxc_knob lores_race[] = {
    {KNOB_FIXED, REG_LAYERS, 0, LAYERS_LORES},
    {KNOB_PIN_ROW, REG_LORES_SCROLL_Y, 0, 0},
    {KNOB_POKE, 0x4000, 127, 0},
    {0},
};

static const zxc_knob layer2[] = {
    {KNOB_FIXED, REG_DISPLAY, 0, DISPLAY_LAYER2},
    {KNOB_SWEPT, REG_LAYER2_CONTROL, 0x3F, 0},
    {KNOB_RANDOM, REG_LAYER2_SCROLL_X, 0xFF, 0},
    {KNOB_RANDOM, REG_LAYER2_SCROLL_X_HIGH, 0x01, 0},
    {KNOB_RANDOM, REG_LAYER2_SCROLL_Y, 0xFF, 0},
    {KNOB_RANDOM, REG_LAYER2_BANK, 0x01, 8},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, PALETTE_SECOND_LAYER2, 0},
    {KNOB_CLIP, REG_CLIP_LAYER2, 255, 0},
    {0},
};
static const zxc_knob layer2_switch[] = {
    {KNOB_OUT, 0x123B, 0x02, 0},
    {KNOB_OUT, 0x123B, 0, 0x02},
    {KNOB_RANDOM, REG_LAYER2_BANK, 0x07, 0x68}, /* the end of the SRAM */
    {KNOB_RANDOM, REG_LAYER2_BANK, 0, 8},
    {0},
};
/* In the wide modes X counts in pairs of pixels, so only these windows end on the screen. */
static const zxc_knob layer2_window[] = {{KNOB_FIXED, REG_DISPLAY, 0, DISPLAY_LAYER2},
                                         {KNOB_SWEPT, REG_LAYER2_CONTROL, 0x30, 0},
                                         {KNOB_CLIP, REG_CLIP_LAYER2, 159, 0},
                                         {0}};
static const zxc_knob layer2_race[] = {
    {KNOB_FIXED, REG_DISPLAY, 0, DISPLAY_LAYER2}, {KNOB_FIXED, REG_LAYER2_BANK, 0, 0}, /* which the CPU sees at $C000 */
    {KNOB_PIN_ROW, REG_LAYER2_SCROLL_Y, 0, 0},    {KNOB_POKE, 0xC000, 255, 0},         {0},
};

static const zxc_knob tilemap[] = {
    {KNOB_SWEPT, REG_TILEMAP_CONTROL, 0x7A, TILEMAP_VISIBLE},
    {KNOB_RANDOM, REG_TILEMAP_ATTRIBUTE, 0xFF, 0},
    {KNOB_RANDOM, REG_TILEMAP_BASE, 0xBF, 0},
    {KNOB_RANDOM, REG_TILES_BASE, 0xBF, 0},
    {KNOB_RANDOM, REG_TILEMAP_SCROLL_X, 0xFF, 0},
    {KNOB_RANDOM, REG_TILEMAP_SCROLL_X_HIGH, 0x03, 0},
    {KNOB_RANDOM, REG_TILEMAP_SCROLL_Y, 0xFF, 0},
    {KNOB_RANDOM, REG_TILEMAP_TRANSPARENT, 0x0F, 0},
    {KNOB_CLIP, REG_CLIP_TILEMAP, 159, 0},
    {0},
};
static const zxc_knob tilemap_race[] = {
    {KNOB_FIXED, REG_TILEMAP_CONTROL, 0, TILEMAP_VISIBLE},
    {KNOB_PIN_ROW, REG_TILEMAP_SCROLL_Y, 0, 32},
    {KNOB_RANDOM, REG_TILEMAP_SCROLL_X, 0xFF, 0},
    {KNOB_POKE, 0x6C00, 63, 0},
    {0},
};

static const zxc_knob tilemap_attribute_race[] = {
    {KNOB_RANDOM, REG_TILEMAP_CONTROL, TILEMAP_80_COLUMNS, TILEMAP_VISIBLE | TILEMAP_NO_ATTRIBUTES},
    {KNOB_RANDOM, REG_TILEMAP_SCROLL_X, 0xFF, 0},
    {KNOB_NEXTREG, REG_TILEMAP_ATTRIBUTE, 0xFF, 0},
    {0},
};

static const zxc_knob sprites[] = {
    {KNOB_SWEPT, REG_LAYERS, LAYERS_SPRITE_0_ON_TOP | LAYERS_CLIP_OVER_BORDER | LAYERS_OVER_BORDER, LAYERS_SPRITES},
    {KNOB_RANDOM, REG_SPRITE_TRANSPARENT, 0x1C, 0xE3},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, PALETTE_SECOND_SPRITES, 0},
    {KNOB_CLIP, REG_CLIP_SPRITES, 255, 0},
    {KNOB_IN, 0x303B, 0, 0},
    {0},
};
static const zxc_knob sprite_window[] = {
    {KNOB_SWEPT, REG_LAYERS, LAYERS_OVER_BORDER, LAYERS_CLIP_OVER_BORDER | LAYERS_SPRITES},
    {KNOB_CLIP, REG_CLIP_SPRITES, 159, 0},
    {0}};
static const zxc_knob sprite_loading[] = {
    {KNOB_RANDOM, REG_PERIPHERAL_4, PERIPHERAL_4_TIE_SPRITE_NUMBERS, 0},
    {KNOB_RANDOM, REG_SPRITE_NUMBER, 0xFF, 0},
    {KNOB_RANDOM, REG_SPRITE_ATTRIBUTE, 0xFF, 0},
    {KNOB_RANDOM, REG_SPRITE_ATTRIBUTE_AND_STEP + 1, 0xFF, 0},
    {KNOB_RANDOM, REG_SPRITE_ATTRIBUTE + 2, 0xFE, 0},
    {KNOB_RANDOM, REG_SPRITE_ATTRIBUTE_AND_STEP + 3, 0x7F, SPRITE_VISIBLE},
    {KNOB_RANDOM, REG_SPRITE_ATTRIBUTE + 4, 0xFE, 0},
    {KNOB_OUT, 0x303B, 0xFF, 0},
    {KNOB_OUT, 0x57, 0xFE, 0},
    {KNOB_OUT, 0x57, 0x7E, 0x80},
    {KNOB_OUT, 0x5B, 0xFF, 0},
    {0},
};
static const zxc_knob sprite_crowd[] = {
    {KNOB_RANDOM, REG_LAYERS, LAYERS_SPRITE_0_ON_TOP, LAYERS_OVER_BORDER | LAYERS_SPRITES},
    {KNOB_IN, 0x303B, 0, 0},
    {0},
};

static const zxc_knob sprite_race[] = {
    {KNOB_FIXED, REG_LAYERS, 0, LAYERS_OVER_BORDER | LAYERS_SPRITES},
    {KNOB_FIXED, REG_SPRITE_NUMBER, 0, 100},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 2, 0, 0},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 3, 0, SPRITE_VISIBLE | SPRITE_HAS_FIFTH_BYTE},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 4, 0, 0x06}, /* 128 lines tall */
    {KNOB_NEXTREG, REG_SPRITE_ATTRIBUTE, 0xFF, 0},
    {KNOB_NEXTREG, REG_SPRITE_ATTRIBUTE + 1, 0x7F, 0},
    {KNOB_NEXTREG, REG_SPRITE_TRANSPARENT, 0x1C, 0xE3},
    {KNOB_NEXTREG, REG_LAYERS, LAYERS_SPRITE_0_ON_TOP, LAYERS_OVER_BORDER | LAYERS_SPRITES},
    {KNOB_IN, 0x303B, 0, 0},
    {0},
};
static const zxc_knob sprite_port_race[] = {
    {KNOB_FIXED, REG_LAYERS, 0, LAYERS_OVER_BORDER | LAYERS_SPRITES},
    {KNOB_OUT, 0x303B, 0x80, 0x40},
    {KNOB_OUT, 0x5B, 0xFF, 0},
    {KNOB_OUT, 0x5B, 0xFF, 0},
    {KNOB_OUT, 0x57, 0x7E, 0x80},
    {0},
};

static const zxc_knob mixer[] = {
    {KNOB_FIXED, REG_DISPLAY, 0, DISPLAY_LAYER2},
    {KNOB_FIXED, REG_LAYER2_CONTROL, 0, 0x10},
    {KNOB_FIXED, REG_CLIP_LAYER2, 0, 4},
    {KNOB_FIXED, REG_CLIP_LAYER2, 0, 150},
    {KNOB_FIXED, REG_CLIP_LAYER2, 0, 0},
    {KNOB_FIXED, REG_CLIP_LAYER2, 0, 255},
    {KNOB_SWEPT, REG_LAYERS, 0x1C, LAYERS_OVER_BORDER | LAYERS_SPRITES},
    {KNOB_SWEPT, REG_ULA_CONTROL, 0xE1, 0},
    {KNOB_RANDOM, REG_TILEMAP_CONTROL, 0x0B, TILEMAP_VISIBLE},
    {KNOB_RANDOM, REG_FALLBACK_COLOUR, 0xFF, 0},
    {0},
};
static const zxc_knob mixer_switches[] = {
    {KNOB_RANDOM, REG_TRANSPARENT_COLOUR, 0x01, 0xE2},
    {KNOB_RANDOM, REG_LAYERS, 0xFF, 0},
    {KNOB_RANDOM, REG_LAYERS, 0x87, 0x18},
    {KNOB_RANDOM, REG_TILEMAP_CONTROL, 0x8B, 0},
    {KNOB_RANDOM, REG_PALETTE_CONTROL, 0x0F, 0},
    {KNOB_RANDOM, REG_DISPLAY, 0x7F, DISPLAY_LAYER2},
    {0},
};

/* Layer 2, a sprite and the tilemap side by side, each in its colour 16. */
static const zxc_knob three_layers[] = {
    {KNOB_FIXED, REG_DISPLAY, 0, DISPLAY_LAYER2},
    {KNOB_FIXED, REG_LAYER2_CONTROL, 0, 1},
    {KNOB_FIXED, REG_LAYERS, 0, LAYERS_SPRITES},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 1, 0, 64},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 2, 0, 0x10},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 3, 0, SPRITE_VISIBLE | SPRITE_HAS_FIFTH_BYTE},
    {KNOB_FIXED, REG_SPRITE_ATTRIBUTE + 4, 0, 0x1E},
    {KNOB_FIXED, REG_TILEMAP_CONTROL, 0, TILEMAP_VISIBLE | TILEMAP_NO_ATTRIBUTES | TILEMAP_TEXT},
    {KNOB_FIXED, REG_TILEMAP_ATTRIBUTE, 0, 0x10},
    {KNOB_NEXTREG, REG_PALETTE_CONTROL, 0x30, PALETTE_HOLD_INDEX},
    {0},
};

enum { WITH_ALL = WITH_BANK7 | WITH_LAYER2 | WITH_SPRITES | WITH_TRANSPARENCY };

const zxc_scene_plan zxc_scene_plans[] = {
    {"ula-modes", ZXC_NEXT_PART_ULA, STYLE_BANDS, WITH_BANK7, {ula, border}},
    {"ula-mid-line", ZXC_NEXT_PART_ULA, STYLE_CPU, WITH_BANK7, {ula, ula_ports, border}},
    {"ula-race", ZXC_NEXT_PART_ULA, STYLE_RACE, 0, {ula_race}},
    {"ula-pentagon", ZXC_NEXT_PART_ULA, STYLE_CPU, WITH_PENTAGON, {ula_ports, border}},
    {"ula-flash", ZXC_NEXT_PART_ULA, STYLE_FLASH, 0, {0}},
    {"ula-flash-modes", ZXC_NEXT_PART_ULA, STYLE_FLASH, 0, {ula_colours}},
    {"sync-timings", ZXC_NEXT_PART_SYNC, STYLE_TIMINGS, 0, {border}},
    {"palette-mid-line", ZXC_NEXT_PART_PALETTE, STYLE_CPU, 0, {palettes, border}},
    {"palette-race", ZXC_NEXT_PART_PALETTE, STYLE_RACE, 0, {palette_race}},
    {"palette-ulaplus-race", ZXC_NEXT_PART_PALETTE, STYLE_RACE, 0, {ulaplus_race}},
    {"lores-modes", ZXC_NEXT_PART_LORES, STYLE_BANDS, 0, {lores}},
    {"lores-mid-line", ZXC_NEXT_PART_LORES, STYLE_CPU, 0, {lores, lores_switch}},
    {"lores-race", ZXC_NEXT_PART_LORES, STYLE_RACE, 0, {lores_race}},
    {"layer2-modes", ZXC_NEXT_PART_LAYER2, STYLE_BANDS, WITH_LAYER2, {no_ula, layer2}},
    {"layer2-window", ZXC_NEXT_PART_LAYER2, STYLE_BANDS, WITH_LAYER2, {no_ula, layer2_window}},
    {"layer2-mid-line", ZXC_NEXT_PART_LAYER2, STYLE_CPU, WITH_LAYER2, {no_ula, layer2, layer2_switch}},
    {"layer2-race", ZXC_NEXT_PART_LAYER2, STYLE_RACE, 0, {no_ula, layer2_race}},
    {"tilemap-modes", ZXC_NEXT_PART_TILEMAP, STYLE_BANDS, WITH_BANK7, {no_ula, tilemap}},
    {"tilemap-mid-line", ZXC_NEXT_PART_TILEMAP, STYLE_CPU, WITH_BANK7, {no_ula, tilemap}},
    {"tilemap-race", ZXC_NEXT_PART_TILEMAP, STYLE_RACE, 0, {no_ula, tilemap_race}},
    {"tilemap-attribute-race", ZXC_NEXT_PART_TILEMAP, STYLE_RACE, 0, {no_ula, tilemap_attribute_race}},
    {"sprites-modes", ZXC_NEXT_PART_SPRITES, STYLE_BANDS, WITH_SPRITES, {no_ula, sprites}},
    {"sprites-window", ZXC_NEXT_PART_SPRITES, STYLE_BANDS, WITH_SPRITES, {no_ula, sprite_window}},
    {"sprites-mid-line", ZXC_NEXT_PART_SPRITES, STYLE_CPU, WITH_SPRITES, {no_ula, sprites, sprite_loading}},
    {"sprites-crowd", ZXC_NEXT_PART_SPRITES, STYLE_CPU, WITH_SPRITES | WITH_CROWD, {no_ula, sprite_crowd}},
    {"sprites-race", ZXC_NEXT_PART_SPRITES, STYLE_RACE, WITH_SPRITES, {no_ula, sprite_race}},
    {"sprites-port-race",
     ZXC_NEXT_PART_SPRITES,
     STYLE_RACE,
     WITH_SPRITES | WITH_ONE_PATTERN,
     {no_ula, sprite_port_race}},
    {"mixer-orders", ZXC_NEXT_PART_MIXER, STYLE_BANDS, WITH_ALL, {mixer, border}},
    {"mixer-mid-line", ZXC_NEXT_PART_MIXER, STYLE_CPU, WITH_ALL, {mixer, mixer_switches, border}},
    {"mixer-palette-race", ZXC_NEXT_PART_MIXER, STYLE_RACE, WITH_ZERO_PATTERN, {three_layers, palette_race}},
    {"mixer-copper", ZXC_NEXT_PART_MIXER, STYLE_BURSTS, WITH_ALL, {mixer, mixer_switches, ula, layer2, tilemap}},
    {"mixer-everything",
     ZXC_NEXT_PART_MIXER,
     STYLE_CPU,
     WITH_ALL | WITH_ANY_TIMING,
     {mixer, mixer_switches, ula, lores, layer2, tilemap, sprites}},
};

size_t zxc_video_scene_count(void) {
    return G_N_ELEMENTS(zxc_scene_plans);
}
