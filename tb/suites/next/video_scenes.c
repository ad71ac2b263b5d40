/* Writes a scene's plan out as assembler source. */
#include "tb/suites/next/video_plans.h"

#include <glib.h>

#include "model/next/video/registers.h"
#include "model/next/video/video.h"
#include "support/random.h"

enum { REG_MACHINE = 0x03, REG_PERIPHERAL_1 = 0x05, REG_SPEED = 0x07, REG_SLOT_6 = 0x56, REG_SLOT_7 = 0x57 };
enum { REG_COPPER_DATA = 0x60, REG_COPPER_CONTROL = 0x62, REG_USER = 0x7F, COPPER_RUN = 0x40 };
enum { PORT_SELECT = 0x243B, PORT_REGISTER = 0x253B };
enum { BANK_SIZE = 0x4000, NOISE_SIZE = 1021 /* a prime, so that no wrong address finds the right byte */ };
enum { COPPER_INSTRUCTIONS = 1024, COPPER_AFTER_PICTURE = 38 /* WAIT counts in eights of pixels */ };
enum { FRAME_TICKS = 575000 /* just over the longest */, MARGIN_LINES = 32, MAX_KNOBS = 64 };

/* Rough costs in ticks, with the CPU at 28 MHz. They only decide when a scene starts and ends. */
enum { TICKS_PER_COPIED_BYTE = 6, TICKS_PER_DELAY_LOOP = 15, TICKS_PER_WRITE = 30 };

typedef struct {
    const zxc_scene_plan *plan;
    const zxc_video_geometry *geometry;
    zxc_random random;
    GString *code, *data;
    GArray *copper; /* uint16_t; while `for_copper`, register writes go here */
    bool for_copper;
    unsigned ticks; /* that the code so far will take */
    unsigned labels;
    unsigned sweep; /* the bits that swept knobs have yet to take */
    const zxc_knob *knobs[MAX_KNOBS];
    unsigned knob_count;
} scene;

static unsigned below(scene *s, unsigned bound) {
    return zxc_random_below(&s->random, bound);
}

static bool one_in(scene *s, unsigned n) {
    return below(s, n) == 0;
}

static void add_data(scene *s, const char *label, const uint8_t *bytes, size_t size) {
    g_string_append_printf(s->data, "%s:", label);
    for (size_t i = 0; i < size; i++)
        g_string_append_printf(s->data, "%s$%02X", i % 24 ? "," : "\n    db ", bytes[i]);
    g_string_append_c(s->data, '\n');
}

static void add_copper(scene *s, unsigned instruction) {
    uint16_t word = GUINT16_TO_BE((uint16_t)instruction);
    g_array_append_val(s->copper, word);
}

static void set(scene *s, unsigned reg, unsigned value) {
    if (s->for_copper) {
        add_copper(s, reg << 8 | value);
    } else {
        g_string_append_printf(s->code, "    nextreg $%02X,$%02X\n", reg, value);
        s->ticks += TICKS_PER_WRITE;
    }
}

static void out(scene *s, unsigned port, unsigned value) {
    g_string_append_printf(s->code, "    ld bc,$%04X : ld a,$%02X : out (c),a\n", port, value);
    s->ticks += TICKS_PER_WRITE;
}

static void in(scene *s, unsigned port) {
    g_string_append_printf(s->code, "    ld bc,$%04X : in a,(c)\n", port);
    s->ticks += TICKS_PER_WRITE;
}

/* Has the DMA copy to memory, or to a port. */
static void copy(scene *s, const char *from, unsigned offset, unsigned size, unsigned to, bool to_port) {
    g_string_append_printf(s->code, "    ld hl,copy%u : ld bc,$106B : otir\n", s->labels);
    g_string_append_printf(s->data,
                           "copy%u:\n    db $83,$7D\n    dw %s+%u,%u\n    db $54,2,$%02X,2,$AD\n    dw $%04X\n"
                           "    db $82,$CF,$87\n",
                           s->labels, from, offset, size, to_port ? 0x68 : 0x50, to);
    s->labels++;
    s->ticks += size * TICKS_PER_COPIED_BYTE + 16 * TICKS_PER_WRITE;
}

