#include "tests/testing.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "support/output.h"
#include "support/process.h"
#include "support/suggest.h"
#include "support/text.h"

static void expect_error(GError **error, const char *part) {
    assert_non_null(*error);
    if (!strstr((*error)->message, part))
        fail_msg("\"%s\" lacks \"%s\"", (*error)->message, part);
    g_clear_error(error);
}

static void expect_contents(const char *path, const char *wanted) {
    g_autofree char *contents = NULL;
    assert_true(g_file_get_contents(path, &contents, NULL, NULL));
    assert_string_equal(contents, wanted);
}

static void text_reads_the_same_however_it_was_saved(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
    } forms[] = {
        {"a\xC3\xA9\n", 4},           {"\xEF\xBB\xBF\x61\xC3\xA9\r\n", 8},
        {"a\xE9\r\x1A", 4},           {"\xFF\xFE\x61\0\xE9\0\n\0", 8},
        {"\xFE\xFF\0a\0\xE9\0\n", 8}, {"a\0\xE9\0\r\0\n\0", 8},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *text = zxc_decode_text("x", forms[i].bytes, forms[i].size, NULL);
        assert_non_null(text);
        assert_string_equal(text, "a\xC3\xA9\n");
    }
}

static void what_is_not_text_is_refused(void **state) {
    (void)state;
    GError *error = NULL;
    assert_null(zxc_decode_text("x", "abc\0def", 7, &error));
    expect_error(&error, "x is not text");
    assert_null(zxc_decode_text("x", "\xFF\xFE\x61\0\x62", 5, &error));
    expect_error(&error, "cut off");
    assert_null(zxc_read_text("/dev/zero", 1000000, &error));
    expect_error(&error, "limit of 1,000,000 bytes");
}

static void an_input_is_not_overwritten_under_any_name(void **state) {
    (void)state;
    GError *error = NULL;
    g_autofree char *path = scratch_file("input", "kept", 4);
    g_autofree char *other_name = scratch_path("link");
    assert_int_equal(symlink(path, other_name), 0);

    zxc_output *opened_first = zxc_output_open(other_name, NULL);
    assert_null(zxc_read_text(path, 100, &error));
    expect_error(&error, "is an input");
    zxc_output_discard(opened_first);

    g_free(zxc_read_text(path, 100, NULL));
    assert_false(zxc_write_file(other_name, "lost", 4, &error));
    expect_error(&error, "is an input");
    expect_contents(path, "kept");
}

static void a_failed_write_leaves_the_old_file_and_no_other(void **state) {
    (void)state;
    GError *error = NULL;
    g_autofree char *path = scratch_path("folder/report");
    assert_true(zxc_write_file(path, "old", 3, NULL));

    static char large[100000];
    struct rlimit before, small;
    getrlimit(RLIMIT_FSIZE, &before);
    small = (struct rlimit){sizeof large / 2, before.rlim_max};
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &small);
    bool written = zxc_write_file(path, large, sizeof large, &error);
    setrlimit(RLIMIT_FSIZE, &before);

    assert_false(written);
    expect_error(&error, "cannot write");
    expect_contents(path, "old");
    g_autofree char *folder = g_path_get_dirname(path);
    assert_int_equal(g_unlink(path), 0);
    assert_int_equal(g_rmdir(folder), 0);
}

static void programs_get_their_arguments_as_text(void **state) {
    (void)state;
    g_autoptr(GString) out = g_string_new(NULL);
    zxc_process echo = {.argv = (const char *[]){"echo", "$HOME 'a' *", NULL}, .out = out};
    assert_true(zxc_process_run(&echo, NULL));
    assert_string_equal(out->str, "$HOME 'a' *\n");
}

static void a_missing_or_endless_program_is_an_error(void **state) {
    (void)state;
    GError *error = NULL;
    assert_false(
        zxc_process_run(&(zxc_process){.argv = (const char *[]){"no-such-tool", NULL}, .package = "tool"}, &error));
    expect_error(&error, "apt install tool");
    assert_false(
        zxc_process_run(&(zxc_process){.argv = (const char *[]){"sleep", "100", NULL}, .timeout_seconds = 1}, &error));
    expect_error(&error, "did not finish");
}

static void near_names_are_suggested(void **state) {
    (void)state;
    const char *names[] = {"zilog", "z80n", "next", NULL};
    assert_string_equal(zxc_suggest("nxet", names), "next");
    assert_string_equal(zxc_suggest("Z80", names), "z80n");
    assert_null(zxc_suggest("intel", names));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(text_reads_the_same_however_it_was_saved),
        cmocka_unit_test(what_is_not_text_is_refused),
        cmocka_unit_test(an_input_is_not_overwritten_under_any_name),
        cmocka_unit_test(a_failed_write_leaves_the_old_file_and_no_other),
        cmocka_unit_test(programs_get_their_arguments_as_text),
        cmocka_unit_test(a_missing_or_endless_program_is_an_error),
        cmocka_unit_test(near_names_are_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
