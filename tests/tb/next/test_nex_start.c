/* The state in which a .nex starts when there is no system. */
#include <string.h>

#include "tb/next/session.h"
#include "tb/program/formats.h"
#include "tests/testing.h"

enum { SCREENS = 10, BORDER = 11, HAS_BAR = 130, BAR_COLOUR = 131, KEEPS_REGISTERS = 134, HEADER = 512, PALETTE = 512 };
enum { LAYER2 = 1, LORES = 4, ULA_PALETTE = 0, LAYER2_PALETTE = 1, LAYER2_PAGE = 18 };

static uint8_t file[HEADER + PALETTE + 4 * ZXC_BANK_SIZE];

/* Bank 2 alone, from $8000, with a green border. Colour 5 of any palette is $9C with the low bit of blue set. */
static int begin_file(void **state) {
    (void)state;
    memset(file, 0, sizeof file);
    memcpy(file, (const uint8_t[]){'N', 'e', 'x', 't', 'V', '1', '.', '2', [BORDER] = 4, 0, 0xC0, 0, 0x80, [20] = 1},
           21);
    file[HEADER + 2 * 5] = 0x9C;
    file[HEADER + 2 * 5 + 1] = 1;
    return 0;
}

static zxc_next *started(void) {
    g_autoptr(zxc_program) program =
        zxc_program_parse("x.nex", (zxc_file){file, sizeof file}, &(zxc_load_options){0}, NULL);
    const zxc_settings settings = {.model_only = true};
    g_autoptr(zxc_bench) bench = zxc_next_bench_open(&settings, NULL);
    const zxc_trial trial = {.program = program, .max_tstates = 1};
    g_autoptr(zxc_next_session) session = zxc_next_session_open((zxc_next_bench *)bench, &trial, NULL, NULL);
    assert_true(zxc_next_session_run(session, NULL));
    return g_memdup2(session->model, zxc_next_size());
}

static void expect_registers(const zxc_next *next, const uint8_t (*values)[2], size_t count) {
    for (size_t i = 0; i < count; i++)
        assert_int_equal(values[i][0] << 8 | zxc_next_register(next, values[i][0]), values[i][0] << 8 | values[i][1]);
}

static void with_no_screen(void **state) {
    (void)state;
    static const uint8_t values[][2] = {{0x07, 0x33}, {0x12, 9}, {0x13, 12}, {0x15, 1},
                                        {0x42, 0x0F}, {0x4A, 0}, {0x69, 0}};
    g_autofree zxc_next *next = started();
    expect_registers(next, values, G_N_ELEMENTS(values));
    assert_int_equal(next->port_fe, 0);
}

static void keeping_the_registers(void **state) {
    (void)state;
    static const uint8_t values[][2] = {{0x07, 0x22}, {0x13, 9}, {0x43, 0}};
    file[KEEPS_REGISTERS] = 1;
    g_autofree zxc_next *next = started();
    expect_registers(next, values, G_N_ELEMENTS(values));
    assert_int_equal(next->video.palettes.colour[ULA_PALETTE][0x18] >> 1, 0xE3);
}

static void with_a_layer2_screen(void **state) {
    (void)state;
    file[SCREENS] = LAYER2;
    file[HAS_BAR] = 1;
    file[BAR_COLOUR] = 0x77;
    file[HEADER + PALETTE] = 5;
    g_autofree zxc_next *next = started();
    assert_int_equal(zxc_next_register(next, 0x69), 0x80);
    assert_int_equal(next->video.palettes.colour[LAYER2_PALETTE][5], 0x9C << 1 | 1);
    assert_int_equal(zxc_next_page(next, LAYER2_PAGE)[0], 5);
    assert_int_equal(zxc_next_page(next, LAYER2_PAGE + 5)[0x1F12], 0x77);
    assert_int_equal(next->port_fe, 4);
}

static void with_a_lores_screen(void **state) {
    (void)state;
    static const uint8_t values[][2] = {{0x15, 0x81}, {0x43, 1}, {0x69, 3}};
    file[SCREENS] = LORES;
    g_autofree zxc_next *next = started();
    expect_registers(next, values, G_N_ELEMENTS(values));
    assert_int_equal(next->video.palettes.colour[ULA_PALETTE][5], 0x9C << 1 | 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(with_no_screen, begin_file),
        cmocka_unit_test_setup(keeping_the_registers, begin_file),
        cmocka_unit_test_setup(with_a_layer2_screen, begin_file),
        cmocka_unit_test_setup(with_a_lores_screen, begin_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
