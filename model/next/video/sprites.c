/* The sprite engine. While one line is shown it draws the next into a buffer: it spends one tick on
 * each of the 128 sprites in turn, and one more on each pixel of those that cross the line. */
#include "model/next/video/units.h"

enum { SIZE = 16, POSITIONS = 512, HALF_PATTERN_BYTES = 128, HALF_PATTERNS = 128 };

/* Attribute 2. Its lowest bit is bit 8 of an anchor's X. */
enum { MIRROR_X = 0x08, MIRROR_Y = 0x04, ROTATE = 0x02, RELATIVE_PALETTE = 0x01 };
/* Attribute 4. Its lowest bit is bit 8 of an anchor's Y. */
enum {
    KIND = 0xC0,
    KIND_RELATIVE = 0x40,
    FOUR_BIT = 0x80,
    ANCHOR_SECOND_HALF = 0x40,
    UNIFIED = 0x20,
    RELATIVE_SECOND_HALF = 0x20,
    RELATIVE_PATTERN = 0x01,
};

static inline uint8_t fifth_byte(const uint8_t *attribute) {
    return attribute[3] & SPRITE_HAS_FIFTH_BYTE ? attribute[4] : 0;
}

/* The fields that anchors and relatives keep in the same place. */
static inline zxc_sprite common_fields(const uint8_t *attribute, uint8_t fifth) {
    return (zxc_sprite){
        .pattern = (uint8_t)((attribute[3] & SPRITE_PATTERN) * 2),
        .palette_offset = attribute[2] >> 4,
        .scale_x = fifth >> 3 & 3,
        .scale_y = fifth >> 1 & 3,
        .visible = attribute[3] & SPRITE_VISIBLE,
        .mirror_x = attribute[2] & MIRROR_X,
        .mirror_y = attribute[2] & MIRROR_Y,
        .rotate = attribute[2] & ROTATE,
    };
}

static zxc_sprite anchor_sprite(const uint8_t *attribute, uint8_t fifth) {
    zxc_sprite sprite = common_fields(attribute, fifth);
    sprite.x = (uint16_t)((attribute[2] & 1) << 8 | attribute[0]);
    sprite.y = (uint16_t)((fifth & 1) << 8 | attribute[1]);
    sprite.four_bit = fifth & FOUR_BIT;
    sprite.unified = fifth & UNIFIED;
    sprite.pattern |= (fifth & ANCHOR_SECOND_HALF) != 0;
    return sprite;
}

/* A sprite is turned and then mirrored. A unified relative takes its anchor's turn and mirrors
 * after its own; two quarter turns are both mirrors. */
static void orient_with(zxc_sprite *sprite, const zxc_sprite *anchor) {
    if (anchor->rotate) {
        bool mirror_x = sprite->mirror_y != sprite->rotate;
        sprite->mirror_y = sprite->mirror_x != sprite->rotate;
        sprite->mirror_x = mirror_x;
        sprite->rotate = !sprite->rotate;
    }
    sprite->mirror_x ^= anchor->mirror_x;
    sprite->mirror_y ^= anchor->mirror_y;
    sprite->scale_x = anchor->scale_x;
    sprite->scale_y = anchor->scale_y;
}

static uint16_t displaced(uint16_t position, uint8_t offset, bool mirror, unsigned scale) {
    uint8_t bits = mirror ? (uint8_t)-offset : offset;
    int distance = bits < 128 ? bits : bits - 256;
    return (uint16_t)((unsigned)(position + distance * (1 << scale)) % POSITIONS);
}

