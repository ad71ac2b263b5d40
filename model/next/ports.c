#include "model/next/devices.h"
#include "model/next/machine.h"

#define PORT(name) ZXC_PORT_BIT(ZXC_PORT_##name)

typedef struct {
    uint16_t mask, match;
    zxc_next_enable enable;
    zxc_next_ports ports;
} decoder;

static const decoder decoders[] = {
    {0x0001, 0x0000, ZXC_ENABLE_ALWAYS, PORT(ULA)},
    {0x00FF, 0x00FF, ZXC_ENABLE_ALWAYS, PORT(TIMEX)},
    {0x8003, 0x0001, ZXC_ENABLE_7FFD, PORT(7FFD)},
    {0xF003, 0xD001, ZXC_ENABLE_DFFD, PORT(DFFD)},
    {0xF003, 0x1001, ZXC_ENABLE_1FFD, PORT(1FFD)},
    {0xF003, 0x2001, ZXC_ENABLE_ALWAYS, PORT(FDC_STATUS)},
    {0xF003, 0x3001, ZXC_ENABLE_ALWAYS, PORT(FDC_DATA)},
    {0xF0FF, 0xE0F7, ZXC_ENABLE_EFF7, PORT(EFF7)},
    {0xF003, 0x0001, ZXC_ENABLE_PLUS3_FLOATING, PORT(PLUS3_FLOATING)},
    {0xFFFF, 0x243B, ZXC_ENABLE_ALWAYS, PORT(NEXTREG_SELECT)},
    {0xFFFF, 0x253B, ZXC_ENABLE_ALWAYS, PORT(NEXTREG_DATA)},
    {0xFFFF, 0x103B, ZXC_ENABLE_I2C, PORT(I2C_SCL)},
    {0xFFFF, 0x113B, ZXC_ENABLE_I2C, PORT(I2C_SDA)},
    {0xFFFF, 0x123B, ZXC_ENABLE_LAYER2, PORT(LAYER2)},
    {0xFFFF, 0x133B, ZXC_ENABLE_UART, PORT(UART_TX)},
    {0xFFFF, 0x143B, ZXC_ENABLE_UART, PORT(UART_RX)},
    {0xFFFF, 0x153B, ZXC_ENABLE_UART, PORT(UART_SELECT)},
    {0xFFFF, 0x163B, ZXC_ENABLE_UART, PORT(UART_FRAME)},
    {0xF8FF, 0x183B, ZXC_ENABLE_CTC, PORT(CTC)},
    {0xFFFF, 0xBF3B, ZXC_ENABLE_ULAPLUS, PORT(ULAPLUS_SELECT)},
    {0xFFFF, 0xFF3B, ZXC_ENABLE_ULAPLUS, PORT(ULAPLUS_DATA)},
    {0x00FF, 0x000B, ZXC_ENABLE_Z80_DMA, PORT(Z80_DMA)},
    {0x00FF, 0x006B, ZXC_ENABLE_ZXN_DMA, PORT(ZXN_DMA)},
    {0xC007, 0xC005, ZXC_ENABLE_AY, PORT(AY_SELECT)},
    {0xC007, 0x8005, ZXC_ENABLE_AY, PORT(AY_DATA)},
    {0xC00F, 0x8005, ZXC_ENABLE_AY, PORT(AY_INFO)},
    {0x00FF, 0x001F, ZXC_ENABLE_SOUNDRIVE1, PORT(DAC_A)},
    {0x00FF, 0x000F, ZXC_ENABLE_SOUNDRIVE1, PORT(DAC_B)},
    {0x00FF, 0x004F, ZXC_ENABLE_SOUNDRIVE1, PORT(DAC_C)},
    {0x00FF, 0x005F, ZXC_ENABLE_SOUNDRIVE1, PORT(DAC_D)},
    {0x00FF, 0x00F1, ZXC_ENABLE_SOUNDRIVE2, PORT(DAC_A)},
    {0x00FF, 0x00F3, ZXC_ENABLE_SOUNDRIVE2, PORT(DAC_B)},
    {0x00FF, 0x00F9, ZXC_ENABLE_SOUNDRIVE2, PORT(DAC_C)},
    {0x00FF, 0x00FB, ZXC_ENABLE_SOUNDRIVE2, PORT(DAC_D)},
    {0x00FF, 0x003F, ZXC_ENABLE_PROFI_COVOX, PORT(DAC_A)},
    {0x00FF, 0x005F, ZXC_ENABLE_PROFI_COVOX, PORT(DAC_D)},
    {0x00FF, 0x000F, ZXC_ENABLE_COVOX, PORT(DAC_B)},
    {0x00FF, 0x004F, ZXC_ENABLE_COVOX, PORT(DAC_C)},
    {0x00FF, 0x00FB, ZXC_ENABLE_PENTAGON_DAC, PORT(DAC_A) | PORT(DAC_D)},
    {0x00FF, 0x00B3, ZXC_ENABLE_GS_COVOX, PORT(DAC_B) | PORT(DAC_C)},
    {0x00FF, 0x00DF, ZXC_ENABLE_SPECDRUM, PORT(DAC_A) | PORT(DAC_D)},
    {0x00FF, 0x00E7, ZXC_ENABLE_SPI, PORT(SPI_SELECT)},
    {0x00FF, 0x00EB, ZXC_ENABLE_SPI, PORT(SPI_DATA)},
    {0x00FF, 0x00E3, ZXC_ENABLE_DIVMMC, PORT(DIVMMC)},
    {0x0FFF, 0x0BDF, ZXC_ENABLE_MOUSE, PORT(MOUSE_X)},
    {0x0FFF, 0x0FDF, ZXC_ENABLE_MOUSE, PORT(MOUSE_Y)},
    {0x0FFF, 0x0ADF, ZXC_ENABLE_MOUSE, PORT(MOUSE_BUTTONS)},
    {0x00FF, 0x001F, ZXC_ENABLE_KEMPSTON1, PORT(KEMPSTON1)},
    {0x00FF, 0x0037, ZXC_ENABLE_KEMPSTON2, PORT(KEMPSTON2)},
    {0xFFFF, 0x303B, ZXC_ENABLE_SPRITES, PORT(SPRITE_SELECT)},
    {0x00FF, 0x0057, ZXC_ENABLE_SPRITES, PORT(SPRITE_ATTRIBUTE)},
    {0x00FF, 0x005B, ZXC_ENABLE_SPRITES, PORT(SPRITE_PATTERN)},
};

