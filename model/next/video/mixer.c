/* From the layers' palette indices to one colour: transparency, stencil, order and blending. */
#include "model/next/video/units.h"

enum { ORDER_SLU, ORDER_LSU, ORDER_SUL, ORDER_LUS, ORDER_USL, ORDER_ULS, ORDER_ADD, ORDER_ADD_LESS_5 };
enum { BLEND_ULA, BLEND_NOTHING, BLEND_BOTH, BLEND_TILEMAP };

/* A colour in the low bits, then its layer, then its entry in the palette; 0 is transparent. */
typedef uint32_t paint;
enum { CLEAR = 0, LAYER_SHIFT = 16, ENTRY_SHIFT = 24, PRIORITY_BITS = 0xFFFF & ~COLOUR_MASK };

typedef struct {
    paint ula, tilemap, layer2, sprites;
    paint hidden_ula; /* NextREG $68 hides the ULA from all but the blender */
    bool tilemap_below;
} layers;

static paint painted(zxc_video_layer layer, unsigned colour) {
    return (paint)layer << LAYER_SHIFT | colour;
}

static paint over(paint top, paint bottom) {
    return top != CLEAR ? top : bottom;
}

static paint unless_transparent(const zxc_mixer_inputs *pixel, paint colour) {
    return (colour & COLOUR_MASK) >> 1 == pixel->settings.transparent ? CLEAR : colour;
}

static inline unsigned look_up(const zxc_palettes *palettes, unsigned palette, bool second, zxc_dot dot) {
    unsigned chosen = palette + (second ? PALETTE_SECOND : 0);
    bool too_early = palettes->overwritten.lately && (palette == PALETTE_ULA || palette == PALETTE_LAYER2) &&
                     palettes->overwritten.palette == chosen && palettes->overwritten.index == dot.index;
    return (too_early ? palettes->overwritten.colour : palettes->colour[chosen][dot.index]) | (unsigned)dot.index
                                                                                                  << ENTRY_SHIFT;
}

static paint ula_paint(const zxc_palettes *palettes, const zxc_mixer_inputs *pixel) {
    bool lores = pixel->settings.layers & LAYERS_LORES && pixel->lores.flags & DOT_PRESENT;
    zxc_dot dot = lores ? pixel->lores : pixel->ula;
    if (!(dot.flags & DOT_PRESENT))
        return CLEAR;
    zxc_video_layer layer = dot.flags & DOT_BORDER ? ZXC_LAYER_BORDER : ZXC_LAYER_ULA;
    bool second = pixel->settings.palette_control & PALETTE_SECOND_ULA;
    unsigned colour = dot.flags & DOT_FALLBACK ? widen_colour(pixel->settings.fallback)
                                               : look_up(palettes, PALETTE_ULA, second, dot) & ~(unsigned)PRIORITY_BITS;
    return unless_transparent(pixel, painted(lores ? ZXC_LAYER_LORES : layer, colour));
}

static paint tilemap_paint(const zxc_palettes *palettes, const zxc_mixer_inputs *pixel) {
    zxc_dot dot = pixel->tile;
    if (!(dot.flags & DOT_PRESENT))
        return CLEAR;
    bool second = pixel->settings.tilemap_control & TILEMAP_SECOND_PALETTE;
    paint colour =
        painted(ZXC_LAYER_TILEMAP, look_up(palettes, PALETTE_TILEMAP, second, dot) & ~(unsigned)PRIORITY_BITS);
    return dot.flags & DOT_TEXT ? unless_transparent(pixel, colour) : colour;
}

static paint layer2_paint(const zxc_palettes *palettes, const zxc_mixer_inputs *pixel) {
    zxc_dot dot = pixel->layer2;
    if (!(dot.flags & DOT_PRESENT))
        return CLEAR;
    bool second = pixel->settings.palette_control & PALETTE_SECOND_LAYER2;
    return unless_transparent(pixel, painted(ZXC_LAYER_LAYER2, look_up(palettes, PALETTE_LAYER2, second, dot)));
}

static paint sprite_paint(const zxc_palettes *palettes, const zxc_mixer_inputs *pixel) {
    zxc_dot dot = pixel->sprite;
    if (!(dot.flags & DOT_PRESENT) || !(pixel->settings.layers & LAYERS_SPRITES))
        return CLEAR;
    bool second = pixel->settings.palette_control & PALETTE_SECOND_SPRITES;
    return painted(ZXC_LAYER_SPRITES, look_up(palettes, PALETTE_SPRITES, second, dot) & ~(unsigned)PRIORITY_BITS);
}

