#include "model/next/video/units.h"

void zxc_video_power_on(zxc_video *video)
{
    *video = (zxc_video){0};
    zxc_video_reset(video);
}

void zxc_video_reset(zxc_video *video)
{
    zxc_video_reset_registers(video);
}

void zxc_video_tick(zxc_video *video, const zxc_video_inputs *in)
{
    video->out.rgb = video->palettes.colour[PALETTE_ULA][16 + in->border] & COLOUR_MASK;
    video->out.layer = ZXC_LAYER_BORDER;
}

const char *zxc_video_layer_name(zxc_video_layer layer)
{
    static const char *const names[ZXC_LAYER_COUNT] = {
        [ZXC_LAYER_BLANK] = "blanking",  [ZXC_LAYER_BORDER] = "border",
        [ZXC_LAYER_ULA] = "ULA",         [ZXC_LAYER_LORES] = "LoRes",
        [ZXC_LAYER_LAYER2] = "Layer 2",  [ZXC_LAYER_TILEMAP] = "tilemap",
        [ZXC_LAYER_SPRITES] = "sprites", [ZXC_LAYER_STENCIL] = "stencil",
        [ZXC_LAYER_BLEND] = "blend",     [ZXC_LAYER_FALLBACK] = "fallback colour",
    };
    return names[layer];
}
