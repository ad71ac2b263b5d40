#include "tb/next/programming.h"

#include "model/next/video/registers.h"
#include "tb/next/fields.h"
#include "tb/next/parts.h"

enum { MARGIN = 32, SPRITE_SIZE = 16, SPRITE_POSITIONS = 512, SPRITES_SHOWN = 4, CELL = 8 };

static void append_dma_port(GString *text, const zxc_dma *dma, unsigned number, uint16_t now) {
    static const char *const steps[] = {"down", "up", "fixed", "fixed"};
    const zxc_dma_port *port = &dma->port[number];
    g_string_append_printf(text, "%s %c $%04X (%s, %u clocks, now $%04X)", port->is_io ? "I/O" : "memory", "AB"[number],
                           port -> start, steps[port->direction], port -> timing < 3 ? 4U - port -> timing : 4, now);
}

static void note_dma(GArray *notes, const zxc_dma *dma) {
    static const char *const states[] = {"idle",    "about to ask for the bus",  "waiting for BUSAK", "reading",
                                         "writing", "waiting for its prescaler", "finished"};
    g_autoptr(GString) text = g_string_new(NULL);
    append_dma_port(text, dma, dma->source, dma->from);
    g_string_append(text, " to ");
    append_dma_port(text, dma, !dma->source, dma->to);
    zxc_add_note(notes, "dma", "%s", text->str);
    zxc_add_note(notes, "dma", "%s mode, %s%s, prescaler %u, length %u, count %u: %s", dma->z80_mode ? "Z80" : "zxn",
                 dma->burst ? "burst" : "continuous", dma->restart ? ", restarting" : "", dma->prescaler, dma->length,
                 dma->count, states[dma->state]);
}

static void note_ctc(GArray *notes, const zxc_ctc *ctc) {
    static const char *const states[] = {"stopped", "waiting for its trigger", "running"};
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++) {
        const zxc_ctc_channel *channel = &ctc->channel[i];
        g_autoptr(GString) fields = g_string_new(NULL);
        zxc_append_fields(fields, zxc_ctc_control_fields, channel->control, false);
        if (channel->control || channel->constant)
            zxc_add_note(notes, "ctc", "channel %u: control $%02X (%s), constant %u, count %u: %s", i, channel->control,
                         fields->str, channel->constant, channel->count, states[channel->state]);
    }
}

static void note_copper(GArray *notes, const zxc_next *m) {
    enum { WAIT = 0x8000, BEFORE = 2 };
    g_autoptr(GString) text = g_string_new(NULL);
    for (unsigned at = m->copper.pc - MIN(m->copper.pc, BEFORE); at <= m->copper.pc; at++) {
        const unsigned word = m->copper.list[at];
        if (word & WAIT)
            g_string_append_printf(text, " · %u  WAIT line %u, h %u", at, word & 0x1FF, word >> 9 & 0x3F);
        else
            g_string_append_printf(text, " · %u  MOVE $%02X,$%02X", at, word >> 8, word & 0xFF);
    }
    zxc_add_note(notes, "copper", "mode %u, at line %u, column %u%s (next)", m->copper.mode, m->raster.line,
                 m->raster.ula_column, text->str);
}

void zxc_note_programming(GArray *notes, const zxc_next *m, zxc_next_parts parts) {
    if ((parts & ZXC_PART(DMA)) && (m->dma.length || m->dma.state))
        note_dma(notes, &m->dma);
    if (parts & ZXC_PART(CTC))
        note_ctc(notes, &m->ctc);
    if ((parts & ZXC_PART(COPPER)) && m->copper.mode)
        note_copper(notes, m);
}

static void append_bits(GString *text, const char *before, unsigned value, const char digits[2]) {
    g_string_append(text, before);
    for (unsigned bit = 8; bit-- > 0;)
        g_string_append_printf(text, "%c%s", digits[value >> bit & 1], bit == 4 ? " " : "");
}