static void copy_to_register(scene *s, const char *from, unsigned offset, unsigned size, unsigned reg) {
    out(s, PORT_SELECT, reg);
    copy(s, from, offset, size, PORT_REGISTER, true);
}

static void load_screens(scene *s) {
    enum { BANK7_PAGE = 14, LAYER2_PAGE = 16, LAYER2_BANKS = 5, STAGGER = 37 };
    uint8_t noise[NOISE_SIZE];
    for (size_t i = 0; i < sizeof noise; i++) {
        /* $E3 and $F are transparent after reset, to sprites and to tiles. */
        noise[i] = (uint8_t)(one_in(s, 4) ? (one_in(s, 2) ? 0xE3 : 0xFF) : below(s, 256));
    }
    add_data(s, "noise", noise, sizeof noise);
    copy(s, "noise", 0, NOISE_SIZE, 0x4000, false);
    copy(s, "$4000", 0, BANK_SIZE - NOISE_SIZE, 0x4000 + NOISE_SIZE, false);
    if (s->plan->with & WITH_BANK7) {
        set(s, REG_SLOT_6, BANK7_PAGE);
        copy(s, "$4000", STAGGER, BANK_SIZE / 2, 0xC000, false);
    }
    for (unsigned bank = 0; s->plan->with & WITH_LAYER2 && bank < LAYER2_BANKS; bank++) {
        set(s, REG_SLOT_6, LAYER2_PAGE + 2 * bank);
        set(s, REG_SLOT_7, LAYER2_PAGE + 2 * bank + 1);
        copy(s, "$4000", bank * STAGGER, BANK_SIZE, 0xC000, false);
    }
    set(s, REG_SLOT_6, 0);
    set(s, REG_SLOT_7, 1);
}

/* Each palette is a different stretch of one list. */
static void load_palettes(scene *s) {
    enum { STAGGER = 2 * 37, BYTES = 2 * ZXC_PALETTE_COLOURS };
    uint8_t colours[BYTES + (ZXC_PALETTES - 1) * STAGGER];
    unsigned rarity = s->plan->with & WITH_TRANSPARENCY ? 4 : 32;
    for (size_t i = 0; i < sizeof colours; i += 2) {
        colours[i] = (uint8_t)(one_in(s, rarity) ? 0xE3 : below(s, 256));
        colours[i + 1] = (uint8_t)(one_in(s, 8) ? 0x80 : 0);
        colours[i + 1] |= (uint8_t)below(s, 2);
    }
    add_data(s, "colours", colours, sizeof colours);
    for (unsigned palette = 0; palette < ZXC_PALETTES; palette++) {
        set(s, REG_PALETTE_CONTROL, palette << PALETTE_EDITED_SHIFT);
        copy_to_register(s, "colours", palette * STAGGER, BYTES, REG_PALETTE_9_BITS);
    }
    set(s, REG_PALETTE_CONTROL, 0);
}

/* Returns how many of the five bytes count. */
static size_t random_sprite(scene *s, uint8_t *attribute) {
    enum { KIND = 0xC0, RELATIVE = 0x40, SCALE_X = 0x18, SCALE_Y = 0x06, HIGH_BIT = 0x01 };
    for (size_t i = 0; i < ZXC_SPRITE_ATTRIBUTES; i++)
        attribute[i] = (uint8_t)below(s, 256);
    attribute[3] |= one_in(s, 8) ? 0 : SPRITE_VISIBLE;
    attribute[3] |= one_in(s, 3) ? 0 : SPRITE_HAS_FIFTH_BYTE;
    if (one_in(s, 4))
        attribute[4] = (uint8_t)((attribute[4] & ~KIND) | RELATIVE);
    if ((attribute[4] & KIND) != RELATIVE) {
        attribute[2] &= (uint8_t)(one_in(s, 2) ? 0xFF : ~HIGH_BIT);
        attribute[4] &= (uint8_t)(one_in(s, 4) ? 0xFF : ~HIGH_BIT);
    } else if (!one_in(s, 8)) {
        attribute[0] = (uint8_t)(below(s, 64) - 32);
        attribute[1] = (uint8_t)(below(s, 64) - 32);
    }
    if (s->plan->with & WITH_ONE_PATTERN)
        attribute[3] &= SPRITE_VISIBLE | SPRITE_HAS_FIFTH_BYTE;
    if (s->plan->with & WITH_CROWD)
        attribute[4] |= SCALE_Y | (one_in(s, 2) ? SCALE_X : 0);
    return attribute[3] & SPRITE_HAS_FIFTH_BYTE ? 5 : 4;
}

