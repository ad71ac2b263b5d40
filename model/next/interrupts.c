#include "model/next/machine.h"

#define SOURCE(name) (1U << ZXC_INTERRUPT_##name)

/* The enable, status and DMA registers come in threes, laid out alike. */
enum { VIDEO_GROUP, CTC_GROUP, UART_GROUP, GROUPS };
enum { ULA_BIT = 0x01, LINE_BIT = 0x02, NRCC_NMI = 0x80, NR22_PULSE = 0x80, NR22_NO_ULA = 0x04 };
enum { UART0_RX_BITS = 0x03, UART0_TX_BIT = 0x04, UART1_RX_BITS = 0x30, UART1_TX_BIT = 0x40 };
enum { SHORT_PULSE = 32, LONG_PULSE = 36 };

static unsigned sources_of(unsigned group, unsigned value) {
    switch (group) {
    case VIDEO_GROUP: return (value & ULA_BIT ? SOURCE(ULA) : 0) | (value & LINE_BIT ? SOURCE(LINE) : 0);
    case CTC_GROUP: return value << ZXC_INTERRUPT_CTC0;
    default:
        return (value & UART0_RX_BITS ? SOURCE(UART0_RX) : 0) | (value & UART0_TX_BIT ? SOURCE(UART0_TX) : 0) |
               (value & UART1_RX_BITS ? SOURCE(UART1_RX) : 0) | (value & UART1_TX_BIT ? SOURCE(UART1_TX) : 0);
    }
}

static uint8_t register_of(unsigned group, unsigned sources) {
    unsigned value = 0;
    for (unsigned bit = 1; bit <= UINT8_MAX; bit <<= 1) {
        value |= sources_of(group, bit) & sources ? bit : 0;
    }
    return (uint8_t)value;
}

static unsigned video_enables(const zxc_next *m) {
    return (m->port_ff & ZXC_FF_NO_INTERRUPT ? 0U : ULA_BIT) | (m->reg[ZXC_NR_LINE_INTERRUPT] & ZXC_NR22_LINE_ENABLE);
}

static unsigned enabled_sources(const zxc_next *m) {
    return sources_of(VIDEO_GROUP, video_enables(m)) | sources_of(CTC_GROUP, zxc_next_ctc_interrupt_enables(m)) |
           sources_of(UART_GROUP, m->reg[ZXC_NR_INTERRUPT_ENABLE + UART_GROUP]);
}

static bool hardware_im2(const zxc_next *m) {
    return m->reg[ZXC_NR_INTERRUPT_CONTROL] & ZXC_NRC0_HARDWARE_IM2;
}

uint16_t zxc_next_forced_sources(uint8_t value) {
    return (uint16_t)(sources_of(VIDEO_GROUP, value >> 6) | sources_of(CTC_GROUP, value & 0x0FU));
}

static unsigned rises(const zxc_next_interrupts *interrupts) {
    return interrupts->levels & ~(unsigned)interrupts->levels_before;
}

void zxc_next_interrupts_latch(zxc_next *m) {
    zxc_next_interrupts *interrupts = &m->interrupts;
    unsigned raised = rises(interrupts);
    interrupts->status |= (uint16_t)(raised | interrupts->forced);
    if (hardware_im2(m)) {
        interrupts->pending |= (uint16_t)((raised & enabled_sources(m)) | interrupts->forced);
    }
    interrupts->levels_before = interrupts->levels;
    interrupts->forced = 0;
}

static zxc_next_interrupt first_of(unsigned sources) {
    unsigned source = 0;
    while (source < ZXC_INTERRUPT_SOURCES && !(sources >> source & 1)) {
        source++;
    }
    return (zxc_next_interrupt)source;
}

void zxc_next_interrupts_pulse(zxc_next *m) {
    zxc_next_interrupts *interrupts = &m->interrupts;
    if (interrupts->pulse) {
        bool is_short = m->raster.timing == ZXC_NEXT_48K || m->raster.timing == ZXC_NEXT_PLUS3;
        interrupts->pulse = interrupts->pulse_clocks < (is_short ? SHORT_PULSE : LONG_PULSE);
        return;
    }
    unsigned raised = (rises(interrupts) & enabled_sources(m)) | interrupts->forced;
    if (hardware_im2(m)) {
        /* The frame interrupt alone still reaches a CPU that is not in IM 2. */
        raised &= interrupts->mode == 2 ? 0 : SOURCE(ULA);
    }
    if (raised) {
        interrupts->pulse = true;
        interrupts->pulse_source = (uint8_t)first_of(raised);
    }
}

