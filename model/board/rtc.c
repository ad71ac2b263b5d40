#include "model/board/rtc.h"

enum { SECONDS, MINUTES, HOURS, WEEKDAY, DAY, MONTH, YEAR, SIGNATURE = ZXC_RTC_REGISTERS - 2 };

void zxc_rtc_power_on(zxc_rtc *rtc) {
    /* NextZXOS marks a clock that has been set with "ZX" at the end of its RAM. */
    *rtc = (zxc_rtc){
        .reg = {[HOURS] = 0x12, [WEEKDAY] = 2, [DAY] = 1, [MONTH] = 1, [YEAR] = 0x24, [SIGNATURE] = 'Z', 'X'}};
}

static uint8_t *next_register(zxc_rtc *rtc) {
    return &rtc->reg[rtc->pointer++ % ZXC_RTC_REGISTERS];
}

bool zxc_rtc_tick(zxc_rtc *rtc, const zxc_i2c_inputs *in) {
    switch (zxc_i2c_target_tick(&rtc->bus, in)) {
    case ZXC_I2C_ADDRESSED:
        if (rtc->bus.address == ZXC_RTC_ADDRESS)
            zxc_i2c_target_accept(&rtc->bus);
        rtc->wants_pointer = true;
        break;
    case ZXC_I2C_RECEIVED:
        *(rtc->wants_pointer ? &rtc->pointer : next_register(rtc)) = rtc->bus.byte;
        rtc->wants_pointer = false;
        break;
    case ZXC_I2C_WANTED: zxc_i2c_target_send(&rtc->bus, *next_register(rtc)); break;
    case ZXC_I2C_NO_EVENT: break;
    }
    return zxc_i2c_target_data(&rtc->bus);
}
