/* Takes each port's reads and writes to the chip that it belongs to. m->io has the cycle. */
#include "model/next/machine.h"

static const zxc_next_ports MULTIFACE_PORTS = ZXC_PORT(MULTIFACE_ENABLE) | ZXC_PORT(MULTIFACE_DISABLE);

/* A write to any other port changes nothing outside its own chip, or only what that chip reports when it is awake. */
static const zxc_next_ports SETTING_PORTS = ZXC_PORT(TIMEX) | ZXC_PORT(LAYER2) | ZXC_PORT(1FFD) | ZXC_PORT(7FFD) |
                                            ZXC_PORT(DFFD) | ZXC_PORT(EFF7) | ZXC_PORT(DIVMMC) | ZXC_PORT(CTC) |
                                            ZXC_PORT(SPI_SELECT) | ZXC_PORT(I2C_SCL) | ZXC_PORT(I2C_SDA) |
                                            ZXC_PORT(UART_FRAME);

static const struct {
    zxc_next_port port;
    zxc_video_port video;
} video_ports[] = {
    {ZXC_PORT_SPRITE_SELECT, ZXC_VIDEO_PORT_SPRITE_SELECT},
    {ZXC_PORT_SPRITE_ATTRIBUTE, ZXC_VIDEO_PORT_SPRITE_ATTRIBUTE},
    {ZXC_PORT_SPRITE_PATTERN, ZXC_VIDEO_PORT_SPRITE_PATTERN},
    {ZXC_PORT_ULAPLUS_SELECT, ZXC_VIDEO_PORT_ULAPLUS_SELECT},
    {ZXC_PORT_ULAPLUS_DATA, ZXC_VIDEO_PORT_ULAPLUS_DATA},
};

/* For the sample of a tick at which a write starts. */
zxc_next_register_write zxc_next_register_write_by_port(const zxc_next *m) {
    zxc_next_register_write write = {m->wires.addressed & ZXC_PORT(NEXTREG_DATA), m->registers.selected, m->bus.data};
    if ((m->wires.addressed & ZXC_PORT(ULAPLUS_DATA)) && zxc_video_ulaplus_shows_palette(&m->video)) {
        write.valid = true;
        zxc_video_ulaplus_as_register(m->bus.data, &write.number, &write.value);
    }
    return write;
}

static void tell_multiface(zxc_next *m, bool write) {
    if (m->io.ports & MULTIFACE_PORTS)
        zxc_multiface_start_io(&m->multiface, &m->wires.multiface, zxc_next_selects(m, ZXC_PORT_MULTIFACE_ENABLE),
                               write);
}

static void write_settings(zxc_next *m, zxc_next_ports ports, uint8_t value) {
    if ((ports & ZXC_PORT(TIMEX)) && zxc_port_enabled(&m->wires.decoder, ZXC_ENABLE_TIMEX))
        m->port_ff = value;
    if (ports & ZXC_PORT(DIVMMC))
        zxc_divmmc_write(&m->divmmc, value);
    if (ports & ZXC_PORT(CTC))
        zxc_ctc_write(&m->ctc, m->io.address, value);
    if (ports & ZXC_PORT(SPI_SELECT))
        zxc_spi_master_select(&m->spi, value, m->registers.config_mode || m->registers.soft_resets == 0,
                              m->quirks & ZXC_NEXT_QUIRK_SPI_CARD_SELECT_LOOSE);
    if (ports & (ZXC_PORT(I2C_SCL) | ZXC_PORT(I2C_SDA)))
        zxc_i2c_master_write(&m->i2c, ports & ZXC_PORT(I2C_SCL) ? ZXC_I2C_SCL : ZXC_I2C_SDA, value);
    zxc_paging_write_port(&m->paging, ports, value, &m->reg[ZXC_NR_MMU0]);
}

/* The ULA takes the bus at each tick of a write, unless a card keeps it away. */
bool zxc_next_write_ula(zxc_next *m) {
    const uint8_t before = m->port_fe;
    if (!zxc_expansion_takes_ula(&m->wires.expansion, m->io.address))
        m->port_fe = m->io.written;
    return m->port_fe != before;
}