void zxc_note_read(GArray *notes, const zxc_next *m, unsigned expected, unsigned actual) {
    const bool of_nextreg = zxc_next_answering_port(m) == ZXC_PORT_NEXTREG_DATA;
    const char *layout = of_nextreg ? zxc_nextreg_fields(m->registers.selected) : NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    append_bits(text, "expected ", expected, "01");
    append_bits(text, ", read ", actual, "01");
    append_bits(text, ", wrong ", expected ^ actual, ".x");
    if (layout)
        zxc_append_fields(g_string_append(text, ": "), layout, expected ^ actual, true);
    zxc_add_note(notes, "bits", "%s", text->str);
}

static void note_register(GArray *notes, const zxc_video *video, unsigned number) {
    g_autoptr(GString) text = g_string_new(NULL);
    zxc_append_nextreg(text, number, video->regs[number]);
    zxc_add_note(notes, "set", "NextREG $%02X = $%02X, %s", number, video->regs[number], text->str);
}

static void note_sprite(GArray *notes, const zxc_video *video, const zxc_sprite *sprite, unsigned number, int anchor) {
    const uint8_t *bytes = video->sprite_memory.attribute[number];
    g_autofree char *kind = anchor < 0 ? g_strdup("") : g_strdup_printf(", relative to sprite %d", anchor);
    zxc_add_note(
        notes, "sprite",
        "%u (%02X %02X %02X %02X %02X)%s: at %u,%u, %u-bit pattern %u%s, palette offset %u, scale %ux%u%s%s%s%s",
        number, bytes[0], bytes[1], bytes[2], bytes[3], bytes[4], kind, sprite->x, sprite->y, sprite->four_bit ? 4 : 8,
        sprite->pattern / 2U, sprite->four_bit && sprite->pattern % 2 ? "½" : "", sprite->palette_offset % 16U,
        1U << sprite->scale_x, 1U << sprite->scale_y, sprite->rotate ? ", rotated" : "",
        sprite->mirror_x ? ", mirrored in X" : "", sprite->mirror_y ? ", mirrored in Y" : "",
        sprite->unified ? ", unified" : "");
}

static bool spans(unsigned start, unsigned scale, int at) {
    return ((unsigned)at - start) % SPRITE_POSITIONS >> scale < SPRITE_SIZE;
}

/* Those that cover the pixel, with their anchors. If there are only a few, all: the device may have misplaced one. */
static void note_sprites(GArray *notes, const zxc_video *video, int x, int y) {
    zxc_sprite sprites[ZXC_SPRITES];
    int anchors[ZXC_SPRITES];
    bool covers[ZXC_SPRITES] = {0};
    unsigned visible = 0, shown = 0;
    zxc_video_place_sprites(video, sprites, anchors);
    for (unsigned i = 0; i < ZXC_SPRITES; i++) {
        const zxc_sprite *sprite = &sprites[i];
        visible += sprite->visible;
        covers[i] = sprite->visible && spans(sprite->x, sprite->scale_x, x) && spans(sprite->y, sprite->scale_y, y);
        if (covers[i] && anchors[i] >= 0)
            covers[anchors[i]] = true;
    }
    for (unsigned i = 0; i < ZXC_SPRITES; i++)
        if ((covers[i] || (sprites[i].visible && visible <= SPRITES_SHOWN)) && shown++ < SPRITES_SHOWN)
            note_sprite(notes, video, &sprites[i], i, anchors[i]);
    if (visible)
        zxc_add_note(notes, "sprite", "the pixel is at %d,%d%s", x, y,
                     shown > SPRITES_SHOWN ? ", under more sprites" : "");
}

static void note_tile(GArray *notes, const zxc_next *m, unsigned half_x, unsigned y) {
    enum { IN_BANK7 = 0x80, COLUMNS = 40, ROWS = 32 };
    const uint8_t *regs = m->video.regs, control = regs[REG_TILEMAP_CONTROL], base = regs[REG_TILEMAP_BASE];
    const bool narrow = control & TILEMAP_80_COLUMNS, plain = control & TILEMAP_NO_ATTRIBUTES;
    const unsigned x = (half_x >> !narrow) + regs[REG_TILEMAP_SCROLL_X_HIGH] * 256U + regs[REG_TILEMAP_SCROLL_X];
    const unsigned column = x / CELL % (COLUMNS << narrow), row = (y + regs[REG_TILEMAP_SCROLL_Y]) / CELL % ROWS;
    const uint8_t *bank = base & IN_BANK7 ? m->bank7 : m->bank5;
    const size_t size = base & IN_BANK7 ? sizeof m->bank7 : sizeof m->bank5;
    const size_t address = (base * 256U + ((row * (COLUMNS << narrow) + column) << !plain)) % size;
    const unsigned attribute = plain ? regs[REG_TILEMAP_ATTRIBUTE] : bank[(address + 1) % size];
    g_autoptr(GString) fields = g_string_new(NULL);
    if (control & TILEMAP_TEXT)
        g_string_printf(fields, "colours from %u", attribute & ~1U);
    else
        zxc_append_fields(fields, zxc_nextreg_fields(REG_TILEMAP_ATTRIBUTE), attribute, false);
    zxc_add_note(notes, "tile", "column %u, row %u, at $%04zX of bank %d: tile %u, attribute $%02X (%s)", column, row,
                 address, base & IN_BANK7 ? 7 : 5, bank[address], attribute, fields->str);
}

