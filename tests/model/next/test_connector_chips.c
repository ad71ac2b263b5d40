/* The expansion bus and the Pi's I2S. */
#include "tests/testing.h"

#include "model/next/expansion.h"
#include "model/next/registers.h"
#include "model/next/sound/i2s.h"

static const zxc_expansion_inputs bus_on = {.mode = ZXC_NR80_ENABLE, .lines = ZXC_NEXT_IN_AT_REST};

static bool is_low(zxc_pins pin, const zxc_expansion_inputs *in, zxc_expansion_cycle cycle) {
    return !(zxc_expansion_pins(&(zxc_expansion){0}, in, &cycle) & pin);
}

static void a_card_sees_only_the_cycles_that_may_be_its_own(void **state) {
    (void)state;
    zxc_expansion_inputs in = bus_on;
    const zxc_next_bus read = {.strobes = ZXC_BUS_MREQ | ZXC_BUS_RD}, out = {.strobes = ZXC_BUS_IORQ | ZXC_BUS_WR};
    assert_true(is_low(ZXC_MREQ_N, &in, (zxc_expansion_cycle){.bus = read}));
    assert_false(is_low(ZXC_MREQ_N, &in, (zxc_expansion_cycle){.bus = read, .own_memory = true}));
    assert_true(is_low(ZXC_IORQ_N, &in, (zxc_expansion_cycle){.bus = out}));
    assert_false(is_low(ZXC_IORQ_N, &in, (zxc_expansion_cycle){.bus = out, .ports = ZXC_PORT(7FFD)}));
    in.propagate = 0x02;
    assert_true(is_low(ZXC_IORQ_N, &in, (zxc_expansion_cycle){.bus = out, .ports = ZXC_PORT(7FFD)}));
    in.mode = 0;
    assert_int_equal(zxc_expansion_pins(&(zxc_expansion){0}, &in, NULL), 0);
}

static void a_card_takes_the_rom_and_the_ula_only_where_the_bus_has_such_cycles(void **state) {
    (void)state;
    zxc_expansion_inputs in = bus_on;
    in.lines |= ZXC_NEXT_IN_BUS_ROMCS | ZXC_NEXT_IN_BUS_IORQULA;
    assert_true(zxc_expansion_takes_rom(&in) && zxc_expansion_takes_ula(&in, 0xFE));
    assert_false(zxc_expansion_takes_ula(&in, 0xFF));
    in.mode |= ZXC_NR80_NO_MEMORY | ZXC_NR80_NO_IO;
    assert_false(zxc_expansion_takes_rom(&in) || zxc_expansion_takes_ula(&in, 0xFE));
}

static void the_machines_interrupt_comes_back_two_ticks_later(void **state) {
    (void)state;
    zxc_expansion chip = {0};
    for (unsigned tick = 0; tick < 4; tick++) {
        zxc_expansion_tick(&chip, &bus_on, &(zxc_next_bus){0}, ZXC_NEXT_EXPANSION_ON | (tick ? ZXC_INT_N : 0));
        assert_int_equal(zxc_expansion_interrupt(&chip, &bus_on), tick == 1);
    }
}

/* Word select changes with a word's last bit. Returns the word that the chip has sent meanwhile. */
static unsigned exchange(zxc_i2s *i2s, zxc_i2s_inputs *in, unsigned word) {
    unsigned sent = 0;
    for (unsigned bit = 16; bit-- > 0;) {
        sent = sent << 1 | zxc_i2s_data(i2s);
        in->ws ^= bit == 0;
        in->data = word >> bit & 1;
        for (unsigned half = 0; half < 2; half++) {
            in->sck = !half;
            zxc_i2s_follow_pins(i2s, in);
            zxc_i2s_tick(i2s, in);
        }
    }
    return sent;
}

static void i2s_exchanges_signed_words(void **state) {
    (void)state;
    zxc_i2s i2s = {0};
    zxc_i2s_inputs in = {.control = ZXC_I2S_ON, .sound = {0x1FFF, 0x0001}};
    exchange(&i2s, &in, 0);
    assert_int_equal(exchange(&i2s, &in, 0x8040), 0x8008);
    assert_int_equal(exchange(&i2s, &in, 0x7FC0), 0x7FF8);
    zxc_i2s_tick(&i2s, &in);
    assert_int_equal(zxc_i2s_level(&i2s, in.control, 0), 1023);
    assert_int_equal(zxc_i2s_level(&i2s, in.control, 1), 1);
    assert_int_equal(zxc_i2s_level(&i2s, ZXC_I2S_LEFT, 1), 1023);
    assert_int_equal(zxc_i2s_level(&i2s, ZXC_I2S_ON | ZXC_I2S_MUTE_LEFT, 0), ZXC_I2S_SILENCE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_card_sees_only_the_cycles_that_may_be_its_own),
        cmocka_unit_test(a_card_takes_the_rom_and_the_ula_only_where_the_bus_has_such_cycles),
        cmocka_unit_test(the_machines_interrupt_comes_back_two_ticks_later),
        cmocka_unit_test(i2s_exchanges_signed_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
