/* The port decoder, the I/O cycle and the NextREG file, each alone, against the Next's documents. */
#include "tests/testing.h"

#include "model/next/io_cycle.h"
#include "model/next/quirks.h"
#include "model/next/registers.h"

static void decoding_is_partial_and_follows_the_enables(void **state) {
    (void)state;
    zxc_port_decoder_inputs in = {.enables = UINT32_MAX, .timing = ZXC_NEXT_128K};
    assert_int_equal(zxc_decode_port(&in, 0x1234), ZXC_PORT(ULA));
    assert_int_equal(zxc_decode_port(&in, 0x3FFD), ZXC_PORT(7FFD));
    assert_int_equal(zxc_decode_port(&in, 0x001F), ZXC_PORT(KEMPSTON1) | ZXC_PORT(DAC_A));
    assert_int_equal(zxc_ports_taking_write(zxc_decode_port(&in, 0xDFFD)), ZXC_PORT(DFFD));
    in = (zxc_port_decoder_inputs){.enables = ~(1U << ZXC_ENABLE_SOUNDRIVE1), .timing = ZXC_NEXT_PLUS3};
    assert_int_equal(zxc_decode_port(&in, 0x3FFD), 0);
    assert_int_equal(zxc_decode_port(&in, 0x001F), ZXC_PORT(KEMPSTON1));
}

static void an_io_cycle_starts_once(void **state) {
    (void)state;
    const zxc_next_bus read = {0xFE, 0, ZXC_BUS_IORQ | ZXC_BUS_RD};
    zxc_io_cycle io = {0};
    assert_int_equal(zxc_io_events(&io, read.strobes), ZXC_IO_READ_STARTS);
    zxc_io_tick(&io, &read, ZXC_PORT(ULA));
    assert_int_equal(io.ports, ZXC_PORT(ULA));
    assert_int_equal(zxc_io_events(&io, read.strobes), 0);
    assert_int_equal(zxc_io_events(&io, 0), ZXC_IO_READ_ENDS);
}

static void the_coppers_write_goes_before_the_cpus(void **state) {
    (void)state;
    zxc_next_registers file = {0};
    zxc_next_registers_tick(&file, &(zxc_next_register_inputs){.cpu = {true, 0x40, 1}, .copper = {true, 0x41, 2}});
    assert_int_equal(zxc_next_registers_due(&file).number, 0x41);
    zxc_next_registers_tick(&file, &(zxc_next_register_inputs){0});
    assert_true(zxc_next_registers_due(&file).valid && zxc_next_registers_due(&file).number == 0x40);
    zxc_next_registers_tick(&file, &(zxc_next_register_inputs){0});
    assert_false(zxc_next_registers_due(&file).valid);
}

static void some_bits_need_configuration_mode_and_some_survive_a_reset(void **state) {
    (void)state;
    zxc_next_registers file;
    uint8_t reg[ZXC_NR_COUNT];
    zxc_next_registers_power_on(&file, reg);
    zxc_next_registers_store(&file, reg, 0, ZXC_NR_PERIPHERAL5, 0x40);
    zxc_next_registers_store(&file, reg, 0, ZXC_NR_MACHINE, 0xA2);
    zxc_next_registers_store(&file, reg, 0, ZXC_NR_PERIPHERAL5, 0x90);
    zxc_next_registers_store(&file, reg, 0, ZXC_NR_ALT_ROM, 0x08);
    zxc_next_registers_store(&file, reg, 0, ZXC_NR_USER, 0x12);
    zxc_next_registers_reset(&file, reg, ZXC_NEXT_QUIRK_USER_REGISTER_KEPT);
    assert_false(file.config_mode || file.boot_rom);
    assert_int_equal(reg[ZXC_NR_MACHINE], 0x22);
    assert_int_equal(reg[ZXC_NR_PERIPHERAL5], 0x50);
    assert_int_equal(reg[ZXC_NR_ALT_ROM], 0x88);
    assert_int_equal(reg[ZXC_NR_USER], 0x12);
    zxc_next_registers_reset(&file, reg, 0);
    assert_int_equal(reg[ZXC_NR_USER], 0xFF);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(decoding_is_partial_and_follows_the_enables),
        cmocka_unit_test(an_io_cycle_starts_once),
        cmocka_unit_test(the_coppers_write_goes_before_the_cpus),
        cmocka_unit_test(some_bits_need_configuration_mode_and_some_survive_a_reset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
