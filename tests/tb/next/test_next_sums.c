/* Guards the machine model where CI has no RTL to hold it against: each test of the suite, at seed 1, must give the
 * picture, sound and other pins that it gave when it passed in lockstep with the Next's own core, 3.02.01.
 *
 * A failure prints the new line for data/sums.txt. It may go in once `verify --machine next` has passed that test on
 * that core. */
#include "tests/testing.h"

#include <stdlib.h>
#include <string.h>

#include "tb/next/session.h"
#include "tb/suites/next/suite.h"
#include "tb/suites/next/video_scenes.h"

enum { ZXC_VIDEO_LINES = ZXC_NEXT_OUT_HSYNC_N | ZXC_NEXT_OUT_VSYNC_N | ZXC_NEXT_OUT_CSYNC_N | ZXC_NEXT_OUT_BLANK_N };
enum { SEED = 1, PICTURE = 0, SOUND, OTHERS, BOARD, SUMS };

static void add(uint64_t *sum, uint64_t value) {
    *sum = (*sum ^ value) * 0x9E3779B97F4A7C15U;
    *sum ^= *sum >> 32;
}

static void add_tick(uint64_t sums[SUMS], const zxc_next_outputs *out) {
    add(&sums[PICTURE], (uint64_t)(out->lines & ZXC_VIDEO_LINES) << 16 | out->rgb);
    add(&sums[SOUND], (uint64_t)out->audio_left << 16 | out->audio_right);
    add(&sums[BOARD], out->board);
    add(&sums[OTHERS], out->bus[0]);
    add(&sums[OTHERS], out->bus[1]);
    add(&sums[OTHERS], (uint64_t)out->gpio_enable << 32 | out->gpio);
    if (out->expansion)
        add(&sums[OTHERS], out->expansion);
    add(&sums[OTHERS], (uint64_t)(out->lines & ZXC_NEXT_OUT_RAM_REQUEST ? out->ram_address : 0) << 32 |
                           (out->lines & ~(uint32_t)ZXC_VIDEO_LINES));
}

/* Runs as `verify` does, a tick at a time. */
static char *sums_of(const char *name, const char *source) {
    g_autoptr(zxc_bench) bench = zxc_next_bench_open(&(zxc_settings){.model_only = true}, NULL);
    g_autoptr(zxc_program) program = zxc_assemble(name, source, NULL);
    assert_non_null(program);
    const zxc_trial trial = {.program = program, .max_ticks = ZXC_VIDEO_SCENE_MAX_TICKS};
    g_autoptr(zxc_next_session) session = zxc_next_session_open((zxc_next_bench *)bench, &trial, NULL, NULL);
    uint64_t sums[SUMS] = {0};
    while (!session->ending) {
        zxc_next_session_advance(session, 1);
        add_tick(sums, &session->model->out);
    }
    assert_int_not_equal(session->ending, ZXC_NEXT_LIMIT);
    return g_strdup_printf("\n%s %08X %08X %08X %08X\n", name, (uint32_t)sums[PICTURE], (uint32_t)sums[SOUND],
                           (uint32_t)sums[OTHERS], (uint32_t)sums[BOARD]);
}

static bool is_confirmed(const char *confirmed, const char *name, const char *source) {
    g_autofree char *line = sums_of(name, source);
    if (!strstr(confirmed, line)) {
        print_error("not confirmed: %s", line + 1);
        return false;
    }
    return true;
}

static void each_scene_gives_its_confirmed_sums(void **state) {
    unsigned wrong = 0;
    for (size_t i = 0; i < zxc_video_scene_count(); i++) {
        g_autofree char *name = g_strconcat("video/", zxc_video_scene_at(i).name, NULL);
        g_autofree char *source = zxc_video_scene_source(i, SEED);
        wrong += !is_confirmed(*state, name, source);
    }
    assert_int_equal(wrong, 0);
}

static void each_test_gives_its_confirmed_sums(void **state) {
    unsigned wrong = 0;
    for (const zxc_next_test *const *table = zxc_next_test_tables; *table; table++) {
        for (const zxc_next_test *test = *table; test->name; test++) {
            const char *const *variants = zxc_variant_names(test->variants);
            for (unsigned i = 0; variants[i]; i++) {
                g_autofree char *name = g_strconcat(test->name, variants[i], NULL);
                g_autofree char *source = zxc_next_test_source(test, i, SEED, ZXC_NEXT_ALL_PARTS);
                wrong += !is_confirmed(*state, name, source);
            }
        }
    }
    assert_int_equal(wrong, 0);
}

static const zxc_next_test *test_named(const char *name) {
    for (const zxc_next_test *const *table = zxc_next_test_tables; *table; table++) {
        for (const zxc_next_test *test = *table; test->name; test++)
            if (strcmp(test->name, name) == 0)
                return test;
    }
    abort();
}

/* These seeds meet coincidences that the first does not: a DMA disabled as it restarts, its status read as it ends, and
 * a CTC's edge changed as it counts. */
static void rare_coincidences_give_their_confirmed_sums(void **state) {
    static const struct {
        const char *name;
        unsigned variant, seed;
    } rare[] = {
        {"dma/prescaler", ZXC_NEXT_7MHZ, 5}, {"dma/prescaler", ZXC_NEXT_3MHZ5, 6}, {"ctc/random", ZXC_NEXT_14MHZ, 6}};
    unsigned wrong = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(rare); i++) {
        g_autofree char *name = g_strdup_printf("%s,seed=%u", rare[i].name, rare[i].seed);
        g_autofree char *source =
            zxc_next_test_source(test_named(rare[i].name), rare[i].variant, rare[i].seed, ZXC_NEXT_ALL_PARTS);
        wrong += !is_confirmed(*state, name, source);
    }
    assert_int_equal(wrong, 0);
}

/* Layer 2 is loaded through the top 16 KB, so a scene must end below it. */
static void scenes_of_any_seed_assemble_and_fit(void **state) {
    (void)state;
    for (size_t i = 0; i < zxc_video_scene_count(); i++) {
        for (uint64_t seed = 0; seed < (zxc_video_scene_at(i).is_random ? 4 : 1); seed++) {
            g_autofree char *source = zxc_video_scene_source(i, seed);
            g_autoptr(zxc_program) program = zxc_assemble("scene", source, NULL);
            uint16_t lowest = 0;
            uint16_t highest = 0;
            assert_true(program && zxc_program_extent(program, &lowest, &highest));
            assert_in_range(highest, 0x8000, 0xBFFF);
        }
    }
}

int main(void) {
    g_autofree char *path = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/tb/next/data/sums.txt", NULL);
    g_autofree char *confirmed = NULL;
    if (!g_file_get_contents(path, &confirmed, NULL, NULL)) {
        print_error("cannot read %s\n", path);
        return 1;
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(each_scene_gives_its_confirmed_sums, confirmed),
        cmocka_unit_test_prestate(each_test_gives_its_confirmed_sums, confirmed),
        cmocka_unit_test_prestate(rare_coincidences_give_their_confirmed_sums, confirmed),
        cmocka_unit_test(scenes_of_any_seed_assemble_and_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
