#include "tb/next/board/attachments.h"

#include <string.h>

#include "model/next/io/gpio.h"
#include "model/next/io/joystick.h"
#include "tb/program/keys.h"

enum { DEFAULT_BAUD = 115200, BYTE_BITS = 8 };

zxc_attachments zxc_attachments_new(zxc_player *player) {
    return (zxc_attachments){.player = player, .sending = true};
}

zxc_attachments zxc_attachments_copy(const zxc_attachments *attachments) {
    zxc_attachments copy = *attachments;
    copy.player = zxc_player_copy(attachments->player);
    copy.disk = attachments->disk ? zxc_disk_copy(attachments->disk) : NULL;
    return copy;
}

void zxc_attachments_clear(zxc_attachments *attachments) {
    g_clear_pointer(&attachments->player, zxc_player_free);
    g_clear_pointer(&attachments->disk, zxc_disk_close);
}

/* A start bit, the data, perhaps a parity bit, and the stop bits. */
static uint16_t frame_byte(uint8_t byte, unsigned frame) {
    unsigned length = BYTE_BITS - (frame & ZXC_FRAME_FEWER_BITS);
    unsigned bits = byte & ((1U << length) - 1);
    if (frame & (ZXC_FRAME_EVEN_PARITY | ZXC_FRAME_ODD_PARITY))
        bits |= (unsigned)(__builtin_parity(bits) != !!(frame & ZXC_FRAME_ODD_PARITY)) << length++;
    return (uint16_t)((bits | (frame & ZXC_FRAME_TWO_STOP_BITS ? 3U : 1U) << length) << 1);
}

/* Returns the line's level. */
static bool send_uart(zxc_uart_sender *sender, zxc_player *player, unsigned uart) {
    if (sender->bits) {
        sender->phase += sender->baud;
        if (sender->phase >= ZXC_NEXT_TICKS_PER_SECOND) {
            sender->phase -= ZXC_NEXT_TICKS_PER_SECOND;
            sender->bits >>= 1;
        }
    }
    if (!sender->bits) {
        uint8_t byte = 0;
        const zxc_event *event = zxc_player_uart_byte(player, uart, &byte);
        if (!event) {
            sender->phase = 0;
            return true;
        }
        sender->bits = frame_byte(byte, event->mask);
        sender->baud = event->value ? event->value : DEFAULT_BAUD;
    }
    return sender->bits & 1;
}

/* Returns MISO. A mode 0 device puts each bit out as SCK falls, but the board's registers delay it by half a period. */
static bool answer_spi(zxc_spi_partner *spi, zxc_player *player, const zxc_next_outputs *out) {
    const uint32_t selects = ZXC_NEXT_OUT_SPI_SD0_N | ZXC_NEXT_OUT_SPI_SD1_N | ZXC_NEXT_OUT_SPI_FLASH_N;
    bool selected = (~out->lines & selects) || (out->gpio_enable & ~out->gpio & (ZXC_GPIO_SPI_CS0 | ZXC_GPIO_SPI_CS1));
    bool clock = out->lines & ZXC_NEXT_OUT_SPI_SCK;
    if (!selected) {
        spi->bits_left = 0;
        spi->level = true;
    } else if (clock && !spi->clock) {
        if (spi->bits_left == 0) {
            spi->byte = zxc_player_answer(player, ZXC_EVENT_SPI, 0);
            spi->bits_left = BYTE_BITS;
        }
        spi->level = spi->byte >> --spi->bits_left & 1;
    }
    spi->clock = clock;
    return spi->level;
}

static bool read_sector(void *context, uint32_t sector, uint8_t *bytes) {
    zxc_attachments *attachments = context;
    size_t size = 0;
    const void *sought = attachments->sought ? g_bytes_get_data(attachments->sought, &size) : NULL;
    bool read = zxc_disk_read(attachments->disk, sector, bytes);
    if (sought && memcmp(bytes, sought, MIN(size, ZXC_SD_SECTOR_SIZE)) == 0)
        attachments->sought = NULL;
    return read;
}

static bool write_sector(void *context, uint32_t sector, const uint8_t *bytes) {
    zxc_disk_write(((zxc_attachments *)context)->disk, sector, bytes);
    return true;
}