bool zxc_next_enabled(const zxc_next *m, zxc_next_enable enable) {
    return m->io.enables >> enable & 1;
}

static uint32_t mask_at(const zxc_next *m, unsigned first) {
    return (uint32_t)m->reg[first + 3] << 24 | (uint32_t)m->reg[first + 2] << 16 | (uint32_t)m->reg[first + 1] << 8 |
           m->reg[first];
}

void zxc_next_update_enables(zxc_next *m) {
    uint32_t enables = mask_at(m, ZXC_NR_PORT_ENABLES);
    if (m->registers.expansion_bus) {
        enables &= mask_at(m, ZXC_NR_EXPANSION_ENABLES);
    }
    m->io.enables = enables | 1U << ZXC_ENABLE_ALWAYS;
    zxc_next_divmmc_check_enable(m);
    if (!zxc_next_enabled(m, ZXC_ENABLE_MULTIFACE)) {
        m->multiface = (zxc_next_multiface){0};
    }
}

static zxc_next_ports multiface_ports(const zxc_next *m, uint8_t low) {
    static const uint8_t enable_port[] = {0x3F, 0xBF, 0x9F, 0x9F};
    zxc_multiface_type type = zxc_next_multiface_type(m);
    if (!zxc_next_enabled(m, ZXC_ENABLE_MULTIFACE) || (low & 0x7F) != (enable_port[type] & 0x7F)) {
        return 0;
    }
    return low == enable_port[type] ? PORT(MULTIFACE_ENABLE) : PORT(MULTIFACE_DISABLE);
}

/* The ports that another port, or the display timing, takes this address from. */
static zxc_next_ports overruled(const zxc_next *m, uint16_t address, zxc_next_ports ports) {
    bool plus3 = m->raster.timing == ZXC_NEXT_PLUS3;
    zxc_next_ports lost = plus3 ? 0 : PORT(PLUS3_FLOATING);
    if ((plus3 && !(address & 0x4000)) || (ports & PORT(1FFD))) {
        lost |= PORT(7FFD);
    }
    if (!m->reg[ZXC_NR_IO_TRAPS]) {
        lost |= PORT(FDC_STATUS) | PORT(FDC_DATA);
    }
    if ((address & 0xFF) == 0xFB && zxc_next_enabled(m, ZXC_ENABLE_SOUNDRIVE2)) {
        lost |= PORT(DAC_A);
    }
    return lost;
}

zxc_next_ports zxc_next_decode(const zxc_next *m, uint16_t address) {
    zxc_next_ports ports = multiface_ports(m, (uint8_t)address);
    for (size_t i = 0; i < sizeof decoders / sizeof *decoders; i++) {
        if ((address & decoders[i].mask) == decoders[i].match && zxc_next_enabled(m, decoders[i].enable)) {
            ports |= decoders[i].ports;
        }
    }
    if ((address & 0xFF) == 0xDF && zxc_next_enabled(m, ZXC_ENABLE_KEMPSTON1) &&
        zxc_next_enabled(m, ZXC_ENABLE_SPECDRUM) && !zxc_next_enabled(m, ZXC_ENABLE_MOUSE)) {
        ports |= PORT(KEMPSTON1);
    }
    return ports & ~overruled(m, address, ports);
}

/* Two ports win a write from the partly decoded ones that they overlap. */
static zxc_next_ports write_precedence(zxc_next_ports ports) {
    if (ports & (PORT(DAC_A) | PORT(DAC_C))) {
        ports &= ~(PORT(7FFD) | PORT(DFFD) | PORT(1FFD) | PORT(FDC_DATA));
    }
    return ports & PORT(DFFD) ? ports & ~PORT(AY_SELECT) : ports;
}

