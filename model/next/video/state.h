/* The state of the video units. Outside this folder, read only `out` and `regs`. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What decided the colour of a pixel. */
typedef enum {
    ZXC_LAYER_BLANK,
    ZXC_LAYER_BORDER,
    ZXC_LAYER_ULA,
    ZXC_LAYER_LORES,
    ZXC_LAYER_LAYER2,
    ZXC_LAYER_TILEMAP,
    ZXC_LAYER_SPRITES,
    ZXC_LAYER_STENCIL,  /* ULA AND tilemap */
    ZXC_LAYER_BLEND,    /* Layer 2 plus another layer */
    ZXC_LAYER_FALLBACK, /* every layer was transparent */
    ZXC_LAYER_COUNT
} zxc_video_layer;

/* The four pictures that the mixer lays over each other. LoRes and the border belong to the ULA's. */
enum { ZXC_PLANE_ULA, ZXC_PLANE_LAYER2, ZXC_PLANE_SPRITES, ZXC_PLANE_TILEMAP, ZXC_PLANES };
enum { ZXC_PLANE_TRANSPARENT = 0xFFFF };

/* One pixel of 14 MHz. */
typedef struct {
    uint16_t rgb; /* RRRGGGBBB */
    bool hsync_n, vsync_n, csync_n, blank_n;
    bool hdmi_pixel; /* it lies in the part of the frame that HDMI shows */

    /* No pin shows the rest: it explains the pixel in a finding. */
    uint8_t layer;               /* a zxc_video_layer */
    uint16_t column, line;       /* from the start of horizontal and of vertical blanking */
    uint16_t planes[ZXC_PLANES]; /* the colour of each */
    uint8_t entry;               /* in the palette, if it is a layer with one */
    uint8_t enabled;             /* bit n: zxc_video_layer n is switched on */
    uint8_t timing;
    bool hz60;
} zxc_video_output;

enum {
    ZXC_VIDEO_REGISTERS = 0x80,
    ZXC_PALETTES = 8,
    ZXC_PALETTE_COLOURS = 256,
    ZXC_CLIP_WINDOWS = 4,
    ZXC_SPRITES = 128,
    ZXC_SPRITE_ATTRIBUTES = 5,
    ZXC_SPRITE_PATTERN_BYTES = 0x4000,
};

typedef struct {
    uint8_t edge[4]; /* left, right, top, bottom, all inclusive */
    uint8_t next;    /* the edge that the register now reaches */
} zxc_clip_window;

typedef struct {
    /* Numbered as by NextREG $43 bits 6:4. Bits 8:0 are the colour, and 15:14 the priority. */
    uint16_t colour[ZXC_PALETTES][ZXC_PALETTE_COLOURS];
    uint8_t first_byte; /* of a 9-bit colour */
    bool second_byte;   /* NextREG $44 waits for it: the machine shows this in $03 bit 7 */
    uint8_t ulaplus_group, ulaplus_index;
    /* What the last tick overwrote, for the layers that look up their colours a tick early. */
    struct {
        bool lately;
        uint8_t palette, index;
        uint16_t colour;
    } overwritten;
    uint8_t unsettled; /* pixels that must be mixed afresh after a write, even if they equal the last */
} zxc_palettes;

typedef struct {
    uint8_t attribute[ZXC_SPRITES][ZXC_SPRITE_ATTRIBUTES];
    uint8_t pattern[ZXC_SPRITE_PATTERN_BYTES];
    uint16_t pattern_address;
    struct {
        bool waiting;
        uint8_t value;
        uint16_t address;
    } late_write; /* the engine sees a pattern's byte one tick later than it would an attribute */
    struct {
        uint8_t ticks; /* until it is stored; 0 for none */
        uint8_t sprite, attribute, value;
    } port_write;
    uint8_t port_sprite, port_attribute; /* where port $57 writes next */
    uint8_t register_sprite;             /* NextREG $34 */
    uint8_t status;                      /* port $303B */
    uint8_t new_status;                  /* raised in this tick: a read now misses it, and wipes it */
} zxc_sprite_memory;

/* One half pixel of one layer, before the palette. */
typedef struct {
    uint8_t index;
    uint8_t flags; /* the DOT_ bits of units.h */
} zxc_dot;

/* The mixer's NextREGs. */
typedef struct {
    uint8_t layers, order, ula_control, tilemap_control, palette_control, transparent, fallback;
    uint8_t enabled; /* as in zxc_video_output, but for Layer 2 */
} zxc_mixer_settings;

