#include "model/board/i2c_target.h"

enum { ACKNOWLEDGE_BIT = 8, TOP_BIT = 0x80, READ_BIT = 0x01 };

static void clock_rose(zxc_i2c_target *target, bool data) {
    if (target->state != ZXC_I2C_SEND && target->bit < ACKNOWLEDGE_BIT)
        target->byte = (uint8_t)(target->byte << 1 | data);
    else if (target->state == ZXC_I2C_SEND && target->bit == ACKNOWLEDGE_BIT && data)
        target->state = ZXC_I2C_IDLE;
    target->bit++;
}

static zxc_i2c_event clock_fell(zxc_i2c_target *target) {
    if (target->bit == ACKNOWLEDGE_BIT && target->state == ZXC_I2C_ADDRESS) {
        target->address = target->byte >> 1;
        target->state = ZXC_I2C_IDLE;
        return ZXC_I2C_ADDRESSED;
    }
    if (target->bit == ACKNOWLEDGE_BIT && target->state == ZXC_I2C_RECEIVE)
        return ZXC_I2C_RECEIVED;
    if (target->bit <= ACKNOWLEDGE_BIT)
        return ZXC_I2C_NO_EVENT;
    target->bit = 0;
    if (target->state == ZXC_I2C_ADDRESS)
        target->state = target->byte & READ_BIT ? ZXC_I2C_SEND : ZXC_I2C_RECEIVE;
    return target->state == ZXC_I2C_SEND ? ZXC_I2C_WANTED : ZXC_I2C_NO_EVENT;
}

zxc_i2c_event zxc_i2c_target_tick(zxc_i2c_target *target, const zxc_i2c_inputs *in) {
    zxc_i2c_event event = ZXC_I2C_NO_EVENT;
    bool data = in->data && zxc_i2c_target_data(target);
    if (in->clock && !target->clock_low && data == target->data_low) {
        target->state = data ? ZXC_I2C_IDLE : ZXC_I2C_ADDRESS; /* a stop or a start */
        target->bit = 0;
    } else if (in->clock && target->clock_low && target->state != ZXC_I2C_IDLE) {
        clock_rose(target, data);
    } else if (!in->clock && !target->clock_low) {
        event = clock_fell(target);
    }
    target->clock_low = !in->clock;
    target->data_low = !data;
    return event;
}

void zxc_i2c_target_accept(zxc_i2c_target *target) {
    target->state = ZXC_I2C_ADDRESS;
}

void zxc_i2c_target_send(zxc_i2c_target *target, uint8_t byte) {
    target->byte = byte;
}

bool zxc_i2c_target_data(const zxc_i2c_target *target) {
    /* The count moves on as the clock rises, and SDA only as it falls. */
    unsigned bit = target->bit - (target->clock_low ? 0U : 1U);
    if (target->state == ZXC_I2C_SEND)
        return bit >= ACKNOWLEDGE_BIT || (target->byte << bit & TOP_BIT);
    return target->state == ZXC_I2C_IDLE || bit != ACKNOWLEDGE_BIT;
}
