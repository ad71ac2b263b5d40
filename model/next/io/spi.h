/* The SPI master, which runs in mode 0 at half the CPU's clock. */
#pragma once

#include "model/next/ports.h"

/* Port $E7. A clear bit selects its device. */
enum { ZXC_SPI_SD0 = 0x01, ZXC_SPI_SD1 = 0x02, ZXC_SPI_PI0 = 0x04, ZXC_SPI_PI1 = 0x08, ZXC_SPI_FLASH = 0x80 };

typedef struct {
    uint8_t selects;
    uint8_t halves; /* of SCK periods that are still to come; 0 when idle */
    uint8_t sending, receiving, received;
    bool holds_dma;               /* the DMA waits for a byte to end; the CPU must take its own care */
    bool sample_due, last_sample; /* MISO is taken a clock after SCK falls, to allow for the board's registers */
} zxc_next_spi;

void zxc_next_spi_reset(zxc_next *m);
/* At a rising edge of the CPU's clock. */
void zxc_next_spi_clock(zxc_next *m);
/* The I/O write in m->io. */
void zxc_next_spi_write_port(zxc_next *m);
