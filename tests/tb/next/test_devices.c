/* The sound, serial and input devices on the model alone, against their documents. */
#include "tests/testing.h"

#include <string.h>

#include "tb/next/board/attachments.h"
#include "tb/next/sound_check.h"
#include "tb/suites/next/device_tests.h"

enum { ORIGIN = 0x8000, BANK_2 = 0x48000, BANK_SIZE = 0x4000, BOOT_CODE = 8, MOST_TICKS = 1000000 };

typedef struct {
    zxc_next *model;
    zxc_player *player;
    zxc_attachments attachments;
    zxc_next_inputs in;
    zxc_pins bus;
    bool started;
    GString *reads; /* each byte that IN took, in hex */
} board;

static board power_on(const char *source, zxc_next_quirks quirks) {
    static const uint8_t boot[] = {0xED, 0x91, 0x03, 0xB3, 0x31, 0x00, 0xC0, 0xC3, 0x00, 0x80};
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_program) program = zxc_assemble("t.asm", source, &error);
    if (!program)
        fail_msg("%s", error->message);
    board b = {.model = g_malloc(zxc_next_size()),
               .player = zxc_player_new(program),
               .in.lines = ZXC_NEXT_IN_AT_REST,
               .bus = ZXC_CONTROLS,
               .reads = g_string_new(NULL)};
    b.attachments = zxc_attachments_new(b.player);
    zxc_next_power_on(b.model, zxc_profile_named("next")->quirks, quirks);
    memcpy(&b.model->sram[BOOT_CODE], boot, sizeof boot);
    memcpy(&b.model->sram[BANK_2], &program->memory[ORIGIN], BANK_SIZE);
    return b;
}