static inline paint ula_with_tilemap(const zxc_mixer_inputs *pixel, const layers *all) {
    if ((pixel->settings.ula_control & (ULA_STENCIL | ULA_HIDDEN)) == ULA_STENCIL &&
        pixel->settings.tilemap_control & TILEMAP_VISIBLE) {
        return all->ula != CLEAR && all->tilemap != CLEAR
                   ? painted(ZXC_LAYER_STENCIL, all->ula & all->tilemap & COLOUR_MASK)
                   : CLEAR;
    }
    return all->tilemap_below ? over(all->ula, all->tilemap) : over(all->tilemap, all->ula);
}

static paint blend(paint layer2, paint other, int less) {
    if (layer2 == CLEAR || other == CLEAR)
        return layer2;
    unsigned colour = 0;
    for (unsigned shift = 0; shift < 9; shift += 3) {
        int sum = (int)(layer2 >> shift & 7) + (int)(other >> shift & 7) - less;
        sum = sum < 0 ? 0 : sum;
        colour |= (unsigned)(sum > 7 ? 7 : sum) << shift;
    }
    return painted(ZXC_LAYER_BLEND, colour);
}

/* Whichever of the ULA and the tilemap is not blended lies above or below the sprites. */
static paint mix_blended(const zxc_mixer_inputs *pixel, const layers *all, int less) {
    paint upper = all->tilemap_below ? all->ula : all->tilemap;
    paint lower = all->tilemap_below ? all->tilemap : all->ula;
    paint other = CLEAR;
    switch (pixel->settings.ula_control >> ULA_BLEND_SHIFT & ULA_BLEND_BITS) {
    case BLEND_ULA:
        other = all->hidden_ula;
        *(all->tilemap_below ? &upper : &lower) = CLEAR;
        break;
    case BLEND_TILEMAP:
        other = all->tilemap;
        *(all->tilemap_below ? &lower : &upper) = CLEAR;
        break;
    case BLEND_BOTH:
        other = ula_with_tilemap(pixel, all);
        upper = lower = CLEAR;
        break;
    default: break;
    }
    paint blended = blend(all->layer2, other, less);
    if (all->layer2 & COLOUR_PRIORITY)
        return blended;
    return over(upper, over(all->sprites, over(lower, blended)));
}

static paint mix_in_order(const zxc_mixer_inputs *pixel, const layers *all) {
    unsigned order = pixel->settings.order;
    if (order >= ORDER_ADD)
        return mix_blended(pixel, all, order == ORDER_ADD_LESS_5 ? 5 : 0);
    if (all->layer2 & COLOUR_PRIORITY)
        return all->layer2;
    paint s = all->sprites;
    paint l = all->layer2;
    paint u = ula_with_tilemap(pixel, all);
    /* The bare border never covers a sprite. */
    if (s != CLEAR && all->tilemap == CLEAR && (uint8_t)(u >> LAYER_SHIFT) == ZXC_LAYER_BORDER)
        u = CLEAR;
    switch (order) {
    case ORDER_SLU: return over(s, over(l, u));
    case ORDER_LSU: return over(l, over(s, u));
    case ORDER_SUL: return over(s, over(u, l));
    case ORDER_LUS: return over(l, over(u, s));
    case ORDER_USL: return over(u, over(s, l));
    default: return over(u, over(l, s));
    }
}

static uint16_t plane_of(paint colour) {
    return colour == CLEAR ? ZXC_PLANE_TRANSPARENT : colour & COLOUR_MASK;
}

ZXC_NOINLINE void zxc_mix(const zxc_palettes *palettes, const zxc_mixer_inputs *pixel, zxc_video_output *out) {
    layers all = {
        .hidden_ula = ula_paint(palettes, pixel),
        .tilemap = tilemap_paint(palettes, pixel),
        .layer2 = layer2_paint(palettes, pixel),
        .sprites = sprite_paint(palettes, pixel),
        .tilemap_below = pixel->tile.flags & DOT_BELOW_ULA,
    };
    all.ula = pixel->settings.ula_control & ULA_HIDDEN ? CLEAR : all.hidden_ula;
    paint result = over(mix_in_order(pixel, &all), painted(ZXC_LAYER_FALLBACK, widen_colour(pixel->settings.fallback)));
    out->planes[ZXC_PLANE_ULA] = plane_of(all.ula);
    out->planes[ZXC_PLANE_LAYER2] = plane_of(all.layer2);
    out->planes[ZXC_PLANE_SPRITES] = plane_of(all.sprites);
    out->planes[ZXC_PLANE_TILEMAP] = plane_of(all.tilemap);
    out->rgb = result & COLOUR_MASK;
    out->layer = (uint8_t)(result >> LAYER_SHIFT);
    out->entry = (uint8_t)(result >> ENTRY_SHIFT);
}