static void load_sprites(scene *s) {
    uint8_t attributes[ZXC_SPRITES * ZXC_SPRITE_ATTRIBUTES];
    size_t size = 0;
    for (unsigned sprite = 0; sprite < ZXC_SPRITES; sprite++)
        size += random_sprite(s, attributes + size);
    add_data(s, "sprites", attributes, size);
    out(s, 0x303B, 0);
    copy(s, "$4000", 0, ZXC_SPRITE_PATTERN_BYTES, 0x5B, true);
    copy(s, "sprites", 0, (unsigned)size, 0x57, true);
}

static unsigned swept_bits(scene *s, unsigned mask) {
    unsigned value = 0;
    for (unsigned bit = 0x80; bit; bit >>= 1) {
        if (mask & bit) {
            value |= s->sweep & 1 ? bit : 0;
            s->sweep >>= 1;
        }
    }
    return value;
}

static void set_window(scene *s, const zxc_knob *knob) {
    bool anywhere = one_in(s, 8);
    unsigned reach = anywhere ? 256 : 48;
    set(s, knob->target, below(s, reach));
    set(s, knob->target, (uint8_t)(knob->mask - below(s, reach)));
    set(s, knob->target, below(s, reach));
    set(s, knob->target, 255 - below(s, anywhere ? 256 : 96));
}

/* `line` counts from the top of the paper, and is the first that the new value is meant for. */
static void turn(scene *s, const zxc_knob *knob, int line) {
    unsigned value = knob->bits | (below(s, 256) & knob->mask);
    int rows = 192 + 2 * knob->bits;
    switch (knob->kind) {
    case KNOB_SWEPT:
        set(s, knob->target, s->plan->style == STYLE_BANDS ? knob->bits | swept_bits(s, knob->mask) : value);
        break;
    case KNOB_INK_MASK: set(s, knob->target, one_in(s, 4) ? below(s, 256) : 255U >> below(s, 9)); break;
    case KNOB_CLIP: set_window(s, knob); break;
    case KNOB_PIN_ROW: set(s, knob->target, (unsigned)((2 * rows - line - knob->bits) % rows)); break;
    case KNOB_OUT: out(s, knob->target, value); break;
    case KNOB_IN: in(s, knob->target); break;
    case KNOB_POKE:
        g_string_append_printf(s->code, "    add a,%u\n    ld ($%04X),a\n", 2 * below(s, 128) + 1,
                               knob->target + value);
        s->ticks += TICKS_PER_WRITE;
        break;
    default: set(s, knob->target, value); break;
    }
}

static bool uses_copper(const zxc_scene_plan *plan) {
    return plan->style == STYLE_BANDS || plan->style == STYLE_BURSTS || plan->style == STYLE_RACE;
}

static bool copper_turns(const scene *s, const zxc_knob *knob) {
    return uses_copper(s->plan) && knob->kind < KNOB_OUT;
}

/* NULL if that side has no knob to turn. */
static const zxc_knob *pick_knob(scene *s) {
    const zxc_knob *choices[MAX_KNOBS];
    unsigned count = 0;
    for (unsigned i = 0; i < s->knob_count; i++)
        if (copper_turns(s, s->knobs[i]) == s->for_copper)
            choices[count++] = s->knobs[i];
    return count ? choices[below(s, count)] : NULL;
}

static void write_band(scene *s, unsigned number, int line) {
    s->sweep = number;
    for (unsigned i = 0; i < s->knob_count; i++)
        if (copper_turns(s, s->knobs[i]))
            turn(s, s->knobs[i], line);
}