bool zxc_next_write_ports(zxc_next *m) {
    const zxc_next_ports ports = m->io.ports;
    const uint8_t value = m->io.written;
    if (ports & SETTING_PORTS)
        write_settings(m, ports, value);
    if (ports & ZXC_PORT(NEXTREG_SELECT))
        m->registers.selected = value;
    for (size_t i = 0; i < sizeof video_ports / sizeof *video_ports; i++)
        if (ports & ZXC_PORT_BIT(video_ports[i].port))
            zxc_video_write_port(&m->video, video_ports[i].video, value);
    zxc_sound_write_port(&m->sound, &m->wires.sound, ports, value);
    zxc_uarts_write(&m->uarts, ports, value);
    tell_multiface(m, true);
    return ports & SETTING_PORTS;
}

void zxc_next_start_read(zxc_next *m) {
    m->io.unmodelled = m->absent & ZXC_NEXT_PART_BIT(zxc_next_answering_part(m));
    if (zxc_next_selects(m, ZXC_PORT_SPRITE_SELECT))
        m->io.video_value = zxc_video_read_port(&m->video, ZXC_VIDEO_PORT_SPRITE_SELECT);
    tell_multiface(m, false);
}

bool zxc_next_timex_readable(const zxc_next *m) {
    return (m->reg[ZXC_NR_PERIPHERAL3] & ZXC_NR08_TIMEX_READ) && zxc_port_enabled(&m->wires.decoder, ZXC_ENABLE_TIMEX);
}

static uint8_t read_floating_bus(const zxc_next *m, bool plus3_port) {
    const zxc_floating_bus_inputs in = zxc_next_floating_bus_inputs(m);
    if (!plus3_port)
        return zxc_floating_bus_read(&m->floating_bus, &in);
    return zxc_paging_locked(&m->paging) ? ZXC_NEXT_IDLE_DATA : zxc_floating_bus_read_plus3(&m->floating_bus, &in);
}

static uint8_t read_i2c(const zxc_next *m, zxc_i2c_line line, uint32_t board_line, uint32_t pi_pin) {
    bool pi = !(m->reg[ZXC_NR_PI_PERIPHERALS] & ZXC_PI_I2C) || (zxc_next_gpio_levels(m) & pi_pin);
    return zxc_i2c_master_read(&m->i2c, line, (m->in.lines & board_line) && pi);
}