static zxc_sprite relative_sprite(const uint8_t *attribute, const zxc_sprite *anchor) {
    uint8_t fifth = attribute[4];
    zxc_sprite sprite = common_fields(attribute, fifth);
    sprite.visible &= anchor->visible;
    sprite.four_bit = anchor->four_bit;
    sprite.pattern |= sprite.four_bit && fifth & RELATIVE_SECOND_HALF;
    if (fifth & RELATIVE_PATTERN)
        sprite.pattern = (uint8_t)((sprite.pattern + anchor->pattern) % HALF_PATTERNS);
    if (attribute[2] & RELATIVE_PALETTE)
        sprite.palette_offset = (uint8_t)(sprite.palette_offset + anchor->palette_offset);
    if (anchor->unified) {
        bool turned = anchor->rotate;
        sprite.x = displaced(anchor->x, attribute[turned], anchor->mirror_x != turned, anchor->scale_x);
        sprite.y = displaced(anchor->y, attribute[!turned], anchor->mirror_y, anchor->scale_y);
        orient_with(&sprite, anchor);
    } else {
        sprite.x = displaced(anchor->x, attribute[0], false, 0);
        sprite.y = displaced(anchor->y, attribute[1], false, 0);
    }
    return sprite;
}

void zxc_video_place_sprites(const zxc_video *video, zxc_sprite sprites[ZXC_SPRITES], int anchors[ZXC_SPRITES]) {
    for (int number = 0, anchor = -1; number < ZXC_SPRITES; number++) {
        const uint8_t *attribute = video->sprite_memory.attribute[number];
        const bool relative = (fifth_byte(attribute) & KIND) == KIND_RELATIVE;
        anchors[number] = relative ? anchor : -1;
        anchor = relative ? anchor : number;
        sprites[number] = !relative    ? anchor_sprite(attribute, fifth_byte(attribute))
                          : anchor < 0 ? (zxc_sprite){0}
                                       : relative_sprite(attribute, &sprites[anchor]);
    }
}

/* The shipping core abandons the line if a sprite would be in hand when the beam leaves the sprites' area, though a
 * third of the line's time is still left. */
static bool straddles_right_edge(const zxc_sprite_engine *engine, unsigned width) {
    enum { RIGHT_EDGE_TICK = 4 * ZXC_SPRITE_COLUMNS + 2 };
    return engine->tick < RIGHT_EDGE_TICK && engine->tick + width >= RIGHT_EDGE_TICK;
}

static void look_at_next_sprite(zxc_video *video, bool may_give_up) {
    zxc_sprite_engine *engine = &video->sprites;
    const uint8_t *attribute = video->sprite_memory.attribute[engine->number++];
    const uint8_t fifth = fifth_byte(attribute);
    const bool relative = (fifth & KIND) == KIND_RELATIVE;
    if (!(attribute[3] & SPRITE_VISIBLE)) {
        engine->anchor.visible &= relative;
        return;
    }
    zxc_sprite sprite;
    if (relative)
        sprite = relative_sprite(attribute, &engine->anchor);
    else
        sprite = engine->anchor = anchor_sprite(attribute, fifth);
    unsigned row = ((unsigned)(engine->y - sprite.y) % POSITIONS) >> sprite.scale_y;
    if (!sprite.visible || row >= SIZE)
        return;
    unsigned width = (unsigned)SIZE << sprite.scale_x;
    if (may_give_up && straddles_right_edge(engine, width)) {
        engine->number = ZXC_SPRITES;
        engine->gave_up = true;
    } else {
        engine->drawing = sprite;
        engine->row = (uint8_t)row;
        engine->column = 0;
        engine->length = (uint8_t)width;
    }
}

/* Returns false where the pattern is transparent. */
static bool pattern_pixel(const zxc_video *video, unsigned column, uint8_t *index) {
    const zxc_sprite *sprite = &video->sprites.drawing;
    unsigned x = sprite->mirror_x ? SIZE - 1 - column : column;
    unsigned y = sprite->mirror_y ? SIZE - 1U - video->sprites.row : video->sprites.row;
    unsigned pixel = sprite->rotate ? (SIZE - 1 - x) * SIZE + y : y * SIZE + x;
    const uint8_t *patterns = video->sprite_memory.pattern;
    unsigned transparent = video->regs[REG_SPRITE_TRANSPARENT];
    unsigned colour = 0;
    if (sprite->four_bit) {
        unsigned pair = patterns[sprite->pattern * (unsigned)HALF_PATTERN_BYTES + pixel / 2];
        colour = pixel % 2 ? pair & 15 : pair >> 4;
        transparent &= 15;
    } else {
        colour = patterns[(sprite->pattern & ~1U) * HALF_PATTERN_BYTES + pixel];
    }
    *index = offset_index(colour, sprite->palette_offset);
    return colour != transparent;
}

