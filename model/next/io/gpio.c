#include "model/next/io/gpio.h"

#include "model/next/machine.h"

enum { GPIO_REGISTERS = 4, ALL_PINS = 0x0FFFFFFF, ESP_GPIO0 = 0x01, ESP_GPIO2 = 0x04 };

typedef struct {
    uint32_t levels, enables;
} pins;

static void drive(pins *p, uint32_t pin, bool level) {
    p->enables |= pin;
    p->levels = level ? p->levels | pin : p->levels & ~pin;
}

static void lend_to_spi(const zxc_next *m, pins *p) {
    drive(p, ZXC_GPIO_SPI_CS0, m->spi.selects & ZXC_SPI_PI0);
    drive(p, ZXC_GPIO_SPI_CS1, m->spi.selects & ZXC_SPI_PI1);
    drive(p, ZXC_GPIO_SPI_MOSI, m->out.lines & ZXC_NEXT_OUT_SPI_MOSI);
    drive(p, ZXC_GPIO_SPI_SCK, m->out.lines & ZXC_NEXT_OUT_SPI_SCK);
    p->enables &= ~(uint32_t)ZXC_GPIO_SPI_MISO;
}

static void lend_to_i2c(const zxc_next *m, pins *p) {
    p->enables &= ~(uint32_t)(ZXC_GPIO_I2C_SCL | ZXC_GPIO_I2C_SDA);
    if (!(m->out.lines & ZXC_NEXT_OUT_I2C_SCL)) {
        drive(p, ZXC_GPIO_I2C_SCL, false);
    }
    if (!(m->out.lines & ZXC_NEXT_OUT_I2C_SDA)) {
        drive(p, ZXC_GPIO_I2C_SDA, false);
    }
}

zxc_pi_uart_pins zxc_next_pi_uart_pins(const zxc_next *m) {
    enum { BIT_4 = 0x10, BIT_5 = 0x20 };
    bool swapped = m->quirks & ZXC_NEXT_QUIRK_PI_UART_BITS_SWAPPED;
    unsigned setting = m->reg[ZXC_NR_PI_PERIPHERALS];
    if (!(setting & (swapped ? BIT_4 : BIT_5))) {
        return (zxc_pi_uart_pins){0};
    }
    return setting & (swapped ? BIT_5 : BIT_4)
               ? (zxc_pi_uart_pins){ZXC_GPIO_UART_15, ZXC_GPIO_UART_14, ZXC_GPIO_UART_16, ZXC_GPIO_UART_17}
               : (zxc_pi_uart_pins){ZXC_GPIO_UART_14, ZXC_GPIO_UART_15, ZXC_GPIO_UART_17, ZXC_GPIO_UART_16};
}

static void lend_to_uart(const zxc_next *m, pins *p) {
    const zxc_uart *uart = &m->uarts.uart[1];
    zxc_pi_uart_pins lent = zxc_next_pi_uart_pins(m);
    bool redirected = zxc_next_uart_joystick(m, 1);
    p->enables &= ~lent.rx;
    drive(p, lent.tx, redirected || uart->tx.line);
    if (uart->format.frame & ZXC_UART_FLOW_CONTROL) {
        p->enables &= ~lent.cts;
        drive(p, lent.rtr, redirected || uart->not_ready);
    }
}

bool zxc_next_uses_i2s(const zxc_next *m) {
    enum { ENABLES = 0xC0 };
    return m->reg[ZXC_NR_I2S] & ENABLES;
}

bool zxc_next_register_shows_i2s(const zxc_next *m, uint8_t number) {
    enum { FIRST_SAMPLE = 0x2C, LAST_SAMPLE = 0x2E, I2S_PINS = ZXC_NR_GPIO + 2 };
    return zxc_next_uses_i2s(m) && ((number >= FIRST_SAMPLE && number <= LAST_SAMPLE) || number == I2S_PINS);
}

void zxc_next_gpio_settle(zxc_next *m) {
    pins p = {0};
    for (unsigned i = 0; i < GPIO_REGISTERS; i++) {
        p.levels |= (uint32_t)m->reg[ZXC_NR_GPIO + i] << 8 * i;
        p.enables |= (uint32_t)m->reg[ZXC_NR_GPIO_ENABLE + i] << 8 * i;
    }
    unsigned lent = m->reg[ZXC_NR_PI_PERIPHERALS];
    if (lent & ZXC_PI_SPI) {
        lend_to_spi(m, &p);
    }
    if (lent & ZXC_PI_I2C) {
        lend_to_i2c(m, &p);
    }
    lend_to_uart(m, &p);
    m->out.gpio = p.levels & p.enables;
    m->out.gpio_enable = p.enables;
}

uint32_t zxc_next_gpio_levels(const zxc_next *m) {
    return (m->out.gpio | (m->in.gpio & ~m->out.gpio_enable)) & ALL_PINS;
}

uint8_t zxc_next_gpio_read_register(const zxc_next *m, uint8_t number, uint8_t value) {
    if (number >= ZXC_NR_GPIO && number < ZXC_NR_GPIO + GPIO_REGISTERS) {
        return (uint8_t)(zxc_next_gpio_levels(m) >> 8 * (number - ZXC_NR_GPIO));
    }
    if (number == ZXC_NR_ESP_GPIO) {
        return (m->in.lines & ZXC_NEXT_IN_ESP_GPIO0 ? ESP_GPIO0 : 0) |
               (m->in.lines & ZXC_NEXT_IN_ESP_GPIO2 ? ESP_GPIO2 : 0);
    }
    return value;
}
