#include "model/next/io/spi.h"

#include "model/next/machine.h"

enum { NONE_SELECTED = 0xFF, HALVES_IN_BYTE = 16, TOP_BIT = 0x80 };

static void select_device(zxc_next *m, uint8_t selects) {
    m->spi.selects = selects;
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_SD0_N, selects & ZXC_SPI_SD0);
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_SD1_N, selects & ZXC_SPI_SD1);
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_FLASH_N, selects & ZXC_SPI_FLASH);
}

void zxc_next_spi_reset(zxc_next *m) {
    select_device(m, NONE_SELECTED);
}

void zxc_next_spi_write_port(zxc_next *m) {
    if (!zxc_next_selects(m, ZXC_PORT_SPI_SELECT)) {
        return;
    }
    uint8_t chosen = (uint8_t)~m->io.written;
    uint8_t cards = chosen & (ZXC_SPI_SD0 | ZXC_SPI_SD1);
    bool may_use_flash = m->registers.config_mode || m->registers.soft_resets == 0;
    if ((cards == ZXC_SPI_SD0 || cards == ZXC_SPI_SD1) &&
        (chosen == cards || m->quirks & ZXC_NEXT_QUIRK_SPI_CARD_SELECT_LOOSE)) {
        chosen = cards;
    } else if (chosen != ZXC_SPI_PI0 && chosen != ZXC_SPI_PI1 && (chosen != ZXC_SPI_FLASH || !may_use_flash)) {
        chosen = 0;
    }
    select_device(m, (uint8_t)~chosen);
}

static bool miso(const zxc_next *m) {
    unsigned chosen = ~(unsigned)m->spi.selects;
    if (chosen & ZXC_SPI_FLASH) {
        return m->in.lines & ZXC_NEXT_IN_FLASH_MISO;
    }
    if (chosen & (ZXC_SPI_PI0 | ZXC_SPI_PI1)) {
        return m->reg[ZXC_NR_PI_PERIPHERALS] & ZXC_PI_SPI && zxc_next_gpio_levels(m) & ZXC_GPIO_SPI_MISO;
    }
    return !(chosen & (ZXC_SPI_SD0 | ZXC_SPI_SD1)) || m->in.lines & ZXC_NEXT_IN_SD_MISO;
}

void zxc_next_spi_clock(zxc_next *m) {
    zxc_next_spi *spi = &m->spi;
    if (spi->sample_due) {
        spi->receiving = (uint8_t)(spi->receiving << 1 | miso(m));
        spi->received = spi->last_sample ? spi->receiving : spi->received;
    }
    spi->sample_due = spi->halves % 2;
    spi->last_sample = spi->halves == 1;
    if (spi->halves && --spi->halves % 2 == 0) {
        spi->sending = (uint8_t)(spi->sending << 1 | 1);
    }
    bool accessed = m->bus.strobes & ZXC_BUS_IORQ && m->bus.strobes & (ZXC_BUS_RD | ZXC_BUS_WR) &&
                    zxc_next_decode(m, m->bus.address) & ZXC_PORT_BIT(ZXC_PORT_SPI_DATA);
    if (accessed && !spi->halves) {
        spi->halves = HALVES_IN_BYTE;
        spi->sending = m->bus.strobes & ZXC_BUS_WR ? m->bus.data : UINT8_MAX;
    }
    spi->holds_dma = spi->halves && !spi->last_sample;
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_SCK, spi->halves % 2);
    zxc_next_drive(m, ZXC_NEXT_OUT_SPI_MOSI, !spi->halves || spi->sending & TOP_BIT);
}
