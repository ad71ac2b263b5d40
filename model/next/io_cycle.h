/* Follows the I/O cycles of the machine's bus, and holds the latches through which the ports are read.
 *
 *   the bus -------------->+-----------+--> a read or a write starts, a read ends
 *   the decoded ports ---->| I/O cycle |--> ports, address, written
 *   what the ports offer ->+-----------+--> read_value, wait
 */
#pragma once

#include "model/next/ports.h"

/* What a rising edge of the 28 MHz clock finds. */
enum { ZXC_IO_READ_STARTS = 1, ZXC_IO_WRITE_STARTS = 2, ZXC_IO_READ_ENDS = 4 };

/* The I/O cycle in progress, or else the last one. */
typedef struct {
    zxc_next_ports ports; /* those that its address selects */
    uint16_t address;
    uint8_t written;
    bool reading, writing; /* as the last tick saw the bus */

    uint8_t read_value;     /* latched at each falling edge of the CPU's clock */
    bool answered;          /* likewise: some port drove that byte */
    uint8_t register_value; /* of the selected NextREG, one tick ago */
    uint8_t video_value;    /* what a port of the video units last gave */
    bool wait;              /* until the next tick */
    bool unmodelled;        /* the read is of a part that the device lacks */
} zxc_io_cycle;

/* The events of the coming tick. */
static inline unsigned zxc_io_events(const zxc_io_cycle *io, unsigned strobes) {
    bool reading = zxc_all_set(strobes, ZXC_BUS_IORQ | ZXC_BUS_RD);
    bool writing = zxc_all_set(strobes, ZXC_BUS_IORQ | ZXC_BUS_WR);
    return zxc_bits_if(reading && !io->reading, ZXC_IO_READ_STARTS) |
           zxc_bits_if(writing && !io->writing, ZXC_IO_WRITE_STARTS) |
           zxc_bits_if(io->reading && !reading, ZXC_IO_READ_ENDS);
}

/* `addressed` is the set of ports that the bus selects. */
static inline void zxc_io_tick(zxc_io_cycle *io, const zxc_next_bus *bus, zxc_next_ports addressed) {
    unsigned events = zxc_io_events(io, bus->strobes);
    if (events & (ZXC_IO_READ_STARTS | ZXC_IO_WRITE_STARTS)) {
        io->address = bus->address;
        io->ports = addressed;
    }
    if (events & ZXC_IO_WRITE_STARTS) {
        io->ports = zxc_ports_taking_write(addressed);
        io->written = bus->data;
    }
    io->reading = zxc_all_set(bus->strobes, ZXC_BUS_IORQ | ZXC_BUS_RD);
    io->writing = zxc_all_set(bus->strobes, ZXC_BUS_IORQ | ZXC_BUS_WR);
    io->wait = false;
}
