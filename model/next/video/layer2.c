/* Layer 2: a bitmap in the SRAM, of 256 by 192, 320 by 256 or 640 by 256 pixels. */
#include "model/next/video/units.h"

enum { MODE_WIDE = 0x10, MODE_HI_RES = 0x20 };
enum { FIRST_RAM_BANK = 16, SRAM_BANKS = 128 };

/* The wide modes are stored column by column. Returns false outside the picture. */
static bool locate_pixel(const zxc_video *video, const zxc_video_inputs *in, int x, unsigned *offset) {
    const uint8_t *regs = video->regs;
    const zxc_clip_window *window = &video->clip[CLIP_LAYER2];
    int y = video->beam.wide_row;
    if (regs[REG_LAYER2_CONTROL] & (MODE_WIDE | MODE_HI_RES)) {
        unsigned scroll = regs[REG_LAYER2_SCROLL_X_HIGH] * 256U + regs[REG_LAYER2_SCROLL_X];
        *offset = wrap_once((unsigned)(x + MARGIN) + scroll, WIDE_WIDTH) * WIDE_HEIGHT +
                  (uint8_t)(y + regs[REG_LAYER2_SCROLL_Y]);
        return in_wide_window(window, x + MARGIN, y);
    }
    y = in->ula_line;
    if (!on_paper(x, y))
        return false;
    *offset = wrap_once((unsigned)y + regs[REG_LAYER2_SCROLL_Y], PAPER_HEIGHT) * PAPER_WIDTH +
              (uint8_t)(x + regs[REG_LAYER2_SCROLL_X]);
    return in_window(window, x, y);
}

void zxc_layer2_fetch(zxc_video *video, const zxc_video_memories *memories) {
    if (video->layer2.present)
        video->layer2.byte = memories->sram[video->layer2.address];
}

/* Takes the byte that it asked for a clock ago, and asks for the next. The CPU never holds the SRAM for long enough
 * to make it late. */
void zxc_layer2_clock(zxc_video *video, const zxc_video_inputs *in, int next_x) {
    zxc_layer2 *layer2 = &video->layer2;
    uint8_t control = video->regs[REG_LAYER2_CONTROL];
    if (layer2->present) {
        unsigned byte = layer2->byte;
        layer2->dots[0] = (zxc_dot){offset_index(layer2->hi_res ? byte >> 4 : byte, control), DOT_PRESENT};
        layer2->dots[1] = (zxc_dot){offset_index(layer2->hi_res ? byte & 15 : byte, control), DOT_PRESENT};
    } else {
        layer2->dots[0].flags = layer2->dots[1].flags = 0;
    }
    unsigned offset = 0;
    layer2->present =
        in->layer2_visible && (unsigned)(next_x + MARGIN) < WIDE_WIDTH && locate_pixel(video, in, next_x, &offset);
    if (!layer2->present)
        return;
    layer2->address = (FIRST_RAM_BANK + (unsigned)video->regs[REG_LAYER2_BANK]) * BANK_SIZE + offset;
    layer2->present &= layer2->address < SRAM_BANKS * BANK_SIZE;
    layer2->hi_res = control & MODE_HI_RES;
}
