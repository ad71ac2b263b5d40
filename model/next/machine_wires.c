/* The settle phase: from the chips' outputs and the NextREGs to the wires and the pins. Nothing here has a clock. */
#include <string.h>

#include "model/next/machine.h"

enum { PIN7_CTC_CHANNEL = 1 << 3 };

static unsigned source_if(bool level, unsigned source) {
    return (unsigned)level << source;
}

static void settle_interrupts(zxc_next *m, zxc_next_register_write due) {
    zxc_interrupt_inputs *in = &m->wires.interrupts;
    unsigned requests = source_if(m->raster.line_interrupt, ZXC_INTERRUPT_LINE) |
                        source_if(m->raster.frame_interrupt, ZXC_INTERRUPT_ULA) |
                        (unsigned)m->ctc.zero << ZXC_INTERRUPT_CTC0;
    for (unsigned i = 0; i < ZXC_UARTS; i++)
        requests |= source_if(m->uarts.uart[i].rx_request, ZXC_INTERRUPT_UART0_RX + i) |
                    source_if(m->uarts.uart[i].tx_request, ZXC_INTERRUPT_UART0_TX + i);
    in->requests = (uint16_t)requests;
    in->forced = due.valid && due.number == ZXC_NR_RAISE_INTERRUPT ? zxc_forced_sources(due.value) : 0;
    in->nmi_stops_dma = m->nmi.owner && (m->reg[ZXC_NR_INTERRUPT_DMA] & ZXC_NRCC_NMI);
    m->wires.interrupt_holds_dma = m->interrupts.holds_dma;
}

static bool nmi_low(const zxc_next *m) {
    return (!zxc_nmi_idle(&m->nmi) && zxc_nmi_line(&m->nmi)) ||
           (m->wires.expansion_nmi && (m->reg[ZXC_NR_EXPANSION_CONTROL] & ZXC_NR81_NO_DEBOUNCE));
}

static unsigned chips_awake(const zxc_next *m, zxc_next_register_write due) {
    const zxc_next_wires *wires = &m->wires;
    bool io = m->io.reading || m->io.writing || (m->bus.strobes & ZXC_BUS_IORQ) || m->nextreg_strobe ||
              (m->cpu_pins & ZXC_NEXTREG_WE);
    bool nmi = !zxc_nmi_idle(&m->nmi) || wires->expansion_nmi || m->hotkeys.pressed;
    bool expansion = (wires->mode.expansion & ZXC_NR80_ENABLE) || m->expansion.interrupted || m->expansion.ula_taken;
    bool nmi_return = m->nmi.rises || expansion || m->nmi_return.pending || m->nmi_return.diverted;
    bool pin7 = (wires->joysticks.io_mode & (ZXC_NR0B_UART | ZXC_NR0B_CLOCK))
                    ? m->joysticks.pin7 != zxc_joysticks_next_pin7(&m->joysticks, &wires->joysticks)
                    : m->joysticks.pin7 != (wires->joysticks.io_mode & ZXC_NR0B_PARAMETER);
    return zxc_bits_if(io, ZXC_AWAKE_IO) | zxc_bits_if(due.valid || wires->copper_move.valid, ZXC_AWAKE_REGISTERS) |
           zxc_bits_if(!m->copper.asleep || wires->ula_column == 0, ZXC_AWAKE_COPPER) |
           zxc_bits_if(!zxc_interrupts_idle(&m->interrupts, &wires->interrupts), ZXC_AWAKE_INTERRUPTS) |
           zxc_bits_if(nmi, ZXC_AWAKE_NMI) | zxc_bits_if(!m->uarts.asleep, ZXC_AWAKE_UARTS) |
           zxc_bits_if(pin7, ZXC_AWAKE_JOYSTICKS) | zxc_bits_if(nmi_return, ZXC_AWAKE_NMI_RETURN) |
           zxc_bits_if(expansion, ZXC_AWAKE_EXPANSION) |
           zxc_bits_if(!zxc_i2s_idle(&m->i2s, &wires->i2s), ZXC_AWAKE_I2S) |
           zxc_bits_if(!zxc_hotkeys_idle(&m->hotkeys, m->in.lines), ZXC_AWAKE_HOTKEYS);
}