/* What a port offers now, with no side effect. False if it does not answer. */
static bool read_port(const zxc_next *m, zxc_next_port port, uint8_t *value) {
    switch (port) {
    case ZXC_PORT_NEXTREG_SELECT: *value = m->registers.selected; return true;
    case ZXC_PORT_NEXTREG_DATA: *value = m->io.register_value; return true;
    case ZXC_PORT_LAYER2: *value = m->paging.port_123b; return true;
    case ZXC_PORT_CTC: *value = zxc_ctc_read(&m->ctc, m->io.address); return true;
    case ZXC_PORT_Z80_DMA:
    case ZXC_PORT_ZXN_DMA: *value = m->dma.read_value; return !m->dma.holds_bus;
    case ZXC_PORT_DIVMMC: *value = m->divmmc.control; return true;
    case ZXC_PORT_MULTIFACE_ENABLE: return zxc_multiface_read(&m->multiface, &m->wires.multiface, m->io.address, value);
    case ZXC_PORT_PLUS3_FLOATING: *value = read_floating_bus(m, true); return true;
    case ZXC_PORT_TIMEX: *value = zxc_next_timex_readable(m) ? m->port_ff : read_floating_bus(m, false); return true;
    case ZXC_PORT_SPRITE_SELECT:
    case ZXC_PORT_ULAPLUS_DATA: *value = m->io.video_value; return true;
    case ZXC_PORT_AY_SELECT:
    case ZXC_PORT_AY_DATA:
    case ZXC_PORT_AY_INFO:
        *value = zxc_sound_read(&m->sound, &m->wires.sound, zxc_next_selects(m, ZXC_PORT_AY_INFO));
        return port != ZXC_PORT_AY_DATA || m->wires.decoder.timing == ZXC_NEXT_PLUS3;
    case ZXC_PORT_UART_TX:
    case ZXC_PORT_UART_RX:
    case ZXC_PORT_UART_SELECT:
    case ZXC_PORT_UART_FRAME:
        *value = zxc_uarts_read(&m->uarts, port, m->quirks & ZXC_NEXT_QUIRK_UART_BREAK_UNSEEN);
        return true;
    case ZXC_PORT_SPI_SELECT: *value = m->spi.selects; return !(m->quirks & ZXC_NEXT_QUIRK_SPI_SELECT_UNREADABLE);
    case ZXC_PORT_SPI_DATA: *value = m->spi.received; return true;
    case ZXC_PORT_I2C_SCL: *value = read_i2c(m, ZXC_I2C_SCL, ZXC_NEXT_IN_I2C_SCL, ZXC_GPIO_I2C_SCL); return true;
    case ZXC_PORT_I2C_SDA: *value = read_i2c(m, ZXC_I2C_SDA, ZXC_NEXT_IN_I2C_SDA, ZXC_GPIO_I2C_SDA); return true;
    case ZXC_PORT_ULA:
        *value = zxc_keyboard_read(&m->in, m->bus.address, m->port_fe, m->i2s.ear,
                                   m->reg[ZXC_NR_PERIPHERAL3] & ZXC_NR08_ISSUE2);
        return true;
    case ZXC_PORT_KEMPSTON1:
    case ZXC_PORT_KEMPSTON2: return zxc_joysticks_read(&m->wires.joysticks, port == ZXC_PORT_KEMPSTON2, value);
    case ZXC_PORT_MOUSE_X: *value = m->in.mouse_x; return true;
    case ZXC_PORT_MOUSE_Y: *value = m->in.mouse_y; return true;
    case ZXC_PORT_MOUSE_BUTTONS:
        *value = zxc_mouse_read_buttons(&m->in, m->quirks & ZXC_NEXT_QUIRK_MOUSE_BUTTONS_INVERTED);
        return true;
    default: return false;
    }
}

/* Ports that answer together give the OR of their bytes. */
static bool read_ports(const zxc_next *m, uint8_t *all) {
    bool answered = false;
    *all = 0;
    for (unsigned port = 0; m->io.ports >> port; port++) {
        uint8_t value = 0;
        if (zxc_next_selects(m, (zxc_next_port)port) && read_port(m, (zxc_next_port)port, &value)) {
            answered = true;
            *all |= value;
        }
    }
    return answered;
}

void zxc_next_latch_ports(zxc_next *m) {
    /* The latches run all the time, so they are ready for a DMA cycle whose strobes only now fall. */
    if (!m->io.reading) {
        m->io.address = m->bus.address;
        m->io.ports = zxc_decode_port(&m->wires.decoder, m->io.address);
    }
    m->io.answered = read_ports(m, &m->io.read_value);
}

static uint8_t card_data(const zxc_next *m) {
    return zxc_expansion_has_io(&m->wires.expansion) ? zxc_expansion_data(&m->wires.expansion) : ZXC_NEXT_IDLE_DATA;
}

uint8_t zxc_next_port_data(const zxc_next *m) {
    const zxc_next_ports unlatched = ZXC_PORT(PLUS3_FLOATING) | (zxc_next_timex_readable(m) ? 0 : ZXC_PORT(TIMEX)) |
                                     ZXC_PORT(Z80_DMA) | ZXC_PORT(ZXN_DMA) | ZXC_PORT(MULTIFACE_ENABLE) |
                                     ZXC_PORT(SPI_DATA) | ZXC_PORT(ULAPLUS_DATA);
    if (m->bus.strobes & ZXC_BUS_M1)
        return zxc_interrupts_ieo(&m->interrupts, false)
                   ? card_data(m)
                   : zxc_interrupts_vector(&m->interrupts, &m->wires.interrupts, zxc_next_in_im2(m));
    uint8_t value = m->io.read_value;
    bool answered = m->io.ports & unlatched ? read_ports(m, &value) : m->io.answered;
    if (!answered || zxc_expansion_takes_ula(&m->wires.expansion, m->bus.address))
        return card_data(m);
    return m->io.ports & ZXC_PORT(ULA) ? zxc_expansion_read_ula(&m->wires.expansion, m->bus.address, value) : value;
}
