#include "model/next/raster.h"

enum { ULA_FETCH_LEAD = 12, COUNTER_RANGE = 512 };

static const zxc_next_frame frames_50hz[] = {
    [ZXC_NEXT_48K] = {447, 311, 128, 64, 116, 0, 21},
    [ZXC_NEXT_128K] = {455, 310, 136, 64, 128, 1, 21},
    [ZXC_NEXT_PLUS3] = {455, 310, 136, 64, 126, 1, 21},
    [ZXC_NEXT_PENTAGON] = {447, 319, 128, 80, 439, 319, 25},
};

static const zxc_next_frame frames_60hz[] = {
    [ZXC_NEXT_48K] = {447, 263, 128, 40, 116, 0, 17},
    [ZXC_NEXT_128K] = {455, 263, 136, 40, 128, 0, 17},
    [ZXC_NEXT_PLUS3] = {455, 263, 136, 40, 126, 0, 17},
};

static void adopt_settings(zxc_raster *raster, const zxc_raster_inputs *in) {
    raster->timing = in->timing;
    raster->hz60 = in->hz60 && in->timing != ZXC_NEXT_PENTAGON;
    raster->scandoubler = in->scandoubler;
    raster->scanlines = in->scanlines;
    raster->frame = (raster->hz60 ? frames_60hz : frames_50hz)[raster->timing];
}

/* The 128K and the +3 have frames of one shape. */
static bool changes_shape(const zxc_raster *raster, const zxc_raster_inputs *in) {
    return raster->hz60 != in->hz60 || raster->scandoubler != in->scandoubler || raster->timing / 2 != in->timing / 2;
}

void zxc_raster_power_on(zxc_raster *raster, const zxc_raster_inputs *in) {
    *raster = (zxc_raster){0};
    adopt_settings(raster, in);
    raster->scandoubler = false;
}

static void start_ula_line(zxc_raster *raster, uint8_t line_offset) {
    raster->ula_column = 0;
    if (raster->vc == raster->frame.screen_line) {
        raster->ula_line = 0;
        raster->line = line_offset;
    } else {
        raster->ula_line = (raster->ula_line + 1U) % COUNTER_RANGE;
        raster->line = raster->line == raster->frame.last_line ? 0 : (raster->line + 1U) % COUNTER_RANGE;
    }
}

static void start_line(zxc_raster *raster) {
    raster->hc = 0;
    if (raster->vc++ == raster->frame.last_line) {
        raster->vc = 0;
        raster->frames++;
    }
    raster->hdmi_lock = raster->vc == raster->frame.hdmi_lock_line;
}

bool zxc_raster_clock(zxc_raster *raster, const zxc_raster_inputs *in) {
    const zxc_next_frame *frame = &raster->frame;
    /* A line interrupt comes as the line before the chosen one reaches the right border. */
    bool line = raster->ula_column == ZXC_NEXT_SCREEN_WIDTH - 1 && in->line_interrupt_on &&
                raster->line == raster->line_before_interrupt;
    bool top = raster->hc == frame->interrupt_column && raster->vc == frame->interrupt_line && in->frame_interrupt_on;
    bool eventful =
        line | top | raster->line_interrupt | raster->frame_interrupt | raster->hdmi_lock | raster->hdmi_reset;
    raster->hdmi_lock = raster->hdmi_reset = false;
    raster->line_interrupt = line;
    raster->frame_interrupt = top;
    raster->line_before_interrupt = in->interrupt_line ? (uint16_t)(in->interrupt_line - 1) : frame->last_line;

    if (raster->hc == frame->screen_column - ULA_FETCH_LEAD) {
        start_ula_line(raster, in->line_offset);
        eventful = true;
    } else {
        raster->ula_column = (raster->ula_column + 1U) % COUNTER_RANGE;
    }
    if (raster->hc++ == frame->last_column) {
        start_line(raster);
        eventful |= raster->hdmi_lock;
    } else if (raster->hc == 1 && raster->vc == 0 && raster->frames) {
        raster->hdmi_reset = changes_shape(raster, in);
        adopt_settings(raster, in);
        eventful = true;
    }
    return eventful;
}
