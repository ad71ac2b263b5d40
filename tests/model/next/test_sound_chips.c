/* The AYs, the DACs and the mixer alone, against the AY's data sheet and docs/sound.md. */
#include "tests/testing.h"

#include "model/next/registers.h"
#include "model/next/sound/sound.h"

enum { TONE_A = 0, MIXER = 7, VOLUME_A = 8, ENVELOPE_PERIOD = 11, SHAPE = 13 };

static zxc_sound sound;
static zxc_sound_inputs in;
static uint8_t tick;

static void run(unsigned ticks) {
    for (; ticks--; tick++)
        if (zxc_sound_due(&sound, tick))
            zxc_sound_tick(&sound, &in, tick);
}

static void start(zxc_sound_inputs settings) {
    in = settings;
    in.i2s[0] = in.i2s[1] = ZXC_I2S_SILENCE;
    zxc_sound_power_on(&sound);
    zxc_sound_reset(&sound);
    run(32);
}

static void set(uint8_t number, uint8_t value) {
    zxc_sound_write_port(&sound, &in, ZXC_PORT(AY_SELECT), number);
    zxc_sound_write_port(&sound, &in, ZXC_PORT(AY_DATA), value);
    zxc_sound_hold_write(&sound, ZXC_PORT(AY_DATA));
}

static void a_tone_has_sixteen_clocks_for_each_unit_of_its_period(void **state) {
    (void)state;
    unsigned changes = 0;
    start((zxc_sound_inputs){0});
    set(TONE_A, 5);
    set(MIXER, 0x3E);
    set(VOLUME_A, 15);
    run(1000);
    for (unsigned i = 0; i < 10 * 5 * 16 * ZXC_SOUND_ENABLE_PERIOD; i++) {
        unsigned before = sound.left;
        run(1);
        changes += sound.left != before;
        assert_true(sound.left == ZXC_SOUND_SILENCE || sound.left == ZXC_SOUND_SILENCE + 255);
        assert_int_equal(sound.right, ZXC_SOUND_SILENCE);
    }
    assert_int_equal(changes, 2 * 10);
}

static void an_envelope_rises_and_holds(void **state) {
    (void)state;
    start((zxc_sound_inputs){0});
    set(VOLUME_A, 0x10);
    set(ENVELOPE_PERIOD, 1);
    set(SHAPE, 0x0D);
    run(16 * 8 * ZXC_SOUND_ENABLE_PERIOD);
    assert_in_range(sound.left, ZXC_SOUND_SILENCE + 1, ZXC_SOUND_SILENCE + 64);
    run(50 * 8 * ZXC_SOUND_ENABLE_PERIOD);
    assert_int_equal(sound.left, ZXC_SOUND_SILENCE + 255);
}

static void only_a_ym_keeps_unused_bits(void **state) {
    (void)state;
    start((zxc_sound_inputs){0});
    set(TONE_A + 1, 0xFF);
    assert_int_equal(zxc_sound_read(&sound, &in, false), 0xFF);
    in.chip = ZXC_SOUND_AY;
    assert_int_equal(zxc_sound_read(&sound, &in, false), 0x0F);
}

static void a_dac_adds_to_one_side_and_the_beeper_to_both(void **state) {
    (void)state;
    start((zxc_sound_inputs){.dacs = true, .ear = true});
    zxc_sound_write_register(&sound, &in, ZXC_NR_DAC_C, 0x90);
    run(2);
    assert_int_equal(sound.left, ZXC_SOUND_SILENCE + 512);
    assert_int_equal(sound.right, ZXC_SOUND_SILENCE + 512 + 4 * 0x10);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tone_has_sixteen_clocks_for_each_unit_of_its_period),
        cmocka_unit_test(an_envelope_rises_and_holds),
        cmocka_unit_test(only_a_ym_keeps_unused_bits),
        cmocka_unit_test(a_dac_adds_to_one_side_and_the_beeper_to_both),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
