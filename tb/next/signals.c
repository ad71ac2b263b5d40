#include "tb/next/signals.h"

#include <string.h>

#define BITS(shift, width) (((UINT64_C(1) << (width)) - 1) << (shift))
#define SIGNAL(name, part, word, mask) \
    { name, ZXC_NEXT_PART_##part, ZXC_WORD_##word, mask }

const zxc_next_signal zxc_next_signals[] = {
    SIGNAL("cpu_clk", SPEED, BUS, ZXC_CLK),
    SIGNAL("wait_n", SPEED, BUS, ZXC_WAIT_N),
    SIGNAL("int_n", IM2, BUS, ZXC_INT_N),
    SIGNAL("nmi_n", NMI, BUS, ZXC_NMI_N),
    SIGNAL("busrq_n", DMA, BUS, ZXC_BUSRQ_N),
    SIGNAL("d_in", CPU, BUS, ZXC_D_IN),
    SIGNAL("busak_n", CPU, BUS, ZXC_BUSAK_N),
    SIGNAL("m1_n", CPU, BUS, ZXC_M1_N),
    SIGNAL("mreq_n", CPU, BUS, ZXC_MREQ_N),
    SIGNAL("iorq_n", CPU, BUS, ZXC_IORQ_N),
    SIGNAL("rd_n", CPU, BUS, ZXC_RD_N),
    SIGNAL("wr_n", CPU, BUS, ZXC_WR_N),
    SIGNAL("rfsh_n", CPU, BUS, ZXC_RFSH_N),
    SIGNAL("halt_n", CPU, BUS, ZXC_HALT_N),
    SIGNAL("a", CPU, BUS, ZXC_A),
    SIGNAL("d_out", CPU, BUS, ZXC_D_OUT),
    SIGNAL("cpu_speed", SPEED, LINES, ZXC_NEXT_OUT_SPEED),
    SIGNAL("cpu_clk_lsb", RASTER, LINES, ZXC_NEXT_OUT_CLOCK_PHASE),
    SIGNAL("cpu_contend", CONTENTION, LINES, ZXC_NEXT_OUT_CONTEND),
    SIGNAL("reset_soft", NEXTREG, LINES, ZXC_NEXT_OUT_RESET_SOFT),
    SIGNAL("reset_hard", NEXTREG, LINES, ZXC_NEXT_OUT_RESET_HARD),
    SIGNAL("reset_peripheral", NEXTREG, LINES, ZXC_NEXT_OUT_RESET_PERIPHERAL),
    SIGNAL("ram_req", PAGING, LINES, ZXC_NEXT_OUT_RAM_REQUEST),
    SIGNAL("ram_write", PAGING, LINES, ZXC_NEXT_OUT_RAM_WRITE),
    SIGNAL("ram_addr", PAGING, RAM, BITS(0, 21)),
    SIGNAL("ram_data", PAGING, RAM, BITS(32, 8)),
    SIGNAL("uart0_tx", UART, LINES, ZXC_NEXT_OUT_UART0_TX),
    SIGNAL("uart0_rtr_n", UART, LINES, ZXC_NEXT_OUT_UART0_RTR_N),
    SIGNAL("spi_ss_sd0_n", SPI, LINES, ZXC_NEXT_OUT_SPI_SD0_N),
    SIGNAL("spi_ss_sd1_n", SPI, LINES, ZXC_NEXT_OUT_SPI_SD1_N),
    SIGNAL("spi_ss_flash_n", SPI, LINES, ZXC_NEXT_OUT_SPI_FLASH_N),
    SIGNAL("spi_sck", SPI, LINES, ZXC_NEXT_OUT_SPI_SCK),
    SIGNAL("spi_mosi", SPI, LINES, ZXC_NEXT_OUT_SPI_MOSI),
    SIGNAL("i2c_scl", I2C, LINES, ZXC_NEXT_OUT_I2C_SCL),
    SIGNAL("i2c_sda", I2C, LINES, ZXC_NEXT_OUT_I2C_SDA),
    SIGNAL("joy_io_mode", JOYSTICK, LINES, ZXC_NEXT_OUT_JOYSTICK_IO_MODE),
    SIGNAL("joy_pin7", JOYSTICK, LINES, ZXC_NEXT_OUT_JOYSTICK_PIN7),
    SIGNAL("kbd_cancel", KEYBOARD, LINES, ZXC_NEXT_OUT_KEYS_CANCEL),
    SIGNAL("gpio_en", GPIO, GPIO, BITS(32, 28)),
    SIGNAL("gpio", GPIO, GPIO, BITS(0, 28)),
    SIGNAL("ear", BEEPER, LINES, ZXC_NEXT_OUT_EAR),
    SIGNAL("mic", BEEPER, LINES, ZXC_NEXT_OUT_MIC),
    SIGNAL("audio_left", BEEPER, MEDIA, BITS(16, 13)),
    SIGNAL("audio_right", BEEPER, MEDIA, BITS(32, 13)),
    SIGNAL("hsync_n", SYNC, LINES, ZXC_NEXT_OUT_HSYNC_N),
    SIGNAL("vsync_n", SYNC, LINES, ZXC_NEXT_OUT_VSYNC_N),
    SIGNAL("csync_n", SYNC, LINES, ZXC_NEXT_OUT_CSYNC_N),
    SIGNAL("blank_n", SYNC, LINES, ZXC_NEXT_OUT_BLANK_N),
    SIGNAL("rgb", SYNC, MEDIA, BITS(0, 9)),

    /* The model's state, as zxc_next_sample_state packs it. */
    SIGNAL("mmu0", PAGING, MMU, BITS(0, 8)),
    SIGNAL("mmu1", PAGING, MMU, BITS(8, 8)),
    SIGNAL("mmu2", PAGING, MMU, BITS(16, 8)),
    SIGNAL("mmu3", PAGING, MMU, BITS(24, 8)),
    SIGNAL("mmu4", PAGING, MMU, BITS(32, 8)),
    SIGNAL("mmu5", PAGING, MMU, BITS(40, 8)),
    SIGNAL("mmu6", PAGING, MMU, BITS(48, 8)),
    SIGNAL("mmu7", PAGING, MMU, BITS(56, 8)),
    SIGNAL("line", RASTER, TIMING, BITS(0, 9)),
    SIGNAL("column", RASTER, TIMING, BITS(16, 9)),
    SIGNAL("copper_pc", COPPER, TIMING, BITS(32, 10)),
    SIGNAL("copper_mode", COPPER, TIMING, BITS(48, 2)),
    SIGNAL("ula_fetched", FLOATING_BUS, TIMING, BITS(56, 8)),
    SIGNAL("dma_count", DMA, ENGINES, BITS(0, 16)),
    SIGNAL("dma_state", DMA, ENGINES, BITS(16, 3)),
    SIGNAL("ctc_zero", CTC, ENGINES, BITS(24, 4)),
    SIGNAL("ctc0", CTC, ENGINES, BITS(32, 8)),
    SIGNAL("ctc1", CTC, ENGINES, BITS(40, 8)),
    SIGNAL("ctc2", CTC, ENGINES, BITS(48, 8)),
    SIGNAL("ctc3", CTC, ENGINES, BITS(56, 8)),
    SIGNAL("im2_pending", IM2, CONTROL, BITS(0, 14)),
    SIGNAL("im2_in_service", IM2, CONTROL, BITS(16, 14)),
    SIGNAL("nextreg_number", NEXTREG, CONTROL, BITS(32, 8)),
    SIGNAL("nextreg_value", NEXTREG, CONTROL, BITS(40, 8)),
    SIGNAL("divmmc_control", DIVMMC, CONTROL, BITS(48, 8)),
    SIGNAL("divmmc_automap", DIVMMC, CONTROL, BITS(56, 1)),
    SIGNAL("multiface_mapped", MULTIFACE, CONTROL, BITS(57, 1)),
    SIGNAL("nmi_state", NMI, CONTROL, BITS(58, 2)),
    {0},
};

void zxc_next_sample_state(zxc_next_sample *sample, const zxc_next *model) {
    const zxc_ctc_channel *ctc = model->ctc.channel;
    uint64_t mmu = 0;
    memcpy(&mmu, &model->reg[ZXC_NR_MMU0], sizeof mmu);
    sample->state[ZXC_WORD_MMU - ZXC_PIN_WORDS] = GUINT64_FROM_LE(mmu);
    sample->state[ZXC_WORD_TIMING - ZXC_PIN_WORDS] =
        model->raster.line | (uint64_t)model->raster.ula_column << 16 | (uint64_t)model->copper.pc << 32 |
        (uint64_t)model->copper.mode << 48 | (uint64_t)model->floating_bus.fetched << 56;
    sample->state[ZXC_WORD_ENGINES - ZXC_PIN_WORDS] = model->dma.count | (uint64_t)model->dma.state << 16 |
                                                      (uint64_t)model->ctc.zero << 24 | (uint64_t)ctc[0].count << 32 |
                                                      (uint64_t)ctc[1].count << 40 | (uint64_t)ctc[2].count << 48 |
                                                      (uint64_t)ctc[3].count << 56;
    sample->state[ZXC_WORD_CONTROL - ZXC_PIN_WORDS] =
        model->interrupts.pending | (uint64_t)model->interrupts.in_service << 16 |
        (uint64_t)model->registers.last.number << 32 | (uint64_t)model->registers.last.value << 40 |
        (uint64_t)model->divmmc.control << 48 | (uint64_t)model->divmmc.automapped << 56 |
        (uint64_t)model->multiface.mapped << 57 | (uint64_t)model->nmi.rises << 58;
}

unsigned zxc_next_signal_width(const zxc_next_signal *signal) {
    return (unsigned)__builtin_popcountll(signal->mask);
}

unsigned zxc_next_signal_value(const zxc_next_signal *signal, uint64_t word) {
    return (unsigned)((word & signal->mask) >> __builtin_ctzll(signal->mask));
}

uint64_t zxc_next_word_of(const zxc_next_sample *sample, zxc_side side, zxc_next_word word, zxc_pins bus) {
    const zxc_next_outputs *pins = &sample->pins[side];
    bool request = pins->lines & ZXC_NEXT_OUT_RAM_REQUEST;
    bool write = request && (pins->lines & ZXC_NEXT_OUT_RAM_WRITE);
    switch (word) {
    case ZXC_WORD_BUS: return bus;
    case ZXC_WORD_LINES: return request ? pins->lines : pins->lines & ~(uint32_t)ZXC_NEXT_OUT_RAM_WRITE;
    case ZXC_WORD_RAM: return (request ? pins->ram_address : 0) | (write ? (uint64_t)pins->ram_data << 32 : 0);
    case ZXC_WORD_GPIO: return pins->gpio | (uint64_t)pins->gpio_enable << 32;
    case ZXC_WORD_MEDIA: return pins->rgb | (uint64_t)pins->audio_left << 16 | (uint64_t)pins->audio_right << 32;
    default: return sample->state[word - ZXC_PIN_WORDS];
    }
}

uint32_t zxc_next_lines_of(zxc_next_parts parts) {
    uint32_t lines = 0;
    for (const zxc_next_signal *signal = zxc_next_signals; signal->name; signal++) {
        if (signal->word == ZXC_WORD_LINES && (parts & ZXC_NEXT_PART_BIT(signal->part))) {
            lines |= (uint32_t)signal->mask;
        }
    }
    return lines;
}
