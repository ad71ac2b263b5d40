/* The interrupt controller and the RETI decoder alone, against docs/next-timing.md. */
#include "tests/testing.h"

#include "model/next/interrupts.h"
#include "model/next/registers.h"
#include "model/next/reti_decoder.h"

enum { LINE = 1 << ZXC_INTERRUPT_LINE, ULA = 1 << ZXC_INTERRUPT_ULA, ACKNOWLEDGE = ZXC_BUS_M1 | ZXC_BUS_IORQ };

static zxc_interrupts chip;
static zxc_interrupt_inputs in;

static void rise(uint8_t strobes, bool reti) {
    zxc_interrupts_fall(&chip, &in, true);
    zxc_interrupts_tick(&chip, &in, &(zxc_interrupt_cpu_inputs){true, strobes, true, reti, reti});
}

static unsigned pulse_length(uint8_t timing, uint16_t enabled) {
    unsigned clocks = 0;
    chip = (zxc_interrupts){0};
    in = (zxc_interrupt_inputs){.requests = ULA, .enabled = enabled, .timing = timing};
    for (unsigned i = 0; i < 100; i++) {
        rise(0, false);
        clocks += zxc_interrupts_line(&chip, true);
    }
    assert_true(zxc_interrupts_idle(&chip, &in));
    return clocks;
}

static void the_pulse_lasts_32_or_36_clocks(void **state) {
    (void)state;
    assert_int_equal(pulse_length(ZXC_NEXT_48K, ULA), 32);
    assert_int_equal(pulse_length(ZXC_NEXT_128K, ULA), 36);
}

static void a_disabled_source_only_sets_its_status(void **state) {
    (void)state;
    assert_int_equal(pulse_length(ZXC_NEXT_48K, LINE), 0);
    assert_int_equal(zxc_interrupts_read(&chip, ZXC_NR_INTERRUPT_STATUS), ZXC_VIDEO_GROUP_ULA);
    zxc_interrupts_write(&chip, ZXC_NR_INTERRUPT_STATUS, ZXC_VIDEO_GROUP_ULA);
    assert_int_equal(zxc_interrupts_read(&chip, ZXC_NR_INTERRUPT_STATUS), 0);
}

static void the_chain_serves_in_order_and_holds_the_dma(void **state) {
    (void)state;
    chip = (zxc_interrupts){0};
    in = (zxc_interrupt_inputs){.requests = ULA | LINE, .enabled = ULA | LINE, .stop_dma = ULA, .control = 0xA1};
    rise(0, false);
    rise(0, false);
    assert_false(zxc_interrupts_line(&chip, false));
    rise(ACKNOWLEDGE, false);
    assert_int_equal(zxc_interrupts_vector(&chip, &in, true), 0xA0 + 2 * ZXC_INTERRUPT_LINE);
    rise(0, false);
    assert_false(zxc_interrupts_line(&chip, true));
    assert_true(chip.holds_dma);
    rise(0, true);
    assert_true(zxc_interrupts_line(&chip, true));
    assert_int_equal(zxc_interrupts_vector(&chip, &in, true), 0xA0 + 2 * ZXC_INTERRUPT_ULA);
}

static void a_request_during_reti_is_kept(void **state) {
    (void)state;
    chip = (zxc_interrupts){.pending = LINE, .in_service = LINE};
    in = (zxc_interrupt_inputs){.enabled = LINE, .control = ZXC_NRC0_HARDWARE_IM2};
    for (; in.requests <= LINE; in.requests++)
        zxc_interrupts_tick(&chip, &in, &(zxc_interrupt_cpu_inputs){.in_im2 = true, .reti = true});
    in.requests = 0;
    rise(0, true);
    assert_false(zxc_interrupts_line(&chip, true));
    rise(0, false);
    assert_true(zxc_interrupts_line(&chip, true));
}

/* Returns the opcode that the last byte completes. */
static unsigned fetch(zxc_reti_decoder *decoder, const char *bytes) {
    unsigned opcode = 0;
    for (; *bytes; bytes++) {
        zxc_reti_decoder_rise(decoder, ZXC_FETCH_STROBES, (uint8_t)*bytes);
        zxc_reti_decoder_fall(decoder, 0);
        opcode = zxc_reti_decoder_opcode(decoder, 0);
        zxc_reti_decoder_rise(decoder, 0, 0);
    }
    return opcode;
}

static void an_ed_after_another_prefix_does_not_count(void **state) {
    (void)state;
    zxc_reti_decoder decoder = {0};
    assert_int_equal(fetch(&decoder, "\xCB\xED\x4D"), 0x4D);
    assert_int_equal(fetch(&decoder, "\xDD\xFD\xED\x4D"), 0x4D);
    assert_false(zxc_reti_decoder_returning(&decoder));
    assert_int_equal(fetch(&decoder, "\xDD\xCB\xED\x4D"), ZXC_OPCODE_RETI);
    assert_true(zxc_reti_decoder_returning(&decoder));
}

static void the_decoder_follows_each_im_opcode(void **state) {
    (void)state;
    zxc_reti_decoder decoder = {0};
    fetch(&decoder, "\xED\x7E");
    assert_int_equal(decoder.mode, 2);
    fetch(&decoder, "\xED\x56\x5E");
    assert_int_equal(decoder.mode, 1);
    fetch(&decoder, "\xED\x4E");
    assert_int_equal(decoder.mode, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_pulse_lasts_32_or_36_clocks),
        cmocka_unit_test(a_disabled_source_only_sets_its_status),
        cmocka_unit_test(the_chain_serves_in_order_and_holds_the_dma),
        cmocka_unit_test(a_request_during_reti_is_kept),
        cmocka_unit_test(an_ed_after_another_prefix_does_not_count),
        cmocka_unit_test(the_decoder_follows_each_im_opcode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
