/* What is plugged into the Next: keys, joysticks, a mouse, and partners for the UARTs, SPI, I2C, I2S and the expansion
 * bus. A program's events drive them, and they answer the model's pins, so that both sides see the same inputs.
 *
 *     zxc_attachments attachments = zxc_attachments_new(player);
 *     zxc_attachments_tick(&attachments, last_outputs, &inputs);      before each tick
 */
#pragma once

#include <zxcosim/next_pins.h>

#include "model/board/rtc.h"
#include "model/board/sd_card.h"
#include "support/disk.h"
#include "tb/program/player.h"

typedef struct {
    uint16_t bits; /* those of the frame that are still to be sent, lowest first; 0 when idle */
    uint32_t baud;
    uint32_t phase; /* a bit ends when this reaches ZXC_NEXT_TICKS_PER_SECOND */
} zxc_uart_sender;

typedef struct {
    bool level, clock;
    uint8_t byte, bits_left;
} zxc_spi_partner;

typedef struct {
    zxc_player *player;
    uint32_t changes;     /* the player's count, when the inputs were last set */
    uint32_t lines, gpio; /* the machine's outputs then */
    zxc_pins expansion;   /* likewise */
    bool expansion_is_read;
    uint8_t expansion_byte;
    bool sending;
    zxc_uart_sender uart[2];
    zxc_spi_partner spi;
    zxc_i2c_target i2c;
    zxc_disk *disk; /* what the SD card holds; NULL if there is no card */
    GBytes *sought; /* a file; it becomes NULL when the card is asked for its first sector */
    zxc_sd_card card;
    bool card_pulls_low, has_rtc;
    zxc_rtc rtc;
} zxc_attachments;

enum {
    ZXC_ATTACHED_LINES = ZXC_NEXT_OUT_SPI_SCK | ZXC_NEXT_OUT_SPI_SD0_N | ZXC_NEXT_OUT_SPI_SD1_N |
                         ZXC_NEXT_OUT_SPI_FLASH_N | ZXC_NEXT_OUT_I2C_SCL | ZXC_NEXT_OUT_I2C_SDA |
                         ZXC_NEXT_OUT_JOYSTICK_IO_MODE
};

zxc_attachments zxc_attachments_new(zxc_player *player);

/* Adds the real-time clock, and an SD card in the first slot unless `disk` is NULL. The card gets a copy of it. */
void zxc_attachments_fit_card_and_clock(zxc_attachments *attachments, const zxc_disk *disk);

/* With a player and a disk of its own. */
zxc_attachments zxc_attachments_copy(const zxc_attachments *attachments);
/* Frees the player and the disk. */
void zxc_attachments_clear(zxc_attachments *attachments);

/* The slow path of zxc_attachments_tick. */
void zxc_attachments_update(zxc_attachments *attachments, const zxc_next_outputs *out, zxc_next_inputs *in);

/* Keeps `in` up to date, all but RESET and the expansion bus's requests to the CPU. Give it the same `in` each time. */
static inline void zxc_attachments_tick(zxc_attachments *attachments, const zxc_next_outputs *out,
                                        zxc_next_inputs *in) {
    if (attachments->sending || attachments->changes != attachments->player->changes ||
        (out->lines & ZXC_ATTACHED_LINES) != attachments->lines || out->gpio != attachments->gpio ||
        out->expansion != attachments->expansion)
        zxc_attachments_update(attachments, out, in);
}
