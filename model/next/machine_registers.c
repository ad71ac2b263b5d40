/* Takes each NextREG's reads and writes to the chips that it belongs to. */
#include "model/next/machine.h"

void zxc_next_set_identity(zxc_next *next, uint8_t machine_id, uint8_t version, uint8_t sub_version,
                           uint8_t board_issue) {
    next->reg[ZXC_NR_MACHINE_ID] = machine_id;
    next->reg[ZXC_NR_VERSION] = version;
    next->reg[ZXC_NR_SUB_VERSION] = sub_version;
    next->reg[ZXC_NR_BOARD] = board_issue;
}

static void enable_frame_interrupt(zxc_next *m, bool enabled) {
    zxc_next_set_bits(&m->port_ff, ZXC_FF_NO_INTERRUPT, zxc_bits_if(!enabled, ZXC_FF_NO_INTERRUPT));
}

unsigned zxc_next_video_interrupt_enables(const zxc_next *m) {
    return zxc_bits_if(!(m->port_ff & ZXC_FF_NO_INTERRUPT), ZXC_VIDEO_GROUP_ULA) |
           zxc_bits_if(m->reg[ZXC_NR_LINE_INTERRUPT] & ZXC_NR22_LINE_ENABLE, ZXC_VIDEO_GROUP_LINE);
}

bool zxc_next_write_register(zxc_next *m, uint8_t number, uint8_t value) {
    zxc_next_registers_store(&m->registers, m->reg, m->quirks, number, value);
    zxc_video_write_register(&m->video, number, value);

    switch (number) {
    case ZXC_NR_RESET:
    case ZXC_NR_IO_TRAP_DATA: zxc_nmi_write(&m->nmi, number, value); break;
    case ZXC_NR_MACHINE: break;
    case ZXC_NR_CORE_BOOT:
    case ZXC_NR_KEYMAP_HIGH:
    case ZXC_NR_KEYMAP_LOW:
    case ZXC_NR_KEYMAP_DATA: zxc_board_controls_write(&m->board, number, value); break;
    case ZXC_NR_PERIPHERAL4:
        if (value & ZXC_NR09_CLEAR_MAPRAM)
            zxc_divmmc_clear_mapram(&m->divmmc);
        break;
    case ZXC_NR_LINE_INTERRUPT: enable_frame_interrupt(m, !(value & ZXC_NR22_NO_ULA)); break;
    case ZXC_NR_DAC_B:
    case ZXC_NR_DAC_AD:
    case ZXC_NR_DAC_C: zxc_sound_write_register(&m->sound, &m->wires.sound, number, value); return false;
    case ZXC_NR_COPPER_DATA:
    case ZXC_NR_COPPER_ADDRESS:
    case ZXC_NR_COPPER_CONTROL:
    case ZXC_NR_COPPER_WORD: zxc_copper_write(&m->copper, number, value); return false;
    case ZXC_NR_ULA_CONTROL: m->keys_cancelled = value & ZXC_NR68_CANCEL_KEYS; break;
    case ZXC_NR_DISPLAY:
        zxc_next_set_bits(&m->port_ff, ZXC_FF_MODE, value);
        zxc_paging_write_register(&m->paging, number, value, &m->reg[ZXC_NR_MMU0]);
        break;
    case ZXC_NR_PERIPHERAL3:
    case ZXC_NR_PAGING:
    case ZXC_NR_PAGING_MODE: zxc_paging_write_register(&m->paging, number, value, &m->reg[ZXC_NR_MMU0]); break;
    case ZXC_NR_NMI_RETURN_LOW:
    case ZXC_NR_NMI_RETURN_HIGH: m->nmi_return.address[number - ZXC_NR_NMI_RETURN_LOW] = value; break;
    case ZXC_NR_INTERRUPT_ENABLE + ZXC_VIDEO_GROUP:
        enable_frame_interrupt(m, value & ZXC_VIDEO_GROUP_ULA);
        zxc_next_set_bits(&m->reg[ZXC_NR_LINE_INTERRUPT], ZXC_NR22_LINE_ENABLE,
                          zxc_bits_if(value & ZXC_VIDEO_GROUP_LINE, ZXC_NR22_LINE_ENABLE));
        break;
    case ZXC_NR_INTERRUPT_ENABLE + ZXC_CTC_GROUP: zxc_ctc_enable_interrupts(&m->ctc, value); break;
    case ZXC_NR_INTERRUPT_CONTROL:
    case ZXC_NR_INTERRUPT_STATUS + ZXC_VIDEO_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + ZXC_CTC_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + ZXC_UART_GROUP: zxc_interrupts_write(&m->interrupts, number, value); break;
    default: return zxc_next_describe_register(number)->stored;
    }
    return true;
}

/* A register that shows, in some of its bits, what is in force in place of what was written. */
static unsigned with_bits(unsigned value, unsigned mask, unsigned bits) {
    return (value & ~mask) | bits;
}

static unsigned line_as(const zxc_next *m, uint32_t line, unsigned bit) {
    return zxc_bits_if(m->in.lines & line, bit);
}

