#include "model/next/io/spi.h"

enum { NONE_SELECTED = 0xFF, CARDS = ZXC_SPI_SD0 | ZXC_SPI_SD1, TOP_BIT = 0x80 };

/* The timetable of a byte. Each has a bit for each clock since its start. */
enum {
    BUSY = 0x0FFFF,
    SCK_HIGH = 0x0AAAA,
    NEXT_BIT_OUT = 0x15554,
    BIT_IN = 0x2AAA8, /* a clock after SCK falls, to allow for the board's registers */
    LAST_FALL = 0x10000,
    COMPLETE = 0x20000,
};

void zxc_spi_master_reset(zxc_spi_master *spi) {
    spi->selects = NONE_SELECTED;
}

void zxc_spi_master_select(zxc_spi_master *spi, uint8_t value, bool flash_allowed, bool loose) {
    uint8_t chosen = (uint8_t)~value;
    uint8_t cards = chosen & CARDS;
    if (loose && cards && cards != CARDS)
        chosen = cards;
    unsigned allowed = CARDS | ZXC_SPI_PI0 | ZXC_SPI_PI1 | zxc_bits_if(flash_allowed, ZXC_SPI_FLASH);
    spi->selects = (uint8_t)~zxc_bits_if(chosen == zxc_lowest_bit(chosen), chosen & allowed);
}

static bool miso(const zxc_spi_master *spi, const zxc_spi_master_inputs *in) {
    unsigned low = zxc_bits_if(!in->card_miso, CARDS) | zxc_bits_if(!in->flash_miso, ZXC_SPI_FLASH) |
                   zxc_bits_if(!in->pi_miso, ZXC_SPI_PI0 | ZXC_SPI_PI1);
    return !(low & ~(unsigned)spi->selects);
}

void zxc_spi_master_rise(zxc_spi_master *spi, const zxc_spi_master_inputs *in) {
    spi->started = spi->started << 1 & (2 * COMPLETE - 1);
    if (spi->started & BIT_IN)
        spi->receiving = (uint8_t)(spi->receiving << 1 | miso(spi, in));
    if (spi->started & COMPLETE)
        spi->received = spi->receiving;
    if (spi->started & NEXT_BIT_OUT)
        spi->sending = (uint8_t)(spi->sending << 1);
    if (in->accessed && !(spi->started & BUSY)) {
        spi->started |= 1;
        spi->sending = in->data;
    }
}

bool zxc_spi_master_sck(const zxc_spi_master *spi) {
    return spi->started & SCK_HIGH;
}

bool zxc_spi_master_mosi(const zxc_spi_master *spi) {
    return !(spi->started & BUSY) || (spi->sending & TOP_BIT);
}

bool zxc_spi_master_holds_dma(const zxc_spi_master *spi) {
    return (spi->started & BUSY) && !(spi->started & LAST_FALL);
}
