#include "tb/next/blame.h"

#include "tb/next/parts.h"

static void explain(zxc_next_blame *blame, zxc_next_part part, const char *format, ...) G_GNUC_PRINTF(3, 4);

static void explain(zxc_next_blame *blame, zxc_next_part part, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_vsnprintf(blame->reason, sizeof blame->reason, format, arguments);
    va_end(arguments);
    blame->part = part;
}

static bool copper_writes(const zxc_next *m, uint8_t number) {
    for (unsigned i = 0; (m->copper.mode || m->copper.pc) && number && i < ZXC_COPPER_INSTRUCTIONS; i++)
        if (m->copper.list[i] >> 8 == number && number < 0x80)
            return true;
    return false;
}

/* A register that the copper's list writes shows the copper's timing more than anything else. */
static void name_register(zxc_next_blame *blame, const zxc_next *m, uint8_t number) {
    g_snprintf(blame->register_name, sizeof blame->register_name, "NextREG $%02X", number);
    if (copper_writes(m, number)) {
        blame->others |= ZXC_NEXT_PART_BIT(blame->part);
        blame->part = ZXC_NEXT_PART_COPPER;
        g_strlcat(blame->reason, ", which the copper writes", sizeof blame->reason);
    }
}

static void blame_port_read(zxc_next_blame *blame, const zxc_next *m, unsigned actual) {
    zxc_next_port port = zxc_next_answering_port(m);
    zxc_next_part part = zxc_next_answering_part(m);
    if (port == ZXC_PORT_NEXTREG_DATA) {
        const char *name = zxc_next_describe_register(m->registers.selected)->name;
        explain(blame, part, "the CPU reads NextREG $%02X (%s)", m->registers.selected, name ? name : "unused");
        bool shows_a_port = part == ZXC_NEXT_PART_PAGING || m->registers.selected == ZXC_NR_DISPLAY;
        blame->others = ZXC_PART(NEXTREG) | (shows_a_port ? ZXC_PART(PORTS) : 0);
        name_register(blame, m, m->registers.selected);
        return;
    }
    explain(blame, part, "the CPU reads port $%04X (%s)", m->io.address,
            port == ZXC_PORT_COUNT ? "nothing answers there" : zxc_next_port_name(port));
    blame->others = actual == 0xFF ? ZXC_PART(PORTS) : 0;
    g_snprintf(blame->register_name, sizeof blame->register_name, "port $%04X", m->io.address);
}

static void blame_memory(zxc_next_blame *blame, const zxc_next *m) {
    const zxc_next_place *place = &m->memory.place;
    explain(blame, place->part, "the model takes $%04X to %s", m->bus.address,
            place->name ? place->name : "no memory yet");
    blame->others = ZXC_PART(PORTS) | ZXC_PART(PAGING);
    if (place->nextreg)
        name_register(blame, m, place->nextreg);
}

/* An overlay that the device maps in and the model does not shows in the device's address. */
static void blame_address(zxc_next_blame *blame, const zxc_next *m, unsigned actual) {
    unsigned page = actual / ZXC_NEXT_PAGE_SIZE;
    blame_memory(blame, m);
    if (blame->part != ZXC_NEXT_PART_PAGING || m->registers.config_mode || m->bus.address >= 2 * ZXC_NEXT_PAGE_SIZE)
        return;
    if (page / 2 == ZXC_SRAM_MULTIFACE / 2 && m->multiface.visible)
        blame->part = ZXC_NEXT_PART_MULTIFACE;
    else if (page == ZXC_SRAM_DIVMMC_ROM || (page >= ZXC_SRAM_DIVMMC_RAM && page < ZXC_SRAM_RAM))
        blame->others |= ZXC_PART(DIVMMC);
}

static zxc_next_part part_of_source(unsigned source) {
    if (source == ZXC_INTERRUPT_LINE || source == ZXC_INTERRUPT_ULA)
        return ZXC_NEXT_PART_RASTER;
    return source >= ZXC_INTERRUPT_CTC0 && source < ZXC_INTERRUPT_ULA ? ZXC_NEXT_PART_CTC : ZXC_NEXT_PART_UART;
}