static unsigned read_register(const zxc_next *m, uint8_t number) {
    const zxc_raster *raster = &m->raster;
    uint8_t value = m->reg[number];
    switch (number) {
    case ZXC_NR_RESET: return value | m->nmi.flags | zxc_next_reset_cause(&m->registers, m->quirks);
    case ZXC_NR_MACHINE: return value | zxc_bits_if(m->video.palettes.second_byte, ZXC_NR03_SECOND_PALETTE_BYTE);
    case ZXC_NR_CONFIG_BANK: return 0;
    case ZXC_NR_PERIPHERAL1:
        return with_bits(value, ZXC_NR05_60HZ | ZXC_NR05_SCANDOUBLER,
                         zxc_bits_if(raster->hz60, ZXC_NR05_60HZ) |
                             zxc_bits_if(raster->scandoubler, ZXC_NR05_SCANDOUBLER));
    case ZXC_NR_SPEED: return value | (unsigned)m->speed << ZXC_NR07_ACTUAL_SHIFT;
    case ZXC_NR_PERIPHERAL3:
        return with_bits(value, ZXC_NR08_NO_CONTENTION,
                         zxc_bits_if(!zxc_paging_locked(&m->paging), ZXC_NR08_UNLOCK) |
                             zxc_bits_if(m->mode.no_contention, ZXC_NR08_NO_CONTENTION));
    case ZXC_NR_PERIPHERAL4: return with_bits(value, ZXC_NR09_SCANLINES, raster->scanlines);
    case ZXC_NR_CORE_BOOT:
        return value | line_as(m, ZXC_NEXT_IN_BUTTON_DIVMMC, ZXC_NR10_DIVMMC_BUTTON) |
               line_as(m, ZXC_NEXT_IN_BUTTON_MULTIFACE, ZXC_NR10_MULTIFACE_BUTTON);
    case ZXC_NR_LINE_HIGH: return raster->line >> 8;
    case ZXC_NR_LINE_LOW: return raster->line;
    case ZXC_NR_LINE_INTERRUPT:
        return value | zxc_bits_if(m->interrupts.pulse, ZXC_NR22_PULSE) |
               zxc_bits_if(m->port_ff & ZXC_FF_NO_INTERRUPT, ZXC_NR22_NO_ULA);
    case ZXC_NR_DAC_B:
    case ZXC_NR_DAC_AD:
    case ZXC_NR_DAC_C: return zxc_i2s_read(&m->i2s, m->reg[ZXC_NR_I2S], number);
    case ZXC_NR_EXPANSION_CONTROL: return value | line_as(m, ZXC_NEXT_IN_BUS_ROMCS, ZXC_NR81_ROMCS);
    case ZXC_NR_COPPER_ADDRESS:
    case ZXC_NR_COPPER_CONTROL: return zxc_copper_read(&m->copper, number);
    case ZXC_NR_DISPLAY:
        return zxc_bits_if(m->paging.port_123b & ZXC_123B_VISIBLE, ZXC_NR69_LAYER2) |
               zxc_bits_if(m->paging.port_7ffd & ZXC_7FFD_SHADOW_SCREEN, ZXC_NR69_SHADOW_SCREEN) |
               (m->port_ff & ZXC_FF_MODE);
    case ZXC_NR_PAGING: return zxc_paging_read_register(&m->paging);
    case ZXC_NR_GPIO:
    case ZXC_NR_GPIO + 1:
    case ZXC_NR_GPIO + 2:
    case ZXC_NR_GPIO + 3: return zxc_next_gpio_levels(m) >> 8 * (number - ZXC_NR_GPIO);
    case ZXC_NR_ESP_GPIO:
        return line_as(m, ZXC_NEXT_IN_ESP_GPIO0, ZXC_NRA9_GPIO0) | line_as(m, ZXC_NEXT_IN_ESP_GPIO2, ZXC_NRA9_GPIO2);
    case ZXC_NR_EXTENDED_KEYS0:
    case ZXC_NR_EXTENDED_KEYS1: return zxc_keyboard_read_register(&m->in, number);
    case ZXC_NR_PAD_BUTTONS: return zxc_joysticks_read_register(&m->wires.joysticks);
    case ZXC_NR_INTERRUPT_CONTROL: return value | (unsigned)m->reti_decoder.mode << ZXC_NRC0_MODE_SHIFT;
    case ZXC_NR_NMI_RETURN_LOW:
    case ZXC_NR_NMI_RETURN_HIGH: return m->nmi_return.address[number - ZXC_NR_NMI_RETURN_LOW];
    case ZXC_NR_INTERRUPT_ENABLE + ZXC_VIDEO_GROUP: return value | zxc_next_video_interrupt_enables(m);
    case ZXC_NR_INTERRUPT_ENABLE + ZXC_CTC_GROUP: return zxc_ctc_interrupt_enables(&m->ctc);
    case ZXC_NR_RAISE_INTERRUPT:
    case ZXC_NR_INTERRUPT_STATUS + ZXC_VIDEO_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + ZXC_CTC_GROUP:
    case ZXC_NR_INTERRUPT_STATUS + ZXC_UART_GROUP: return zxc_interrupts_read(&m->interrupts, number);
    case ZXC_NR_IO_TRAP_DATA: return m->nmi.trap_data;
    case ZXC_NR_IO_TRAP_CAUSE: return m->nmi.trap_cause;
    default: zxc_video_read_register(&m->video, number, &value); return value;
    }
}

uint8_t zxc_next_register(const zxc_next *next, uint8_t number) {
    return (uint8_t)read_register(next, number);
}
