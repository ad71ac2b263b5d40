/* Each rewrite leaves a program that assembles and ends, with fewer lines that it cannot do without. */
#include "tests/testing.h"

#include <string.h>

#include "tb/next/session.h"
#include "tb/suites/next/rewrites.h"
#include "tb/suites/next/video_scenes.h"

static zxc_next_ending run(const char *source, uint8_t *result) {
    g_autoptr(zxc_bench) bench = zxc_next_bench_open(&(zxc_settings){.model_only = true}, NULL);
    g_autoptr(zxc_program) program = zxc_assemble("rewritten", source, NULL);
    assert_non_null(program);
    const zxc_trial trial = {.program = program, .max_ticks = ZXC_VIDEO_SCENE_MAX_TICKS};
    g_autoptr(zxc_next_session) session = zxc_next_session_open((zxc_next_bench *)bench, &trial, NULL, NULL);
    assert_true(zxc_next_session_run(session, NULL));
    *result = zxc_next_peek(session->model, 0xC000);
    return session->ending;
}

static unsigned result_after(zxc_rewrite rewrite, const char *code) {
    g_autofree char *source = g_strconcat(";! joystick 1 up about every 900000 for 1..2 seed 5\n    org $8000\n", code,
                                          "\nfinish: di\n    halt\n", NULL);
    g_autofree char *rewritten = zxc_rewritten(source, rewrite);
    uint8_t result = 0;
    assert_int_equal(run(rewritten, &result), ZXC_NEXT_HALTED);
    return result;
}

static void events_need_no_waiting_and_code_repeats(void **state) {
    (void)state;
    assert_int_equal(result_after(ZXC_HOLD_EVENTS, "    in a,($1F) : ld ($C000),a"), 0x08);
    assert_int_equal(
        result_after(ZXC_HURRY_EVENTS, "    ld b,20 : in a,($1F) : or c : ld c,a : djnz $-4 : ld ($C000),a"), 0x08);
    assert_int_equal(result_after(ZXC_REPEAT_CODE, "    ld hl,$C000 : inc (hl)"), 32);
    assert_null(zxc_rewritten("    nop\n", ZXC_HOLD_EVENTS));
}

static void a_scene_loses_its_tables_and_its_count(void **state) {
    (void)state;
    size_t index = 0;
    while (strcmp(zxc_video_scene_at(index).name, "ula-mid-line") != 0)
        index++;
    g_autofree char *scene = zxc_video_scene_source(index, 1);
    g_autofree char *endless = zxc_rewritten(scene, ZXC_ENDLESS_SCENE),
                    *quiet = zxc_rewritten(endless, ZXC_BRIEF_NOISE);
    g_autofree char *plain = zxc_rewritten(quiet, ZXC_BRIEF_COLOURS);
    uint8_t unused = 0;
    assert_false(zxc_has_stop_event(scene));
    assert_true(zxc_has_stop_event(plain));
    assert_true(strlen(plain) + 8000 < strlen(scene));
    assert_int_equal(run(plain, &unused), ZXC_NEXT_STOP_EVENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(events_need_no_waiting_and_code_repeats),
                                       cmocka_unit_test(a_scene_loses_its_tables_and_its_count)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
