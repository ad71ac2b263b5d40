/* The CPU's and the copper's view of the video units: NextREGs and ports. */
#include "model/next/video/units.h"

/* The registers that read back what was written. */
static const struct {
    uint8_t bits; /* those that exist; 0 for any other register */
    uint8_t after_reset;
} plain_registers[ZXC_VIDEO_REGISTERS] = {
    [REG_LAYER2_BANK] = {0x7F, 8},
    [REG_TRANSPARENT_COLOUR] = {0xFF, 0xE3},
    [REG_LAYERS] = {0xFF, 0},
    [REG_LAYER2_SCROLL_X] = {0xFF, 0},
    [REG_LAYER2_SCROLL_Y] = {0xFF, 0},
    [REG_ULA_SCROLL_X] = {0xFF, 0},
    [REG_ULA_SCROLL_Y] = {0xFF, 0},
    [REG_TILEMAP_SCROLL_X_HIGH] = {0x03, 0},
    [REG_TILEMAP_SCROLL_X] = {0xFF, 0},
    [REG_TILEMAP_SCROLL_Y] = {0xFF, 0},
    [REG_LORES_SCROLL_X] = {0xFF, 0},
    [REG_LORES_SCROLL_Y] = {0xFF, 0},
    [REG_PALETTE_INDEX] = {0xFF, 0},
    [REG_ULANEXT_INK_MASK] = {0xFF, 0x07},
    [REG_PALETTE_CONTROL] = {0xFF, 0},
    [REG_FALLBACK_COLOUR] = {0xFF, 0xE3},
    [REG_SPRITE_TRANSPARENT] = {0xFF, 0xE3},
    [REG_TILEMAP_TRANSPARENT] = {0x0F, 0x0F},
    [REG_ULA_CONTROL] = {0xFD, 0},
    [REG_LORES_CONTROL] = {0x3F, 0},
    [REG_TILEMAP_CONTROL] = {0xFF, 0},
    [REG_TILEMAP_ATTRIBUTE] = {0xFF, 0},
    [REG_TILEMAP_BASE] = {0xBF, 0x2C},
    [REG_TILES_BASE] = {0xBF, 0x0C},
    [REG_LAYER2_CONTROL] = {0x3F, 0},
    [REG_LAYER2_SCROLL_X_HIGH] = {0x01, 0},
};

static bool is_plain(uint8_t reg) {
    return reg < ZXC_VIDEO_REGISTERS && plain_registers[reg].bits != 0;
}

static bool is_among(uint8_t reg, unsigned first, unsigned count) {
    return reg >= first && reg < first + count;
}

void zxc_video_gather_settings(zxc_video *video) {
    const uint8_t *regs = video->regs;
    unsigned enabled = 0;
    if (!(regs[REG_ULA_CONTROL] & ULA_HIDDEN))
        enabled |= 1U << (regs[REG_LAYERS] & LAYERS_LORES ? ZXC_LAYER_LORES : ZXC_LAYER_ULA);
    enabled |= regs[REG_TILEMAP_CONTROL] & TILEMAP_VISIBLE ? 1U << ZXC_LAYER_TILEMAP : 0;
    enabled |= regs[REG_LAYERS] & LAYERS_SPRITES ? 1U << ZXC_LAYER_SPRITES : 0;
    video->settings = (zxc_mixer_settings){.layers = regs[REG_LAYERS],
                                           .order = regs[REG_LAYERS] >> LAYERS_ORDER_SHIFT & LAYERS_ORDER_BITS,
                                           .ula_control = regs[REG_ULA_CONTROL],
                                           .tilemap_control = regs[REG_TILEMAP_CONTROL],
                                           .palette_control = regs[REG_PALETTE_CONTROL],
                                           .transparent = regs[REG_TRANSPARENT_COLOUR],
                                           .fallback = regs[REG_FALLBACK_COLOUR],
                                           .enabled = (uint8_t)enabled};
}

void zxc_video_reset_registers(zxc_video *video) {
    static const zxc_clip_window paper = {{0, 255, 0, 191}, 0};
    static const zxc_clip_window paper_and_border = {{0, 159, 0, 255}, 0};

    for (unsigned reg = 0; reg < ZXC_VIDEO_REGISTERS; reg++)
        video->regs[reg] = plain_registers[reg].after_reset;
    zxc_video_gather_settings(video);
    video->clip[CLIP_LAYER2] = video->clip[CLIP_SPRITES] = video->clip[CLIP_ULA] = paper;
    video->clip[CLIP_TILEMAP] = paper_and_border;

    zxc_palettes *palettes = &video->palettes;
    palettes->second_byte = false;
    palettes->first_byte = palettes->ulaplus_group = palettes->ulaplus_index = 0;

    zxc_sprite_select_by_port(video, 0);
    video->sprite_memory.register_sprite = 0;
    video->sprite_memory.status = video->sprite_memory.new_status = 0;
}

