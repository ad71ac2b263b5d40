/* The settings that would upset a bus cycle, and so wait for the gap between two.
 *
 *   NextREGs $07, $08, $80 -->+----------+--> speed
 *   strobes, BUSAK, RESET --->| bus mode |--> no_contention
 *   the ULA's column -------->+----------+--> expansion
 */
#pragma once

#include "model/next/raster.h"

typedef struct {
    uint8_t speed;        /* zxc_next_speed */
    bool no_contention;   /* NextREG $08 bit 6 */
    uint8_t expansion;    /* NextREG $80 bits 7, 5 and 4 */
    bool expansion_clock; /* NextREG $81 bit 4 */
} zxc_bus_mode;

typedef struct {
    zxc_bus_mode wanted;
    uint8_t strobes;
    bool dma_holds_bus, reset;
    uint16_t ula_column;
} zxc_bus_mode_inputs;

static inline bool zxc_bus_mode_equal(const zxc_bus_mode *a, const zxc_bus_mode *b) {
    return a->speed == b->speed && a->no_contention == b->no_contention && a->expansion == b->expansion &&
           a->expansion_clock == b->expansion_clock;
}

/* A rising edge of the CPU's clock. Returns true if the mode has changed. */
bool zxc_bus_mode_rise(zxc_bus_mode *mode, const zxc_bus_mode_inputs *in);