/* Returns MISO, which the board's registers delay in the same way. */
static bool answer_card(zxc_attachments *attachments, const zxc_next_outputs *out) {
    zxc_sd_medium medium = {zxc_disk_sectors(attachments->disk), read_sector, write_sector, attachments};
    zxc_sd_card_inputs in = {.select = !(out->lines & ZXC_NEXT_OUT_SPI_SD0_N),
                             .clock = out->lines & ZXC_NEXT_OUT_SPI_SCK,
                             .data = out->lines & ZXC_NEXT_OUT_SPI_MOSI};
    bool level = zxc_sd_card_tick(&attachments->card, &in, &medium);
    if (in.clock || !in.select)
        attachments->card_pulls_low = !level;
    return !attachments->card_pulls_low;
}

/* Returns the targets' side of SDA. A rule for the clock's address takes the clock's place. */
static bool answer_i2c(zxc_attachments *attachments, const zxc_next_outputs *out) {
    zxc_i2c_target *partner = &attachments->i2c;
    zxc_player *player = attachments->player;
    zxc_i2c_inputs in = {out->lines & ZXC_NEXT_OUT_I2C_SCL, out->lines & ZXC_NEXT_OUT_I2C_SDA};
    zxc_i2c_event event = zxc_i2c_target_tick(partner, &in);
    if (event == ZXC_I2C_ADDRESSED && zxc_player_has_answer(player, ZXC_EVENT_I2C, partner->address))
        zxc_i2c_target_accept(partner);
    else if (event == ZXC_I2C_WANTED)
        zxc_i2c_target_send(partner, zxc_player_answer(player, ZXC_EVENT_I2C, partner->address));
    return (!attachments->has_rtc || zxc_rtc_tick(&attachments->rtc, &in)) && zxc_i2c_target_data(partner);
}

void zxc_attachments_fit_card_and_clock(zxc_attachments *attachments, const zxc_disk *disk) {
    attachments->disk = disk ? zxc_disk_copy(disk) : NULL;
    attachments->has_rtc = !zxc_player_has_answer(attachments->player, ZXC_EVENT_I2C, ZXC_RTC_ADDRESS);
    zxc_rtc_power_on(&attachments->rtc);
}

static uint32_t when(bool level, uint32_t bits) {
    return level ? bits : 0;
}

static void press_controls(const zxc_player_controls *controls, zxc_next_inputs *in) {
    for (unsigned row = 0; row < ZXC_KEY_ROWS; row++)
        in->keys[row] = controls->keys >> row * ZXC_KEY_COLUMNS & ((1U << ZXC_KEY_COLUMNS) - 1);
    in->extended_keys = (uint16_t)(controls->keys >> ZXC_KEY_EXTENDED);
    in->joystick[0] = controls->joystick[0];
    in->joystick[1] = controls->joystick[1];
    in->mouse_x = controls->mouse[0];
    in->mouse_y = controls->mouse[1];
    in->mouse_wheel = controls->mouse[2];
    in->mouse_buttons = controls->mouse[3];
}

static bool held(const zxc_player *player, zxc_line line) {
    return player->controls.lines >> line & 1;
}

/* Returns the byte that a card puts on the expansion bus. Its ROM holds the XOR of the two bytes of each address. */
static uint8_t answer_expansion(zxc_attachments *attachments, zxc_pins pins) {
    zxc_player *player = attachments->player;
    const uint16_t address = zxc_address(pins);
    const bool on = pins & ZXC_NEXT_EXPANSION_ON, acknowledge = !(pins & ZXC_M1_N);
    const bool is_read = on && !(pins & ZXC_IORQ_N) && (acknowledge || !(pins & ZXC_RD_N));
    if (is_read && !attachments->expansion_is_read)
        attachments->expansion_byte = acknowledge ? zxc_player_vector(player) : zxc_player_read_port(player, address);
    attachments->expansion_is_read = is_read;
    if (on && !(pins & (ZXC_MREQ_N | ZXC_RD_N)) && held(player, ZXC_LINE_ROMCS))
        return (uint8_t)(address ^ address >> BYTE_BITS);
    return is_read ? attachments->expansion_byte : UINT8_MAX;
}

