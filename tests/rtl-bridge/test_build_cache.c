#include "tests/testing.h"

#include <signal.h>
#include <stdio.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>
#include <utime.h>

#include "rtl-bridge/cache.h"
#include "support/error.h"

typedef enum { SUCCEED, FAIL, DIE } outcome;

/* Each build adds a byte to a file outside the cache, so that builds in other processes can be counted. */
static bool build(const char *folder, void *context, GError **error) {
    g_autofree char *tally_path = scratch_path("tally");
    FILE *tally = fopen(tally_path, "a");
    fputc('.', tally);
    fclose(tally);
    g_autofree char *result = g_build_filename(folder, "result", NULL);
    assert_false(g_file_test(result, G_FILE_TEST_EXISTS));
    assert_true(g_file_set_contents(result, "whole", -1, NULL));
    g_usleep(20000);
    if (*(const outcome *)context == DIE)
        raise(SIGKILL);
    return *(const outcome *)context == SUCCEED || zxc_fail(error, "failed");
}

static size_t builds_since_last_asked(void) {
    g_autofree char *path = scratch_path("tally");
    g_autofree char *text = NULL;
    gsize size = 0;
    g_file_get_contents(path, &text, &size, NULL);
    unlink(path);
    return size;
}

static char *entry(const char *first, const char *second, outcome wanted) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    zxc_cache_key_add_text(key, first);
    zxc_cache_key_add_text(key, second);
    return zxc_cache_entry("test", key, build, &wanted, NULL);
}

static pid_t in_child(const char *name, outcome wanted) {
    const pid_t child = fork();
    if (child == 0)
        _exit(entry(name, "", wanted) ? 0 : 1);
    return child;
}

static void builds_once_for_each_key(void **state) {
    (void)state;
    g_free(entry("ab", "c", SUCCEED));
    g_free(entry("ab", "c", SUCCEED));
    g_free(entry("a", "bc", SUCCEED));
    assert_int_equal(builds_since_last_asked(), 2);
}

static void parallel_runs_share_one_build(void **state) {
    (void)state;
    enum { RUNS = 6 };
    for (int i = 0; i < RUNS; i++)
        in_child("parallel", SUCCEED);
    for (int i = 0, status = -1; i < RUNS; i++) {
        wait(&status);
        assert_int_equal(status, 0);
    }
    assert_int_equal(builds_since_last_asked(), 1);
}

static void an_unfinished_or_damaged_entry_is_built_again(void **state) {
    (void)state;
    assert_null(entry("again", "", FAIL));
    waitpid(in_child("again", DIE), NULL, 0);
    g_autofree char *folder = entry("again", "", SUCCEED);
    assert_int_equal(builds_since_last_asked(), 3);
    g_autofree char *result = g_build_filename(folder, "result", NULL);
    assert_int_equal(truncate(result, 2), 0);
    g_free(entry("again", "", SUCCEED));
    assert_int_equal(builds_since_last_asked(), 1);
}

static void a_new_tool_makes_a_new_key(void **state) {
    (void)state;
    g_autofree char *tool = scratch_file("tool", "1", 1);
    assert_int_equal(chmod(tool, 0700), 0);
    g_autoptr(GChecksum) before = zxc_cache_key_new();
    g_autoptr(GChecksum) after = zxc_cache_key_new();
    assert_true(zxc_cache_key_add_tool(before, tool, "tools", NULL));
    assert_int_equal(utime(tool, &(struct utimbuf){1, 1}), 0);
    assert_true(zxc_cache_key_add_tool(after, tool, "tools", NULL));
    assert_string_not_equal(g_checksum_get_string(before), g_checksum_get_string(after));
}

static void only_old_entries_are_pruned(void **state) {
    (void)state;
    g_autofree char *old = entry("old", "", SUCCEED);
    g_autofree char *recent = entry("recent", "", SUCCEED);
    g_autofree char *seal = g_build_filename(old, "zxcosim-complete", NULL);
    g_autofree char *foreign = scratch_path("cache/holiday-photos");
    assert_int_equal(mkdir(foreign, 0700), 0);
    assert_int_equal(utime(seal, &(struct utimbuf){1, 1}) | utime(foreign, &(struct utimbuf){1, 1}), 0);
    g_free(entry("new", "", SUCCEED));
    assert_false(g_file_test(old, G_FILE_TEST_EXISTS));
    assert_true(g_file_test(recent, G_FILE_TEST_EXISTS));
    assert_true(g_file_test(foreign, G_FILE_TEST_EXISTS));
}

int main(void) {
    g_autofree char *cache = scratch_path("cache");
    g_setenv("ZXCOSIM_CACHE", cache, TRUE);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(builds_once_for_each_key),
        cmocka_unit_test(parallel_runs_share_one_build),
        cmocka_unit_test(an_unfinished_or_damaged_entry_is_built_again),
        cmocka_unit_test(a_new_tool_makes_a_new_key),
        cmocka_unit_test(only_old_entries_are_pruned),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
