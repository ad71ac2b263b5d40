#include "tb/suites/next/suite.h"

#include <string.h>

#include "tb/next/bench.h"
#include "tb/suites/next/device_tests.h"
#include "tb/suites/next/shrink.h"
#include "tb/suites/next/video_scenes.h"

const zxc_next_test *const zxc_next_test_tables[] = {
    zxc_next_register_tests,  zxc_next_memory_tests,
    zxc_next_overlay_tests,   zxc_next_timing_tests,
    zxc_next_dma_tests,       zxc_next_interrupt_tests,
    zxc_next_copper_tests,    zxc_next_sound_tests,
    zxc_next_serial_tests,    zxc_next_input_tests,
    zxc_next_expansion_tests, zxc_next_board_tests,
    zxc_next_cpu_tests,       NULL,
};

/* One variant of a test, or with no test a video scene. */
typedef struct {
    const zxc_next_test *test;
    unsigned number; /* of the variant or the scene */
    zxc_next_parts aimed_at, needs;
} entry;

typedef struct {
    zxc_suite suite;
    GArray *entries;
    uint64_t shrinking_ticks; /* that are left, for all the findings */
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

static bool prepare(zxc_suite *suite, zxc_verdict *verdict, G_GNUC_UNUSED GError **error) {
    for (unsigned part = ZXC_NEXT_PART_CPU + 1; part < ZXC_NEXT_PART_COUNT; part++)
        if (((zxc_next_bench *)suite->bench)->parts & ZXC_NEXT_PART_BIT(part))
            zxc_verdict_cover(verdict, "peripheral", zxc_part_key(part), 0);
    return true;
}

/* The source without its rounds up to the one that holds that line; NULL if no round follows. */
static char *rest_after(const char *source, unsigned line) {
    const char *first = strstr(source, ZXC_ROUND_MARK), *at = source;
    for (; at && line > 1; line--)
        at = strchr(at + 1, '\n');
    const char *next = at && first && at >= first ? strstr(at, ZXC_ROUND_MARK) : NULL;
    return next ? g_strdup_printf("%.*s%s", (int)(first - source), source, next) : NULL;
}

/* If the sides fall out of step, the test's later rounds are run from power-on, as a case of their own. */
static bool run_source(zxc_bench *bench, const char *source, const entry *test, unsigned restarts,
                       zxc_collector *collector, GError **error) {
    g_autoptr(zxc_program) program = zxc_assemble(collector->test, source, error);
    int parted_at = -1;
    const zxc_trial trial = {.program = program,
                             .max_ticks = ZXC_VIDEO_SCENE_MAX_TICKS,
                             .parted_at = &parted_at,
                             .aimed_at = test->aimed_at,
                             .uses = test->needs};
    if (!program || !bench->run(bench, &trial, collector, error))
        return false;
    zxc_finding *finding = collector->wanted && collector->done ? collector->verdict->findings->pdata[0] : NULL;
    if (finding)
        finding->source = g_strdup(source);
    const zxc_source_line *line = parted_at >= 0 ? zxc_program_line_at(program, (uint16_t)parted_at) : NULL;
    g_autofree char *rest = line && restarts && !collector->done ? rest_after(source, line->line) : NULL;
    collector->result->lost_cases -= rest != NULL;
    return !rest || run_source(bench, rest, test, restarts - 1, collector, error);
}

static void shorten(next_suite *self, zxc_finding **finding, zxc_next_parts aimed_at) {
    zxc_bench *bench = self->suite.bench;
    const bool is_slow = zxc_design_request(bench->designs[ZXC_ACTUAL])->simulator == ZXC_SIMULATOR_GHDL;
    zxc_finding *shrunk = is_slow ? NULL : zxc_next_shrink(bench, *finding, aimed_at, &self->shrinking_ticks);
    if (shrunk) {
        zxc_finding_free(*finding);
        *finding = shrunk;
    }
    (*finding)->evidence->of_source = true;
    (*finding)->evidence->style.program = NULL;
}

static bool run(zxc_suite *suite, unsigned test, zxc_collector *collector, GError **error) {
    enum { RESTARTS = 24 };
    const entry *chosen = &g_array_index(((next_suite *)suite)->entries, entry, test);
    const zxc_next_parts parts = ((zxc_next_bench *)suite->bench)->parts;
    if (chosen->needs & ~parts) {
        g_autofree char *missing = zxc_part_keys(chosen->needs & ~parts);
        zxc_set_text(&collector->result->skipped, "needs %s", missing);
        return true;
    }
    for (unsigned aimed = ZXC_NEXT_PART_CPU + 1; aimed < ZXC_NEXT_PART_COUNT; aimed++)
        if (chosen->aimed_at & ZXC_NEXT_PART_BIT(aimed))
            zxc_verdict_cover(collector->verdict, "peripheral", zxc_part_key(aimed), 1);
    g_autofree char *source = chosen->test ? zxc_next_test_source(chosen->test, chosen->number, collector->seed, parts)
                                           : zxc_video_scene_source(chosen->number, collector->seed);
    if (!run_source(suite->bench, source, chosen, RESTARTS, collector, error))
        return false;
    if (collector->wanted && collector->done)
        shorten((next_suite *)suite, (zxc_finding **)collector->verdict->findings->pdata, chosen->aimed_at);
    return true;
}

static bool is_quickest_variant(const entry *chosen) {
    switch (chosen->test->variants) {
    case ZXC_AT_EACH_SPEED: return chosen->number == ZXC_NEXT_28MHZ;
    case ZXC_IN_EACH_MODEL:
    case ZXC_IN_EACH_TIMING: return chosen->number == ZXC_NEXT_PLUS3 - ZXC_NEXT_48K;
    case ZXC_ON_EACH_PAGE: return !(chosen->needs & ZXC_PART(EXPANSION));
    default: return true;
    }
}

/* One variant of each test comes first, and the scenes that go through every mode. A part's own tests come before those
 * that only pass through it, since they name it more surely. Every test rests on the CPU. */
static unsigned rank(const zxc_suite *suite, unsigned test) {
    enum { LATER, BROAD, SCENE, OF_ONE_PART, OF_CPU };
    const entry *chosen = &g_array_index(((const next_suite *)suite)->entries, entry, test);
    if (!chosen->test)
        return zxc_video_scene_at(chosen->number).is_survey ? SCENE : LATER;
    if (!is_quickest_variant(chosen))
        return LATER;
    if (__builtin_popcountll(chosen->aimed_at) > 1 || (chosen->aimed_at & ZXC_BROAD_PARTS))
        return BROAD;
    return chosen->aimed_at == ZXC_PART(CPU) ? OF_CPU : OF_ONE_PART;
}

static void free_suite(zxc_suite *suite) {
    next_suite *self = (next_suite *)suite;
    g_array_unref(self->entries);
    g_free(self);
}

zxc_suite *zxc_next_suite_new(void) {
    enum { SHRINKING_TICKS = 144000000 };
    next_suite *self = g_new(next_suite, 1);
    *self = (next_suite){.suite = {.tests = g_ptr_array_new_with_free_func(g_free),
                                   .subject = "next",
                                   .open_bench = zxc_next_bench_open,
                                   .prepare = prepare,
                                   .run = run,
                                   .rank = rank,
                                   .free = free_suite},
                         .entries = g_array_new(FALSE, FALSE, sizeof(entry)),
                         .shrinking_ticks = SHRINKING_TICKS};
    for (const zxc_next_test *const *table = zxc_next_test_tables; *table; table++)
        for (const zxc_next_test *test = *table; test->name; test++)
            add_test(self, test);
    for (unsigned i = 0; i < zxc_video_scene_count(); i++) {
        zxc_video_scene scene = zxc_video_scene_at(i);
        add_entry(self, g_strconcat("video/", scene.name, NULL),
                  (entry){NULL, i, ZXC_NEXT_PART_BIT(scene.part), scene.needs});
    }
    return &self->suite;
}