/* The bit of the first source that is not idle: the last whose IEI is high. */
static unsigned head_of_chain(const zxc_next_interrupts *interrupts) {
    unsigned busy = interrupts->requesting | interrupts->acknowledged | interrupts->in_service;
    return busy & -busy;
}

zxc_next_interrupt zxc_next_chain_request(const zxc_next *m) {
    const zxc_next_interrupts *interrupts = &m->interrupts;
    return first_of(interrupts->mode == 2 ? head_of_chain(interrupts) & interrupts->requesting : 0);
}

uint8_t zxc_next_interrupt_vector(const zxc_next *m) {
    const zxc_next_interrupts *interrupts = &m->interrupts;
    unsigned head = head_of_chain(interrupts);
    if (!head) {
        return 0xFF;
    }
    unsigned source = interrupts->acknowledged ? first_of(interrupts->acknowledged) : zxc_next_chain_request(m);
    return (uint8_t)((m->reg[ZXC_NR_INTERRUPT_CONTROL] & ZXC_NRC0_VECTOR) | (source % ZXC_INTERRUPT_SOURCES) << 1);
}

static zxc_next_watch after_opcode(zxc_next_watch watch, uint8_t opcode) {
    if (watch == ZXC_WATCH_ED) {
        return opcode == 0x4D ? ZXC_WATCH_RETI : opcode == 0x45 ? ZXC_WATCH_RETN : ZXC_WATCH_PLAIN;
    }
    if (watch == ZXC_WATCH_CB) {
        return ZXC_WATCH_PLAIN;
    }
    switch (opcode) {
    case 0xDD:
    case 0xFD: return ZXC_WATCH_INDEX;
    case 0xED: return watch == ZXC_WATCH_INDEX ? ZXC_WATCH_PLAIN : ZXC_WATCH_ED;
    case 0xCB: return watch == ZXC_WATCH_INDEX ? ZXC_WATCH_PLAIN : ZXC_WATCH_CB;
    default: return ZXC_WATCH_PLAIN;
    }
}

static void watch_fetches(zxc_next *m, uint8_t data) {

    zxc_next_interrupts *interrupts = &m->interrupts;
    bool fetching = zxc_next_strobed(m, ZXC_BUS_M1 | ZXC_BUS_MREQ);

    if (interrupts->watch >= ZXC_WATCH_RETI) {
        interrupts->watch = interrupts->watch == ZXC_WATCH_RETURNED    ? ZXC_WATCH_PLAIN
                            : interrupts->watch == ZXC_WATCH_RETURNING ? ZXC_WATCH_RETURNED
                                                                       : ZXC_WATCH_RETURNING;
    } else if (interrupts->in_fetch && !fetching) {

        interrupts->watch = (uint8_t)after_opcode(interrupts->watch, interrupts->opcode);
    }
    interrupts->in_fetch = fetching;
    if (fetching) {
        interrupts->opcode = data;
    }
}

void zxc_next_interrupts_watch_mode(zxc_next *m) {
    static const uint8_t mode_of_im[4] = {0, 0, 1, 2};
    zxc_next_interrupts *interrupts = &m->interrupts;
    if (interrupts->watch == ZXC_WATCH_ED && interrupts->in_fetch && !(m->bus.strobes & ZXC_BUS_M1) &&
        (interrupts->opcode & 0xC7) == 0x46) {
        interrupts->mode = mode_of_im[interrupts->opcode >> 3 & 3];
    }
}

static void clock_chain(zxc_next *m) {
    zxc_next_interrupts *interrupts = &m->interrupts;
    unsigned head = interrupts->mode == 2 ? head_of_chain(interrupts) : 0;

    if (interrupts->watch == ZXC_WATCH_RETI && interrupts->mode == 2) {
        /* After ED, a source that only waits lets IEI through, so that RETI finds the one in service. */
        unsigned served = interrupts->in_service & -(unsigned)interrupts->in_service;
        interrupts->in_service &= (uint16_t)~served;
        interrupts->pending &= (uint16_t)~served;
    }
    if (zxc_next_strobed(m, ZXC_BUS_M1 | ZXC_BUS_IORQ)) {
        interrupts->acknowledged |= (uint16_t)(head & interrupts->requesting);
        interrupts->requesting &= (uint16_t)~head;
    } else if (!(m->bus.strobes & ZXC_BUS_M1)) {
        interrupts->in_service |= interrupts->acknowledged;
        interrupts->acknowledged = 0;
        interrupts->requesting = interrupts->pending & (uint16_t)~interrupts->in_service;
    }
}