void zxc_next_settle_requests(zxc_next *m) {
    zxc_next_wires *wires = &m->wires;
    /* NextREGs $02, $20 and $2B act on a queued write, one tick before it is stored. */
    const zxc_next_register_write due = zxc_next_registers_due(&m->registers);
    unsigned resets = zxc_bits_if(due.valid && due.number == ZXC_NR_RESET, due.value);
    const bool soft_key = (m->hotkeys.pressed & ZXC_HOTKEY_SOFT_RESET) && !m->registers.config_mode;
    zxc_next_drive(m, ZXC_NEXT_OUT_RESET_SOFT, (resets & ZXC_NR02_SOFT_RESET) || soft_key);
    zxc_next_drive(m, ZXC_NEXT_OUT_RESET_HARD,
                   (resets & ZXC_NR02_HARD_RESET) || (m->hotkeys.pressed & ZXC_HOTKEY_HARD_RESET));
    m->out.board &= ~ZXC_BOARD_KEYMAP_PINS;
    if (due.valid && due.number == ZXC_NR_KEYMAP_DATA)
        m->out.board |= zxc_board_keymap_write(&m->board, due.value);
    zxc_next_drive(m, ZXC_NEXT_OUT_JOYSTICK_PIN7, m->joysticks.pin7);
    settle_interrupts(m, due);
    wires->cpu_low = (wires->cpu_low & ~ZXC_NMI_N) | (nmi_low(m) ? ZXC_NMI_N : 0);
    zxc_next_settle_int(m);
    wires->copper_move = m->copper.move;
    wires->joysticks.ctc_zero = m->ctc.zero & PIN7_CTC_CHANNEL;
    wires->uarts.being_read = m->io.reading && (m->io.ports & (ZXC_PORT(UART_RX) | ZXC_PORT(UART_TX)));
    m->awake = chips_awake(m, due);
}

/* A UART's lines come from a joystick connector if NextREG $0B says so, and else from the ESP or the Pi. */
static void settle_uart_inputs(zxc_next *m, unsigned index, bool rx, bool clear_to_send) {
    const uint16_t *switches = zxc_joystick_of_uart(&m->wires.joysticks, index);
    m->wires.uarts.uart[index].rx = switches ? !(*switches & ZXC_JOYSTICK_PIN9) : rx;
    m->wires.uarts.uart[index].clear_to_send = switches ? *switches & ZXC_JOYSTICK_PIN6 : clear_to_send;
}

static void settle_gpio(zxc_next *m) {
    zxc_gpio_inputs *in = &m->wires.gpio;
    const zxc_uart *uart = &m->uarts.uart[1];
    bool elsewhere = zxc_joystick_of_uart(&m->wires.joysticks, 1);
    in->uart_tx = elsewhere || uart->tx.line;
    in->uart_rtr_n = elsewhere || uart->not_ready;
    in->uart_flow_control = uart->format.frame & ZXC_UART_FLOW_CONTROL;
    in->spi_selects = m->spi.selects;
    in->spi_sck = m->out.lines & ZXC_NEXT_OUT_SPI_SCK;
    in->spi_mosi = m->out.lines & ZXC_NEXT_OUT_SPI_MOSI;
    in->i2c = m->i2c;
    in->i2s_data = zxc_i2s_data(&m->i2s);
    const zxc_gpio_pins pins = zxc_gpio_drive(in);
    m->out.gpio = pins.levels;
    m->out.gpio_enable = pins.enables;
}

static void settle_serial_pins(zxc_next *m) {
    bool elsewhere = zxc_joystick_of_uart(&m->wires.joysticks, 0);
    zxc_next_drive(m, ZXC_NEXT_OUT_UART0_TX, elsewhere || m->uarts.uart[0].tx.line);
    zxc_next_drive(m, ZXC_NEXT_OUT_UART0_RTR_N, elsewhere || m->uarts.uart[0].not_ready);
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_SCK, zxc_spi_master_sck(&m->spi));
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_MOSI, zxc_spi_master_mosi(&m->spi));
    m->wires.spi_holds_dma = zxc_spi_master_holds_dma(&m->spi);
    for (unsigned i = 0; i < ZXC_UARTS; i++)
        m->wires.joysticks.uart_tx[i] = m->uarts.uart[i].tx.line;
}

void zxc_next_settle_serial(zxc_next *m) {
    settle_serial_pins(m);
    if (m->wires.gpio.peripherals)
        settle_gpio(m);
    zxc_next_settle_requests(m);
}

