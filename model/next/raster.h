/* The raster counters, and the frame and line interrupts that come from them.
 *
 *   display timing, 50 or 60 Hz -->+--------+--> hc, vc, ula_column, ula_line, line
 *   NextREGs $22, $23, $64 ------->| raster |--> line_interrupt, frame_interrupt
 *   the frame interrupt's enable ->+--------+--> the settings in force, hdmi_lock, hdmi_reset
 */
#pragma once

#include "model/next/bus.h"

enum { ZXC_NEXT_SCREEN_WIDTH = 256, ZXC_NEXT_SCREEN_LINES = 192 };

typedef struct {
    uint8_t timing; /* zxc_next_model */
    bool hz60, scandoubler;
    uint8_t scanlines;
    uint8_t line_offset;
    uint16_t interrupt_line;
    bool line_interrupt_on, frame_interrupt_on;
} zxc_raster_inputs;

/* In clocks of 7 MHz and in lines. */
typedef struct {
    uint16_t last_column, last_line;
    uint16_t screen_column, screen_line; /* of the ULA's first pixel */
    uint16_t interrupt_column, interrupt_line;
    uint16_t hdmi_lock_line;
} zxc_next_frame;

typedef struct {
    uint16_t hc, vc;                /* from the start of blanking */
    uint16_t ula_column;            /* from the ULA's first fetch, 12 clocks before its first pixel */
    uint16_t ula_line;              /* from the ULA's first line */
    uint16_t line;                  /* that, plus NextREG $64: what the copper and programs see */
    uint16_t line_before_interrupt; /* follows NextREGs $22 and $23 by one clock */
    uint32_t frames;
    bool line_interrupt, frame_interrupt; /* each high for one clock */
    bool hdmi_lock, hdmi_reset;           /* likewise: once a frame, and when the frame changes its shape */

    /* Settings wait for the end of a frame. */
    uint8_t timing; /* zxc_next_model */
    bool hz60;
    bool scandoubler;
    uint8_t scanlines;
    zxc_next_frame frame;
} zxc_raster;

/* No reset reaches it. */
void zxc_raster_power_on(zxc_raster *raster, const zxc_raster_inputs *in);

/* A rising edge of the 7 MHz clock. Returns true if more has happened than a step along the line: a new line of the
 * ULA, a change of an interrupt or HDMI output, or the adoption of the settings. */
bool zxc_raster_clock(zxc_raster *raster, const zxc_raster_inputs *in);

/* The settings and the HDMI outputs change only here, and nothing else does. */
static inline bool zxc_raster_at_line_start(const zxc_raster *raster) {
    return raster->hc <= 2;
}

/* Whether the ULA is fetching the screen. */
static inline bool zxc_raster_on_screen(unsigned ula_column, unsigned ula_line) {
    return ula_line < ZXC_NEXT_SCREEN_LINES && ula_column < ZXC_NEXT_SCREEN_WIDTH;
}
