#include "model/next/expansion.h"

#include <stddef.h>

#include "model/next/registers.h"

enum { ECHO_TICKS = 2, OVERRIDE_ADDRESS_BITS = 0x00F0 };

/* By bit of NextREG $8A. */
static const zxc_next_port propagated[] = {ZXC_PORT_ULA,  ZXC_PORT_7FFD,  ZXC_PORT_DFFD,
                                           ZXC_PORT_1FFD, ZXC_PORT_TIMEX, ZXC_PORT_EFF7};

static bool is_on(const zxc_expansion_inputs *in) {
    return in->mode & ZXC_NR80_ENABLE;
}

static zxc_next_ports shared_ports(const zxc_expansion_inputs *in) {
    zxc_next_ports ports = 0;
    for (size_t i = 0; i < sizeof propagated / sizeof *propagated; i++)
        ports |= (zxc_next_ports)(in->propagate >> i & 1) << propagated[i];
    return ports;
}

bool zxc_expansion_has_memory(const zxc_expansion_inputs *in) {
    return is_on(in) && !(in->mode & ZXC_NR80_NO_MEMORY);
}

bool zxc_expansion_has_io(const zxc_expansion_inputs *in) {
    return is_on(in) && !(in->mode & ZXC_NR80_NO_IO);
}

bool zxc_expansion_takes_rom(const zxc_expansion_inputs *in) {
    return zxc_expansion_has_memory(in) && (in->lines & ZXC_NEXT_IN_BUS_ROMCS);
}

bool zxc_expansion_takes_ula(const zxc_expansion_inputs *in, uint16_t address) {
    return zxc_expansion_has_io(in) && (in->lines & ZXC_NEXT_IN_BUS_IORQULA) && address % 2 == 0;
}

uint8_t zxc_expansion_data(const zxc_expansion_inputs *in) {
    return (uint8_t) ~(in->lines >> ZXC_NEXT_IN_BUS_DATA_LOW_SHIFT);
}

uint8_t zxc_expansion_read_ula(const zxc_expansion_inputs *in, uint16_t address, uint8_t keys) {
    if (!is_on(in) || !(shared_ports(in) & ZXC_PORT(ULA)))
        return keys;
    bool card_alone = (in->control & ZXC_NR81_ULA_OVERRIDE) && !(address & OVERRIDE_ADDRESS_BITS);
    return zxc_expansion_data(in) & (card_alone ? ZXC_NEXT_IDLE_DATA : keys);
}

bool zxc_expansion_interrupt(const zxc_expansion *expansion, const zxc_expansion_inputs *in) {
    return !(in->lines & ZXC_NEXT_IN_BUS_INT_N) || expansion->interrupted >> (ECHO_TICKS - 1);
}

void zxc_expansion_tick(zxc_expansion *expansion, const zxc_expansion_inputs *in, const zxc_next_bus *bus,
                        zxc_pins pins) {
    bool pulled = (pins & (ZXC_NEXT_EXPANSION_ON | ZXC_INT_N)) == ZXC_NEXT_EXPANSION_ON;
    expansion->interrupted = (uint8_t)((expansion->interrupted << 1 | pulled) % (1 << ECHO_TICKS));
    if (!(bus->strobes & ZXC_BUS_IORQ))
        expansion->ula_taken = !(bus->strobes & ZXC_BUS_M1) && zxc_expansion_takes_ula(in, bus->address);
}

static bool sees_mreq(const zxc_expansion_inputs *in, const zxc_expansion_cycle *cycle) {
    return (cycle->bus.strobes & ZXC_BUS_RFSH) || (zxc_expansion_has_memory(in) && !cycle->own_memory);
}

static bool sees_iorq(const zxc_expansion *expansion, const zxc_expansion_inputs *in,
                      const zxc_expansion_cycle *cycle) {
    return (cycle->bus.strobes & ZXC_BUS_M1) || expansion->ula_taken || (cycle->ports & shared_ports(in)) ||
           (zxc_expansion_has_io(in) && !cycle->ports);
}

zxc_pins zxc_expansion_pins(const zxc_expansion *expansion, const zxc_expansion_inputs *in,
                            const zxc_expansion_cycle *cycle) {
    zxc_pins pins = (in->clock_on ? ZXC_NEXT_EXPANSION_CLOCK_ON : 0) |
                    (in->control & ZXC_NR81_NO_DEBOUNCE ? ZXC_NEXT_EXPANSION_NO_DEBOUNCE : 0);
    if (!is_on(in))
        return pins;
    zxc_next_bus bus = cycle->bus;
    bus.strobes &= (uint8_t) ~(zxc_bits_if(!sees_mreq(in, cycle), ZXC_BUS_MREQ) |
                               zxc_bits_if(!sees_iorq(expansion, in, cycle), ZXC_BUS_IORQ));
    bus.data = bus.strobes & ZXC_BUS_WR ? bus.data : 0;
    return pins | ZXC_NEXT_EXPANSION_ON | zxc_pins_of_bus(bus) | ZXC_BUSAK_N | (cycle->interrupt ? 0 : ZXC_INT_N) |
           (cycle->ieo ? ZXC_NEXT_EXPANSION_IEO : 0);
}