static uint32_t word_at(const zxc_next *m, unsigned first) {
    return (uint32_t)m->reg[first + 3] << 24 | (uint32_t)m->reg[first + 2] << 16 | (uint32_t)m->reg[first + 1] << 8 |
           m->reg[first];
}

static void settle_i2s(zxc_next *m) {
    zxc_i2s_inputs *in = &m->wires.i2s;
    const uint32_t levels = zxc_bits_if(m->wires.gpio.i2s_pin, zxc_next_gpio_levels(m) & ~m->wires.gpio.i2s_pin);
    in->control = m->reg[ZXC_NR_I2S];
    in->sck = levels & ZXC_GPIO_I2S_SCK;
    in->ws = levels & ZXC_GPIO_I2S_WS;
    in->data = levels & (ZXC_GPIO_I2S_20 | ZXC_GPIO_I2S_21);
    zxc_i2s_follow_pins(&m->i2s, in);
}

static void settle_io_settings(zxc_next *m) {
    const unsigned i2s = m->reg[ZXC_NR_I2S];
    zxc_next_wires *wires = &m->wires;
    wires->joysticks.switches[0] = m->in.joystick[0];
    wires->joysticks.switches[1] = m->in.joystick[1];
    wires->joysticks.modes = m->reg[ZXC_NR_PERIPHERAL1];
    wires->joysticks.io_mode = m->reg[ZXC_NR_JOYSTICK_IO];
    wires->gpio.registers = (zxc_gpio_pins){word_at(m, ZXC_NR_GPIO), word_at(m, ZXC_NR_GPIO_ENABLE)};
    wires->gpio.peripherals = m->reg[ZXC_NR_PI_PERIPHERALS];
    wires->gpio.uart_pins =
        zxc_gpio_uart_pins(wires->gpio.peripherals, m->quirks & ZXC_NEXT_QUIRK_PI_UART_BITS_SWAPPED);
    wires->gpio.i2s_pin = zxc_bits_if(i2s & ZXC_I2S_ON, i2s & ZXC_I2S_REVERSED ? ZXC_GPIO_I2S_20 : ZXC_GPIO_I2S_21);
    settle_serial_pins(m);
    settle_gpio(m);
    settle_i2s(m);

    const zxc_uart_inputs before = wires->uarts;
    const zxc_pi_uart_pins *pi = &wires->gpio.uart_pins;
    const uint32_t levels = zxc_next_gpio_levels(m);
    settle_uart_inputs(m, 0, m->in.lines & ZXC_NEXT_IN_UART0_RX, !(m->in.lines & ZXC_NEXT_IN_UART0_CTS_N));
    settle_uart_inputs(m, 1, !pi->rx || (levels & pi->rx), !(levels & pi->cts));
    for (unsigned i = 0; i < ZXC_UARTS; i++)
        wires->uarts.uart[i].batched =
            m->reg[ZXC_NR_INTERRUPT_ENABLE + ZXC_UART_GROUP] >> i * ZXC_NRC6_UART1_SHIFT & ZXC_NRC6_NEARLY_FULL;
    m->uarts.asleep &= memcmp(&before, &wires->uarts, sizeof before) == 0;

    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_SD0_N, m->spi.selects & ZXC_SPI_SD0);
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_SD1_N, m->spi.selects & ZXC_SPI_SD1);
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_FLASH_N, m->spi.selects & ZXC_SPI_FLASH);
    zxc_next_drive(m, ZXC_NEXT_OUT_I2C_SCL, m->i2c.released[ZXC_I2C_SCL]);
    zxc_next_drive(m, ZXC_NEXT_OUT_I2C_SDA, m->i2c.released[ZXC_I2C_SDA]);
    zxc_next_drive(m, ZXC_NEXT_OUT_JOYSTICK_IO_MODE, wires->joysticks.io_mode & ZXC_NR0B_ENABLE);
    zxc_next_drive(m, ZXC_NEXT_OUT_KEYS_CANCEL, m->keys_cancelled);
    zxc_next_drive(m, ZXC_NEXT_OUT_RESET_PERIPHERAL, m->reg[ZXC_NR_RESET] & ZXC_NR02_PERIPHERALS);
}

