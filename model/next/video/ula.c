/* The Spectrum's screen and border, with the Timex modes, ULANext and ULA+. */
#include "model/next/video/units.h"

enum { CELL = 8, ATTRIBUTES = 0x1800 };
enum { FLASH = 0x80, BRIGHT = 0x40, FLASH_FRAMES = 16 };
enum { FIRST_PAPER = 16, ULANEXT_FIRST_PAPER = 128, ULAPLUS_FIRST_PAPER = 8 };

static unsigned bitmap_offset(unsigned row, unsigned column) {
    return (row & 0xC0) << 5 | (row & 0x07) << 8 | (row & 0x38) << 2 | column;
}

static unsigned pixels_offset(const zxc_ula_cell *cell, unsigned column) {
    unsigned screen = cell->mode & TIMEX_SECOND_SCREEN ? SECOND_SCREEN : 0;
    return screen + bitmap_offset(cell->row, column);
}

static unsigned attribute_offset(const zxc_ula_cell *cell, unsigned column) {
    if (cell->mode & TIMEX_HI_COLOUR)
        return SECOND_SCREEN + bitmap_offset(cell->row, column);
    unsigned screen = cell->mode & TIMEX_SECOND_SCREEN ? SECOND_SCREEN : 0;
    return screen + ATTRIBUTES + cell->row / 8U * 32 + column;
}

static void plan_cell(zxc_video *video, const zxc_video_inputs *in, zxc_ula_cell *cell) {
    uint8_t scroll = video->regs[REG_ULA_SCROLL_X];
    cell->column = (uint8_t)(in->ula_column / CELL + scroll / CELL);
    cell->fine_scroll = (uint8_t)(scroll % CELL * 2 + ((video->regs[REG_ULA_CONTROL] & ULA_HALF_PIXEL) != 0));
    cell->row = (uint8_t)((in->ula_line + video->regs[REG_ULA_SCROLL_Y]) % PAPER_HEIGHT);
    cell->shadow = in->shadow_screen;
    cell->mode = in->shadow_screen ? 0 : in->timex;
}

/* A cell takes four reads: pixels and attribute of one column, then of the other. Even cells begin on the right. */
void zxc_ula_fetch(zxc_video *video, const zxc_video_inputs *in, const zxc_video_memories *memories) {
    enum { FIRST_CLOCK = 4 };
    unsigned clock = (unsigned)in->ula_column - FIRST_CLOCK;
    if (clock % 2 == 0 || clock >= PAPER_WIDTH || in->ula_line >= PAPER_HEIGHT)
        return;
    unsigned odd = clock / CELL % 2;
    zxc_ula_cell *cell = &video->ula.fetching[odd];
    unsigned side = clock / 4 % 2 == odd;
    unsigned column = (cell->column + side) % (PAPER_WIDTH / CELL);
    const uint8_t *screen = cell->shadow ? memories->bank7 : memories->bank5;
    if (clock / 2 % 2)
        cell->attributes[side] = screen[attribute_offset(cell, column)];
    else
        cell->pixels[side] = screen[pixels_offset(cell, column)];
}

static zxc_dot ulanext_dot(uint8_t mask, uint8_t attribute, bool ink, bool border) {
    if (ink)
        return (zxc_dot){attribute & mask, 0};
    unsigned colours = mask + 1U;
    bool solid_mask = mask != 0 && (colours & mask) == 0;
    if (mask == 0xFF || (!solid_mask && !border))
        return (zxc_dot){0, DOT_FALLBACK};
    unsigned paper = border ? attribute >> 3 & 7U : attribute / colours;
    return (zxc_dot){(uint8_t)(ULANEXT_FIRST_PAPER + paper), 0};
}

