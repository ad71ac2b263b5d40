/* The bit level of an I2C target.
 *
 *             +------------+
 *     SCL --->| I2C target |---> an event, at most one for each call
 *     SDA <-->|            |<--- the answer to it
 *             +------------+
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* As the controller drives them. */
typedef struct {
    bool clock, data;
} zxc_i2c_inputs;

typedef enum {
    ZXC_I2C_NO_EVENT,
    ZXC_I2C_ADDRESSED, /* `address` is set: call zxc_i2c_target_accept if it is yours */
    ZXC_I2C_RECEIVED,  /* `byte` has come, and is being acknowledged */
    ZXC_I2C_WANTED     /* call zxc_i2c_target_send */
} zxc_i2c_event;

typedef enum { ZXC_I2C_IDLE, ZXC_I2C_ADDRESS, ZXC_I2C_RECEIVE, ZXC_I2C_SEND } zxc_i2c_state;

/* All zeros at power-on. */
typedef struct {
    zxc_i2c_state state;
    bool clock_low, data_low; /* the lines as they last stood */
    uint8_t address, byte, bit;
} zxc_i2c_target;

/* Call it whenever an input may have changed. */
zxc_i2c_event zxc_i2c_target_tick(zxc_i2c_target *target, const zxc_i2c_inputs *in);
void zxc_i2c_target_accept(zxc_i2c_target *target);
void zxc_i2c_target_send(zxc_i2c_target *target, uint8_t byte);
/* Its side of SDA: false pulls the line low. */
bool zxc_i2c_target_data(const zxc_i2c_target *target);