/* The expansion bus's inputs reach the CPU only while it is enabled. */
static bool expansion_asks(const zxc_next *m, uint32_t active_low_line) {
    return (m->mode.expansion & ZXC_NR80_ENABLE) && !(m->in.lines & active_low_line);
}

static void settle_cpu_settings(zxc_next *m) {
    zxc_next_wires *wires = &m->wires;
    const uint8_t expansion = zxc_next_expansion_mode(m);
    wires->wanted_mode = (zxc_bus_mode){.speed = expansion & ZXC_NR80_ENABLE ? ZXC_NEXT_3MHZ5 : m->reg[ZXC_NR_SPEED],
                                        .no_contention = m->reg[ZXC_NR_PERIPHERAL3] & ZXC_NR08_NO_CONTENTION,
                                        .expansion = expansion,
                                        .expansion_clock = m->reg[ZXC_NR_EXPANSION_CONTROL] & ZXC_NR81_CLOCK};
    wires->mode = m->mode;
    wires->mode_waits = !zxc_bus_mode_equal(&wires->mode, &wires->wanted_mode);
    m->speed = m->mode.speed;
    m->out.lines &= ~(uint32_t)(ZXC_NEXT_OUT_SPEED | ZXC_NEXT_OUT_VIDEO_TIMING);
    m->out.lines |= (uint32_t)m->speed << ZXC_NEXT_OUT_SPEED_SHIFT;
    m->out.lines |= (uint32_t)m->reg[ZXC_NR_VIDEO_TIMING] << ZXC_NEXT_OUT_VIDEO_TIMING_SHIFT;

    wires->expansion = (zxc_expansion_inputs){m->mode.expansion, m->mode.expansion_clock,
                                              m->reg[ZXC_NR_EXPANSION_CONTROL], m->reg[ZXC_NR_PROPAGATE], m->in.lines};
    wires->int_from_expansion =
        zxc_expansion_has_io(&wires->expansion) && (m->reg[ZXC_NR_INTERRUPT_ENABLE] & ZXC_NRC4_EXPANSION);
    wires->cpu_low = (m->in.lines & ZXC_NEXT_IN_RESET ? ZXC_RESET_N : 0) |
                     (expansion_asks(m, ZXC_NEXT_IN_BUS_WAIT_N) ? ZXC_WAIT_N : 0);
    wires->expansion_nmi = expansion_asks(m, ZXC_NEXT_IN_BUS_NMI_N) && zxc_expansion_has_memory(&wires->expansion);
    m->nmi_return.pending &= (bool)(m->reg[ZXC_NR_INTERRUPT_CONTROL] & ZXC_NRC0_STACKLESS_NMI);
}

static void settle_decoder(zxc_next *m) {
    uint32_t enables = word_at(m, ZXC_NR_PORT_ENABLES);
    if (m->mode.expansion & ZXC_NR80_ENABLE)
        enables &= word_at(m, ZXC_NR_EXPANSION_ENABLES);
    m->wires.decoder = (zxc_port_decoder_inputs){.enables = enables,
                                                 .timing = m->raster.timing,
                                                 .multiface = m->reg[ZXC_NR_PERIPHERAL5] >> ZXC_NR0A_MULTIFACE_SHIFT,
                                                 .io_traps = m->reg[ZXC_NR_IO_TRAPS]};
    if (m->bus.strobes & ZXC_BUS_IORQ)
        m->wires.addressed = zxc_decode_port(&m->wires.decoder, m->bus.address);
}

static void settle_memory_map(zxc_next *m) {
    zxc_next_wires *wires = &m->wires;
    const zxc_paging *paging = &m->paging;
    wires->map = (zxc_memory_map){
        .paging = *paging,
        .layer2_bank = m->reg[paging->port_123b & ZXC_123B_SHADOW ? ZXC_NR_LAYER2_SHADOW_BANK : ZXC_NR_LAYER2_BANK],
        .alt_rom = m->reg[ZXC_NR_ALT_ROM],
        .config_bank = m->reg[ZXC_NR_CONFIG_BANK],
        .model = m->reg[ZXC_NR_MACHINE] & ZXC_NR03_MODEL,
        .divmmc = m->divmmc.control,
        .config_mode = m->registers.config_mode,
    };
    memcpy(wires->map.mmu, &m->reg[ZXC_NR_MMU0], sizeof wires->map.mmu);
    wires->contended_slots = 0;
    for (unsigned slot = 0; slot < ZXC_MMU_SLOTS; slot++)
        wires->contended_slots |= (uint8_t)(zxc_page_is_contended(wires->map.mmu[slot], m->raster.timing) << slot);
}

