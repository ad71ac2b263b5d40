#include "model/next/io/i2c.h"

#include "model/next/machine.h"

enum { UNUSED_BITS = 0xFE };

void zxc_next_i2c_reset(zxc_next *m) {
    zxc_next_drive(m, ZXC_NEXT_OUT_I2C_SCL | ZXC_NEXT_OUT_I2C_SDA, true);
}

void zxc_next_i2c_write_port(zxc_next *m) {
    if (zxc_next_selects(m, ZXC_PORT_I2C_SCL)) {
        zxc_next_drive(m, ZXC_NEXT_OUT_I2C_SCL, m->io.written & 1);
    } else if (zxc_next_selects(m, ZXC_PORT_I2C_SDA)) {
        zxc_next_drive(m, ZXC_NEXT_OUT_I2C_SDA, m->io.written & 1);
    }
}

uint8_t zxc_next_i2c_read_port(const zxc_next *m, zxc_next_port port) {
    bool clock = port == ZXC_PORT_I2C_SCL;
    bool released = m->out.lines & (clock ? ZXC_NEXT_OUT_I2C_SCL : ZXC_NEXT_OUT_I2C_SDA);
    bool board = m->in.lines & (clock ? ZXC_NEXT_IN_I2C_SCL : ZXC_NEXT_IN_I2C_SDA);
    bool pi = !(m->reg[ZXC_NR_PI_PERIPHERALS] & ZXC_PI_I2C) ||
              zxc_next_gpio_levels(m) & (clock ? ZXC_GPIO_I2C_SCL : ZXC_GPIO_I2C_SDA);
    return UNUSED_BITS | (released && board && pi);
}