static inline zxc_dot colour_dot(const zxc_video *video, uint8_t attribute, bool ink, bool border, bool hi_res) {
    if (video->regs[REG_PALETTE_CONTROL] & PALETTE_ULANEXT)
        return ulanext_dot(video->regs[REG_ULANEXT_INK_MASK], attribute, ink, border);
    if (video->regs[REG_ULA_CONTROL] & ULA_PLUS) {
        unsigned index = ULAPLUS_FIRST_COLOUR + attribute / 64U * 16;
        index += (ink ? attribute : attribute >> 3) & 7U;
        return (zxc_dot){(uint8_t)(index + (!ink || hi_res ? ULAPLUS_FIRST_PAPER : 0)), 0};
    }
    if (attribute & FLASH && video->ula.frames & FLASH_FRAMES)
        ink = !ink;
    unsigned index = ink ? attribute & 7U : FIRST_PAPER + (attribute >> 3 & 7U);
    return (zxc_dot){(uint8_t)(index + (attribute & BRIGHT ? 8 : 0)), 0};
}

static uint8_t hi_res_attribute(uint8_t timex) {
    unsigned ink = timex >> TIMEX_INK_SHIFT & 7U;
    return (uint8_t)(BRIGHT | (7 - ink) << 3 | ink);
}

static zxc_dot paper_dot(const zxc_video *video, unsigned position) {
    const zxc_ula_cell *cell = &video->ula.showing;
    unsigned column = position / 16 % 2;
    if (cell->mode & TIMEX_HI_RES) {
        unsigned bits = (unsigned)cell->pixels[column] << 8 | cell->attributes[column];
        bool ink = bits << position % 16 & 0x8000;
        return colour_dot(video, video->ula.hi_res_attribute, ink, false, true);
    }
    bool ink = cell->pixels[column] << position % 16 / 2 & 0x80;
    return colour_dot(video, cell->attributes[column], ink, false, false);
}

static void take_border(zxc_ula *ula, const zxc_video_inputs *in) {
    bool hi_res = ula->showing.mode & TIMEX_HI_RES;
    ula->border = (uint8_t)(hi_res ? hi_res_attribute(in->timex) : in->border << 3 | in->border);
}

void zxc_ula_shift(zxc_video *video, const zxc_video_inputs *in) {
    zxc_ula *ula = &video->ula;
    if (in->timing >= ZXC_VIDEO_TIMING_PENTAGON)
        take_border(ula, in); /* the Pentagon does not wait for the next cell */
    ula->shift++;
}

/* The half pixel that has just been shifted out. */
zxc_dot zxc_ula_dot(const zxc_video *video) {
    const zxc_ula *ula = &video->ula;
    unsigned position = (uint8_t)(ula->shift - 1);
    zxc_dot dot = ula->on_paper ? paper_dot(video, position) : colour_dot(video, ula->border, false, true, false);
    dot.flags |= (ula->on_paper ? 0 : DOT_BORDER) | (ula->in_window ? DOT_PRESENT : 0);
    return dot;
}

void zxc_ula_clip(zxc_video *video, const zxc_video_inputs *in) {
    zxc_ula *ula = &video->ula;
    ula->on_paper = on_paper(video->beam.x, in->ula_line);
    ula->in_window = !ula->on_paper || in_window(&video->clip[CLIP_ULA], video->beam.x, in->ula_line);
}

/* Odd and even cells are prepared apart. A line of 456 clocks has an odd number of cells, so the last cell of its
 * left border keeps the mode that was noted for the one before. */
void zxc_ula_clock(zxc_video *video, const zxc_video_inputs *in) {
    enum { PLAN_CLOCK = 3, SHOW_CLOCK = 4 };
    zxc_ula *ula = &video->ula;
    unsigned clock = in->ula_column % CELL;
    unsigned odd = in->ula_column / CELL % 2;
    if (clock == PLAN_CLOCK) {
        plan_cell(video, in, &ula->fetching[odd]);
    } else if (clock == SHOW_CLOCK) {
        ula->showing = ula->fetching[!odd];
        ula->shift = ula->showing.fine_scroll;
        ula->hi_res_attribute = hi_res_attribute(in->timex);
        take_border(ula, in);
    }
    if (in->ula_column == 0 && in->ula_line == 0)
        ula->frames++;
}
