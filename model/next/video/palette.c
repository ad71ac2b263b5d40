/* Editing the eight palettes, through the NextREGs and through the ULA+ ports. */
#include "model/next/video/units.h"

enum { ULAPLUS_PALETTE_GROUP, ULAPLUS_MODE_GROUP, ULAPLUS_GROUP_SHIFT = 6, ULAPLUS_ON = 0x01 };

static unsigned edited_palette(const zxc_video *video) {
    return video->regs[REG_PALETTE_CONTROL] >> PALETTE_EDITED_SHIFT & 7U;
}

uint16_t zxc_palette_edited_colour(const zxc_video *video) {
    return video->palettes.colour[edited_palette(video)][video->regs[REG_PALETTE_INDEX]];
}

static void store(zxc_palettes *palettes, unsigned palette, unsigned index, uint16_t colour) {
    palettes->overwritten.lately = true;
    palettes->unsettled = 2;
    palettes->overwritten.palette = (uint8_t)palette;
    palettes->overwritten.index = (uint8_t)index;
    palettes->overwritten.colour = palettes->colour[palette][index];
    palettes->colour[palette][index] = colour;
}

static void store_and_step(zxc_video *video, uint16_t colour) {
    store(&video->palettes, edited_palette(video), video->regs[REG_PALETTE_INDEX], colour);
    video->palettes.second_byte = false;
    if (!(video->regs[REG_PALETTE_CONTROL] & PALETTE_HOLD_INDEX))
        video->regs[REG_PALETTE_INDEX]++;
}

void zxc_palette_write_8_bits(zxc_video *video, uint8_t value) {
    store_and_step(video, widen_colour(value));
}

void zxc_palette_write_9_bits(zxc_video *video, uint8_t value) {
    zxc_palettes *palettes = &video->palettes;
    if (palettes->second_byte) {
        store_and_step(video,
                       (uint16_t)((value & NR44_PRIORITY) << 8 | palettes->first_byte << 1 | (value & NR44_BLUE)));
    } else {
        palettes->first_byte = value;
        palettes->second_byte = true;
    }
}

/* ULA+ writes GGGRRRBB. The same exchange turns either order into the other. */
static uint8_t exchange_red_and_green(uint8_t colour) {
    enum { FIRST = 0xE0, SECOND = 0x1C, BLUE = 0x03, DISTANCE = 3 };
    return (uint8_t)((colour & SECOND) << DISTANCE | (colour & FIRST) >> DISTANCE | (colour & BLUE));
}

static unsigned ulaplus_palette(const zxc_video *video) {
    return PALETTE_ULA | (edited_palette(video) & PALETTE_SECOND);
}

void zxc_ulaplus_select(zxc_video *video, uint8_t value) {
    video->palettes.ulaplus_group = value >> ULAPLUS_GROUP_SHIFT;
    if (video->palettes.ulaplus_group == ULAPLUS_PALETTE_GROUP)
        video->palettes.ulaplus_index = value;
}

void zxc_video_ulaplus_as_register(uint8_t colour, uint8_t *reg, uint8_t *value) {
    *reg = REG_ULAPLUS_COLOUR;
    *value = exchange_red_and_green(colour);
}

void zxc_ulaplus_write_colour(zxc_video *video, uint8_t value) {
    store(&video->palettes, ulaplus_palette(video), ULAPLUS_FIRST_COLOUR + (unsigned)video->palettes.ulaplus_index,
          widen_colour(value));
}

void zxc_ulaplus_write_mode(zxc_video *video, uint8_t value) {
    if (video->palettes.ulaplus_group == ULAPLUS_MODE_GROUP) {
        uint8_t *control = &video->regs[REG_ULA_CONTROL];
        *control = (uint8_t)((*control & ~ULA_PLUS) | (value & ULAPLUS_ON ? ULA_PLUS : 0));
    }
}

bool zxc_video_ulaplus_shows_palette(const zxc_video *video) {
    return video->palettes.ulaplus_group == ULAPLUS_PALETTE_GROUP;
}

/* The ULA's palettes share a RAM with the tilemap's. */
bool zxc_video_writes_ulaplus_ram(const zxc_video *video, uint8_t reg) {
    const unsigned layer = edited_palette(video) & ~(unsigned)PALETTE_SECOND;
    const bool stores = reg == REG_PALETTE_8_BITS || (reg == REG_PALETTE_9_BITS && video->palettes.second_byte);
    return zxc_video_ulaplus_shows_palette(video) &&
           (reg == REG_ULAPLUS_COLOUR || (stores && (layer == PALETTE_ULA || layer == PALETTE_TILEMAP)));
}

uint8_t zxc_ulaplus_read(const zxc_video *video) {
    const zxc_palettes *palettes = &video->palettes;
    if (!zxc_video_ulaplus_shows_palette(video))
        return (video->regs[REG_ULA_CONTROL] & ULA_PLUS) != 0;
    uint16_t colour = palettes->colour[ulaplus_palette(video)][ULAPLUS_FIRST_COLOUR + palettes->ulaplus_index];
    return exchange_red_and_green((uint8_t)(colour >> 1));
}