/* The DMA stands back from the request until the return from it is over. */
static bool must_hold_dma(const zxc_next *m) {
    const zxc_next_interrupts *interrupts = &m->interrupts;
    unsigned busy = interrupts->requesting | interrupts->acknowledged | interrupts->in_service;
    for (unsigned group = 0; busy && group < GROUPS; group++) {
        if (busy & sources_of(group, m->reg[ZXC_NR_INTERRUPT_DMA + group])) {
            return true;
        }
    }
    return (m->nmi.cause && (m->reg[ZXC_NR_INTERRUPT_DMA] & NRCC_NMI)) ||
           (interrupts->holds_dma && interrupts->watch >= ZXC_WATCH_ED);
}

void zxc_next_interrupts_clock(zxc_next *m, uint8_t data) {
    zxc_next_interrupts *interrupts = &m->interrupts;
    interrupts->pulse_clocks = interrupts->pulse ? (uint8_t)(interrupts->pulse_clocks + 1) : 0;
    interrupts->holds_dma = must_hold_dma(m);
    watch_fetches(m, data);
    if (interrupts->watch == ZXC_WATCH_RETN) {
        zxc_next_nmi_return(m);
    }
    if (!hardware_im2(m)) {
        interrupts->requesting = interrupts->acknowledged = interrupts->in_service = 0;
    } else if (interrupts->pending) {
        clock_chain(m);
    }
}

void zxc_next_interrupts_write_register(zxc_next *m, uint8_t number, uint8_t value) {
    zxc_next_interrupts *interrupts = &m->interrupts;
    switch (number) {
    case ZXC_NR_LINE_INTERRUPT:
        zxc_next_set_bits(&m->port_ff, ZXC_FF_NO_INTERRUPT, value & NR22_NO_ULA ? ZXC_FF_NO_INTERRUPT : 0);
        break;
    case ZXC_NR_INTERRUPT_CONTROL:
        if (!hardware_im2(m)) {
            interrupts->pending = 0;
        }
        break;
    case ZXC_NR_INTERRUPT_ENABLE + VIDEO_GROUP:
        zxc_next_set_bits(&m->port_ff, ZXC_FF_NO_INTERRUPT, value & ULA_BIT ? 0 : ZXC_FF_NO_INTERRUPT);
        zxc_next_set_bits(&m->reg[ZXC_NR_LINE_INTERRUPT], ZXC_NR22_LINE_ENABLE, value);
        break;
    case ZXC_NR_INTERRUPT_ENABLE + CTC_GROUP: zxc_next_ctc_enable_interrupts(m, value); break;
    case ZXC_NR_INTERRUPT_STATUS + VIDEO_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + CTC_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + UART_GROUP:
        interrupts->status &= (uint16_t)~sources_of(number - (unsigned)ZXC_NR_INTERRUPT_STATUS, value);
        break;
    default: break;
    }
}

uint8_t zxc_next_interrupts_read_register(const zxc_next *m, uint8_t number, uint8_t value) {
    const zxc_next_interrupts *interrupts = &m->interrupts;
    unsigned status = interrupts->status | interrupts->pending;
    switch (number) {
    case ZXC_NR_RAISE_INTERRUPT:
        return (uint8_t)(register_of(VIDEO_GROUP, status) << 6 | (register_of(CTC_GROUP, status) & 0x0F));
    case ZXC_NR_LINE_INTERRUPT:
        return (uint8_t)(value | (interrupts->pulse ? NR22_PULSE : 0) |
                         (m->port_ff & ZXC_FF_NO_INTERRUPT ? NR22_NO_ULA : 0));
    case ZXC_NR_INTERRUPT_CONTROL: return (uint8_t)(value | interrupts->mode << 1);
    case ZXC_NR_INTERRUPT_ENABLE + VIDEO_GROUP: return (uint8_t)(value | video_enables(m));
    case ZXC_NR_INTERRUPT_ENABLE + CTC_GROUP: return zxc_next_ctc_interrupt_enables(m);
    case ZXC_NR_INTERRUPT_STATUS + VIDEO_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + CTC_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + UART_GROUP: return register_of(number - (unsigned)ZXC_NR_INTERRUPT_STATUS, status);
    default: return value;
    }
}
