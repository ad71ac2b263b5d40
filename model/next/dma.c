#include "model/next/dma.h"

enum { PACE_UNIT = 32 /* ticks: the prescaler counts at 875 kHz */, PACE_RANGE = 1 << 14, TICKS_AT_3MHZ5 = 8 };

static bool in_cycle(const zxc_dma *dma) {
    return dma->state == ZXC_DMA_READING || dma->state == ZXC_DMA_WRITING;
}

static const zxc_dma_port *active_port(const zxc_dma *dma) {
    return &dma->port[dma->state == ZXC_DMA_READING ? dma->source : !dma->source];
}

static bool in_last_clock(const zxc_dma *dma) {
    static const uint8_t clocks[] = {4, 3, 2, 4};
    return dma->clock + 1 >= clocks[active_port(dma)->timing];
}

/* At 14 MHz alone the strobes last to the end of the cycle, and the byte is taken there. */
static bool long_strobes(const zxc_dma_inputs *in) {
    return in->speed == ZXC_NEXT_14MHZ;
}

static uint16_t advance(uint16_t address, const zxc_dma_port *port) {
    return (uint16_t)(address + (port->direction == ZXC_DMA_UP) - (port->direction == ZXC_DMA_DOWN));
}

static void count_byte(zxc_dma *dma) {
    dma->moved = true;
    dma->count++;
    dma->from = advance(dma->from, &dma->port[dma->source]);
    dma->to = advance(dma->to, &dma->port[!dma->source]);
}

static bool too_soon(const zxc_dma *dma) {
    return dma->prescaler > dma->pace / PACE_UNIT;
}

/* Whether this rising edge ends the state. */
static bool state_ends(const zxc_dma *dma, const zxc_dma_inputs *in) {
    switch (dma->state) {
    case ZXC_DMA_IDLE: return false;
    case ZXC_DMA_ASKING: return !dma->holds_bus && !in->held_back;
    case ZXC_DMA_AWAITING: return dma->holds_bus;
    case ZXC_DMA_PACING: return !too_soon(dma);
    case ZXC_DMA_FINISHED: return true;
    default: return in_last_clock(dma) && dma->ready;
    }
}

static zxc_dma_state following_state(const zxc_dma *dma, const zxc_dma_inputs *in) {
    const zxc_dma_state resumed = dma->bus_request ? ZXC_DMA_AWAITING : ZXC_DMA_ASKING;
    const bool more = dma->count < dma->length;
    switch (dma->state) {
    case ZXC_DMA_FINISHED: return dma->restart ? resumed : ZXC_DMA_IDLE;
    case ZXC_DMA_PACING: return more ? resumed : ZXC_DMA_FINISHED;
    case ZXC_DMA_WRITING:
        if (more && !too_soon(dma))
            return in->held_back ? ZXC_DMA_ASKING : ZXC_DMA_READING;
        return too_soon(dma) ? ZXC_DMA_PACING : ZXC_DMA_FINISHED;
    default: return dma->state + 1;
    }
}

static bool requests_bus(const zxc_dma *dma, bool ends) {
    if (dma->state == ZXC_DMA_ASKING)
        return ends;
    bool lets_go = dma->state == ZXC_DMA_IDLE || (dma->state == ZXC_DMA_PACING && dma->burst && !ends);
    return dma->bus_request && !lets_go;
}

static void transfer(zxc_dma *dma, const zxc_dma_inputs *in) {
    const zxc_dma_state state = dma->state;
    const bool ends = state_ends(dma, in);
    dma->bus_request = requests_bus(dma, ends);
    dma->moved &= state != ZXC_DMA_IDLE;
    if (state == ZXC_DMA_AWAITING)
        dma->bus.address = dma->from;
    if (!ends) {
        dma->clock = (uint8_t)(dma->clock + (in_cycle(dma) && !in_last_clock(dma)));
        return;
    }
    if (state == ZXC_DMA_WRITING)
        count_byte(dma);
    dma->state = (uint8_t)following_state(dma, in);
    dma->clock = dma->bus.strobes = 0;
    if (state == ZXC_DMA_FINISHED) {
        dma->ended = true;
        if (dma->restart)
            zxc_dma_load(dma);
    } else if (state != ZXC_DMA_ASKING) {
        dma->bus.address = dma->state == ZXC_DMA_WRITING ? dma->to : dma->from;
    }
}

void zxc_dma_rise(zxc_dma *dma, const zxc_dma_inputs *in) {
    /* Unlike the other peripherals, it sees its port by the CPU's clock. It cannot reach that port itself. */
    const bool selected = in->select && !(in->bus.strobes & ZXC_BUS_M1) && !dma->holds_bus;
    const bool accessed = selected && !dma->port_selected;
    const bool written = in->bus.strobes & ZXC_BUS_WR;
    const bool starts_read = dma->state == ZXC_DMA_READING && dma->clock == 0;

    dma->port_selected = selected;
    if ((dma->bus.strobes & ZXC_BUS_RD) && long_strobes(in))
        dma->bus.data = in->data;
    /* A read sees the registers from before this edge, and a write has the last word. */
    if (accessed && !written)
        zxc_dma_read(dma);
    transfer(dma, in);
    dma->pace = (uint16_t)(starts_read ? 0 : (dma->pace + (TICKS_AT_3MHZ5 >> in->speed)) % PACE_RANGE);
    if (accessed)
        dma->z80_mode = in->select == ZXC_DMA_Z80_PORT;
    if (accessed && written)
        zxc_dma_write(dma, in->bus.data, in->quirks);
}

void zxc_dma_fall(zxc_dma *dma, const zxc_dma_inputs *in) {
    if (!in_cycle(dma))
        return;
    bool reading = dma->state == ZXC_DMA_READING;
    if (reading)
        dma->bus.data = in->data;
    dma->ready = !in->wait;
    dma->bus.strobes = (active_port(dma)->is_io ? ZXC_BUS_IORQ : ZXC_BUS_MREQ) | (reading ? ZXC_BUS_RD : ZXC_BUS_WR);
    if (in_last_clock(dma) && dma->ready && !long_strobes(in))
        dma->bus.strobes = 0;
}