/* Beyond the right edge, only a sprite that can wrap round to the left one goes on. */
static bool worth_drawing(unsigned x, unsigned width) {
    return x < ZXC_SPRITE_COLUMNS || x + width >= POSITIONS;
}

static void draw_next_pixel(zxc_video *video) {
    zxc_sprite_engine *engine = &video->sprites;
    unsigned column = engine->column++;
    unsigned x = (engine->drawing.x + column) % POSITIONS;
    uint8_t index = 0;
    if (!worth_drawing((x + 1) % POSITIONS, engine->length))
        engine->length = 0;
    if (x >= ZXC_SPRITE_COLUMNS || !pattern_pixel(video, column >> engine->drawing.scale_x, &index))
        return;
    zxc_dot *dot = &engine->line[!engine->shown][x];
    if (dot->flags) {
        video->sprite_memory.new_status |= SPRITE_STATUS_COLLISION;
        if (video->regs[REG_LAYERS] & LAYERS_SPRITE_0_ON_TOP)
            return;
    }
    *dot = (zxc_dot){index, DOT_PRESENT};
}

static void start_sprite_line(zxc_video *video) {
    zxc_sprite_engine *engine = &video->sprites;
    if (engine->busy)
        video->sprite_memory.new_status |= SPRITE_STATUS_OVERRUN;
    engine->shown = !engine->shown;
    engine->y = (video->beam.wide_row + 1U) % POSITIONS;
    engine->tick = engine->number = engine->column = engine->length = 0;
    engine->anchor.visible = false;
}

ZXC_NOINLINE void zxc_sprites_tick(zxc_video *video, const zxc_video_inputs *in) {
    zxc_sprite_engine *engine = &video->sprites;
    zxc_sprite_memory_begin_tick(&video->sprite_memory);
    if (engine->gave_up) {
        video->sprite_memory.new_status |= SPRITE_STATUS_OVERRUN;
        engine->gave_up = false;
    }
    engine->tick++;
    if (sprite_line_starts(video, in->phase)) {
        start_sprite_line(video);
    } else if (engine->column < engine->length) {
        draw_next_pixel(video);
    } else {
        engine->busy = engine->number < ZXC_SPRITES;
        if (engine->busy)
            look_at_next_sprite(video, in->sprites_give_up);
    }
    zxc_sprite_memory_end_tick(&video->sprite_memory);
    engine->asleep = !engine->busy && engine->number == ZXC_SPRITES && !video->sprite_memory.new_status &&
                     !video->sprite_memory.port_write.ticks;
}

static bool in_sprite_window(const zxc_video *video, int x, int y) {
    uint8_t layers = video->regs[REG_LAYERS];
    const zxc_clip_window *window = &video->clip[CLIP_SPRITES];
    if (!(layers & LAYERS_OVER_BORDER))
        return on_paper(x - MARGIN, y - MARGIN) && in_window(window, x - MARGIN, y - MARGIN);
    return layers & LAYERS_CLIP_OVER_BORDER ? in_wide_window(window, x, y) : y >= 0 && y < WIDE_HEIGHT;
}

/* It rests until the next line. Its buffers keep what they hold. */
void zxc_sprites_reset(zxc_sprite_engine *engine) {
    engine->number = ZXC_SPRITES;
    engine->shown = engine->length = 0;
    engine->busy = engine->gave_up = false;
}

/* The buffer is wiped as it is shown. */
void zxc_sprites_clock(zxc_video *video, const zxc_video_inputs *in) {
    zxc_sprite_engine *engine = &video->sprites;
    int x = video->beam.x + MARGIN;
    engine->dot.flags = 0;
    if (x >= 0 && x < ZXC_SPRITE_COLUMNS && !in->reset) {
        zxc_dot *dot = &engine->line[engine->shown][x];
        if (dot->flags && in_sprite_window(video, x, video->beam.wide_row))
            engine->dot = *dot;
        dot->flags = 0;
    }
}
