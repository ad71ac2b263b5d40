/* An SDHC card in SPI mode.
 *
 *                +---------+
 *     select --->|         |
 *      clock --->| SD card |---> data out (MISO)
 *       data --->|         |<--> the medium, a sector at a time
 *                +---------+
 *
 * It takes a bit as the clock rises, and puts the next one out as it falls. It is in SPI mode from power-on. Each
 * answer, and each block, comes after one byte of $FF. docs/boot.md lists the commands. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { ZXC_SD_SECTOR_SIZE = 512, ZXC_SD_COMMAND_SIZE = 6 };

typedef struct {
    bool select, clock, data;
} zxc_sd_card_inputs;

/* What the card stores. A call that returns false is reported to the host as the card's own error. */
typedef struct {
    uint32_t sectors;
    bool (*read)(void *context, uint32_t sector, uint8_t *bytes);
    bool (*write)(void *context, uint32_t sector, const uint8_t *bytes);
    void *context;
} zxc_sd_medium;

typedef enum {
    ZXC_SD_NO_TRANSFER,
    ZXC_SD_READ_ONE,
    ZXC_SD_READ_MANY,
    ZXC_SD_WRITE_ONE,
    ZXC_SD_WRITE_MANY
} zxc_sd_transfer;

/* All zeros at power-on. */
typedef struct {
    bool clock, pulling_low;
    uint8_t bits, taken, sending_inverted;

    uint8_t command[ZXC_SD_COMMAND_SIZE], command_length;
    bool ready; /* it has left the idle state */
    bool application_command, checks_crc;

    zxc_sd_transfer transfer;
    uint32_t sector;
    bool receiving;
    /* The bytes on their way out, or the block on its way in. */
    uint8_t buffer[ZXC_SD_SECTOR_SIZE + 8];
    uint16_t length, sent;
} zxc_sd_card;

/* Call it whenever an input may have changed. Returns the data output, which is high while the card is not selected. */
bool zxc_sd_card_tick(zxc_sd_card *card, const zxc_sd_card_inputs *in, const zxc_sd_medium *medium);
