/* LoRes: 128 by 96 pixels of 8 bits, or of 4 in Radastan mode, shown in place of the ULA's. */
#include "model/next/video/units.h"

enum { LORES_COLUMNS = 128, ROWS_IN_A_SCREEN = 48 };
enum { GAP_BETWEEN_SCREENS = SECOND_SCREEN - ROWS_IN_A_SCREEN * LORES_COLUMNS };

void zxc_lores_address(zxc_video *video, const zxc_video_inputs *in) {
    zxc_lores *lores = &video->lores;
    int x = video->beam.x;
    lores->present = on_paper(x, in->ula_line) && in_window(&video->clip[CLIP_ULA], x, in->ula_line);
    if (!lores->present)
        return;
    unsigned column = (uint8_t)(x + video->regs[REG_LORES_SCROLL_X]) / 2U;
    unsigned row = wrap_once(in->ula_line + video->regs[REG_LORES_SCROLL_Y], PAPER_HEIGHT) / 2;
    unsigned pixel = row * LORES_COLUMNS + column;
    lores->control = video->regs[REG_LORES_CONTROL];
    lores->low_nibble = column % 2;
    if (lores->control & LORES_RADASTAN) {
        bool second = (in->timex & TIMEX_SECOND_SCREEN) != ((lores->control & LORES_OTHER_SCREEN) != 0);
        lores->address = (uint16_t)((second ? SECOND_SCREEN : 0) + pixel / 2);
    } else {
        lores->address = (pixel + (row < ROWS_IN_A_SCREEN ? 0 : GAP_BETWEEN_SCREENS)) % BANK_SIZE;
    }
}

void zxc_lores_choose_palette(zxc_video *video) {
    bool ulaplus = video->regs[REG_ULA_CONTROL] & ULA_PLUS && !(video->regs[REG_PALETTE_CONTROL] & PALETTE_ULANEXT);
    video->lores.high_bits = ulaplus ? ULAPLUS_FIRST_COLOUR : 0;
}

zxc_dot zxc_lores_dot(const zxc_video *video, const zxc_video_memories *memories) {
    const zxc_lores *lores = &video->lores;
    if (!lores->present)
        return (zxc_dot){0};
    unsigned byte = memories->bank5[lores->address];
    if (lores->control & LORES_RADASTAN) {
        unsigned colour = lores->low_nibble ? byte & 15 : byte >> 4;
        return (zxc_dot){offset_index(colour, lores->control) | lores->high_bits, DOT_PRESENT};
    }
    return (zxc_dot){offset_index(byte, lores->control), DOT_PRESENT};
}
