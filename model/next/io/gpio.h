/* The Raspberry Pi's 28 pins, which UART 1, SPI, I2C and I2S can take over. It has no state.
 *
 *   NextREGs $90 to $9B, $A0 -->+------+--> the pins' levels and enables
 *   UART 1, SPI, I2C, I2S ----->| GPIO |--> the pins that UART 1 has
 *                               +------+
 */
#pragma once

#include "model/next/io/i2c.h"
#include "model/next/io/spi.h"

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
    ZXC_GPIO_I2S_SCK = 1 << 18,
    ZXC_GPIO_I2S_WS = 1 << 19,
    /* NextREG $A2 says which is the output. */
    ZXC_GPIO_I2S_20 = 1 << 20,
    ZXC_GPIO_I2S_21 = 1 << 21,
    ZXC_GPIO_I2S = 0xF << 18,
};

enum { ZXC_GPIO_REGISTERS = 4, ZXC_GPIO_PINS = 0x0FFFFFFF };

/* NextREG $A0. */
enum { ZXC_PI_SPI = 0x01, ZXC_PI_I2C = 0x08, ZXC_PI_UART_CROSSED = 0x10, ZXC_PI_UART = 0x20 };

/* Each is 0 while UART 1 does not have the pins. */
typedef struct {
    uint32_t tx, rx, rtr, cts;
} zxc_pi_uart_pins;

typedef struct {
    uint32_t levels, enables;
} zxc_gpio_pins;

typedef struct {
    zxc_gpio_pins registers;
    uint8_t peripherals; /* NextREG $A0 */
    zxc_pi_uart_pins uart_pins;
    bool uart_tx, uart_rtr_n, uart_flow_control;
    uint8_t spi_selects;
    bool spi_sck, spi_mosi;
    zxc_i2c_master i2c;
    uint32_t i2s_pin; /* its output, or 0 while it is off */
    bool i2s_data;
} zxc_gpio_inputs;

/* `swapped` is the quirk pi-uart-bits-swapped. */
zxc_pi_uart_pins zxc_gpio_uart_pins(uint8_t peripherals, bool swapped);
/* A level is 0 where its pin is not enabled. */
zxc_gpio_pins zxc_gpio_drive(const zxc_gpio_inputs *in);
