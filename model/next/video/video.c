#include "model/next/video/units.h"

void zxc_video_power_on(zxc_video *video) {
    *video = (zxc_video){0};
    zxc_video_reset(video);
}

void zxc_video_reset(zxc_video *video) {
    zxc_video_reset_registers(video);
}

static uint8_t enabled_layers(const uint8_t *regs, bool layer2_visible) {
    unsigned layers = layer2_visible ? 1U << ZXC_LAYER_LAYER2 : 0;
    if (!(regs[REG_ULA_CONTROL] & ULA_HIDDEN)) {
        layers |= 1U << (regs[REG_LAYERS] & LAYERS_LORES ? ZXC_LAYER_LORES : ZXC_LAYER_ULA);
    }
    layers |= regs[REG_TILEMAP_CONTROL] & TILEMAP_VISIBLE ? 1U << ZXC_LAYER_TILEMAP : 0;
    layers |= regs[REG_LAYERS] & LAYERS_SPRITES ? 1U << ZXC_LAYER_SPRITES : 0;
    return (uint8_t)layers;
}

void zxc_video_tick(zxc_video *video, const zxc_video_inputs *in) {
    const zxc_video_geometry *frame = zxc_video_geometry_of(in->timing, in->hz60);
    zxc_sprites_tick(video);
    if (in->phase == 0) {
        zxc_beam beam = {in->hc - frame->paper_left, in->vc - frame->paper_top, frame->columns,
                         in->timing >= ZXC_VIDEO_TIMING_PENTAGON};
        zxc_ula_clock(video, in, &beam);
        zxc_lores_clock(video, in, &beam);
        zxc_layer2_clock(video, in, &beam);
        zxc_tilemap_clock(video, in, &beam);
        zxc_sprites_clock(video, &beam);
    }
    if (in->phase % 2 == 0) {
        zxc_video_output *out = &video->out;
        out->column = (uint16_t)(2 * in->hc + in->phase / 2);
        out->line = in->vc;
        out->timing = in->timing;
        out->hz60 = in->hz60;
        out->enabled = enabled_layers(video->regs, in->layer2_visible);
        out->hsync_n = in->hc < frame->hsync_first || in->hc > frame->hsync_last;
        out->vsync_n = in->vc < frame->vsync_first || in->vc > frame->vsync_last;
        out->csync_n = out->hsync_n && out->vsync_n;
        out->blank_n = in->hc > frame->hblank_last && in->vc > frame->vblank_last;
        if (out->blank_n) {
            zxc_mix(video, in->phase / 2U);
        } else {
            out->rgb = 0;
            out->layer = ZXC_LAYER_BLANK;
        }
    }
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

    if (timing >= ZXC_VIDEO_TIMING_PENTAGON) {
        return &pentagon;
    }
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
