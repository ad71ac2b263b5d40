/* What the video units call of each other. */
#pragma once

#include "model/inlining.h"
#include "model/next/video/registers.h"
#include "model/next/video/video.h"

/* RRRGGGBB to RRRGGGBBB: the lowest blue bit is the OR of the other two. */
static inline uint16_t widen_colour(uint8_t colour) {
    return (uint16_t)(colour << 1 | ((colour & 3) != 0));
}

enum {
    PAPER_WIDTH = 256,
    PAPER_HEIGHT = 192,
    /* Sprites, the tilemap and the wide modes of Layer 2 reach this far into the border. */
    MARGIN = 32,
    WIDE_WIDTH = PAPER_WIDTH + 2 * MARGIN,
    WIDE_HEIGHT = PAPER_HEIGHT + 2 * MARGIN,
};

enum { BANK_SIZE = 0x4000, SECOND_SCREEN = 0x2000 };
/* Port $FF. */
enum { TIMEX_SECOND_SCREEN = 1, TIMEX_HI_COLOUR = 2, TIMEX_HI_RES = 4, TIMEX_INK_SHIFT = 3 };

/* zxc_dot.flags */
enum {
    DOT_PRESENT = 0x01,
    DOT_BORDER = 0x02,    /* ULA */
    DOT_FALLBACK = 0x04,  /* ULA: takes the fallback colour instead of a palette entry */
    DOT_BELOW_ULA = 0x10, /* tilemap */
    DOT_TEXT = 0x20,      /* tilemap */
};

static inline bool on_paper(int x, int y) {
    return (unsigned)x < PAPER_WIDTH && (unsigned)y < PAPER_HEIGHT;
}

static inline bool in_window(const zxc_clip_window *window, int x, int y) {
    return x >= window->edge[EDGE_LEFT] && x <= window->edge[EDGE_RIGHT] && y >= window->edge[EDGE_TOP] &&
           y <= window->edge[EDGE_BOTTOM];
}

/* For layers 320 pixels wide, whose left and right edges count pairs of pixels. */
static inline bool in_wide_window(const zxc_clip_window *window, int x, int y) {
    return x >= 0 && x < WIDE_WIDTH && in_window(window, x / 2, y);
}

/* A position plus a scroll that is beyond its documented range may still lie outside the picture. */
static inline unsigned wrap_once(unsigned position, unsigned size) {
    return position < size ? position : position - size;
}

/* Adds a palette offset, which counts in sixteens. */
static inline uint8_t offset_index(unsigned index, unsigned offset) {
    return (uint8_t)(index + (offset << 4));
}

/* The half pixel that entered the pipeline `age` clocks of 14 MHz ago. */
static inline zxc_pipeline_pixel *pipeline_stage(zxc_video *video, unsigned age) {
    return &video->pipeline[(video->newest - age) % ZXC_PIPELINE_STAGES];
}

/* The tick at which the sprite engine starts a line. */
static inline bool sprite_line_starts(const zxc_video *video, unsigned phase) {
    return phase == 3 && video->beam.x == -MARGIN - 1;
}

/* video.c has the timetable of these. */
void zxc_ula_clip(zxc_video *video, const zxc_video_inputs *in);
void zxc_ula_fetch(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories);
void zxc_ula_clock(zxc_video *video, const zxc_video_inputs *in);
void zxc_ula_shift(zxc_video *video, const zxc_video_inputs *in);
zxc_dot zxc_ula_dot(const zxc_video *video);
void zxc_lores_address(zxc_video *video, const zxc_video_inputs *in);
void zxc_lores_choose_palette(zxc_video *video);
zxc_dot zxc_lores_dot(const zxc_video *video, const zxc_video_memories *memories);
void zxc_layer2_clock(zxc_video *video, const zxc_video_inputs *in, int next_x);
void zxc_tilemap_fetch(zxc_video *video, const zxc_video_memories *memories);
void zxc_tilemap_plan(zxc_video *video);
void zxc_tilemap_clock(zxc_video *video);
zxc_dot zxc_tilemap_dot(const zxc_video *video, unsigned half);
void zxc_tilemap_apply_transparency(const zxc_video *video, zxc_dot *dot);
void zxc_tilemap_when_off(const zxc_video *video, zxc_mixer_inputs *pixel);
void zxc_layer2_fetch(zxc_video *video, const zxc_video_memories *memories);
void zxc_sprites_reset(zxc_sprite_engine *engine);
void zxc_sprites_clock(zxc_video *video, const zxc_video_inputs *in);
void zxc_sprites_tick(zxc_video *video, const zxc_video_inputs *in);
void zxc_mix(const zxc_palettes *palettes, const zxc_mixer_inputs *pixel, zxc_video_output *out);

void zxc_video_reset_registers(zxc_video *video);
/* After a change of `regs`. */
void zxc_video_gather_settings(zxc_video *video);

void zxc_palette_write_8_bits(zxc_video *video, uint8_t value);
void zxc_palette_write_9_bits(zxc_video *video, uint8_t value);
uint16_t zxc_palette_edited_colour(const zxc_video *video);
void zxc_ulaplus_select(zxc_video *video, uint8_t value);
void zxc_ulaplus_write_colour(zxc_video *video, uint8_t value);
void zxc_ulaplus_write_mode(zxc_video *video, uint8_t value);
uint8_t zxc_ulaplus_read(const zxc_video *video);

void zxc_sprite_select_by_port(zxc_video *video, uint8_t value);
void zxc_sprite_select_by_register(zxc_video *video, uint8_t value);
void zxc_sprite_write_by_port(zxc_video *video, uint8_t value);
void zxc_sprite_write_by_register(zxc_video *video, unsigned attribute, uint8_t value, bool step);
void zxc_sprite_write_pattern(zxc_video *video, uint8_t value);
/* Before and after the engine's work. */
void zxc_sprite_memory_begin_tick(zxc_sprite_memory *memory);
void zxc_sprite_memory_end_tick(zxc_sprite_memory *memory);