static void blame_interrupt(zxc_next_blame *blame, const zxc_next *m, bool asserted) {
    static const char *const names[ZXC_INTERRUPT_SOURCES] = {
        "line",  "UART 0 receive", "UART 1 receive", "CTC 0", "CTC 1", "CTC 2",       "CTC 3",
        "CTC 4", "CTC 5",          "CTC 6",          "CTC 7", "frame", "UART 0 send", "UART 1 send"};
    bool chained = m->reg[ZXC_NR_INTERRUPT_CONTROL] & ZXC_NRC0_HARDWARE_IM2;
    bool timers = zxc_next_ctc_interrupt_enables(m);
    unsigned source = m->interrupts.pulse ? m->interrupts.pulse_source : zxc_next_chain_request(m);

    if (asserted && source < ZXC_INTERRUPT_SOURCES) {
        explain(blame, m->interrupts.pulse ? part_of_source(source) : ZXC_NEXT_PART_IM2,
                "the model raises the %s interrupt", names[source]);
        blame->others = ZXC_PART(IM2) | ZXC_NEXT_PART_BIT(part_of_source(source));
    } else {
        explain(blame,
                chained  ? ZXC_NEXT_PART_IM2
                : timers ? ZXC_NEXT_PART_CTC
                         : ZXC_NEXT_PART_RASTER,
                "the model %s, at line %u, column %u", asserted ? "still interrupts" : "raises no interrupt",
                m->raster.line, m->raster.ula_column);
        blame->others = ZXC_PART(IM2) | ZXC_PART(RASTER) | (timers ? ZXC_PART(CTC) : 0);
    }
    if (blame->part == ZXC_NEXT_PART_IM2)
        name_register(blame, m, ZXC_NR_INTERRUPT_CONTROL);
    else if (blame->part == ZXC_NEXT_PART_RASTER)
        name_register(blame, m, ZXC_NR_LINE_INTERRUPT);
    blame->others |= copper_writes(m, ZXC_NR_RAISE_INTERRUPT) ? ZXC_PART(COPPER) : 0;
}

static void blame_dma(zxc_next_blame *blame, const zxc_next *m) {
    static const char *const states[] = {"is idle", "is about to ask for the bus", "awaits the bus", "reads",
                                         "writes",  "waits for its prescaler",     "has finished"};
    explain(blame, ZXC_NEXT_PART_DMA, "the model's DMA %s, with its counter at %u of %u", states[m->dma.state],
            m->dma.count, m->dma.length);
    g_strlcpy(blame->register_name, m->dma.z80_mode ? "port $0B" : "port $6B", sizeof blame->register_name);
    blame->others = m->interrupts.pending ? ZXC_PART(IM2) : 0;
}

static void blame_contention(zxc_next_blame *blame, const zxc_next *m) {
    explain(blame, ZXC_NEXT_PART_CONTENTION, "the bus holds $%04X at line %u, column %u of the ULA", m->bus.address,
            m->raster.ula_line, m->raster.ula_column);
    blame->others = ZXC_PART(RASTER);
    name_register(blame, m, ZXC_NR_PERIPHERAL3);
}

static void blame_speed(zxc_next_blame *blame, const zxc_next *m) {
    static const char *const speeds[] = {"3.5", "7", "14", "28"};
    explain(blame, ZXC_NEXT_PART_SPEED, "the model runs at %s MHz", speeds[m->speed]);
    name_register(blame, m, ZXC_NR_SPEED);
}

static void blame_read(zxc_next_blame *blame, const zxc_next *m, zxc_pins before, unsigned actual) {
    if (!(before & ZXC_MREQ_N)) {
        blame_memory(blame, m);
        g_snprintf(blame->reason, sizeof blame->reason, "the CPU reads $%04X, in %s", zxc_address(before),
                   m->memory.place.name);
    } else if (before & ZXC_IORQ_N) {
        explain(blame, ZXC_NEXT_PART_NMI, "RETN takes its address from the NextREGs");
        name_register(blame, m, ZXC_NR_NMI_RETURN_LOW);
    } else if (!(before & ZXC_M1_N)) {
        explain(blame, ZXC_NEXT_PART_IM2, "the CPU takes the interrupt vector");
        name_register(blame, m, ZXC_NR_INTERRUPT_CONTROL);
    } else {
        blame_port_read(blame, m, actual);
    }
}