static void write_burst(scene *s) {
    enum { TURNS = 4 };
    for (unsigned i = 0; i < TURNS; i++) {
        if (one_in(s, 2))
            add_copper(s, 0); /* a NOOP shifts what follows by one tick */
        turn(s, pick_knob(s), 0);
    }
}

static void copper_wait(scene *s, int line, unsigned eighths) {
    add_copper(s, 0x8000 | eighths << 9 | (unsigned)(line + s->geometry->lines) % s->geometry->lines);
}

/* One frame, from about the line that the beam will have reached. Then it tells the CPU to stop. */
static void write_copper_list(scene *s) {
    enum { ROWS = 192 + 2 * MARGIN_LINES, SPARE_LINES = 24, LONGEST_BAND = 24 };
    unsigned beam = (s->ticks / (4U * s->geometry->columns) + SPARE_LINES) % s->geometry->lines;
    unsigned first = beam + MARGIN_LINES - s->geometry->paper_top;
    first = first < ROWS ? first : 0;
    s->for_copper = true;
    for (unsigned row = 0, band = 0; row < ROWS; row++) {
        if (s->copper->len > (row + 1) * (COPPER_INSTRUCTIONS - LONGEST_BAND) / ROWS)
            continue; /* the copper's memory has to last the whole frame */
        int line = (int)((first + row) % ROWS) - MARGIN_LINES;
        if (s->plan->style == STYLE_BURSTS) {
            copper_wait(s, line, below(s, COPPER_AFTER_PICTURE));
            write_burst(s);
        } else {
            copper_wait(s, line - 1, COPPER_AFTER_PICTURE);
            write_band(s, band++, line);
        }
    }
    copper_wait(s, (int)((first + ROWS - 1) % ROWS) - MARGIN_LINES + 1, 0);
    set(s, REG_USER, 0);
    add_copper(s, 0xFFFF);
    s->for_copper = false;
    add_data(s, "copper", (const uint8_t *)s->copper->data, 2 * s->copper->len);
    copy_to_register(s, "copper", 0, 2 * s->copper->len, REG_COPPER_DATA);
    set(s, REG_USER, 1);
    set(s, REG_COPPER_CONTROL, COPPER_RUN);
}

static void pause_at_random(scene *s) {
    unsigned loops = 1 + below(s, 24);
    g_string_append_printf(s->code, "    ld b,%u\n    djnz $\n", loops);
    s->ticks += loops * TICKS_PER_DELAY_LOOP;
}

/* Writes a loop body in which the CPU turns knobs, and returns how many ticks it takes. */
static unsigned write_cpu_turns(scene *s, unsigned turns) {
    unsigned began = s->ticks;
    for (unsigned i = 0; i < turns; i++) {
        const zxc_knob *knob = pick_knob(s);
        if (knob)
            turn(s, knob, 0);
        if (knob && knob->kind < KNOB_OUT && one_in(s, 4)) {
            out(s, PORT_SELECT, knob->target); /* the bus shows what it reads back */
            in(s, PORT_REGISTER);
        }
        if (s->plan->style != STYLE_RACE)
            pause_at_random(s);
        else if (one_in(s, 4))
            g_string_append(s->code, "    nop\n"); /* five ticks, where the writes all take an even number */
    }
    return s->ticks - began;
}

static void play_until_copper_ends(scene *s) {
    g_string_append(s->code, "again:\n");
    write_cpu_turns(s, s->plan->style == STYLE_RACE ? 400 : 23);
    out(s, PORT_SELECT, REG_USER);
    in(s, PORT_REGISTER);
    g_string_append(s->code, "    jp nz,again\n");
}

static void play_for(scene *s, unsigned ticks, unsigned turns) {
    unsigned label = s->labels++;
    g_string_append_printf(s->code, "    ld de,passes%u\nagain%u:\n", label, label);
    unsigned pass = write_cpu_turns(s, turns);
    g_string_append_printf(s->code, "    dec de\n    ld a,d\n    or e\n    jp nz,again%u\npasses%u equ %u\n", label,
                           label, (ticks + pass - 1) / pass);
}

enum { TIMINGS = 7 };

