/* The timetable of the video units.
 *
 * A half pixel enters the pipeline 16 ticks of 28 MHz before it reaches the pins, and most NextREGs act on it then.
 * Those that steer a fetch act sooner. docs/video.md lists the moments, which were measured on the Next's own core.
 */
#include "model/next/video/units.h"

#include <string.h>

void zxc_video_power_on(zxc_video *video) {
    enum { FIRST_PATTERN_BYTE = 0xE3 };
    *video = (zxc_video){0};
    memset(video->sprite_memory.pattern, FIRST_PATTERN_BYTE, sizeof video->sprite_memory.pattern);
    zxc_video_reset(video);
}

void zxc_video_reset(zxc_video *video) {
    zxc_video_reset_registers(video);
    zxc_sprites_reset(&video->sprites);
    /* The tilemap loses the two half pixels that it has not yet handed on. */
    pipeline_stage(video, 0)->in.tile.flags = pipeline_stage(video, 1)->in.tile.flags = 0;
}

static void start_beam_line(zxc_beam *beam) {
    zxc_video_output *pins = &beam->pins;
    beam->frame = *zxc_video_geometry_of(beam->timing, beam->hz60);
    pins->line = beam->vc;
    pins->timing = beam->timing;
    pins->hz60 = beam->hz60;
    pins->vsync_n = beam->vc < beam->frame.vsync_first || beam->vc > beam->frame.vsync_last;
}

/* The beam follows the raster counters by one clock. */
static void move_beam(zxc_video *video, const zxc_video_inputs *in) {
    enum { WIDE_LEAD = 48, LINES_EARLY = 2, ROWS = 512, TIMING_CHANGES_BY = 1, HDMI_COLUMNS = 360 };
    zxc_beam *beam = &video->beam;
    const zxc_video_geometry *frame = &beam->frame;
    zxc_video_output *pins = &beam->pins;
    if (beam->hc <= TIMING_CHANGES_BY)
        start_beam_line(beam);
    if (beam->hc <= frame->hblank_last + 1) {
        pins->hsync_n = beam->hc < frame->hsync_first || beam->hc > frame->hsync_last;
        pins->csync_n = pins->hsync_n && pins->vsync_n;
        pins->blank_n = beam->hc > frame->hblank_last && beam->vc > frame->vblank_last;
    }
    if (beam->hc == frame->hdmi_left)
        pins->hdmi_pixel = beam->vc >= frame->hdmi_top && beam->vc <= frame->hdmi_bottom;
    else if (beam->hc == frame->hdmi_left + HDMI_COLUMNS)
        pins->hdmi_pixel = false;
    beam->column = (uint16_t)(2 * beam->hc);
    beam->x = (int16_t)(beam->hc - frame->paper_left);
    if (beam->x == -WIDE_LEAD) {
        /* The count is set in time to draw the first row's sprites. Until then it runs from power-on. */
        bool restart = beam->vc == frame->paper_top - MARGIN - LINES_EARLY;
        beam->wide_row = restart ? ROWS - LINES_EARLY : (beam->wide_row + 1U) % ROWS;
    }
    beam->hc = in->hc;
    beam->vc = in->vc;
    beam->timing = in->timing;
    beam->hz60 = in->hz60;
}

static inline void start_pixel(zxc_video *video, const zxc_video_inputs *in, zxc_pipeline_pixel *pixel, unsigned half) {
    video->out = pixel->out;
    pixel->out = video->beam.pins;
    pixel->out.column = (uint16_t)(video->beam.column + half);
    pixel->out.enabled = (uint8_t)(video->settings.enabled | in->layer2_visible << ZXC_LAYER_LAYER2);
    if (!video->beam.pins.blank_n)
        return;
    pixel->in.settings = video->settings;
    pixel->in.layer2 = video->layer2.dots[half];
    pixel->in.sprite = video->sprites.dot;
    pixel->in.tile = zxc_tilemap_dot(video, half);
}

/* Most half pixels equal the one before, and need not be mixed again. */
static inline void mix_pixel(zxc_palettes *palettes, zxc_pipeline_pixel *pixel, const zxc_pipeline_pixel *last) {
    if (!palettes->unsettled && last->out.blank_n && memcmp(&pixel->in, &last->in, sizeof pixel->in) == 0) {
        memcpy(pixel->out.planes, last->out.planes, sizeof pixel->out.planes);
        pixel->out.rgb = last->out.rgb;
        pixel->out.layer = last->out.layer;
        pixel->out.entry = last->out.entry;
        return;
    }
    zxc_mix(palettes, &pixel->in, &pixel->out);
    palettes->unsettled = (uint8_t)(palettes->unsettled - (palettes->unsettled != 0));
}

