/* I2C: two open-collector lines that the CPU drives bit by bit. Their state is that of the machine's two pins. */
#pragma once

#include "model/next/ports.h"

void zxc_next_i2c_reset(zxc_next *m);
/* The I/O write in m->io. */
void zxc_next_i2c_write_port(zxc_next *m);
uint8_t zxc_next_i2c_read_port(const zxc_next *m, zxc_next_port port);