/* It takes effect at the next frame. */
static void set_timing(scene *s, unsigned number) {
    enum { CHANGE_TIMING = 0x80, MACHINE_PLUS3 = 3, HZ60 = 0x04 };
    set(s, REG_MACHINE, CHANGE_TIMING | (ZXC_VIDEO_TIMING_48K + number / 2) << 4 | MACHINE_PLUS3);
    set(s, REG_PERIPHERAL_1, number % 2 ? HZ60 : 0);
}

static void play(scene *s) {
    enum { FLASH_FRAMES = 17 };
    if (uses_copper(s->plan)) {
        write_copper_list(s);
        play_until_copper_ends(s);
    } else if (s->plan->style == STYLE_TIMINGS) {
        for (unsigned number = 0; number <= TIMINGS; number++) {
            set_timing(s, number % TIMINGS);
            play_for(s, FRAME_TICKS, 23);
        }
    } else if (s->plan->style == STYLE_FLASH) {
        play_for(s, FLASH_FRAMES * FRAME_TICKS, 23);
    } else {
        play_for(s, s->plan->with & WITH_PENTAGON ? FRAME_TICKS * 5 / 4 : FRAME_TICKS, 397);
    }
}

/* Sets every NextREG knob once, and lists the knobs that go on turning. */
static void gather_knobs(scene *s) {
    for (size_t list = 0; list < MAX_KNOB_LISTS && s->plan->knobs[list]; list++) {
        for (const zxc_knob *knob = s->plan->knobs[list]; knob->kind != KNOB_END; knob++) {
            if (knob->kind < KNOB_OUT)
                turn(s, knob, 0);
            if (knob->kind != KNOB_FIXED) {
                g_assert(s->knob_count < MAX_KNOBS);
                s->knobs[s->knob_count++] = knob;
            }
        }
    }
}

zxc_video_scene zxc_video_scene_at(size_t index) {
    const zxc_scene_plan *plan = &zxc_scene_plans[index];
    zxc_next_parts needs = ZXC_NEXT_PART_BIT(plan->part) | ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_ULA) |
                           ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_PALETTE) | ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_DMA);
    if (uses_copper(plan))
        needs |= ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_COPPER);
    if (plan->part == ZXC_NEXT_PART_MIXER) {
        needs |= ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_LORES) | ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_LAYER2) |
                 ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_TILEMAP) | ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_SPRITES);
    }
    return (zxc_video_scene){plan->name, plan->part, needs, plan->style == STYLE_CPU || plan->style == STYLE_BURSTS,
                             plan->style == STYLE_BANDS};
}

char *zxc_video_scene_source(size_t index, uint64_t seed) {
    enum { SPEED_28_MHZ = 3 };
    const zxc_scene_plan *plan = &zxc_scene_plans[index];
    scene s = {
        .plan = plan,
        .geometry = zxc_video_geometry_of(ZXC_VIDEO_TIMING_PLUS3, false),
        .random = zxc_random_stream(zxc_video_scene_at(index).is_random ? seed : 0, g_str_hash(plan->name)),
        .code = g_string_new(NULL),
        .data = g_string_new(NULL),
        .copper = g_array_new(false, false, sizeof(uint16_t)),
    };
    g_string_printf(s.code, "; The video scene %s.\n;! machine next\n;! palettes black\n    org $8000\n    di\n",
                    plan->name);
    set(&s, REG_SPEED, SPEED_28_MHZ);
    if (plan->with & WITH_ANY_TIMING)
        set_timing(&s, below(&s, TIMINGS));
    if (plan->with & WITH_PENTAGON)
        set_timing(&s, TIMINGS - 1);
    load_palettes(&s);
    load_screens(&s);
    if (plan->with & WITH_SPRITES)
        load_sprites(&s);
    if (plan->with & WITH_ZERO_PATTERN)
        g_string_append(s.code, "    xor a : ld b,a : out ($5B),a : djnz $-2\n");
    gather_knobs(&s);
    play(&s);
    g_string_append_printf(s.code, "    halt\n\n%s", s.data->str);
    g_string_free(s.data, true);
    g_array_unref(s.copper);
    return g_string_free(s.code, false);
}
