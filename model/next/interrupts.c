#include "model/next/interrupts.h"

#include "model/next/registers.h"

#define SOURCE(name) (1U << ZXC_INTERRUPT_##name)

enum { UART0_RX_BITS = 0x03, UART0_TX_BIT = 0x04, UART1_RX_BITS = 0x30, UART1_TX_BIT = 0x40 };
enum { NR20_VIDEO_SHIFT = 6, NR20_CTC = 0x0F };
enum { SHORT_PULSE = 32, LONG_PULSE = 36 };

uint16_t zxc_interrupt_sources(zxc_interrupt_group group, unsigned value) {
    switch (group) {
    case ZXC_VIDEO_GROUP:
        return (uint16_t)(zxc_bits_if(value & ZXC_VIDEO_GROUP_ULA, SOURCE(ULA)) |
                          zxc_bits_if(value & ZXC_VIDEO_GROUP_LINE, SOURCE(LINE)));
    case ZXC_CTC_GROUP: return (uint16_t)(value << ZXC_INTERRUPT_CTC0);
    default:
        return (uint16_t)(zxc_bits_if(value & UART0_RX_BITS, SOURCE(UART0_RX)) |
                          zxc_bits_if(value & UART0_TX_BIT, SOURCE(UART0_TX)) |
                          zxc_bits_if(value & UART1_RX_BITS, SOURCE(UART1_RX)) |
                          zxc_bits_if(value & UART1_TX_BIT, SOURCE(UART1_TX)));
    }
}

uint16_t zxc_forced_sources(uint8_t value) {
    return zxc_interrupt_sources(ZXC_VIDEO_GROUP, value >> NR20_VIDEO_SHIFT) |
           zxc_interrupt_sources(ZXC_CTC_GROUP, value & NR20_CTC);
}

static uint8_t register_of(zxc_interrupt_group group, unsigned sources) {
    unsigned value = 0;
    for (unsigned bit = 1; bit <= UINT8_MAX; bit <<= 1)
        value |= zxc_bits_if(zxc_interrupt_sources(group, bit) & sources, bit);
    return (uint8_t)value;
}

static zxc_next_interrupt first_of(unsigned sources) {
    unsigned source = 0;
    while (source < ZXC_INTERRUPT_SOURCES && !(sources >> source & 1))
        source++;
    return (zxc_next_interrupt)source;
}

static unsigned busy_sources(const zxc_interrupts *chip) {
    return chip->requesting | chip->acknowledged | chip->in_service;
}

/* The bit of the first source that is not idle: the last whose IEI is high. */
static unsigned head_of_chain(const zxc_interrupts *chip, bool in_im2) {
    return zxc_bits_if(in_im2, zxc_lowest_bit(busy_sources(chip)));
}

static unsigned risen(const zxc_interrupts *chip, const zxc_interrupt_inputs *in) {
    return in->requests & ~(unsigned)chip->requests;
}

/* After ED, a source that only waits lets IEI through, so that RETI finds the one in service. */
static unsigned served_source(const zxc_interrupts *chip, const zxc_interrupt_cpu_inputs *cpu) {
    return zxc_bits_if(cpu->reti && cpu->in_im2, zxc_lowest_bit(chip->in_service));
}

static void clock_chain(zxc_interrupts *chip, const zxc_interrupt_cpu_inputs *cpu) {
    const unsigned head = head_of_chain(chip, cpu->in_im2);
    const unsigned served = served_source(chip, cpu);
    if (zxc_all_set(cpu->strobes, ZXC_BUS_M1 | ZXC_BUS_IORQ)) {
        chip->acknowledged |= (uint16_t)(head & chip->requesting);
        chip->requesting &= (uint16_t)~head;
    } else if (!(cpu->strobes & ZXC_BUS_M1)) {
        chip->in_service |= chip->acknowledged;
        chip->acknowledged = 0;
        chip->requesting = chip->pending & (uint16_t)~chip->in_service;
    }
    chip->in_service &= (uint16_t)~served;
}

void zxc_interrupts_tick(zxc_interrupts *chip, const zxc_interrupt_inputs *in, const zxc_interrupt_cpu_inputs *cpu) {
    bool chained = in->control & ZXC_NRC0_HARDWARE_IM2;
    const unsigned finished = zxc_bits_if(!chip->reti, served_source(chip, cpu));
    if (cpu->rises) {
        chip->pulse_clocks = chip->pulse ? (uint8_t)(chip->pulse_clocks + 1) : 0;
        /* The DMA stands back from the request until the return from it is over. */
        chip->holds_dma =
            (busy_sources(chip) & in->stop_dma) || in->nmi_stops_dma || (chip->holds_dma && cpu->returning);
        if (!chained)
            chip->requesting = chip->acknowledged = chip->in_service = 0;
        else if (chip->pending | chip->in_service)
            clock_chain(chip, cpu);
    }
    chip->status |= (uint16_t)(risen(chip, in) | in->forced);
    chip->reti = cpu->reti;
    chip->pending &= (uint16_t)~finished;
    chip->pending |= (uint16_t)zxc_bits_if(chained, (risen(chip, in) & in->enabled) | in->forced);
    chip->requests = in->requests;
}

void zxc_interrupts_fall(zxc_interrupts *chip, const zxc_interrupt_inputs *in, bool in_im2) {
    if (chip->pulse) {
        bool is_short = in->timing == ZXC_NEXT_48K || in->timing == ZXC_NEXT_PLUS3;
        chip->pulse = chip->pulse_clocks < (is_short ? SHORT_PULSE : LONG_PULSE);
        return;
    }
    unsigned raised = (risen(chip, in) & in->enabled) | in->forced;
    /* Beside the chain, the frame interrupt alone still reaches a CPU that is not in IM 2. */
    if (in->control & ZXC_NRC0_HARDWARE_IM2)
        raised &= zxc_bits_if(!in_im2, SOURCE(ULA));
    if (raised) {
        chip->pulse = true;
        chip->pulse_source = (uint8_t)first_of(raised);
    }
}

zxc_next_interrupt zxc_interrupts_chain_request(const zxc_interrupts *chip, bool in_im2) {
    return first_of(head_of_chain(chip, in_im2) & chip->requesting);
}

uint8_t zxc_interrupts_vector(const zxc_interrupts *chip, const zxc_interrupt_inputs *in, bool in_im2) {
    if (!busy_sources(chip))
        return ZXC_NEXT_IDLE_DATA;
    unsigned source = chip->acknowledged ? first_of(chip->acknowledged) : zxc_interrupts_chain_request(chip, in_im2);
    return (uint8_t)((in->control & ZXC_NRC0_VECTOR) | (source % ZXC_INTERRUPT_SOURCES) << 1);
}

void zxc_interrupts_write(zxc_interrupts *chip, uint8_t number, uint8_t value) {
    if (number != ZXC_NR_INTERRUPT_CONTROL)
        chip->status &= (uint16_t)~zxc_interrupt_sources(number - ZXC_NR_INTERRUPT_STATUS, value);
    else if (!(value & ZXC_NRC0_HARDWARE_IM2))
        chip->pending = 0;
}

uint8_t zxc_interrupts_read(const zxc_interrupts *chip, uint8_t number) {
    unsigned status = chip->status | chip->pending;
    if (number != ZXC_NR_RAISE_INTERRUPT)
        return register_of(number - ZXC_NR_INTERRUPT_STATUS, status);
    return (uint8_t)(register_of(ZXC_VIDEO_GROUP, status) << NR20_VIDEO_SHIFT |
                     (register_of(ZXC_CTC_GROUP, status) & NR20_CTC));
}
