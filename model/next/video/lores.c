/* LoRes: 128 by 96 pixels of 8 bits, or of 4 in Radastan mode, shown in place of the ULA's. */
#include "model/next/video/units.h"

enum { SECOND_SCREEN = 0x2000, ROWS_IN_A_SCREEN = 48 };

static uint8_t radastan_index(const zxc_video *video, const zxc_video_inputs *in, unsigned column, unsigned row) {
    uint8_t control = video->regs[REG_LORES_CONTROL];
    bool second = (in->timex & 1) != ((control & LORES_OTHER_SCREEN) != 0);
    uint8_t pair = in->bank5[(second ? SECOND_SCREEN : 0) + row * 64 + column / 2];
    uint8_t index = offset_index(column % 2 ? pair & 15U : pair >> 4U, control & 15U);
    bool ulaplus = video->regs[REG_ULA_CONTROL] & ULA_PLUS && !(video->regs[REG_PALETTE_CONTROL] & PALETTE_ULANEXT);
    return ulaplus ? index | ULAPLUS_FIRST_COLOUR : index;
}

void zxc_lores_clock(zxc_video *video, const zxc_video_inputs *in, const zxc_beam *beam) {
    if (!(video->regs[REG_LAYERS] & LAYERS_LORES) || !on_paper(beam->x, beam->y) ||
        !in_window(&video->clip[CLIP_ULA], beam->x, beam->y)) {
        return;
    }
    unsigned column = (uint8_t)(beam->x + video->regs[REG_LORES_SCROLL_X]) / 2U;
    unsigned row = scrolled_row(beam->y, video->regs[REG_LORES_SCROLL_Y]) / 2;
    uint8_t control = video->regs[REG_LORES_CONTROL];
    zxc_dot dot = {0, DOT_PRESENT | DOT_LORES};
    if (control & LORES_RADASTAN) {
        dot.index = radastan_index(video, in, column, row);
    } else {
        unsigned offset = row / ROWS_IN_A_SCREEN * SECOND_SCREEN + row % ROWS_IN_A_SCREEN * 128 + column;
        dot.index = offset_index(in->bank5[offset], control & 15U);
    }
    video->ula.dots[0] = video->ula.dots[1] = dot;
}
