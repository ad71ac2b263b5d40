/* The SPI master, which runs in mode 0 at half the CPU's clock.
 *
 *   the CPU's clock ------>+-----+--> SCK, MOSI, five selects
 *   ports $E7 and $EB <--->| SPI |<-- MISO of the cards, the flash and the Pi
 *                          +-----+--> holds_dma
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

/* Port $E7. A clear bit selects its device. */
enum { ZXC_SPI_SD0 = 0x01, ZXC_SPI_SD1 = 0x02, ZXC_SPI_PI0 = 0x04, ZXC_SPI_PI1 = 0x08, ZXC_SPI_FLASH = 0x80 };

typedef struct {
    bool accessed; /* port $EB is being read or written */
    uint8_t data;  /* to send: $FF for a read */
    bool card_miso, flash_miso, pi_miso;
} zxc_spi_master_inputs;

typedef struct {
    uint8_t selects;
    uint32_t started; /* bit n is set if a byte began n clocks ago. While it is 0, only an access needs a clock. */
    uint8_t sending, receiving, received;
} zxc_spi_master;

/* A byte that is under way goes on. */
void zxc_spi_master_reset(zxc_spi_master *spi);
/* A rising edge of the CPU's clock. */
void zxc_spi_master_rise(zxc_spi_master *spi, const zxc_spi_master_inputs *in);
/* Port $E7. `loose` is the quirk spi-card-select-loose. */
void zxc_spi_master_select(zxc_spi_master *spi, uint8_t value, bool flash_allowed, bool loose);

bool zxc_spi_master_sck(const zxc_spi_master *spi);
bool zxc_spi_master_mosi(const zxc_spi_master *spi);
/* The DMA waits for a byte to end; the CPU must take its own care. */
bool zxc_spi_master_holds_dma(const zxc_spi_master *spi);