/* Each is held unmapped while it is switched off. */
static void settle_overlays(zxc_next *m) {
    zxc_next_wires *wires = &m->wires;
    bool divmmc = zxc_port_enabled(&wires->decoder, ZXC_ENABLE_DIVMMC);
    wires->divmmc = (zxc_divmmc_inputs){.enabled = divmmc,
                                        .automap = divmmc && (m->reg[ZXC_NR_PERIPHERAL5] & ZXC_NR0A_AUTOMAP),
                                        .restarts = m->reg[ZXC_NR_DIVMMC_RESTARTS],
                                        .always = m->reg[ZXC_NR_DIVMMC_ALWAYS],
                                        .instant = m->reg[ZXC_NR_DIVMMC_INSTANT],
                                        .entries = m->reg[ZXC_NR_DIVMMC_TRAPS]};
    wires->multiface = (zxc_multiface_inputs){.enabled = zxc_port_enabled(&wires->decoder, ZXC_ENABLE_MULTIFACE),
                                              .type = wires->decoder.multiface,
                                              .port_1ffd = m->paging.port_1ffd,
                                              .port_7ffd = m->paging.port_7ffd,
                                              .port_dffd = m->paging.port_dffd,
                                              .port_eff7 = m->paging.port_eff7,
                                              .border = m->port_fe & ZXC_FE_BORDER};
    if (!wires->divmmc.automap)
        zxc_divmmc_unmap(&m->divmmc);
    if (!wires->multiface.enabled)
        m->multiface = (zxc_multiface){0};
}

static void settle_interrupt_settings(zxc_next *m) {
    const uint8_t *reg = m->reg;
    zxc_interrupt_inputs *in = &m->wires.interrupts;
    in->enabled = zxc_interrupt_sources(ZXC_VIDEO_GROUP, zxc_next_video_interrupt_enables(m)) |
                  zxc_interrupt_sources(ZXC_CTC_GROUP, zxc_ctc_interrupt_enables(&m->ctc)) |
                  zxc_interrupt_sources(ZXC_UART_GROUP, reg[ZXC_NR_INTERRUPT_ENABLE + ZXC_UART_GROUP]);
    in->stop_dma = 0;
    for (unsigned group = 0; group < ZXC_INTERRUPT_GROUPS; group++)
        in->stop_dma |= zxc_interrupt_sources(group, reg[ZXC_NR_INTERRUPT_DMA + group]);
    in->control = reg[ZXC_NR_INTERRUPT_CONTROL];
    in->timing = m->raster.timing;

    m->wires.raster = (zxc_raster_inputs){
        .timing = zxc_next_timing(m),
        .hz60 = reg[ZXC_NR_PERIPHERAL1] & ZXC_NR05_60HZ,
        .scandoubler = reg[ZXC_NR_PERIPHERAL1] & ZXC_NR05_SCANDOUBLER,
        .scanlines = reg[ZXC_NR_PERIPHERAL4] & ZXC_NR09_SCANLINES,
        .line_offset = reg[ZXC_NR_LINE_OFFSET],
        .interrupt_line =
            (uint16_t)((reg[ZXC_NR_LINE_INTERRUPT] & ZXC_NR22_LINE_HIGH) << 8 | reg[ZXC_NR_LINE_INTERRUPT_LOW]),
        .line_interrupt_on = reg[ZXC_NR_LINE_INTERRUPT] & ZXC_NR22_LINE_ENABLE,
        .frame_interrupt_on = !(m->port_ff & ZXC_FF_NO_INTERRUPT),
    };
}