static void power_off(board *b) {
    g_free(b->model);
    zxc_player_free(b->player);
    g_string_free(b->reads, TRUE);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(board, power_off)

/* False at HALT. */
static bool tick(board *b) {
    assert_true(b->model->tick < MOST_TICKS);
    b->in.lines = (b->in.lines & ~(uint32_t)ZXC_NEXT_IN_RESET) | (b->model->tick < ZXC_NEXT_RESET_TICKS);
    zxc_attachments_tick(&b->attachments, &b->model->out, &b->in);
    const zxc_next_outputs *out = zxc_next_tick(b->model, &b->in);
    for (unsigned half = 0; half < 2; half++) {
        zxc_pins step = out->bus[half];
        if ((step ^ b->bus) & ZXC_CLK) {
            b->started |= !(step & ZXC_M1_N) && zxc_address(step) == ORIGIN;
            if (b->started)
                zxc_player_step(b->player, step);
            if (!(b->bus & (ZXC_IORQ_N | ZXC_RD_N)) && step & ZXC_RD_N)
                g_string_append_printf(b->reads, "%02X", zxc_data_in(step));
            b->bus = step;
        }
    }
    return !b->started || b->bus & ZXC_HALT_N;
}

static void reads_with(zxc_next_quirks quirks, const char *code, const char *expected) {
    g_autofree char *source = g_strdup_printf(" org $8000\n nextreg 7,3\n%s\n di : halt", code);
    g_auto(board) b = power_on(source, quirks);
    while (tick(&b)) {
    }
    assert_string_equal(b.reads->str, expected);
}

static void reads(const char *code, const char *expected) {
    reads_with(ZXC_NEXT_QUIRKS_OF_CORE, code, expected);
}

static void the_program_reads_what_its_events_give(void **state) {
    (void)state;
    reads(";! key q at 0\n;! key b at 0\n ld a,$FB : in a,($FE) : ld a,$7F : in a,($FE)", "BEAF");
    reads(";! key up at 0\n;! key delete at 0\n ld bc,$243B : ld de,$B0B1 : out (c),d : inc b : in a,(c)\n"
          " dec b : out (c),e : inc b : in a,(c)",
          "0880");
    reads(";! joystick 1 up,b,start at 0\n in a,($1F) : nextreg 5,$48 : in a,($1F)", "1898");
    reads(";! mouse x 1 y 2 at 0\n ld a,$FB : in a,($DF) : ld a,$FF : in a,($DF)", "0102");
    reads(";! uart 0 gets \"Hi\" at 0\n dup 2\n ld b,0 : djnz $\n edup\n ld bc,$143B : in a,(c) : in a,(c) : in a,(c)",
          "486900");
    reads(";! spi gives $A5,$3C\n ld a,$FE : out ($E7),a : out ($EB),a : ds 4 : in a,($EB) : ds 4 : in a,($EB)",
          "A53C");
}

static void an_i2c_device_answers_only_its_address(void **state) {
    (void)state;
    const zxc_next_test *test = zxc_next_serial_tests;
    while (strcmp(test->name, "i2c/transfers") != 0)
        test++;
    g_autofree char *source = zxc_next_test_source(test, 0, 1, ZXC_NEXT_ALL_PARTS);
    g_auto(board) b = power_on(source, ZXC_NEXT_QUIRKS_OF_CORE);
    while (tick(&b)) {
    }
    /* For each of a byte's nine bits the test reads SCL and then SDA. */
    g_autoptr(GString) seen = g_string_new(NULL);
    unsigned bits = 0;
    for (size_t i = 0; i < b.reads->len / 4; i++) {
        bits = bits << 1 | (b.reads->str[4 * i + 3] == 'F');
        if (i % 9 == 8)
            g_string_append_printf(seen, "%02X%c", bits >> 1 & 0xFF, bits & 1 ? '-' : '+');
    }
    assert_string_equal(seen->str, "D0+5A+D1+A5+3C-D2-5A-D3-FF+FF-");
}

static void each_quirk_departs_from_the_documents(void **state) {
    (void)state;
    static const struct {
        zxc_next_quirks quirk;
        const char *code, *core, *documents;
    } cases[] = {
        {ZXC_NEXT_QUIRK_UART_RATE_PRESET, " ld bc,$133B : out (c),a : ds 9 : in a,(c)", "00", "10"},
        {ZXC_NEXT_QUIRK_UART_BREAK_UNSEEN, ";! line rx0 at 0\n dup 2\n ld b,0 : djnz $\n edup\n ld bc,$133B : in a,(c)",
         "50", "D0"},
        {ZXC_NEXT_QUIRK_PI_UART_BITS_SWAPPED,
         ";! line rx1 at 0\n nextreg $A0,$20 : ld bc,$243B : ld a,$99 : out (c),a : inc b : in a,(c)", "02", "42"},
        {ZXC_NEXT_QUIRK_SPI_SELECT_UNREADABLE, " ld a,$FE : out ($E7),a : in a,($E7)", "FF", "FE"},
        {ZXC_NEXT_QUIRK_SPI_CARD_SELECT_LOOSE,
         ";! spi gives 1\n ld a,2 : out ($E7),a : out ($EB),a : ds 4 : in a,($EB)", "01", "FF"},
        {ZXC_NEXT_QUIRK_MOUSE_BUTTONS_INVERTED, ";! mouse buttons 1 at 0\n ld a,$FA : in a,($DF)", "0D", "0A"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        reads(cases[i].code, cases[i].core);
        reads_with(~cases[i].quirk, cases[i].code, cases[i].documents);
    }
}

static void pages_are_found_in_the_sram_or_the_fpga(void **state) {
    (void)state;
    g_auto(board) b = power_on(" org $8000\n ld a,$5A : ld ($6001),a : nextreg $57,223 : ld ($FFFF),a : di : halt", 0);
    while (tick(&b)) {
    }
    assert_int_equal(zxc_next_page(b.model, 11)[1], 0x5A);
    assert_int_equal(zxc_next_page(b.model, 223)[0x1FFF], 0x5A);
    assert_ptr_equal(zxc_next_page(b.model, 4), zxc_next_sram(b.model) + BANK_2);
    assert_null(zxc_next_page(b.model, 224));
}

/* The "device" is a second model, whose program has one other value. Returns the blame, or "agree". */
static char *judge(const char *setting, zxc_next_parts parts) {
    static const char program[] =
        "tone = 3\nvolume = 15\nsample = $90\nbeep = $10\n%s\n org $8000\n nextreg 7,3 : nextreg 8,$0A\n"
        " ld bc,$FFFD : ld a,$FE : out (c),a\n ld hl,$07FB : call ay : ld hl,$0400+tone : call ay\n"
        " ld hl,$0A00+volume : call ay\n ld a,sample : out ($0F),a : ld a,beep : out ($FE),a\n"
        " ld b,0 : djnz $\n di : halt\nay: ld b,$FF : out (c),h : ld b,$BF : out (c),l : ret";
    g_autofree char *right = g_strdup_printf(program, "");
    g_autofree char *wrong = g_strdup_printf(program, setting);
    g_auto(board) model = power_on(right, ZXC_NEXT_QUIRKS_OF_CORE);
    g_auto(board) device = power_on(wrong, ZXC_NEXT_QUIRKS_OF_CORE);
    zxc_sound_check check = {.parts = parts};
    while (tick(&model) && tick(&device)) {
        const zxc_next_outputs *e = &model.model->out, *a = &device.model->out;
        zxc_sound_check_note_voices(&check, model.model);
        if ((e->audio_left != a->audio_left || e->audio_right != a->audio_right) &&
            !zxc_sound_check_excuse(&check, model.model)) {
            zxc_next_blame blame = zxc_sound_check_blame(&check, model.model, &device.model->out);
            return g_strdup_printf("%s: %s", zxc_part_key(blame.part), blame.register_name);
        }
    }
    return g_strdup(check.excused_ticks ? "excused" : "agree");
}

static void a_wrong_sample_names_its_voice(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "agree"},
        {"tone = 2", "ay: AY 1 channel C"},
        {"tone = 4", "ay: AY 1 channel C"},
        {"volume = 14", "ay: AY 1 channel C"},
        {"sample = $91", "dac: DAC B"},
        {"beep = 0", "beeper: EAR"},
        {"beep = $18", "beeper: EAR"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *verdict = judge(cases[i][0], ZXC_NEXT_ALL_PARTS);
        assert_string_equal(verdict, cases[i][1]);
    }
    g_autofree char *without_dacs = judge("sample = $80", ZXC_NEXT_ALL_PARTS & ~ZXC_PART(DAC));
    assert_string_equal(without_dacs, "excused");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_program_reads_what_its_events_give),
        cmocka_unit_test(an_i2c_device_answers_only_its_address),
        cmocka_unit_test(each_quirk_departs_from_the_documents),
        cmocka_unit_test(pages_are_found_in_the_sram_or_the_fpga),
        cmocka_unit_test(a_wrong_sample_names_its_voice),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
