/* The UARTs, SPI, I2C and the GPIO pins, each alone, against the Next's documents. */
#include "tests/testing.h"

#include "model/next/io/gpio.h"
#include "model/next/io/uart.h"

enum { AVAILABLE = 0x01, TX_EMPTY = 0x10, FRAMING_ERROR = 0x40, BIT_TICKS = 243 };

/* UART 0 hears itself, or else a line that is held low. */
static void run(zxc_uarts *uarts, unsigned ticks, bool looped) {
    while (ticks--)
        zxc_uarts_tick(uarts, &(zxc_uart_inputs){.uart = {{.rx = looped && uarts->uart[0].tx.line}, {.rx = true}}});
}

static void a_uart_receives_what_it_sends_in_ten_bits(void **state) {
    (void)state;
    static zxc_uarts uarts;
    zxc_uarts_power_on(&uarts, true);
    zxc_uarts_reset(&uarts);
    run(&uarts, 20, true);
    assert_true(uarts.asleep);
    zxc_uarts_write(&uarts, ZXC_PORT(UART_TX), 0xA6);
    run(&uarts, 9 * BIT_TICKS, true);
    assert_int_equal(zxc_uarts_read(&uarts, ZXC_PORT_UART_TX, true), 0);
    run(&uarts, BIT_TICKS + 10, true);
    assert_int_equal(zxc_uarts_read(&uarts, ZXC_PORT_UART_TX, true), AVAILABLE | TX_EMPTY);
    assert_int_equal(zxc_uarts_read(&uarts, ZXC_PORT_UART_RX, true), 0xA6);
    assert_true(uarts.uart[0].rx_request);
    zxc_uarts_end_read(&uarts, ZXC_PORT(UART_RX));
    run(&uarts, 11 * BIT_TICKS, false);
    assert_int_equal(zxc_uarts_read(&uarts, ZXC_PORT_UART_TX, true), FRAMING_ERROR | TX_EMPTY);
}

static void spi_exchanges_a_byte_in_sixteen_clocks(void **state) {
    (void)state;
    zxc_spi_master spi = {0};
    unsigned sent = 0;
    zxc_spi_master_select(&spi, 0xFE, false, false);
    zxc_spi_master_rise(&spi, &(zxc_spi_master_inputs){.accessed = true, .data = 0xC5});
    for (unsigned clock = 1; clock <= 17; clock++) {
        assert_int_equal(zxc_spi_master_holds_dma(&spi), clock <= 16);
        assert_int_equal(spi.received, 0);
        zxc_spi_master_rise(&spi, &(zxc_spi_master_inputs){.card_miso = clock == 3 || clock == 17});
        if (zxc_spi_master_sck(&spi))
            sent = sent << 1 | zxc_spi_master_mosi(&spi);
    }
    assert_int_equal(sent, 0xC5);
    assert_int_equal(spi.received, 0x81);
}

static unsigned selects(uint8_t value, bool flash_allowed, bool loose) {
    zxc_spi_master spi = {0};
    zxc_spi_master_select(&spi, value, flash_allowed, loose);
    return spi.selects;
}

static void spi_selects_one_device_at_most(void **state) {
    (void)state;
    assert_int_equal(selects(0xF6, true, false), 0xFF);
    assert_int_equal(selects(0xF6, true, true), 0xFE);
    assert_int_equal(selects(0xFC, true, true), 0xFF);
    assert_int_equal(selects(0x7F, true, true), 0x7F);
    assert_int_equal(selects(0x7F, false, true), 0xFF);
}

static void an_i2c_line_is_low_if_anything_pulls_it(void **state) {
    (void)state;
    zxc_i2c_master i2c;
    zxc_i2c_master_reset(&i2c);
    zxc_i2c_master_write(&i2c, ZXC_I2C_SDA, 0xFE);
    assert_int_equal(zxc_i2c_master_read(&i2c, ZXC_I2C_SDA, true), 0xFE);
    assert_int_equal(zxc_i2c_master_read(&i2c, ZXC_I2C_SCL, true), 0xFF);
    assert_int_equal(zxc_i2c_master_read(&i2c, ZXC_I2C_SCL, false), 0xFE);
}

static void a_peripheral_takes_its_pins_from_the_registers(void **state) {
    (void)state;
    const zxc_gpio_inputs in = {.registers = {ZXC_GPIO_PINS, ZXC_GPIO_PINS},
                                .peripherals = ZXC_PI_I2C,
                                .uart_pins = zxc_gpio_uart_pins(ZXC_PI_UART, false),
                                .i2c.released[ZXC_I2C_SCL] = true};
    const zxc_gpio_pins pins = zxc_gpio_drive(&in);
    assert_int_equal(pins.enables ^ ZXC_GPIO_PINS, ZXC_GPIO_I2C_SCL | ZXC_GPIO_UART_15);
    assert_int_equal(pins.levels ^ pins.enables, ZXC_GPIO_I2C_SDA | ZXC_GPIO_UART_14);
    assert_int_equal(zxc_gpio_uart_pins(ZXC_PI_UART, true).tx, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_uart_receives_what_it_sends_in_ten_bits),
        cmocka_unit_test(spi_exchanges_a_byte_in_sixteen_clocks),
        cmocka_unit_test(spi_selects_one_device_at_most),
        cmocka_unit_test(an_i2c_line_is_low_if_anything_pulls_it),
        cmocka_unit_test(a_peripheral_takes_its_pins_from_the_registers),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