static inline void clock_14_mhz(zxc_video *video, const zxc_video_inputs *in, unsigned half) {
    enum { ULA_AGE = 1, TILEMAP_OFF_AGE = 2, MIXER_AGE = 3 };
    video->newest++;
    zxc_pipeline_pixel *newest = pipeline_stage(video, 0), *at_ula = pipeline_stage(video, ULA_AGE);
    zxc_pipeline_pixel *at_tilemap = pipeline_stage(video, TILEMAP_OFF_AGE),
                       *at_mixer = pipeline_stage(video, MIXER_AGE);
    const zxc_pipeline_pixel *mixed = pipeline_stage(video, MIXER_AGE + 1);
    start_pixel(video, in, newest, half);
    if (half)
        newest->in.settings.order = at_ula->in.settings.order;
    zxc_ula_shift(video, in);
    if (at_ula->out.blank_n) {
        at_ula->in.ula = zxc_ula_dot(video);
        zxc_tilemap_apply_transparency(video, &at_ula->in.tile);
    }
    zxc_tilemap_when_off(video, &at_tilemap->in);
    if (at_mixer->out.blank_n)
        mix_pixel(&video->palettes, at_mixer, mixed);
}

/* What each tick does after the work of its phase. */
static inline void end_tick(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories,
                            unsigned phase) {
    bool ula_reads = phase == 1 && in->ula_column % 2; /* in the border too */
    if (video->tilemap.left && !ula_reads)
        zxc_tilemap_fetch(video, memories);
    if (phase == 1)
        zxc_tilemap_plan(video);
    if (!video->sprites.asleep || sprite_line_starts(video, phase))
        zxc_sprites_tick(video, in);
    video->palettes.overwritten.lately = false;
}

ZXC_FLATTEN void zxc_video_phase_0(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories) {
    move_beam(video, in);
    zxc_layer2_clock(video, in, video->beam.x + 1);
    zxc_lores_address(video, in);
    zxc_tilemap_clock(video);
    zxc_sprites_clock(video, in);
    clock_14_mhz(video, in, 0);
    zxc_ula_clip(video, in);
    end_tick(video, in, memories, 0);
}

ZXC_FLATTEN void zxc_video_phase_1(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories) {
    zxc_ula_fetch(video, in, memories);
    end_tick(video, in, memories, 1);
}

ZXC_FLATTEN void zxc_video_phase_2(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories) {
    zxc_ula_clock(video, in);
    zxc_lores_choose_palette(video);
    clock_14_mhz(video, in, 1);
    end_tick(video, in, memories, 2);
}

ZXC_FLATTEN void zxc_video_phase_3(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories) {
    zxc_layer2_fetch(video, memories);
    pipeline_stage(video, 0)->in.lores = pipeline_stage(video, 1)->in.lores = zxc_lores_dot(video, memories);
    end_tick(video, in, memories, 3);
}

const zxc_video_geometry *zxc_video_geometry_of(unsigned timing, bool hz60) {
    static const zxc_video_geometry zx48[2] = {
        {448, 312, 128, 64, 16, 47, 95, 1, 4, 7, 80, 16, 303},
        {448, 264, 128, 40, 16, 47, 95, 1, 4, 7, 80, 16, 255},
    };
    static const zxc_video_geometry zx128[2] = {
        {456, 311, 136, 64, 16, 47, 95, 1, 4, 7, 88, 16, 303},
        {456, 264, 136, 40, 16, 47, 95, 1, 4, 7, 88, 16, 255},
    };
    static const zxc_video_geometry pentagon = {448, 320, 128, 80, 16, 47, 63, 1, 14, 15, 76, 24, 311};

    if (timing >= ZXC_VIDEO_TIMING_PENTAGON)
        return &pentagon;
    return timing >= ZXC_VIDEO_TIMING_128K ? &zx128[hz60] : &zx48[hz60];
}

const char *zxc_video_layer_name(zxc_video_layer layer) {
    static const char *const names[ZXC_LAYER_COUNT] = {
        [ZXC_LAYER_BLANK] = "blanking",  [ZXC_LAYER_BORDER] = "border",
        [ZXC_LAYER_ULA] = "ULA",         [ZXC_LAYER_LORES] = "LoRes",
        [ZXC_LAYER_LAYER2] = "Layer 2",  [ZXC_LAYER_TILEMAP] = "tilemap",
        [ZXC_LAYER_SPRITES] = "sprites", [ZXC_LAYER_STENCIL] = "stencil",
        [ZXC_LAYER_BLEND] = "blend",     [ZXC_LAYER_FALLBACK] = "fallback colour",
    };
    return names[layer];
}