static void write_clip_edge(zxc_clip_window *window, uint8_t value) {
    window->edge[window->next] = value;
    window->next = (window->next + 1) & 3;
}

static void rewind_clip_windows(zxc_video *video, uint8_t which) {
    for (unsigned i = 0; i < ZXC_CLIP_WINDOWS; i++)
        if (which >> i & 1)
            video->clip[i].next = 0;
}

static uint8_t clip_positions(const zxc_video *video) {
    unsigned positions = 0;
    for (unsigned i = 0; i < ZXC_CLIP_WINDOWS; i++)
        positions |= (unsigned)video->clip[i].next << (2 * i);
    return (uint8_t)positions;
}

void zxc_video_write_register(zxc_video *video, uint8_t reg, uint8_t value) {
    if (is_plain(reg)) {
        video->regs[reg] = value & plain_registers[reg].bits;
        zxc_video_gather_settings(video);
        if (reg == REG_PALETTE_INDEX || reg == REG_PALETTE_CONTROL)
            video->palettes.second_byte = false;
    } else if (is_among(reg, REG_CLIP_LAYER2, ZXC_CLIP_WINDOWS)) {
        write_clip_edge(&video->clip[reg - REG_CLIP_LAYER2], value);
    } else if (is_among(reg, REG_SPRITE_ATTRIBUTE, ZXC_SPRITE_ATTRIBUTES)) {
        zxc_sprite_write_by_register(video, (unsigned)reg - REG_SPRITE_ATTRIBUTE, value, false);
    } else if (is_among(reg, REG_SPRITE_ATTRIBUTE_AND_STEP, ZXC_SPRITE_ATTRIBUTES)) {
        zxc_sprite_write_by_register(video, (unsigned)reg - REG_SPRITE_ATTRIBUTE_AND_STEP, value, true);
    } else if (reg == REG_CLIP_CONTROL) {
        rewind_clip_windows(video, value);
    } else if (reg == REG_SPRITE_NUMBER) {
        zxc_sprite_select_by_register(video, value);
    } else if (reg == REG_PALETTE_8_BITS) {
        zxc_palette_write_8_bits(video, value);
    } else if (reg == REG_PALETTE_9_BITS) {
        zxc_palette_write_9_bits(video, value);
    } else if (reg == REG_ULAPLUS_COLOUR) {
        zxc_ulaplus_write_colour(video, value);
    } else if (reg == REG_PERIPHERAL_4) {
        video->regs[reg] = value & PERIPHERAL_4_TIE_SPRITE_NUMBERS;
    }
}

bool zxc_video_read_register(const zxc_video *video, uint8_t reg, uint8_t *value) {
    if (is_plain(reg)) {
        *value = video->regs[reg];
    } else if (is_among(reg, REG_CLIP_LAYER2, ZXC_CLIP_WINDOWS)) {
        const zxc_clip_window *window = &video->clip[reg - REG_CLIP_LAYER2];
        *value = window->edge[window->next];
    } else if (reg == REG_CLIP_CONTROL) {
        *value = clip_positions(video);
    } else if (reg == REG_SPRITE_NUMBER) {
        *value = video->sprite_memory.register_sprite % ZXC_SPRITES;
    } else if (reg == REG_PALETTE_FIRST_BYTE) {
        *value = video->palettes.first_byte;
    } else if (reg == REG_PALETTE_8_BITS) {
        *value = (uint8_t)(zxc_palette_edited_colour(video) >> 1);
    } else if (reg == REG_PALETTE_9_BITS) {
        uint16_t colour = zxc_palette_edited_colour(video);
        *value = (uint8_t)((colour >> 8 & NR44_PRIORITY) | (colour & NR44_BLUE));
    } else {
        return false;
    }
    return true;
}

void zxc_video_write_port(zxc_video *video, zxc_video_port port, uint8_t value) {
    video->sprites.asleep = false;
    switch (port) {
    case ZXC_VIDEO_PORT_SPRITE_SELECT: zxc_sprite_select_by_port(video, value); break;
    case ZXC_VIDEO_PORT_SPRITE_ATTRIBUTE: zxc_sprite_write_by_port(video, value); break;
    case ZXC_VIDEO_PORT_SPRITE_PATTERN: zxc_sprite_write_pattern(video, value); break;
    case ZXC_VIDEO_PORT_ULAPLUS_SELECT: zxc_ulaplus_select(video, value); break;
    case ZXC_VIDEO_PORT_ULAPLUS_DATA:
        zxc_ulaplus_write_mode(video, value);
        zxc_video_gather_settings(video);
        break;
    }
}

uint8_t zxc_video_read_port(zxc_video *video, zxc_video_port port) {
    if (port == ZXC_VIDEO_PORT_SPRITE_SELECT) {
        uint8_t status = video->sprite_memory.status;
        video->sprite_memory.status = video->sprite_memory.new_status = 0;
        return status;
    }
    return port == ZXC_VIDEO_PORT_ULAPLUS_DATA ? zxc_ulaplus_read(video) : 0xFF;
}