static void settle_sound(zxc_next *m) {
    const unsigned peripheral2 = m->reg[ZXC_NR_PERIPHERAL2];
    const unsigned peripheral3 = m->reg[ZXC_NR_PERIPHERAL3];
    const zxc_sound_inputs in = {
        .i2s = {zxc_i2s_level(&m->i2s, m->reg[ZXC_NR_I2S], 0), zxc_i2s_level(&m->i2s, m->reg[ZXC_NR_I2S], 1)},
        .chip = peripheral2 & ZXC_NR06_SOUND_CHIP,
        .mono = m->reg[ZXC_NR_PERIPHERAL4] >> ZXC_NR09_MONO_SHIFT,
        .three_ays = peripheral3 & ZXC_NR08_THREE_AYS,
        .acb = peripheral3 & ZXC_NR08_ACB,
        .dacs = peripheral3 & ZXC_NR08_DACS,
        .ear = m->port_fe & ZXC_FE_EAR,
        /* The tape's input is heard through MIC. */
        .mic = (!(m->port_fe & ZXC_FE_MIC) != !(m->in.lines & ZXC_NEXT_IN_EAR)) != m->i2s.ear,
        .beeper_diverted = (peripheral2 & ZXC_NR06_BEEPER_TO_SPEAKER) && (peripheral3 & ZXC_NR08_SPEAKER),
    };
    if (memcmp(&in, &m->wires.sound, sizeof in) != 0)
        zxc_sound_wake(&m->sound);
    m->wires.sound = in;
    zxc_next_drive(m, ZXC_NEXT_OUT_EAR, in.ear);
    zxc_next_drive(m, ZXC_NEXT_OUT_MIC, in.mic);
}

static void settle_video(zxc_next *m) {
    zxc_video_inputs *in = &m->wires.video;
    in->border = m->port_fe & ZXC_FE_BORDER;
    in->timex = m->port_ff & ZXC_FF_MODE;
    in->shadow_screen = m->paging.port_7ffd & ZXC_7FFD_SHADOW_SCREEN;
    in->layer2_visible = m->paging.port_123b & ZXC_123B_VISIBLE;
    in->reset = m->in.lines & ZXC_NEXT_IN_RESET;
    in->sprites_give_up = m->quirks & ZXC_NEXT_QUIRK_SPRITES_GIVE_UP;
}

void zxc_next_settle_settings(zxc_next *m) {
    settle_cpu_settings(m);
    settle_decoder(m);
    settle_memory_map(m);
    settle_overlays(m);
    settle_interrupt_settings(m);
    settle_sound(m);
    settle_video(m);
    settle_io_settings(m);
    m->out.board = (m->out.board & ZXC_NEXT_BOARD_HDMI_PIXEL) | zxc_board_settings(&m->board, m->reg, &m->raster);
    zxc_next_settle_requests(m);
    if (!(m->mode.expansion & ZXC_NR80_ENABLE))
        m->out.expansion = zxc_expansion_pins(&m->expansion, &m->wires.expansion, NULL);
}

/* A Kempston port exists only while a joystick is set to it. */
static zxc_next_ports own_ports(const zxc_next *m) {
    zxc_next_ports ports = m->wires.addressed;
    uint8_t unused = 0;
    for (unsigned second = 0; ports && second < 2; second++)
        if (!zxc_joysticks_read(&m->wires.joysticks, second, &unused))
            ports &= ~ZXC_PORT_BIT(ZXC_PORT_KEMPSTON1 + second);
    return ports;
}

void zxc_next_settle_expansion(zxc_next *m) {
    const uint16_t address = m->bus.address;
    const bool write = !(m->bus.strobes & ZXC_BUS_RD);
    const zxc_expansion_cycle cycle = {
        .bus = m->bus,
        .ports = own_ports(m),
        .own_memory = address < ZXC_NEXT_ROM_END &&
                      !zxc_map_reaches_rom(&m->wires.map, &m->memory.held, zxc_next_overlay(m), address, write),
        .interrupt = zxc_interrupts_line(&m->interrupts, zxc_next_in_im2(m)),
        .ieo = zxc_interrupts_ieo(&m->interrupts, zxc_reti_decoder_after_ed(&m->reti_decoder)),
    };
    m->out.expansion = zxc_expansion_pins(&m->expansion, &m->wires.expansion, &cycle);
}

zxc_floating_bus_inputs zxc_next_floating_bus_inputs(const zxc_next *m) {
    const zxc_ula_cell *cells = m->video.ula.fetching;
    return (zxc_floating_bus_inputs){
        .ula_column = m->wires.ula_column,
        .ula_line = m->wires.ula_line,
        .timing = m->wires.decoder.timing,
        .bytes = {cells[0].pixels[0], cells[0].attributes[0], cells[1].pixels[0], cells[1].attributes[0]},
    };
}
