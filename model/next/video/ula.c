/* The Spectrum's screen and border, with the Timex modes, ULANext and ULA+. */
#include "model/next/video/units.h"

enum { SECOND_SCREEN = 0x2000, ATTRIBUTES = 0x1800 };
enum { TIMEX_SECOND_SCREEN = 1, TIMEX_HI_COLOUR = 2, TIMEX_HI_RES = 4, TIMEX_INK_SHIFT = 3 };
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
    if (cell->mode & TIMEX_HI_COLOUR) {
        return SECOND_SCREEN + bitmap_offset(cell->row, column);
    }
    unsigned screen = cell->mode & TIMEX_SECOND_SCREEN ? SECOND_SCREEN : 0;
    return screen + ATTRIBUTES + cell->row / 8U * 32 + column;
}

static void fetch(zxc_video *video, const zxc_video_inputs *in, int x, int y) {
    zxc_ula_cell *cell = &video->ula.fetching;
    const uint8_t *screen = in->shadow_screen ? in->bank7 : in->bank5;
    cell->scroll_x = video->regs[REG_ULA_SCROLL_X];
    cell->row = (uint8_t)scrolled_row(y, video->regs[REG_ULA_SCROLL_Y]);
    cell->mode = in->shadow_screen ? in->timex & 0x38 : in->timex;
    cell->half_pixel = video->regs[REG_ULA_CONTROL] & ULA_HALF_PIXEL;
    for (unsigned i = 0; i < 2; i++) {
        unsigned column = ((unsigned)x / 8 + cell->scroll_x / 8U + i) % 32;
        cell->pixels[i] = screen[pixels_offset(cell, column)];
        cell->attributes[i] = screen[attribute_offset(cell, column)];
    }
}

static zxc_dot ulanext_dot(uint8_t mask, uint8_t attribute, bool ink, bool border) {
    if (ink) {
        return (zxc_dot){attribute & mask, 0};
    }
    unsigned colours = mask + 1U;
    bool solid_mask = mask != 0 && (colours & mask) == 0;
    if (mask == 0xFF || (!solid_mask && !border)) {
        return (zxc_dot){0, DOT_FALLBACK};
    }
    unsigned paper = border ? attribute >> 3 & 7U : attribute / colours;
    return (zxc_dot){(uint8_t)(ULANEXT_FIRST_PAPER + paper), 0};
}

static zxc_dot colour_dot(const zxc_video *video, uint8_t attribute, bool ink, bool border, bool hi_res) {
    if (video->regs[REG_PALETTE_CONTROL] & PALETTE_ULANEXT) {
        return ulanext_dot(video->regs[REG_ULANEXT_INK_MASK], attribute, ink, border);
    }
    if (video->regs[REG_ULA_CONTROL] & ULA_PLUS) {
        unsigned index = ULAPLUS_FIRST_COLOUR + attribute / 64U * 16;
        index += (ink ? attribute : attribute >> 3) & 7U;
        return (zxc_dot){(uint8_t)(index + (!ink || hi_res ? ULAPLUS_FIRST_PAPER : 0)), 0};
    }
    if (attribute & FLASH && video->ula.frames & FLASH_FRAMES) {
        ink = !ink;
    }
    unsigned index = ink ? attribute & 7U : FIRST_PAPER + (attribute >> 3 & 7U);
    return (zxc_dot){(uint8_t)(index + (attribute & BRIGHT ? 8 : 0)), 0};
}

static uint8_t hi_res_attribute(uint8_t timex) {
    unsigned ink = timex >> TIMEX_INK_SHIFT & 7U;
    return (uint8_t)(BRIGHT | (7 - ink) << 3 | ink);
}

static zxc_dot paper_dot(const zxc_video *video, unsigned half_pixel) {
    const zxc_ula_cell *cell = &video->ula.showing;
    unsigned position = half_pixel + cell->scroll_x % 8U * 2 + cell->half_pixel;
    unsigned column = position / 16;
    if (cell->mode & TIMEX_HI_RES) {
        unsigned bits = (unsigned)cell->pixels[column] << 8 | cell->attributes[column];
        bool ink = bits << position % 16 & 0x8000;
        return colour_dot(video, hi_res_attribute(cell->mode), ink, false, true);
    }
    bool ink = cell->pixels[column] << position % 16 / 2 & 0x80;
    return colour_dot(video, cell->attributes[column], ink, false, false);
}

void zxc_ula_clock(zxc_video *video, const zxc_video_inputs *in, const zxc_beam *beam) {
    zxc_ula *ula = &video->ula;
    unsigned step = (unsigned)beam->x % 8;
    if (step == 0) {
        ula->showing = ula->fetching;
    }
    if (step == 0 || beam->pentagon) {
        ula->border = in->timex & TIMEX_HI_RES ? hi_res_attribute(in->timex) : (uint8_t)(in->border << 3 | in->border);
    }
    if (step == 4 && on_paper(beam->x + 4, beam->y)) {
        fetch(video, in, beam->x + 4, beam->y);
    }
    if (in->hc == 0 && in->vc == 0) {
        ula->frames++;
    }
    if (!on_paper(beam->x, beam->y)) {
        zxc_dot dot = colour_dot(video, ula->border, false, true, false);
        dot.flags |= DOT_PRESENT | DOT_BORDER;
        ula->dots[0] = ula->dots[1] = dot;
        return;
    }
    bool inside = in_window(&video->clip[CLIP_ULA], beam->x, beam->y);
    for (unsigned half = 0; half < 2; half++) {
        ula->dots[half] = paper_dot(video, 2 * step + half);
        ula->dots[half].flags |= inside ? DOT_PRESENT : 0;
    }
}
