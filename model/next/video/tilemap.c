/* The tilemap: 40 or 80 columns of tiles of 8 by 8 pixels, of 4 bits each or of 1 in text mode.
 *
 * While one group of 8 pixels is shown the next is fetched, with one read of memory at each tick that the ULA leaves
 * free: the tile's number, its attribute and each pixel. A scrolled group spans two tiles.
 */
#include "model/next/video/units.h"

enum { TILE = 8, TILE_MIRROR_X = 0x08, TILE_MIRROR_Y = 0x04, TILE_ROTATE = 0x02, TILE_BELOW_ULA = 0x01 };
enum { BASE_IN_BANK_7 = 0x80, BANK5_SIZE = 0x4000, BANK7_SIZE = 0x2000 };
enum { COLUMNS = 40, NARROW_COLUMNS = 80, TEXT_COLOURS = 0xFE, TILES_PER_PAGE = 256 };
enum { READ_NUMBER, READ_ATTRIBUTE, READ_PIXEL };

static uint8_t read_from(const zxc_video_memories *memories, uint8_t base, unsigned offset) {
    unsigned address = base * 256U + offset;
    return base & BASE_IN_BANK_7 ? memories->bank7[address % BANK7_SIZE] : memories->bank5[address % BANK5_SIZE];
}

static uint8_t read_map(const zxc_tilemap *map, const zxc_video_memories *memories, unsigned byte) {
    unsigned row = map->y / TILE, column = map->x / TILE;
    unsigned entry = map->narrow ? row * NARROW_COLUMNS + column % NARROW_COLUMNS : row * COLUMNS + column % COLUMNS;
    return read_from(memories, map->map_base, map->control & TILEMAP_NO_ATTRIBUTES ? entry : 2 * entry + byte);
}

static zxc_dot read_pixel(const zxc_tilemap *map, const zxc_video_memories *memories) {
    unsigned tile = map->tile;
    bool below = map->attribute & TILE_BELOW_ULA;
    if (map->control & TILEMAP_512_TILES) {
        tile += below ? TILES_PER_PAGE : 0;
        below = true;
    }
    uint8_t flags = below && !(map->control & TILEMAP_ON_TOP) ? DOT_BELOW_ULA : 0;
    unsigned x = map->x % TILE;
    unsigned y = map->y % TILE;
    if (map->control & TILEMAP_TEXT) {
        unsigned bits = read_from(memories, map->tiles_base, tile * TILE + y);
        return (zxc_dot){(uint8_t)((map->attribute & TEXT_COLOURS) | (bits >> (TILE - 1 - x) & 1)), flags | DOT_TEXT};
    }
    x = map->attribute & TILE_MIRROR_X ? TILE - 1 - x : x;
    y = map->attribute & TILE_MIRROR_Y ? TILE - 1 - y : y;
    unsigned pixel = tile * TILE * TILE + (map->attribute & TILE_ROTATE ? (TILE - 1 - x) * TILE + y : y * TILE + x);
    unsigned pair = read_from(memories, map->tiles_base, pixel / 2);
    return (zxc_dot){offset_index(pixel % 2 ? pair & 15 : pair >> 4, map->attribute >> 4), flags};
}

ZXC_NOINLINE void zxc_tilemap_fetch(zxc_video *video, const zxc_video_memories *memories) {
    zxc_tilemap *map = &video->tilemap;
    switch (map->state) {
    case READ_NUMBER:
        map->tile = read_map(map, memories, 0);
        map->state = READ_ATTRIBUTE;
        break;
    case READ_ATTRIBUTE:
        map->attribute =
            map->control & TILEMAP_NO_ATTRIBUTES ? video->regs[REG_TILEMAP_ATTRIBUTE] : read_map(map, memories, 1);
        map->state = READ_PIXEL;
        break;
    default:
        map->groups[!map->shown][ZXC_TILE_GROUP - map->left--] = read_pixel(map, memories);
        map->state = ++map->x % TILE ? READ_PIXEL : READ_NUMBER;
        break;
    }
}

static unsigned pixels_from_left(const zxc_video *video, unsigned half) {
    unsigned x = (unsigned)(video->beam.x + MARGIN);
    return video->tilemap.narrow ? 2 * x + half : x;
}

static void start_group(zxc_video *video) {
    const uint8_t *regs = video->regs;
    zxc_tilemap *map = &video->tilemap;
    unsigned scroll = regs[REG_TILEMAP_SCROLL_X_HIGH] * 256U + regs[REG_TILEMAP_SCROLL_X];
    map->control = regs[REG_TILEMAP_CONTROL];
    map->map_base = regs[REG_TILEMAP_BASE];
    map->tiles_base = regs[REG_TILES_BASE];
    map->x = (uint16_t)(pixels_from_left(video, 0) + ZXC_TILE_GROUP + scroll);
    map->y = (uint8_t)(video->beam.wide_row + regs[REG_TILEMAP_SCROLL_Y]);
    map->left = ZXC_TILE_GROUP;
    map->state = READ_NUMBER;
}

void zxc_tilemap_plan(zxc_video *video) {
    /* No layer but the ULA's reaches further to the side, so groups that would be shown there need no fetch. */
    bool near_picture = video->beam.x >= -MARGIN - 2 * ZXC_TILE_GROUP && video->beam.x < PAPER_WIDTH + MARGIN;
    if (near_picture && pixels_from_left(video, 0) % ZXC_TILE_GROUP == 0)
        start_group(video);
}

/* The number of columns can change only at every eighth pixel of 7 MHz. */
void zxc_tilemap_clock(zxc_video *video) {
    zxc_tilemap *map = &video->tilemap;
    int x = video->beam.x + MARGIN;
    if (x % ZXC_TILE_GROUP == 0)
        map->narrow = video->regs[REG_TILEMAP_CONTROL] & TILEMAP_80_COLUMNS;
    if (pixels_from_left(video, 0) % ZXC_TILE_GROUP == 0)
        map->shown = !map->shown;
    map->in_window = in_wide_window(&video->clip[CLIP_TILEMAP], x, video->beam.wide_row);
}

/* A clipped pixel still says whether it lies below the ULA, which matters to blending. */
zxc_dot zxc_tilemap_dot(const zxc_video *video, unsigned half) {
    const zxc_tilemap *map = &video->tilemap;
    zxc_dot dot = map->groups[map->shown][pixels_from_left(video, half) % ZXC_TILE_GROUP];
    dot.flags |= map->in_window && video->regs[REG_TILEMAP_CONTROL] & TILEMAP_VISIBLE ? DOT_PRESENT : 0;
    return dot;
}

void zxc_tilemap_apply_transparency(const zxc_video *video, zxc_dot *dot) {
    if (!(dot->flags & DOT_TEXT) && (dot->index & 15) == video->regs[REG_TILEMAP_TRANSPARENT])
        dot->flags &= (uint8_t)~DOT_PRESENT;
}

/* A tilemap that is switched off still has a side of the ULA, which decides where blending puts the ULA. */
void zxc_tilemap_when_off(const zxc_video *video, zxc_mixer_inputs *pixel) {
    if (!(pixel->settings.tilemap_control & TILEMAP_VISIBLE))
        pixel->tile = (zxc_dot){0, video->regs[REG_TILEMAP_CONTROL] & TILEMAP_ON_TOP ? 0 : DOT_BELOW_ULA};
}
