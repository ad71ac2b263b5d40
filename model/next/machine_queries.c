/* What a testbench asks of the machine, and the memories that it fills. */
#include "model/next/machine.h"

size_t zxc_next_size(void) {
    return sizeof(zxc_next);
}

uint8_t *zxc_next_sram(zxc_next *next) {
    return next->sram;
}

uint8_t *zxc_next_boot_rom(zxc_next *next) {
    return next->boot_rom;
}

uint8_t *zxc_next_page(zxc_next *next, unsigned page) {
    if (page >= ZXC_NEXT_RAM_PAGES)
        return NULL;
    const zxc_memories memories = zxc_next_memories(next);
    zxc_next_place place;
    zxc_map_ram(page, 0, &place);
    return zxc_memory_cell(&memories, &place);
}

uint8_t zxc_next_peek(const zxc_next *m, uint16_t address) {
    const zxc_memories memories = zxc_next_memories((zxc_next *)m); /* they are only read */
    const zxc_held_mapping held = zxc_map_hold(&m->wires.map, address);
    zxc_next_place place;
    zxc_map_locate(&m->wires.map, &held, zxc_next_overlay(m), address, false, &place);
    const uint8_t *cell = zxc_memory_cell(&memories, &place);
    return zxc_memory_or_boot_rom(&memories, address, cell ? *cell : m->memory.sram_data);
}

zxc_next_port zxc_next_answering_port(const zxc_next *m) {
    return zxc_first_readable_port(m->io.ports);
}

zxc_next_part zxc_next_answering_part(const zxc_next *m) {
    zxc_next_port port = zxc_next_answering_port(m);
    const zxc_next_register_info *selected = zxc_next_describe_register(m->registers.selected);
    switch (port) {
    case ZXC_PORT_COUNT: return ZXC_NEXT_PART_PORTS;
    case ZXC_PORT_NEXTREG_DATA: return selected->name ? (zxc_next_part)selected->part : ZXC_NEXT_PART_NEXTREG;
    case ZXC_PORT_TIMEX: return zxc_next_timex_readable(m) ? ZXC_NEXT_PART_PORTS : ZXC_NEXT_PART_FLOATING_BUS;
    default: return zxc_next_port_part(port);
    }
}

zxc_next_interrupt zxc_next_chain_request(const zxc_next *m) {
    return zxc_interrupts_chain_request(&m->interrupts, zxc_next_in_im2(m));
}

uint8_t zxc_next_ctc_interrupt_enables(const zxc_next *m) {
    return zxc_ctc_interrupt_enables(&m->ctc);
}

zxc_pi_uart_pins zxc_next_pi_uart_pins(const zxc_next *m) {
    return m->wires.gpio.uart_pins;
}

unsigned zxc_next_voice_peak(const zxc_next *m, unsigned voice) {
    return zxc_sound_voice_peak(&m->sound, &m->wires.sound, voice);
}