static void blame_bus(zxc_next_blame *blame, const zxc_next *m, zxc_pins pin, zxc_pins before, unsigned expected,
                      unsigned actual) {
    if (pin == ZXC_CLK || (pin == ZXC_WAIT_N && m->speed != ZXC_NEXT_3MHZ5)) {
        blame_speed(blame, m);
    } else if (pin == ZXC_WAIT_N) {
        blame_contention(blame, m);
    } else if (pin == ZXC_INT_N) {
        blame_interrupt(blame, m, !expected);
    } else if (pin == ZXC_NMI_N) {
        explain(blame, ZXC_NEXT_PART_NMI, "the model %s", expected ? "raises no NMI" : "raises an NMI");
        blame->others = ZXC_PART(DIVMMC) | ZXC_PART(MULTIFACE);
        name_register(blame, m, ZXC_NR_RESET);
    } else if (pin == ZXC_D_IN) {
        blame_read(blame, m, before, actual);
    } else if (pin == ZXC_BUSRQ_N || (m->dma.holds_bus && pin != ZXC_BUSAK_N)) {
        blame_dma(blame, m);
    } else if (pin == ZXC_MREQ_N && (m->nmi.owner || m->nmi_return.pending)) {
        explain(blame, ZXC_NEXT_PART_NMI, "the model keeps the NMI's return address %s",
                m->nmi_return.diverted ? "in the NextREGs" : "on the stack");
        blame->others = ZXC_PART(CPU);
        name_register(blame, m, ZXC_NR_INTERRUPT_CONTROL);
    }
}

/* A pin that a peripheral has taken over shows that peripheral. */
static void blame_gpio(zxc_next_blame *blame, const zxc_next *m, unsigned wrong) {
    const unsigned spi = ZXC_GPIO_SPI_CS0 | ZXC_GPIO_SPI_CS1 | ZXC_GPIO_SPI_MOSI | ZXC_GPIO_SPI_SCK;
    unsigned peripherals = m->reg[ZXC_NR_PI_PERIPHERALS];
    zxc_pi_uart_pins uart = zxc_next_pi_uart_pins(m);
    if (wrong & (uart.tx | uart.rtr))
        explain(blame, ZXC_NEXT_PART_UART, "UART 1 drives GPIO %d", __builtin_ctz(wrong & (uart.tx | uart.rtr)));
    else if (peripherals & ZXC_PI_SPI && wrong & spi)
        explain(blame, ZXC_NEXT_PART_SPI, "SPI drives GPIO %d", __builtin_ctz(wrong & spi));
    else if (peripherals & ZXC_PI_I2C && wrong & (ZXC_GPIO_I2C_SCL | ZXC_GPIO_I2C_SDA))
        explain(blame, ZXC_NEXT_PART_I2C, "I2C drives GPIO 2 and 3");
    blame->others = ZXC_PART(GPIO);
}

zxc_next_blame zxc_next_assign_blame(const zxc_next *m, const zxc_signal *signal, zxc_pins before, unsigned expected,
                                     unsigned actual) {
    zxc_next_blame blame = {.part = signal->part};
    if (signal->word == ZXC_WORD_BUS)
        blame_bus(&blame, m, signal->mask, before, expected, actual);
    else if (signal->word == ZXC_WORD_RAM)
        blame_address(&blame, m, actual);
    else if (signal->part == ZXC_NEXT_PART_PAGING)
        blame_memory(&blame, m);
    else if (signal->part == ZXC_NEXT_PART_SPEED)
        blame_speed(&blame, m);
    else if (signal->part == ZXC_NEXT_PART_CONTENTION)
        blame_contention(&blame, m);
    else if (signal->word == ZXC_WORD_GPIO)
        blame_gpio(&blame, m, expected ^ actual);
    else if (signal->part == ZXC_NEXT_PART_NEXTREG)
        name_register(&blame, m, ZXC_NR_RESET);
    return blame;
}