static void note_layer2(GArray *notes, const zxc_video *video, unsigned x, unsigned y) {
    enum { RESOLUTION = 0x30, WIDE = 320, HEIGHT = 192, BANK_SIZE = 0x4000 };
    const uint8_t *regs = video->regs;
    x += regs[REG_LAYER2_SCROLL_X];
    y += regs[REG_LAYER2_SCROLL_Y];
    const unsigned offset = regs[REG_LAYER2_CONTROL] & RESOLUTION
                                ? (x + regs[REG_LAYER2_SCROLL_X_HIGH] * 256U) % WIDE * 256 + y % 256
                                : (y - MARGIN) % HEIGHT * 256 + (x - MARGIN) % 256;
    zxc_add_note(notes, "layer2", "the byte at $%04X of bank %u", offset % BANK_SIZE,
                 regs[REG_LAYER2_BANK] + offset / BANK_SIZE);
}

static void note_palette(GArray *notes, const zxc_video *video) {
    const uint8_t control = video->regs[REG_PALETTE_CONTROL];
    const char *name = "ULA";
    bool second = control & PALETTE_SECOND_ULA;
    if (video->out.layer == ZXC_LAYER_BLANK || video->out.layer > ZXC_LAYER_SPRITES)
        return;
    if (video->out.layer >= ZXC_LAYER_LAYER2) {
        name = zxc_video_layer_name(video->out.layer);
        second = video->out.layer == ZXC_LAYER_TILEMAP   ? video->regs[REG_TILEMAP_CONTROL] & TILEMAP_SECOND_PALETTE
                 : video->out.layer == ZXC_LAYER_SPRITES ? control & PALETTE_SECOND_SPRITES
                                                         : control & PALETTE_SECOND_LAYER2;
    }
    zxc_add_note(notes, "colour", "the model takes entry %u of the %s %s palette", video->out.entry,
                 second ? "second" : "first", name);
}

void zxc_note_pixel(GArray *notes, const zxc_next *m) {
    const zxc_video *video = &m->video;
    const zxc_video_output *pixel = &video->out;
    const zxc_video_geometry *frame = zxc_video_geometry_of(pixel->timing, pixel->hz60);
    const int half_x = pixel->column - 2 * (frame->paper_left - MARGIN), y = pixel->line - frame->paper_top + MARGIN;
    note_palette(notes, video);
    if (pixel->enabled >> ZXC_LAYER_SPRITES & 1)
        note_sprites(notes, video, half_x / 2, y);
    if (pixel->planes[ZXC_PLANE_TILEMAP] != ZXC_PLANE_TRANSPARENT && pixel->layer != ZXC_LAYER_BLANK)
        note_tile(notes, m, (unsigned)half_x, (unsigned)y);
    if (pixel->layer == ZXC_LAYER_LAYER2)
        note_layer2(notes, video, (unsigned)half_x / 2, (unsigned)y);
    static const uint8_t modes[] = {REG_LAYERS, REG_ULA_CONTROL, REG_LORES_CONTROL, REG_TILEMAP_CONTROL,
                                    REG_LAYER2_CONTROL};
    for (size_t i = 0; i < sizeof modes; i++)
        if (video->regs[modes[i]])
            note_register(notes, video, modes[i]);
    zxc_note_programming(notes, m, ZXC_PART(COPPER));
}
