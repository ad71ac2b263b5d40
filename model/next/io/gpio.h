/* The Raspberry Pi's 28 pins, which UART 1, SPI and I2C can take over, and the ESP's two. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

enum {
    ZXC_GPIO_I2C_SDA = 1 << 2,
    ZXC_GPIO_I2C_SCL = 1 << 3,
    ZXC_GPIO_SPI_CS1 = 1 << 7,
    ZXC_GPIO_SPI_CS0 = 1 << 8,
    ZXC_GPIO_SPI_MISO = 1 << 9,
    ZXC_GPIO_SPI_MOSI = 1 << 10,
    ZXC_GPIO_SPI_SCK = 1 << 11,
    /* NextREG $A0 says which of each pair is the output. */
    ZXC_GPIO_UART_14 = 1 << 14,
    ZXC_GPIO_UART_15 = 1 << 15,
    ZXC_GPIO_UART_16 = 1 << 16,
    ZXC_GPIO_UART_17 = 1 << 17,
    ZXC_GPIO_I2S = 0xF << 18,
};

/* NextREG $A0. */
enum { ZXC_PI_SPI = 0x01, ZXC_PI_I2C = 0x08 };

/* Each is 0 while UART 1 does not have the pins. */
typedef struct {
    uint32_t tx, rx, rtr, cts;
} zxc_pi_uart_pins;

zxc_pi_uart_pins zxc_next_pi_uart_pins(const zxc_next *m);

/* The I2S interface is not modelled: while it is on, its pins and the sound cannot be judged. */
bool zxc_next_uses_i2s(const zxc_next *m);
bool zxc_next_register_shows_i2s(const zxc_next *m, uint8_t number);

/* Sets the pins from the registers and from the peripherals that have taken them. */
void zxc_next_gpio_settle(zxc_next *m);
/* The levels on the pins, whoever drives them. */
uint32_t zxc_next_gpio_levels(const zxc_next *m);
/* `value` for a register that is not one of theirs. */
uint8_t zxc_next_gpio_read_register(const zxc_next *m, uint8_t number, uint8_t value);