void zxc_attachments_update(zxc_attachments *attachments, const zxc_next_outputs *out, zxc_next_inputs *in) {
    const uint32_t others = ZXC_NEXT_IN_RESET | ZXC_NEXT_IN_BUS_WAIT_N | ZXC_NEXT_IN_BUS_INT_N | ZXC_NEXT_IN_BUS_NMI_N |
                            ZXC_NEXT_IN_BUS_BUSRQ_N | ZXC_NEXT_IN_ESP_GPIO0 | ZXC_NEXT_IN_ESP_GPIO2;
    zxc_player *player = attachments->player;
    bool rx0 = send_uart(&attachments->uart[0], player, 0) && !held(player, ZXC_LINE_RX0);
    bool rx1 = send_uart(&attachments->uart[1], player, 1) && !held(player, ZXC_LINE_RX1);
    bool miso = answer_spi(&attachments->spi, player, out) && !held(player, ZXC_LINE_MISO);
    bool card = !attachments->disk || answer_card(attachments, out);
    bool sda = answer_i2c(attachments, out) && !held(player, ZXC_LINE_SDA);
    uint64_t keys = player->controls.keys;

    press_controls(&player->controls, in);
    if (out->lines & ZXC_NEXT_OUT_JOYSTICK_IO_MODE && !(rx0 && rx1)) {
        in->joystick[0] |= ZXC_JOYSTICK_PIN9;
        in->joystick[1] |= ZXC_JOYSTICK_PIN9;
    }
    in->lines = (in->lines & others) | when(held(player, ZXC_LINE_EAR), ZXC_NEXT_IN_EAR) |
                when(rx0, ZXC_NEXT_IN_UART0_RX) | when(held(player, ZXC_LINE_CTS0), ZXC_NEXT_IN_UART0_CTS_N) |
                when(miso && card, ZXC_NEXT_IN_SD_MISO) | when(miso, ZXC_NEXT_IN_FLASH_MISO) |
                when(!held(player, ZXC_LINE_SCL), ZXC_NEXT_IN_I2C_SCL) | when(sda, ZXC_NEXT_IN_I2C_SDA) |
                when(keys >> ZXC_KEY_MULTIFACE & 1, ZXC_NEXT_IN_BUTTON_MULTIFACE) |
                when(keys >> ZXC_KEY_DRIVE & 1, ZXC_NEXT_IN_BUTTON_DIVMMC) |
                (uint32_t)player->controls.function_key << ZXC_NEXT_IN_FUNCTION_KEY_SHIFT;
    in->lines |= when(held(player, ZXC_LINE_ROMCS), ZXC_NEXT_IN_BUS_ROMCS) |
                 when(held(player, ZXC_LINE_IORQULA), ZXC_NEXT_IN_BUS_IORQULA) |
                 (uint32_t)(answer_expansion(attachments, out->expansion) ^ UINT8_MAX)
                     << ZXC_NEXT_IN_BUS_DATA_LOW_SHIFT;
    in->gpio = when(!held(player, ZXC_LINE_PI_SDA), ZXC_GPIO_I2C_SDA) |
               when(!held(player, ZXC_LINE_PI_SCL), ZXC_GPIO_I2C_SCL) | when(miso, ZXC_GPIO_SPI_MISO) |
               when(rx1, ZXC_GPIO_UART_14 | ZXC_GPIO_UART_15) |
               when(held(player, ZXC_LINE_CTS1), ZXC_GPIO_UART_16 | ZXC_GPIO_UART_17) |
               when(held(player, ZXC_LINE_BCLK), ZXC_GPIO_I2S_SCK) |
               when(held(player, ZXC_LINE_LRCLK), ZXC_GPIO_I2S_WS) |
               when(held(player, ZXC_LINE_PCM), ZXC_GPIO_I2S_20 | ZXC_GPIO_I2S_21);

    attachments->sending = attachments->uart[0].bits || attachments->uart[1].bits;
    attachments->changes = player->changes;
    attachments->lines = out->lines & ZXC_ATTACHED_LINES;
    attachments->gpio = out->gpio;
    attachments->expansion = out->expansion;
}
