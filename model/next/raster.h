/* The raster counters, and the frame and line interrupts that come from them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

/* NextREG $03: the display timing in bits 6:4, and the machine type in bits 2:0. */
typedef enum { ZXC_NEXT_48K = 1, ZXC_NEXT_128K, ZXC_NEXT_PLUS3, ZXC_NEXT_PENTAGON } zxc_next_model;

enum { ZXC_NEXT_SCREEN_WIDTH = 256, ZXC_NEXT_SCREEN_LINES = 192 };

/* In clocks of 7 MHz and in lines. */
typedef struct {
    uint16_t last_column, last_line;
    uint16_t screen_column, screen_line; /* of the ULA's first pixel */
    uint16_t interrupt_column, interrupt_line;
} zxc_next_frame;

typedef struct {
    uint16_t hc, vc;                /* from the start of blanking */
    uint16_t ula_column;            /* from the ULA's first fetch, 12 clocks before its first pixel */
    uint16_t ula_line;              /* from the ULA's first line */
    uint16_t line;                  /* that, plus NextREG $64: what the copper and programs see */
    uint16_t line_before_interrupt; /* follows NextREGs $22 and $23 by one clock */
    uint32_t frames;

    /* Settings wait for the end of a frame. */
    uint8_t timing; /* zxc_next_model */
    bool hz60;
    bool scandoubler;
    uint8_t scanlines;
    zxc_next_frame frame;
} zxc_next_raster;

void zxc_next_raster_power_on(zxc_next *m);
/* At a rising edge of the 7 MHz clock. */
void zxc_next_raster_clock(zxc_next *m);
