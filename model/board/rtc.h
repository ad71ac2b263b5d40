/* A DS1307 real-time clock, whose time stands still so that every run is the same.
 *
 *             +--------+
 *     SCL --->| DS1307 |
 *     SDA <-->|        |
 *             +--------+
 *
 * A write gives a register's number, and then perhaps bytes for it and those after it. A read goes on from there. */
#pragma once

#include "model/board/i2c_target.h"

enum { ZXC_RTC_ADDRESS = 0x68, ZXC_RTC_REGISTERS = 64 };

typedef struct {
    zxc_i2c_target bus;
    bool wants_pointer;
    uint8_t pointer;
    uint8_t reg[ZXC_RTC_REGISTERS];
} zxc_rtc;

/* Noon on Monday 1 January 2024. */
void zxc_rtc_power_on(zxc_rtc *rtc);
/* Call it whenever an input may have changed. Returns its side of SDA: false pulls the line low. */
bool zxc_rtc_tick(zxc_rtc *rtc, const zxc_i2c_inputs *in);
