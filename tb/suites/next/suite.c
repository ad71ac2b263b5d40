#include "tb/suites/next/suite.h"

#include <string.h>

#include "support/output.h"
#include "tb/next/bench.h"
#include "tb/next/witness.h"
#include "tb/suites/next/device_tests.h"
#include "tb/suites/next/video_scenes.h"

const zxc_next_test *const zxc_next_test_tables[] = {
    zxc_next_register_tests,  zxc_next_memory_tests,
    zxc_next_timing_tests,    zxc_next_dma_tests,
    zxc_next_interrupt_tests, zxc_next_copper_tests,
    zxc_next_sound_tests,     zxc_next_serial_tests,
    zxc_next_input_tests,     NULL,
};

/* One variant of a test, or with no test a video scene. */
typedef struct {
    const zxc_next_test *test;
    unsigned number; /* of the variant or the scene */
    zxc_next_parts aimed_at, needs;
} entry;

typedef struct {
    zxc_suite suite;
    const zxc_arguments *arguments;
    zxc_next_setup *setup;
    GArray *entries;
} next_suite;

static void add_entry(next_suite *self, char *name, entry added) {
    g_ptr_array_add(self->suite.tests, name);
    g_array_append_val(self->entries, added);
}

static void add_test(next_suite *self, const zxc_next_test *test) {
    const char *const *variants = zxc_variant_names(test->variants);
    zxc_next_parts needs =
        test->aimed_at | test->also_needs | (test->variants == ZXC_AT_EACH_SPEED ? ZXC_PART(SPEED) : 0);
    for (unsigned variant = 0; variants[variant]; variant++) {
        add_entry(self, g_strconcat(test->name, variants[variant], NULL),
                  (entry){test, variant, test->aimed_at, needs});
    }
}

static bool prepare(zxc_suite *suite, zxc_verdict *verdict, GError **error) {
    next_suite *self = (next_suite *)suite;
    self->setup = zxc_next_setup_new(self->arguments, verdict, error);
    for (unsigned part = ZXC_NEXT_PART_CPU + 1; self->setup && part < ZXC_NEXT_PART_COUNT; part++) {
        if (self->setup->parts & ZXC_NEXT_PART_BIT(part)) {
            zxc_verdict_cover(verdict, "peripheral", zxc_part_key(part), 0);
        }
    }
    return self->setup;
}

/* The bench points at the program, so the caller gets both. */
static zxc_next_bench *run_source(const next_suite *self, const char *name, const char *source, zxc_next_plan plan,
                                  zxc_program **program, GError **error) {
    *program = zxc_assemble(name, source, error);
    plan.max_ticks = ZXC_VIDEO_SCENE_MAX_TICKS;
    g_autoptr(zxc_next_bench) bench = *program ? zxc_next_bench_new(self->setup, *program, &plan, error) : NULL;
    if (!bench || !zxc_next_bench_run(bench, error)) {
        return NULL;
    }
    if (bench->ending == ZXC_NEXT_LIMIT) {
        zxc_fail(error, "the test %s did not reach its end", name);
        return NULL;
    }
    return g_steal_pointer(&bench);
}

static bool run(zxc_suite *suite, unsigned test, uint64_t seed, zxc_verdict *part, zxc_test_result *result,
                GError **error) {
    const next_suite *self = (next_suite *)suite;
    const entry *chosen = &g_array_index(self->entries, entry, test);
    const char *name = suite->tests->pdata[test];
    if (chosen->needs & ~self->setup->parts) {
        g_autofree char *missing = zxc_part_keys(chosen->needs & ~self->setup->parts);
        zxc_set_text(&result->skipped, "needs %s", missing);
        return true;
    }
    g_autofree char *source = chosen->test
                                  ? zxc_next_test_source(chosen->test, chosen->number, seed, self->setup->parts)
                                  : zxc_video_scene_source(chosen->number, seed);
    g_autoptr(zxc_program) program = NULL;
    g_autoptr(zxc_next_bench) bench =
        run_source(self, name, source, (zxc_next_plan){.aimed_at = chosen->aimed_at}, &program, error);
    if (!bench) {
        return false;
    }
    result->cases++;
    result->tstates += bench->tstates;
    zxc_next_bench_remark(bench, part);
    for (unsigned aimed = 0; aimed < ZXC_NEXT_PART_COUNT; aimed++) {
        if (chosen->aimed_at & ZXC_NEXT_PART_BIT(aimed)) {
            zxc_verdict_cover(part, "peripheral", zxc_part_key(aimed), 1);
        }
    }
    if (bench->finding) {
        zxc_finding *finding = g_steal_pointer(&bench->finding);
        finding->test = g_strdup(name);
        finding->source = g_steal_pointer(&source);
        finding->size = bench->failed_tick;
        result->failed_cases++;
        zxc_verdict_add_finding(part, finding);
    }
    return true;
}

static bool explain(zxc_suite *suite, zxc_finding *finding, const char *folder, GError **error) {
    const next_suite *self = (next_suite *)suite;
    g_autofree char *path = zxc_finding_path(finding, folder, ".asm");
    g_autoptr(zxc_program) program = NULL;
    if (!zxc_write_file(path, finding->source, strlen(finding->source), error)) {
        return false;
    }
    g_autoptr(zxc_next_bench) bench =
        run_source(self, finding->test, finding->source, (zxc_next_plan){0}, &program, error);
    if (!bench) {
        return false;
    }
    if (!bench->finding) {
        return zxc_fail(error, "the test %s failed once and then passed: the device does not repeat itself",
                        finding->test);
    }
    zxc_set_text(&finding->source_path, "%s", path);
    g_free(finding->replay);
    finding->replay = zxc_next_replay_command(self->setup, path);
    return zxc_next_confirm(bench, finding, error) && zxc_next_bench_write_files(bench, finding, folder, error);
}

static void free_suite(zxc_suite *suite) {
    next_suite *self = (next_suite *)suite;
    g_clear_pointer(&self->setup, zxc_next_setup_free);
    g_ptr_array_unref(suite->tests);
    g_array_unref(self->entries);
    g_free(self);
}

zxc_suite *zxc_next_suite_new(const zxc_arguments *arguments) {
    next_suite *self = g_new(next_suite, 1);
    *self = (next_suite){.suite = {.tests = g_ptr_array_new_with_free_func(g_free),
                                   .prepare = prepare,
                                   .run = run,
                                   .explain = explain,
                                   .free = free_suite},
                         .arguments = arguments,
                         .entries = g_array_new(FALSE, FALSE, sizeof(entry))};
    for (const zxc_next_test *const *table = zxc_next_test_tables; *table; table++) {
        for (const zxc_next_test *test = *table; test->name; test++) {
            add_test(self, test);
        }
    }
    for (unsigned i = 0; i < zxc_video_scene_count(); i++) {
        zxc_video_scene scene = zxc_video_scene_at(i);
        add_entry(self, g_strconcat("video/", scene.name, NULL),
                  (entry){NULL, i, ZXC_NEXT_PART_BIT(scene.part), scene.needs});
    }
    return &self->suite;
}
