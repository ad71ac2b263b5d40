/* Layer 2: a bitmap in the SRAM, of 256 by 192, 320 by 256 or 640 by 256 pixels. */
#include "model/next/video/units.h"

enum { MODE_WIDE = 0x10, MODE_HI_RES = 0x20 };
enum { BANK_SIZE = 0x4000, FIRST_RAM_BANK = 16, SRAM_BANKS = 128 };

void zxc_layer2_clock(zxc_video *video, const zxc_video_inputs *in, const zxc_beam *beam) {
    zxc_dot *dots = video->layer2.dots;
    const uint8_t *regs = video->regs;
    const zxc_clip_window *window = &video->clip[CLIP_LAYER2];
    uint8_t control = regs[REG_LAYER2_CONTROL];
    dots[0].flags = dots[1].flags = 0;
    if (!in->layer2_visible) {
        return;
    }
    unsigned offset = 0;
    if (control & (MODE_WIDE | MODE_HI_RES)) {
        int x = beam->x + MARGIN;
        int y = beam->y + MARGIN;
        if (!in_wide_window(window, x, y)) {
            return;
        }
        unsigned scroll = regs[REG_LAYER2_SCROLL_X_HIGH] * 256U + regs[REG_LAYER2_SCROLL_X];
        offset = ((unsigned)x + scroll) % WIDE_WIDTH * 256 + (uint8_t)(y + regs[REG_LAYER2_SCROLL_Y]);
    } else {
        if (!on_paper(beam->x, beam->y) || !in_window(window, beam->x, beam->y)) {
            return;
        }
        offset =
            scrolled_row(beam->y, regs[REG_LAYER2_SCROLL_Y]) * 256 + (uint8_t)(beam->x + regs[REG_LAYER2_SCROLL_X]);
    }
    unsigned address = (FIRST_RAM_BANK + (unsigned)regs[REG_LAYER2_BANK]) * BANK_SIZE + offset;
    if (address >= SRAM_BANKS * BANK_SIZE) {
        return;
    }
    unsigned byte = in->sram[address];
    bool hi_res = control & MODE_HI_RES;
    dots[0] = (zxc_dot){offset_index(hi_res ? byte >> 4 : byte, control & 15U), DOT_PRESENT};
    dots[1] = (zxc_dot){offset_index(hi_res ? byte & 15 : byte, control & 15U), DOT_PRESENT};
}
