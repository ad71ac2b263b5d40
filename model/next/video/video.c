/* The timetable of the video units.
 *
 * A half pixel enters the pipeline 16 ticks of 28 MHz before it reaches the pins, and most NextREGs act on it then.
 * Those that steer a fetch act sooner. docs/video.md lists the moments, which were measured on the Next's own core.
 */
#include "model/next/video/units.h"

void zxc_video_power_on(zxc_video *video) {
    *video = (zxc_video){0};
    zxc_video_reset(video);
}

void zxc_video_reset(zxc_video *video) {
    zxc_video_reset_registers(video);
}

static uint8_t enabled_layers(const zxc_pipeline_pixel *pixel, bool layer2_visible) {
    unsigned layers = layer2_visible ? 1U << ZXC_LAYER_LAYER2 : 0;
    if (!(pixel->ula_control & ULA_HIDDEN))
        layers |= 1U << (pixel->layers & LAYERS_LORES ? ZXC_LAYER_LORES : ZXC_LAYER_ULA);
    layers |= pixel->tilemap_control & TILEMAP_VISIBLE ? 1U << ZXC_LAYER_TILEMAP : 0;
    layers |= pixel->layers & LAYERS_SPRITES ? 1U << ZXC_LAYER_SPRITES : 0;
    return (uint8_t)layers;
}

/* The beam follows the raster counters by one clock. */
static void move_beam(zxc_video *video, const zxc_video_inputs *in) {
    enum { WIDE_LEAD = 48, LINES_EARLY = 2, ROWS = 512 };
    zxc_beam *beam = &video->beam;
    const zxc_video_geometry *frame = zxc_video_geometry_of(beam->timing, beam->hz60);
    zxc_video_output *pins = &beam->pins;
    pins->column = (uint16_t)(2 * beam->hc);
    pins->line = beam->vc;
    pins->timing = beam->timing;
    pins->hz60 = beam->hz60;
    pins->hsync_n = beam->hc < frame->hsync_first || beam->hc > frame->hsync_last;
    pins->vsync_n = beam->vc < frame->vsync_first || beam->vc > frame->vsync_last;
    pins->csync_n = pins->hsync_n && pins->vsync_n;
    pins->blank_n = beam->hc > frame->hblank_last && beam->vc > frame->vblank_last;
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

static void start_pixel(zxc_video *video, const zxc_video_inputs *in, unsigned half) {
    const uint8_t *regs = video->regs;
    zxc_pipeline_pixel *pixel = pipeline_stage(video, 0);
    pixel->out = video->beam.pins;
    pixel->out.column = (uint16_t)(pixel->out.column + half);
    pixel->layers = regs[REG_LAYERS];
    pixel->order = half ? pipeline_stage(video, 1)->order : regs[REG_LAYERS] >> LAYERS_ORDER_SHIFT & 7;
    pixel->ula_control = regs[REG_ULA_CONTROL];
    pixel->tilemap_control = regs[REG_TILEMAP_CONTROL];
    pixel->palette_control = regs[REG_PALETTE_CONTROL];
    pixel->transparent = regs[REG_TRANSPARENT_COLOUR];
    pixel->fallback = regs[REG_FALLBACK_COLOUR];
    pixel->layer2 = video->layer2.dots[half];
    pixel->sprite = video->sprites.dot;
    pixel->tile = zxc_tilemap_dot(video, half);
    pixel->out.enabled = enabled_layers(pixel, in->layer2_visible);
}

static void clock_14_mhz(zxc_video *video, const zxc_video_inputs *in, unsigned half) {
    enum { ULA_AGE = 1, TILEMAP_OFF_AGE = 2, MIXER_AGE = 3 };
    video->newest++;
    video->out = pipeline_stage(video, ZXC_PIPELINE_STAGES)->out;
    start_pixel(video, in, half);
    pipeline_stage(video, ULA_AGE)->ula = zxc_ula_dot(video, in);
    zxc_tilemap_apply_transparency(video, &pipeline_stage(video, ULA_AGE)->tile);
    zxc_tilemap_when_off(video, pipeline_stage(video, TILEMAP_OFF_AGE));
    zxc_pipeline_pixel *pixel = pipeline_stage(video, MIXER_AGE);
    if (pixel->out.blank_n)
        zxc_mix(&video->palettes, pixel);
}

void zxc_video_tick(zxc_video *video, const zxc_video_inputs *in) {
    switch (in->phase) {
    case 0:
        move_beam(video, in);
        zxc_layer2_clock(video, in, video->beam.x + 1);
        zxc_lores_address(video, in);
        zxc_tilemap_clock(video);
        zxc_sprites_clock(video);
        clock_14_mhz(video, in, 0);
        zxc_ula_clip(video, in);
        break;
    case 1: zxc_ula_fetch(video, in); break;
    case 2:
        zxc_ula_clock(video, in);
        zxc_lores_choose_palette(video);
        clock_14_mhz(video, in, 1);
        break;
    default:
        zxc_layer2_fetch(video, in);
        pipeline_stage(video, 0)->lores = pipeline_stage(video, 1)->lores = zxc_lores_dot(video, in);
        break;
    }
    zxc_tilemap_tick(video, in);
    zxc_sprites_tick(video, in);
    video->palettes.overwritten.lately = false;
}

const zxc_video_geometry *zxc_video_geometry_of(unsigned timing, bool hz60) {
    static const zxc_video_geometry zx48[2] = {
        {448, 312, 128, 64, 16, 47, 95, 1, 4, 7},
        {448, 264, 128, 40, 16, 47, 95, 1, 4, 7},
    };
    static const zxc_video_geometry zx128[2] = {
        {456, 311, 136, 64, 16, 47, 95, 1, 4, 7},
        {456, 264, 136, 40, 16, 47, 95, 1, 4, 7},
    };
    static const zxc_video_geometry pentagon = {448, 320, 128, 80, 16, 47, 63, 1, 14, 15};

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
