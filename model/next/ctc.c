#include "model/next/machine.h"

/* The control word. */
enum {
    IS_CONTROL = 0x01,
    SOFT_RESET = 0x02,
    CONSTANT_FOLLOWS = 0x04,
    WAIT_FOR_TRIGGER = 0x08,
    RISING_EDGE = 0x10,
    DIVIDE_BY_256 = 0x20,
    COUNTER = 0x40,
    INTERRUPT = 0x80,
};

static unsigned addressed_channel(const zxc_next *m) {
    return m->io.address >> 8 & 7U;
}

/* Returns the ZC/TO output. */
static bool clock_channel(zxc_ctc_channel *channel, bool trigger, zxc_next_quirks quirks) {
    bool edge = trigger != channel->trigger && trigger == (bool)(channel->control & RISING_EDGE);
    channel->trigger = trigger;
    channel->moved = edge || channel->reload || channel->state != ZXC_CTC_RUNNING;

    if (channel->state != ZXC_CTC_RUNNING) {
        bool starts = edge || (channel->control & (COUNTER | WAIT_FOR_TRIGGER)) != WAIT_FOR_TRIGGER;
        if (channel->state == ZXC_CTC_ARMED && starts) {
            channel->state = ZXC_CTC_RUNNING;
        }
        channel->reload = (quirks & ZXC_NEXT_QUIRK_CTC_ZERO_AT_START) && channel->state == ZXC_CTC_RUNNING &&
                          channel->count && !channel->constant;
        channel->count = channel->constant;
        channel->prescaler = 0;
        return channel->reload;
    }
    channel->prescaler++;
    bool prescaled = channel->prescaler % (channel->control & DIVIDE_BY_256 ? 256 : 16) == 0;
    if (channel->reload) {
        channel->reload = false;
        channel->count = channel->constant;
        return false;
    }
    if (channel->control & COUNTER ? edge : prescaled) {
        channel->reload = --channel->count == 0;
    }
    return channel->reload;
}

void zxc_next_ctc_clock(zxc_next *m) {
    zxc_next_ctc *ctc = &m->ctc;
    unsigned triggers = (unsigned)(ctc->zero << 1 | ctc->zero >> (ZXC_CTC_CHANNELS - 1));
    ctc->zero = 0;
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++) {
        bool zero = clock_channel(&ctc->channel[i], triggers >> i & 1, m->quirks);
        ctc->zero |= (uint8_t)(zero << i);
        zxc_next_request(m, (zxc_next_interrupt)(ZXC_INTERRUPT_CTC0 + i), zero);
    }
}

/* A change of the trigger's edge is itself an edge, in the mode from before the write. */
static void change_edge(zxc_next *m, unsigned number) {
    zxc_ctc_channel *channel = &m->ctc.channel[number];
    if (channel->state == ZXC_CTC_ARMED) {
        channel->state = ZXC_CTC_RUNNING;
    } else if (channel->state == ZXC_CTC_RUNNING && (channel->control & COUNTER) && !channel->moved &&
               --channel->count == 0) {
        channel->reload = true;
        m->ctc.zero |= (uint8_t)(1U << number);
        zxc_next_request(m, (zxc_next_interrupt)(ZXC_INTERRUPT_CTC0 + number), true);
    }
}

static void write_control(zxc_ctc_channel *channel, uint8_t value) {
    channel->control = value;
    channel->wants_constant = value & CONSTANT_FOLLOWS;
    if (value & SOFT_RESET) {
        channel->state = ZXC_CTC_STOPPED;
        channel->reload = false;
    }
}

void zxc_next_ctc_write_port(zxc_next *m) {
    if (addressed_channel(m) >= ZXC_CTC_CHANNELS) {
        return;
    }
    zxc_ctc_channel *channel = &m->ctc.channel[addressed_channel(m)];
    uint8_t value = m->io.written;
    m->ctc.used = true;
    if (channel->wants_constant) {
        channel->wants_constant = false;
        channel->constant = value;
        if (channel->state == ZXC_CTC_STOPPED) {
            channel->state = ZXC_CTC_ARMED;
        }
    } else if (value & IS_CONTROL) {
        if (((channel->control ^ value) & RISING_EDGE) && !(value & SOFT_RESET)) {
            change_edge(m, addressed_channel(m));
        }
        write_control(channel, value);
    }
}

uint8_t zxc_next_ctc_read_port(const zxc_next *m) {
    unsigned number = addressed_channel(m);
    return number < ZXC_CTC_CHANNELS ? m->ctc.channel[number].count : 0;
}

uint8_t zxc_next_ctc_interrupt_enables(const zxc_next *m) {
    unsigned enables = 0;
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++) {
        enables |= (m->ctc.channel[i].control & INTERRUPT ? 1U : 0U) << i;
    }
    return (uint8_t)enables;
}

void zxc_next_ctc_enable_interrupts(zxc_next *m, uint8_t enables) {
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++) {
        zxc_next_set_bits(&m->ctc.channel[i].control, INTERRUPT, enables >> i & 1 ? INTERRUPT : 0);
    }
}
