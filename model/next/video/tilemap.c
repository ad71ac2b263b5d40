/* The tilemap: 40 or 80 columns of tiles of 8 by 8 pixels, of 4 bits each or of 1 in text mode. */
#include "model/next/video/units.h"

enum { TILE_MIRROR_X = 0x08, TILE_MIRROR_Y = 0x04, TILE_ROTATE = 0x02, TILE_BELOW_ULA = 0x01 };
enum { BASE_IN_BANK_7 = 0x80, BANK5_SIZE = 0x4000, BANK7_SIZE = 0x2000 };

static uint8_t read_from(const zxc_video_inputs *in, uint8_t base, unsigned offset) {
    unsigned address = base * 256U + offset;
    return base & BASE_IN_BANK_7 ? in->bank7[address % BANK7_SIZE] : in->bank5[address % BANK5_SIZE];
}

static zxc_dot tile_dot(const zxc_video *video, const zxc_video_inputs *in, unsigned x, unsigned y) {
    const uint8_t *regs = video->regs;
    uint8_t control = regs[REG_TILEMAP_CONTROL];
    unsigned columns = control & TILEMAP_80_COLUMNS ? 80 : 40;
    x = (x + regs[REG_TILEMAP_SCROLL_X_HIGH] * 256U + regs[REG_TILEMAP_SCROLL_X]) % (columns * 8);
    y = (y + regs[REG_TILEMAP_SCROLL_Y]) % WIDE_HEIGHT;
    unsigned entry = y / 8 * columns + x / 8;
    bool bare = control & TILEMAP_NO_ATTRIBUTES;
    unsigned tile = read_from(in, regs[REG_TILEMAP_BASE], bare ? entry : 2 * entry);
    unsigned attribute = bare ? regs[REG_TILEMAP_ATTRIBUTE] : read_from(in, regs[REG_TILEMAP_BASE], 2 * entry + 1);
    bool below = attribute & TILE_BELOW_ULA;
    if (control & TILEMAP_512_TILES) {
        tile += below ? 256 : 0;
        below = true;
    }
    uint8_t flags = below && !(control & TILEMAP_ON_TOP) ? DOT_BELOW_ULA : 0;
    x %= 8;
    y %= 8;
    if (control & TILEMAP_TEXT) {
        unsigned bits = read_from(in, regs[REG_TILES_BASE], tile * 8 + y);
        return (zxc_dot){(uint8_t)((attribute & 0xFE) | (bits >> (7 - x) & 1)), flags | DOT_TEXT | DOT_PRESENT};
    }
    x = attribute & TILE_MIRROR_X ? 7 - x : x;
    y = attribute & TILE_MIRROR_Y ? 7 - y : y;
    unsigned pixel = attribute & TILE_ROTATE ? (7 - x) * 8 + y : y * 8 + x;
    unsigned pair = read_from(in, regs[REG_TILES_BASE], tile * 32 + pixel / 2);
    unsigned colour = pixel % 2 ? pair & 15 : pair >> 4;
    flags |= colour == regs[REG_TILEMAP_TRANSPARENT] ? 0 : DOT_PRESENT;
    return (zxc_dot){offset_index(colour, attribute >> 4), flags};
}

void zxc_tilemap_clock(zxc_video *video, const zxc_video_inputs *in, const zxc_beam *beam) {
    zxc_dot *dots = video->tilemap.dots;
    uint8_t control = video->regs[REG_TILEMAP_CONTROL];
    int x = beam->x + MARGIN;
    int y = beam->y + MARGIN;
    if (!(control & TILEMAP_VISIBLE) || !in_wide_window(&video->clip[CLIP_TILEMAP], x, y)) {
        dots[0].flags = dots[1].flags = control & TILEMAP_ON_TOP ? 0 : DOT_BELOW_ULA;
    } else if (control & TILEMAP_80_COLUMNS) {
        dots[0] = tile_dot(video, in, 2 * (unsigned)x, (unsigned)y);
        dots[1] = tile_dot(video, in, 2 * (unsigned)x + 1, (unsigned)y);
    } else {
        dots[0] = dots[1] = tile_dot(video, in, (unsigned)x, (unsigned)y);
    }
}
