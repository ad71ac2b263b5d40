#include "model/next/machine.h"

enum { ULA_FETCH_LEAD = 12 };

static const zxc_next_frame frames_50hz[] = {
    [ZXC_NEXT_48K] = {447, 311, 128, 64, 116, 0},
    [ZXC_NEXT_128K] = {455, 310, 136, 64, 128, 1},
    [ZXC_NEXT_PLUS3] = {455, 310, 136, 64, 126, 1},
    [ZXC_NEXT_PENTAGON] = {447, 319, 128, 80, 439, 319},
};

static const zxc_next_frame frames_60hz[] = {
    [ZXC_NEXT_48K] = {447, 263, 128, 40, 116, 0},
    [ZXC_NEXT_128K] = {455, 263, 136, 40, 128, 0},
    [ZXC_NEXT_PLUS3] = {455, 263, 136, 40, 126, 0},
};

static void adopt_settings(zxc_next *m) {
    zxc_next_raster *raster = &m->raster;
    raster->timing = zxc_next_timing(m);
    raster->hz60 = (m->reg[ZXC_NR_PERIPHERAL1] & ZXC_NR05_60HZ) && raster->timing != ZXC_NEXT_PENTAGON;
    raster->scandoubler = m->reg[ZXC_NR_PERIPHERAL1] & ZXC_NR05_SCANDOUBLER;
    raster->scanlines = m->reg[ZXC_NR_PERIPHERAL4] & ZXC_NR09_SCANLINES;
    raster->frame = (raster->hz60 ? frames_60hz : frames_50hz)[raster->timing];
}

void zxc_next_raster_power_on(zxc_next *m) {
    adopt_settings(m);
    m->raster.scandoubler = false;
}

/* A line interrupt comes as the line before the chosen one reaches the right border. */
static bool line_interrupt_due(const zxc_next *m) {
    const zxc_next_raster *raster = &m->raster;
    return raster->ula_column == ZXC_NEXT_SCREEN_WIDTH - 1 && (m->reg[ZXC_NR_LINE_INTERRUPT] & ZXC_NR22_LINE_ENABLE) &&
           raster->line == raster->line_before_interrupt;
}

static void follow_chosen_line(zxc_next *m) {
    unsigned chosen = (m->reg[ZXC_NR_LINE_INTERRUPT] & 1U) << 8 | m->reg[ZXC_NR_LINE_INTERRUPT_LOW];
    m->raster.line_before_interrupt = (uint16_t)(chosen ? chosen - 1 : m->raster.frame.last_line);
}

static bool frame_interrupt_due(const zxc_next *m) {
    const zxc_next_raster *raster = &m->raster;
    return raster->hc == raster->frame.interrupt_column && raster->vc == raster->frame.interrupt_line &&
           !(m->port_ff & ZXC_FF_NO_INTERRUPT);
}

static void start_ula_line(zxc_next *m) {
    zxc_next_raster *raster = &m->raster;
    raster->ula_column = 0;
    if (raster->vc == raster->frame.screen_line) {
        raster->ula_line = 0;
        raster->line = m->reg[ZXC_NR_LINE_OFFSET];
    } else {
        raster->ula_line = (raster->ula_line + 1U) % 512;
        raster->line = raster->line == raster->frame.last_line ? 0 : (raster->line + 1U) % 512;
    }
}

static void start_line(zxc_next *m) {
    zxc_next_raster *raster = &m->raster;
    raster->hc = 0;
    if (raster->vc++ == raster->frame.last_line) {
        raster->vc = 0;
        raster->frames++;
    }
}

void zxc_next_raster_clock(zxc_next *m) {
    zxc_next_raster *raster = &m->raster;
    zxc_next_request(m, ZXC_INTERRUPT_LINE, line_interrupt_due(m));
    zxc_next_request(m, ZXC_INTERRUPT_ULA, frame_interrupt_due(m));
    follow_chosen_line(m);

    if (raster->hc == raster->frame.screen_column - ULA_FETCH_LEAD) {
        start_ula_line(m);
    } else {
        raster->ula_column = (raster->ula_column + 1U) % 512;
    }
    if (raster->hc++ == raster->frame.last_column) {
        start_line(m);
    } else if (raster->hc == 1 && raster->vc == 0 && raster->frames) {
        adopt_settings(m);
    }
}
