#include "model/next/io/gpio.h"

static void drive(zxc_gpio_pins *pins, uint32_t pin, bool level) {
    pins->enables |= pin;
    pins->levels = level ? pins->levels | pin : pins->levels & ~pin;
}

static void give_to_spi(const zxc_gpio_inputs *in, zxc_gpio_pins *pins) {
    drive(pins, ZXC_GPIO_SPI_CS0, in->spi_selects & ZXC_SPI_PI0);
    drive(pins, ZXC_GPIO_SPI_CS1, in->spi_selects & ZXC_SPI_PI1);
    drive(pins, ZXC_GPIO_SPI_MOSI, in->spi_mosi);
    drive(pins, ZXC_GPIO_SPI_SCK, in->spi_sck);
    pins->enables &= ~(uint32_t)ZXC_GPIO_SPI_MISO;
}

static void give_to_i2c(const zxc_gpio_inputs *in, zxc_gpio_pins *pins) {
    pins->enables &= ~(uint32_t)(ZXC_GPIO_I2C_SCL | ZXC_GPIO_I2C_SDA);
    drive(pins, zxc_bits_if(!in->i2c.released[ZXC_I2C_SCL], ZXC_GPIO_I2C_SCL), false);
    drive(pins, zxc_bits_if(!in->i2c.released[ZXC_I2C_SDA], ZXC_GPIO_I2C_SDA), false);
}

static void give_to_uart(const zxc_gpio_inputs *in, zxc_gpio_pins *pins) {
    pins->enables &= ~in->uart_pins.rx;
    drive(pins, in->uart_pins.tx, in->uart_tx);
    if (in->uart_flow_control) {
        pins->enables &= ~in->uart_pins.cts;
        drive(pins, in->uart_pins.rtr, in->uart_rtr_n);
    }
}

zxc_pi_uart_pins zxc_gpio_uart_pins(uint8_t peripherals, bool swapped) {
    if (!(peripherals & (swapped ? ZXC_PI_UART_CROSSED : ZXC_PI_UART)))
        return (zxc_pi_uart_pins){0};
    return peripherals & (swapped ? ZXC_PI_UART : ZXC_PI_UART_CROSSED)
               ? (zxc_pi_uart_pins){ZXC_GPIO_UART_15, ZXC_GPIO_UART_14, ZXC_GPIO_UART_16, ZXC_GPIO_UART_17}
               : (zxc_pi_uart_pins){ZXC_GPIO_UART_14, ZXC_GPIO_UART_15, ZXC_GPIO_UART_17, ZXC_GPIO_UART_16};
}

zxc_gpio_pins zxc_gpio_drive(const zxc_gpio_inputs *in) {
    zxc_gpio_pins pins = in->registers;
    if (in->peripherals & ZXC_PI_SPI)
        give_to_spi(in, &pins);
    if (in->peripherals & ZXC_PI_I2C)
        give_to_i2c(in, &pins);
    give_to_uart(in, &pins);
    if (in->i2s_pin) {
        pins.enables &= ~(uint32_t)ZXC_GPIO_I2S;
        drive(&pins, in->i2s_pin, in->i2s_data);
    }
    pins.levels &= pins.enables;
    return pins;
}
