#include "tb/next/board/attachments.h"

#include "model/next/io/gpio.h"
#include "model/next/io/input.h"
#include "tb/program/keys.h"

enum { DEFAULT_BAUD = 115200, BYTE_BITS = 8, TOP_BIT = 0x80 };

zxc_attachments zxc_attachments_new(zxc_player *player) {
    return (zxc_attachments){.player = player, .sending = true, .i2c = {.clock = true, .data = true}};
}

/* A start bit, the data, perhaps a parity bit, and the stop bits. */
static uint16_t frame_byte(uint8_t byte, unsigned frame) {
    unsigned length = BYTE_BITS - (frame & ZXC_FRAME_FEWER_BITS);
    unsigned bits = byte & ((1U << length) - 1);
    if (frame & (ZXC_FRAME_EVEN_PARITY | ZXC_FRAME_ODD_PARITY)) {
        bits |= (unsigned)(__builtin_parity(bits) != !!(frame & ZXC_FRAME_ODD_PARITY)) << length++;
    }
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

/* The ninth bit of each byte is the acknowledge. */
static void i2c_clock_rose(zxc_i2c_partner *i2c, bool data) {
    if (i2c->state != ZXC_I2C_SEND && i2c->bit < BYTE_BITS) {
        i2c->byte = (uint8_t)(i2c->byte << 1 | data);
    } else if (i2c->state == ZXC_I2C_SEND && i2c->bit == BYTE_BITS && data) {
        i2c->state = ZXC_I2C_IDLE;
    }
    i2c->bit++;
}

static void i2c_clock_fell(zxc_i2c_partner *i2c, zxc_player *player) {
    if (i2c->state == ZXC_I2C_ADDRESS && i2c->bit == BYTE_BITS) {
        i2c->address = i2c->byte >> 1;
        i2c->state = zxc_player_has_answer(player, ZXC_EVENT_I2C, i2c->address) ? i2c->state : ZXC_I2C_IDLE;
    }
    if (i2c->bit > BYTE_BITS) {
        i2c->bit = 0;
        if (i2c->state == ZXC_I2C_ADDRESS) {
            i2c->state = i2c->byte & 1 ? ZXC_I2C_SEND : ZXC_I2C_RECEIVE;
        }
        if (i2c->state == ZXC_I2C_SEND) {
            i2c->byte = zxc_player_answer(player, ZXC_EVENT_I2C, i2c->address);
        }
    }
    i2c->pulling = i2c->state == ZXC_I2C_SEND ? i2c->bit < BYTE_BITS && !(i2c->byte << i2c->bit & TOP_BIT)
                                              : i2c->state != ZXC_I2C_IDLE && i2c->bit == BYTE_BITS;
}

/* Returns its side of SDA. */
static bool answer_i2c(zxc_i2c_partner *i2c, zxc_player *player, const zxc_next_outputs *out) {
    bool clock = out->lines & ZXC_NEXT_OUT_I2C_SCL;
    bool data = out->lines & ZXC_NEXT_OUT_I2C_SDA && !i2c->pulling;
    if (clock && i2c->clock && data != i2c->data) {
        i2c->state = data ? ZXC_I2C_IDLE : ZXC_I2C_ADDRESS; /* a stop or a start */
        i2c->bit = 0;
    } else if (clock && !i2c->clock && i2c->state != ZXC_I2C_IDLE) {
        i2c_clock_rose(i2c, data);
    } else if (!clock && i2c->clock) {
        i2c_clock_fell(i2c, player);
    }
    i2c->clock = clock;
    i2c->data = data;
    return !i2c->pulling;
}

static uint32_t when(bool level, uint32_t bits) {
    return level ? bits : 0;
}

static void press_controls(const zxc_player_controls *controls, zxc_next_inputs *in) {
    for (unsigned row = 0; row < ZXC_KEY_ROWS; row++) {
        in->keys[row] = controls->keys >> row * ZXC_KEY_COLUMNS & ((1U << ZXC_KEY_COLUMNS) - 1);
    }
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

void zxc_attachments_update(zxc_attachments *attachments, const zxc_next_outputs *out, zxc_next_inputs *in) {
    const uint32_t others = ZXC_NEXT_IN_RESET | ZXC_NEXT_IN_BUS_WAIT_N | ZXC_NEXT_IN_BUS_INT_N | ZXC_NEXT_IN_BUS_NMI_N |
                            ZXC_NEXT_IN_BUS_BUSRQ_N | ZXC_NEXT_IN_ESP_GPIO0 | ZXC_NEXT_IN_ESP_GPIO2;
    zxc_player *player = attachments->player;
    bool rx0 = send_uart(&attachments->uart[0], player, 0) && !held(player, ZXC_LINE_RX0);
    bool rx1 = send_uart(&attachments->uart[1], player, 1) && !held(player, ZXC_LINE_RX1);
    bool miso = answer_spi(&attachments->spi, player, out) && !held(player, ZXC_LINE_MISO);
    bool sda = answer_i2c(&attachments->i2c, player, out) && !held(player, ZXC_LINE_SDA);
    uint64_t keys = player->controls.keys;

    press_controls(&player->controls, in);
    if (out->lines & ZXC_NEXT_OUT_JOYSTICK_IO_MODE && !(rx0 && rx1)) {
        in->joystick[0] |= ZXC_JOYSTICK_PIN9;
        in->joystick[1] |= ZXC_JOYSTICK_PIN9;
    }
    in->lines = (in->lines & others) | when(held(player, ZXC_LINE_EAR), ZXC_NEXT_IN_EAR) |
                when(rx0, ZXC_NEXT_IN_UART0_RX) | when(held(player, ZXC_LINE_CTS0), ZXC_NEXT_IN_UART0_CTS_N) |
                when(miso, ZXC_NEXT_IN_SD_MISO | ZXC_NEXT_IN_FLASH_MISO) |
                when(!held(player, ZXC_LINE_SCL), ZXC_NEXT_IN_I2C_SCL) | when(sda, ZXC_NEXT_IN_I2C_SDA) |
                when(keys >> ZXC_KEY_MULTIFACE & 1, ZXC_NEXT_IN_BUTTON_MULTIFACE) |
                when(keys >> ZXC_KEY_DRIVE & 1, ZXC_NEXT_IN_BUTTON_DIVMMC);
    in->gpio = ZXC_GPIO_I2C_SDA | ZXC_GPIO_I2C_SCL | when(miso, ZXC_GPIO_SPI_MISO) |
               when(rx1, ZXC_GPIO_UART_14 | ZXC_GPIO_UART_15) |
               when(held(player, ZXC_LINE_CTS1), ZXC_GPIO_UART_16 | ZXC_GPIO_UART_17);

    attachments->sending = attachments->uart[0].bits || attachments->uart[1].bits;
    attachments->changes = player->changes;
    attachments->lines = out->lines & ZXC_ATTACHED_LINES;
    attachments->gpio = out->gpio;
}
