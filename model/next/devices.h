/* Where the picture, sound, serial and input modules plug into the machine.
 *
 * To add one: put its state in struct zxc_next (machine.h) and a call in each function of
 * devices.c that it needs. It reads plain NextREGs from m->reg, the inputs from m->in, and sets
 * its pins in m->out, where they stay until it changes them.
 *
 * Within a tick the order is: zxc_next_devices_tick, then the start or end of an I/O cycle, then
 * the CPU's edge, then a NextREG write.
 */
#pragma once

#include "model/next/ports.h"

void zxc_next_devices_power_on(zxc_next *m);
/* At each tick while RESET is high, before the tick itself. */
void zxc_next_devices_reset(zxc_next *m);

/* A rising edge of the 28 MHz clock. m->tick numbers it. */
void zxc_next_devices_tick(zxc_next *m);
/* An edge of the CPU's clock, before the CPU and the DMA take it: m->bus is the old bus. */
void zxc_next_devices_cpu_edge(zxc_next *m, bool rising);

/* Each once for an I/O cycle, at the first rising edge of the 28 MHz clock that sees its strobes
 * low, or high again. m->io gives the ports, the address and the byte written. */
void zxc_next_devices_start_write(zxc_next *m);
void zxc_next_devices_start_read(zxc_next *m);
void zxc_next_devices_end_read(zxc_next *m);
/* What one of the selected ports offers, with no side effect. False if it does not answer. */
bool zxc_next_devices_read_port(const zxc_next *m, zxc_next_port port, uint8_t *value);

/* Every write, after m->reg has taken it. */
void zxc_next_devices_write_register(zxc_next *m, uint8_t number, uint8_t value);
/* `value` is what the machine has for the register; the result is what the CPU reads. */
uint8_t zxc_next_devices_read_register(const zxc_next *m, uint8_t number, uint8_t value);