static void start_write(zxc_next *m) {
    uint8_t value = m->io.written = m->bus.data;
    m->io.ports = write_precedence(m->io.ports);
    if (zxc_next_selects(m, ZXC_PORT_ULA)) {
        m->port_fe = value;
    }
    if (zxc_next_selects(m, ZXC_PORT_TIMEX) && zxc_next_enabled(m, ZXC_ENABLE_TIMEX)) {
        m->port_ff = value;
    }
    if (zxc_next_selects(m, ZXC_PORT_NEXTREG_SELECT)) {
        m->registers.selected = value;
    }
    if (zxc_next_selects(m, ZXC_PORT_NEXTREG_DATA)) {
        zxc_next_queue_write(m, m->registers.selected, value);
    }
    if (zxc_next_selects(m, ZXC_PORT_DIVMMC)) {
        zxc_next_divmmc_write_port(m, value);
    }
    if (zxc_next_selects(m, ZXC_PORT_CTC)) {
        zxc_next_ctc_write_port(m);
    }
    zxc_next_paging_write_port(m);
    zxc_next_devices_start_write(m);
}

static bool must_borrow(const zxc_next *m) {
    return (m->absent & ZXC_NEXT_PART_BIT(zxc_next_answering_part(m))) ||
           (zxc_next_selects(m, ZXC_PORT_NEXTREG_DATA) && zxc_next_register_shows_i2s(m, m->registers.selected));
}

void zxc_next_io_clock(zxc_next *m) {
    zxc_next_io *io = &m->io;
    bool reading = zxc_next_strobed(m, ZXC_BUS_IORQ | ZXC_BUS_RD);
    bool writing = zxc_next_strobed(m, ZXC_BUS_IORQ | ZXC_BUS_WR);
    if (io->reading && !reading) {
        zxc_next_devices_end_read(m);
    }
    if ((reading && !io->reading) || (writing && !io->writing)) {
        io->address = m->bus.address;
        io->ports = zxc_next_decode(m, io->address);
        if (writing) {
            start_write(m);
        } else {
            io->lent = m->has_device && must_borrow(m);
            zxc_next_devices_start_read(m);
        }
        zxc_next_multiface_start_io(m, writing);
        zxc_next_nmi_trap(m, writing);
    }
    io->reading = reading;
    io->writing = writing;
}

static bool read_port(const zxc_next *m, zxc_next_port port, uint8_t *value) {
    switch (port) {
    case ZXC_PORT_NEXTREG_SELECT: *value = m->registers.selected; return true;
    case ZXC_PORT_NEXTREG_DATA: *value = m->io.register_value; return true;
    case ZXC_PORT_LAYER2: *value = m->paging.port_123b; return true;
    case ZXC_PORT_CTC: *value = zxc_next_ctc_read_port(m); return true;
    case ZXC_PORT_Z80_DMA:
    case ZXC_PORT_ZXN_DMA: *value = m->dma.read_value; return true;
    case ZXC_PORT_DIVMMC: *value = m->divmmc.control; return true;
    case ZXC_PORT_MULTIFACE_ENABLE: return zxc_next_multiface_read_port(m, value);
    case ZXC_PORT_PLUS3_FLOATING: *value = zxc_next_floating_read_plus3(m); return true;
    case ZXC_PORT_TIMEX: *value = zxc_next_timex_readable(m) ? m->port_ff : zxc_next_floating_read(m); return true;
    default: return zxc_next_devices_read_port(m, port, value);
    }
}

bool zxc_next_timex_readable(const zxc_next *m) {
    return (m->reg[ZXC_NR_PERIPHERAL3] & ZXC_NR08_TIMEX_READ) && zxc_next_enabled(m, ZXC_ENABLE_TIMEX);
}

void zxc_next_io_latch(zxc_next *m) {
    /* The latches run all the time, so they are ready for a DMA cycle whose strobes only now fall. */
    if (!m->io.reading) {
        m->io.address = m->bus.address;
        m->io.ports = zxc_next_decode(m, m->io.address);
    }
    m->io.read_value = zxc_next_io_read(m);
}

bool zxc_next_io_unlatched(const zxc_next *m) {
    zxc_next_ports floating = PORT(PLUS3_FLOATING) | (zxc_next_timex_readable(m) ? 0 : PORT(TIMEX));
    return m->io.ports & (floating | PORT(Z80_DMA) | PORT(ZXN_DMA) | PORT(MULTIFACE_ENABLE) | PORT(SPI_DATA));
}

uint8_t zxc_next_io_read(const zxc_next *m) {
    bool answered = false;
    uint8_t all = 0;
    for (unsigned port = 0; m->io.ports >> port; port++) {
        uint8_t value = 0;
        if (zxc_next_selects(m, (zxc_next_port)port) && read_port(m, (zxc_next_port)port, &value)) {
            answered = true;
            all |= value;
        }
    }
    return answered ? all : 0xFF;
}
