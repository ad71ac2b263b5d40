/* I2C: two open-collector lines that the CPU drives bit by bit.
 *
 *   port $103B <-->+-----+<-> SCL
 *   port $113B <-->| I2C |<-> SDA
 *                  +-----+
 */
#pragma once

#include "model/next/bus.h"

typedef enum { ZXC_I2C_SCL, ZXC_I2C_SDA, ZXC_I2C_LINES } zxc_i2c_line;

typedef struct {
    bool released[ZXC_I2C_LINES]; /* else it pulls the line low */
} zxc_i2c_master;

static inline void zxc_i2c_master_reset(zxc_i2c_master *i2c) {
    *i2c = (zxc_i2c_master){{true, true}};
}

static inline void zxc_i2c_master_write(zxc_i2c_master *i2c, zxc_i2c_line line, uint8_t value) {
    i2c->released[line] = value % 2;
}

/* `others` is false if something else pulls the line low. */
static inline uint8_t zxc_i2c_master_read(const zxc_i2c_master *i2c, zxc_i2c_line line, bool others) {
    enum { UNUSED_BITS = 0xFE };
    return UNUSED_BITS | (i2c->released[line] && others);
}
