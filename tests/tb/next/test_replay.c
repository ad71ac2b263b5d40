/* A replay that begins at a snapshot must end where the run itself did. */
#include <string.h>

#include "tb/next/session.h"
#include "tests/testing.h"

enum { TICKS = 3200000, SHOWN_TSTATES = 100 };

static void a_replay_begins_at_a_snapshot(void **state) {
    (void)state;
    uint8_t image[32 * ZXC_DISK_SECTOR_SIZE];
    for (size_t i = 0; i < sizeof image; i++)
        image[i] = (uint8_t)(i % 251);
    g_autofree char *card = scratch_file("card.img", image, sizeof image);
    g_autofree char *name = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "tests/tb/next/data/boot/sum.asm", NULL);
    g_autoptr(zxc_program) program = zxc_program_load(name, NULL, NULL);
    g_autoptr(zxc_disk) disk = zxc_disk_open(card, NULL);
    const zxc_settings settings = {.rtl.inner_waves = true, .model_only = true, .route = &(zxc_route){.disk = disk}};
    g_autoptr(zxc_bench) base = zxc_next_bench_open(&settings, NULL);
    const zxc_next_bench *bench = (zxc_next_bench *)base;
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("run");
    zxc_test_result result = {0};
    g_auto(zxc_collector) collector = {verdict, &result};

    zxc_trial trial = {.program = program, .max_ticks = TICKS};
    g_autoptr(zxc_next_session) run = zxc_next_session_open(bench, &trial, &collector, NULL);
    assert_true(zxc_next_session_run(run, NULL));
    assert_in_range(bench->snapshots->len, 1, 3);

    trial = (zxc_trial){.program = program,
                        .reach = run->tick,
                        .wave = {.first_tstate = run->tstates - SHOWN_TSTATES, .internals = true}};
    g_autoptr(zxc_next_session) replay = zxc_next_session_open(bench, &trial, NULL, NULL);
    assert_in_range(replay->tick, TICKS * 3 / 4, TICKS);
    assert_true(zxc_next_session_run(replay, NULL));
    assert_int_equal(replay->tstates, run->tstates);
    assert_int_equal(replay->attachments.card.sector, run->attachments.card.sector);
    assert_in_range(run->attachments.card.sector, 8, 31);
    assert_memory_equal(replay->model->sram, run->model->sram, ZXC_NEXT_SRAM_SIZE);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_replay_begins_at_a_snapshot)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
