/* Sources at a git revision: whichever way a path is written, it must never lead back to the working tree. */
#include "tests/testing.h"

#include <string.h>
#include <unistd.h>

#include "rtl-bridge/compare/git.h"
#include "rtl-bridge/compare/version.h"
#include "rtl-bridge/sources/sources.h"

#define LIST(...) ((const char *[]){__VA_ARGS__, NULL})
#define GIT(...) assert_git(zxc_git(".", NULL, "-c", "user.name=t", "-c", "user.email=t@t", __VA_ARGS__, NULL))

static void assert_git(char *output) {
    assert_non_null(output);
    g_free(output);
}

static void put(const char *path, const char *pattern, const char *age) {
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *here = g_get_current_dir();
    g_autoptr(GString) text = g_string_new(pattern);
    g_string_replace(text, "AGE", age, 0);
    g_string_replace(text, "HERE", here, 0);
    g_mkdir_with_parents(folder, 0777);
    assert_true(g_file_set_contents(path, text->str, -1, NULL));
}

static void put_all(const char *age) {
    put("rtl/top.v", "`include \"a.vh\"\n`include \"inc/b.vh\"\nmodule top; p p(); q q(); r r(); endmodule // AGE",
        age);
    put("inc/a.vh", "// AGE", age);
    put("inc/b.vh", "// AGE", age);
    put("lib/p.v", "module p; endmodule // AGE", age);
    put("lib/q.v", "module q; endmodule // AGE", age);
    put("lib/r.v", "module r; endmodule // AGE", age);
    put("sim/all.f", "../rtl/top.v lib/p.v HERE/lib/q.v $ROOT/lib/r.v", age);
}

static int make_repository(void **state) {
    (void)state;
    g_autofree char *tree = scratch_path("tree");
    g_mkdir_with_parents(tree, 0777);
    g_setenv("ROOT", tree, true);
    assert_int_equal(chdir(tree), 0);
    GIT("init", "-q");
    put_all("old");
    GIT("add", ".");
    GIT("commit", "-qm", "First");
    put_all("new");
    put("lib/added.v", "module added; endmodule // AGE", "new");
    GIT("add", "lib");
    put("stand_in.v", "module vendor; endmodule", "");
    put("p_moved.v", "module p; endmodule // AGE", "new");
    return 0;
}

static void every_source_is_the_revisions(void **state) {
    (void)state;
    g_autofree char *before = zxc_git(".", NULL, "status", "--porcelain", NULL);
    const zxc_sim_request now = {
        .paths = LIST("p_moved.v", "sim/all.f", "lib/added.v", "stand_in.v"), .includes = LIST("inc"), .top = "top"};
    g_autoptr(zxc_version) old = zxc_version_find(&now, LIST("git:HEAD"), NULL);
    assert_non_null(old);
    assert_non_null(strstr(old->name, "(First)"));
    assert_non_null(strstr(old->notes, "lib/added.v is not in"));
    assert_non_null(strstr(old->notes, "stand_in.v is not in the repository"));
    assert_int_equal(g_strv_length(old->paths), 2);
    g_autoptr(zxc_sources) sources = zxc_sources_find(&old->request, NULL);
    assert_non_null(sources);
    assert_int_equal(sources->verilog->len, 6);
    for (guint i = 0; i < sources->verilog->len; i++)
        assert_true(g_str_has_suffix(((zxc_verilog_copy *)sources->verilog->pdata[i])->text, "// old"));
    g_autofree char *shown = zxc_version_restore_paths(old, sources->top_file);
    assert_string_equal(shown + strlen("1a2b3c4"), ":rtl/top.v");
    g_autofree char *after = zxc_git(".", NULL, "status", "--porcelain", NULL);
    assert_string_equal(before, after);
}

static void assert_refused(const char *path, const char *const *against, const char *reason) {
    g_autoptr(GError) error = NULL;
    assert_null(zxc_version_find(&(zxc_sim_request){.paths = LIST(path)}, against, &error));
    assert_non_null(strstr(error->message, reason));
}

static void mistakes_are_named(void **state) {
    (void)state;
    assert_refused("rtl", LIST("git:nowhere"), "has no commit 'nowhere'");
    assert_refused("rtl", LIST("git:--all"), "has no commit");
    assert_refused("rtl", LIST("git:"), "needs a revision");
    assert_refused("rtl", LIST("HEAD"), "write git:HEAD");
    assert_refused("rtl", LIST("git:HEAD", "lib"), "no path can go with it");
    assert_refused("lib/added.v", LIST("git:HEAD"), "is not in the commit");
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_source_is_the_revisions),
                                       cmocka_unit_test(mistakes_are_named)};
    return cmocka_run_group_tests(tests, make_repository, NULL);
}
