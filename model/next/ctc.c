#include "model/next/ctc.h"

enum { CHANNEL_SHIFT = 8, CHANNEL_BITS = 7, SHORT_PERIOD = 16, LONG_PERIOD = 256 };

static unsigned period_of(const zxc_ctc_channel *channel) {
    return channel->control & ZXC_CTC_DIVIDE_BY_256 ? LONG_PERIOD : SHORT_PERIOD;
}

static void wake(zxc_ctc *ctc) {
    for (unsigned i = 0; ctc->slept && i < ZXC_CTC_CHANNELS; i++) {
        zxc_ctc_channel *channel = &ctc->channel[i];
        if (channel->state == ZXC_CTC_RUNNING) {
            channel->prescaler = (uint8_t)(channel->prescaler + ctc->slept);
            channel->moved = false;
        }
    }
    ctc->quiet = ctc->slept = 0;
}

/* The ticks that are sure to pass before the channel counts, if no channel triggers it. */
static unsigned quiet_ticks(const zxc_ctc_channel *channel) {
    if (channel->trigger || channel->reload)
        return 0;
    if (channel->state != ZXC_CTC_RUNNING || (channel->control & ZXC_CTC_COUNTER))
        return UINT8_MAX;
    return ~(unsigned)channel->prescaler & (period_of(channel) - 1);
}

/* Returns the ZC/TO output. */
static bool clock_channel(zxc_ctc_channel *channel, bool trigger, const zxc_ctc_inputs *in) {
    bool edge = trigger != channel->trigger && trigger == (bool)(channel->control & ZXC_CTC_RISING_EDGE);
    channel->trigger = trigger;
    channel->moved = edge || channel->reload || channel->state != ZXC_CTC_RUNNING;

    if (channel->state != ZXC_CTC_RUNNING) {
        bool starts =
            edge || (channel->control & (ZXC_CTC_COUNTER | ZXC_CTC_WAIT_FOR_TRIGGER)) != ZXC_CTC_WAIT_FOR_TRIGGER;
        if (channel->state == ZXC_CTC_ARMED && starts)
            channel->state = ZXC_CTC_RUNNING;
        channel->reload =
            in->zero_at_start && channel->state == ZXC_CTC_RUNNING && channel->count && !channel->constant;
        channel->count = channel->constant;
        channel->prescaler = 0;
        return channel->reload;
    }
    channel->prescaler++;
    bool prescaled = (channel->prescaler & (period_of(channel) - 1)) == 0;
    if (channel->reload) {
        channel->reload = false;
        channel->count = channel->constant;
    } else if (channel->control & ZXC_CTC_COUNTER ? edge : prescaled) {
        channel->reload = --channel->count == 0;
    }
    return channel->reload;
}

void zxc_ctc_tick(zxc_ctc *ctc, const zxc_ctc_inputs *in) {
    if (zxc_ctc_sleep(ctc))
        return;
    wake(ctc);
    unsigned triggers = (unsigned)(ctc->zero << 1 | ctc->zero >> (ZXC_CTC_CHANNELS - 1));
    ctc->zero = 0;
    ctc->quiet = UINT8_MAX;
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++) {
        ctc->zero |= (uint8_t)(clock_channel(&ctc->channel[i], triggers >> i & 1, in) << i);
        unsigned quiet = quiet_ticks(&ctc->channel[i]);
        ctc->quiet = quiet < ctc->quiet ? (uint8_t)quiet : ctc->quiet;
    }
}

/* A change of the trigger's edge is itself an edge, in the mode from before the write. */
static void change_edge(zxc_ctc *ctc, unsigned number) {
    zxc_ctc_channel *channel = &ctc->channel[number];
    if (channel->state == ZXC_CTC_ARMED) {
        channel->state = ZXC_CTC_RUNNING;
    } else if (channel->state == ZXC_CTC_RUNNING && (channel->control & ZXC_CTC_COUNTER) && !channel->moved &&
               --channel->count == 0) {
        channel->reload = true;
        ctc->zero |= (uint8_t)(1U << number);
    }
}

static void write_control(zxc_ctc_channel *channel, uint8_t value) {
    channel->control = value;
    channel->wants_constant = value & ZXC_CTC_CONSTANT_FOLLOWS;
    if (value & ZXC_CTC_SOFT_RESET) {
        channel->state = ZXC_CTC_STOPPED;
        channel->reload = false;
    }
}

void zxc_ctc_write(zxc_ctc *ctc, uint16_t address, uint8_t value) {
    unsigned number = address >> CHANNEL_SHIFT & CHANNEL_BITS;
    if (number >= ZXC_CTC_CHANNELS)
        return;
    zxc_ctc_channel *channel = &ctc->channel[number];
    wake(ctc);
    if (channel->wants_constant) {
        channel->wants_constant = false;
        channel->constant = value;
        if (channel->state == ZXC_CTC_STOPPED)
            channel->state = ZXC_CTC_ARMED;
    } else if (value & ZXC_CTC_IS_CONTROL) {
        if (((channel->control ^ value) & ZXC_CTC_RISING_EDGE) && !(value & ZXC_CTC_SOFT_RESET))
            change_edge(ctc, number);
        write_control(channel, value);
    }
}

uint8_t zxc_ctc_read(const zxc_ctc *ctc, uint16_t address) {
    unsigned number = address >> CHANNEL_SHIFT & CHANNEL_BITS;
    return number < ZXC_CTC_CHANNELS ? ctc->channel[number].count : 0;
}

uint8_t zxc_ctc_interrupt_enables(const zxc_ctc *ctc) {
    unsigned enables = 0;
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++)
        enables |= zxc_bits_if(ctc->channel[i].control & ZXC_CTC_INTERRUPT, 1U << i);
    return (uint8_t)enables;
}

void zxc_ctc_enable_interrupts(zxc_ctc *ctc, uint8_t enables) {
    for (unsigned i = 0; i < ZXC_CTC_CHANNELS; i++)
        zxc_next_set_bits(&ctc->channel[i].control, ZXC_CTC_INTERRUPT, zxc_bits_if(enables >> i & 1, UINT8_MAX));
}