typedef struct {
    zxc_mixer_settings settings; /* as they stood when the pixel entered the pipeline */
    zxc_dot ula, lores, layer2, sprite, tile;
} zxc_mixer_inputs;

/* A half pixel on its way to the pins. */
typedef struct {
    zxc_mixer_inputs in;
    zxc_video_output out;
    uint8_t unused[64 - sizeof(zxc_mixer_inputs) - sizeof(zxc_video_output)]; /* a stage is found by a shift */
} zxc_pipeline_pixel;

enum { ZXC_PIPELINE_STAGES = 8 };

/* The shape of a frame, in 7 MHz clocks and lines. Each span includes both of its ends. */
typedef struct {
    uint16_t columns, lines;
    uint16_t paper_left, paper_top;
    uint16_t hsync_first, hsync_last, hblank_last;
    uint16_t vsync_first, vsync_last, vblank_last;
    uint16_t hdmi_left, hdmi_top, hdmi_bottom;
} zxc_video_geometry;

/* The pixel of 7 MHz that is entering the pipeline. */
typedef struct {
    uint16_t hc, vc; /* these four are the inputs of the last clock */
    uint8_t timing;
    bool hz60;
    zxc_video_output pins; /* its syncs and its line */
    uint16_t column;       /* of its first half */
    zxc_video_geometry frame;
    int16_t x;         /* from the left edge of the paper */
    uint16_t wide_row; /* from the top of the sprites' area */
} zxc_beam;

/* The ULA fetches two neighbouring columns for each cell of 8 pixels, so that it can scroll between them. */
typedef struct {
    uint8_t pixels[2], attributes[2];
    uint8_t column, fine_scroll, row, mode;
    bool shadow;
} zxc_ula_cell;

typedef struct {
    zxc_ula_cell fetching[2], showing;
    uint8_t shift;  /* half pixels of `showing` that have gone */
    uint8_t border; /* as an attribute */
    uint8_t hi_res_attribute;
    uint8_t frames; /* for FLASH */
    bool on_paper, in_window;
} zxc_ula;

typedef struct {
    uint16_t address;
    uint8_t control, high_bits;
    bool present, low_nibble;
} zxc_lores;

typedef struct {
    uint32_t address;
    uint8_t byte;
    bool present, hi_res;
    zxc_dot dots[2];
} zxc_layer2;

enum { ZXC_TILE_GROUP = 8 };

typedef struct {
    zxc_dot groups[2][ZXC_TILE_GROUP]; /* one group is fetched while the other is shown */
    uint8_t control, map_base, tiles_base;
    uint16_t x; /* in the map, of the next pixel to fetch */
    uint8_t y;
    uint8_t state, left;
    uint8_t tile, attribute;
    uint8_t shown;
    bool narrow; /* 80 columns */
    bool in_window;
} zxc_tilemap;

/* A sprite's attributes, with those of its anchor worked in. */
typedef struct {
    uint16_t x, y;
    uint8_t pattern; /* in units of 128 bytes */
    uint8_t palette_offset;
    uint8_t scale_x, scale_y; /* shifts */
    bool visible, four_bit, mirror_x, mirror_y, rotate, unified;
} zxc_sprite;

enum { ZXC_SPRITE_COLUMNS = 320 };

typedef struct {
    zxc_dot line[2][ZXC_SPRITE_COLUMNS]; /* one is drawn while the other is shown */
    uint8_t shown;
    uint16_t y;     /* of the line being drawn */
    uint16_t tick;  /* since it began the line */
    uint8_t number; /* the next sprite to look at */
    zxc_sprite anchor, drawing;
    uint8_t row;            /* of `drawing`, 0 to 15 */
    uint8_t column, length; /* how far it has got, and its width */
    zxc_dot dot;
    bool busy, gave_up; /* in the last tick */
    bool asleep;        /* until the next line, or a write through a port */
} zxc_sprite_engine;

typedef struct {
    zxc_video_output out;
    uint8_t regs[ZXC_VIDEO_REGISTERS]; /* by NextREG number: those that just hold a value */
    zxc_mixer_settings settings;       /* gathered from them */
    zxc_clip_window clip[ZXC_CLIP_WINDOWS];
    zxc_palettes palettes;
    zxc_sprite_memory sprite_memory;
    zxc_beam beam;
    zxc_pipeline_pixel pipeline[ZXC_PIPELINE_STAGES];
    uint8_t newest; /* of `pipeline` */
    zxc_ula ula;
    zxc_lores lores;
    zxc_layer2 layer2;
    zxc_tilemap tilemap;
    zxc_sprite_engine sprites;
} zxc_video;
