#include "model/next/machine.h"

enum { PACE_UNIT = 32 /* ticks: the prescaler counts at 875 kHz */, PACE_RANGE = 1 << 14 };

static const zxc_dma_port *active_port(const zxc_next_dma *dma) {
    return &dma->port[dma->state == ZXC_DMA_READING ? dma->source : !dma->source];
}

static bool in_last_clock(const zxc_next_dma *dma) {
    static const uint8_t clocks[] = {4, 3, 2, 4};
    return dma->clock + 1 >= clocks[active_port(dma)->timing];
}

bool zxc_next_dma_reads_port(const zxc_next_dma *dma) {
    return dma->state == ZXC_DMA_READING && active_port(dma)->is_io;
}

static uint16_t advance(uint16_t address, const zxc_dma_port *port) {
    return (uint16_t)(port->direction == 0 ? address - 1 : port->direction == 1 ? address + 1 : address);
}

static bool too_soon(const zxc_next_dma *dma) {
    return dma->prescaler > dma->pace / PACE_UNIT;
}

static void begin(zxc_next_dma *dma, zxc_dma_state state) {
    if (dma->state != ZXC_DMA_FINISHED) {
        dma->address = state == ZXC_DMA_WRITING ? dma->to : dma->from;
    }
    dma->state = (uint8_t)state;
    dma->clock = 0;
    dma->strobes = 0;
}

static void after_write(zxc_next *m) {
    zxc_next_dma *dma = &m->dma;
    dma->moved = true;
    dma->count++;
    dma->from = advance(dma->from, &dma->port[dma->source]);
    dma->to = advance(dma->to, &dma->port[!dma->source]);
    if (too_soon(dma)) {
        begin(dma, ZXC_DMA_PACING);
    } else if (dma->count >= dma->length) {
        begin(dma, ZXC_DMA_FINISHED);
    } else {
        begin(dma, m->interrupts.holds_dma ? ZXC_DMA_ASKING : ZXC_DMA_READING);
    }
}

static void pace(zxc_next_dma *dma) {
    if (!too_soon(dma)) {
        begin(dma, dma->count >= dma->length ? ZXC_DMA_FINISHED : dma->bus_request ? ZXC_DMA_AWAITING : ZXC_DMA_ASKING);
    } else if (dma->burst) {
        dma->bus_request = false;
    }
}

static void finish(zxc_next_dma *dma) {
    dma->ended = true;
    if (dma->restart) {
        zxc_next_dma_load(dma);
        begin(dma, dma->bus_request ? ZXC_DMA_AWAITING : ZXC_DMA_ASKING);
    } else {
        begin(dma, ZXC_DMA_IDLE);
    }
}

static void transfer(zxc_next *m, bool granted) {
    zxc_next_dma *dma = &m->dma;

    switch (dma->state) {
    case ZXC_DMA_IDLE: dma->bus_request = dma->moved = false; break;
    case ZXC_DMA_ASKING:
        dma->bus_request = !granted && !m->interrupts.holds_dma && !zxc_next_bus_asks(m, ZXC_NEXT_IN_BUS_BUSRQ_N);
        if (dma->bus_request) {
            dma->state = ZXC_DMA_AWAITING;
        }
        break;
    case ZXC_DMA_AWAITING:
        dma->address = dma->from;
        if (granted) {
            begin(dma, ZXC_DMA_READING);
        }
        break;
    case ZXC_DMA_READING:
    case ZXC_DMA_WRITING:
        if (!in_last_clock(dma)) {
            dma->clock++;
        } else if (dma->ready && dma->state == ZXC_DMA_READING) {
            begin(dma, ZXC_DMA_WRITING);
        } else if (dma->ready) {
            after_write(m);
        }
        break;
    case ZXC_DMA_PACING: pace(dma); break;
    default: finish(dma); break;
    }
}

/* Unlike the other peripherals, it sees its port by the CPU's clock. Returns the ports whose cycle begins. */
static zxc_next_ports watch_port(zxc_next *m) {
    zxc_next_dma *dma = &m->dma;
    zxc_next_ports ports = 0;
    if ((m->bus.strobes & (ZXC_BUS_IORQ | ZXC_BUS_M1)) == ZXC_BUS_IORQ && !dma->holds_bus) {
        ports = zxc_next_decode(m, m->bus.address) & (ZXC_PORT_BIT(ZXC_PORT_Z80_DMA) | ZXC_PORT_BIT(ZXC_PORT_ZXN_DMA));
    }
    bool begins = !dma->port_selected;
    dma->port_selected = ports;
    return begins ? ports : 0;
}

/* At 14 MHz alone the strobes last to the end of the cycle, and the byte is taken there. */
static bool long_strobes(const zxc_next *m) {
    return m->speed == ZXC_NEXT_14MHZ;
}

void zxc_next_dma_rise(zxc_next *m, uint8_t data) {
    zxc_next_dma *dma = &m->dma;
    bool starts_read = dma->state == ZXC_DMA_READING && dma->clock == 0;
    if ((dma->strobes & ZXC_BUS_RD) && long_strobes(m)) {
        dma->data = data;
    }
    /* A read sees the registers from before this edge, and a write has the last word. */
    zxc_next_ports ports = watch_port(m);
    if (ports && !(m->bus.strobes & ZXC_BUS_WR)) {
        zxc_next_dma_read_port(dma);
    }
    transfer(m, !(m->cpu_pins & ZXC_BUSAK_N));
    dma->pace = starts_read ? 0 : (uint16_t)((dma->pace + (8U >> m->speed)) % PACE_RANGE);
    if (ports) {
        dma->z80_mode = ports == ZXC_PORT_BIT(ZXC_PORT_Z80_DMA);
    }
    if (ports && (m->bus.strobes & ZXC_BUS_WR)) {
        zxc_next_dma_write_port(dma, m->bus.data);
    }
}

void zxc_next_dma_fall(zxc_next *m, uint8_t data, bool wait) {
    zxc_next_dma *dma = &m->dma;
    bool reading = dma->state == ZXC_DMA_READING;
    if (!reading && dma->state != ZXC_DMA_WRITING) {
        return;
    }
    if (reading) {
        dma->data = data;
    }
    dma->ready = !wait;
    dma->strobes = (active_port(dma)->is_io ? ZXC_BUS_IORQ : ZXC_BUS_MREQ) | (reading ? ZXC_BUS_RD : ZXC_BUS_WR);
    if (in_last_clock(dma) && dma->ready && !long_strobes(m)) {
        dma->strobes = 0;
    }
}
