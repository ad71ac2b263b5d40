#include "tests/testing.h"

#include <string.h>
#include <zxcosim/quirks.h>

#include "support/text.h"

static void the_manual_gives_each_quirk_and_its_profiles(void **state) {
    (void)state;
    g_autofree char *path = g_build_filename(g_getenv("ZXCOSIM_SOURCE"), "docs", "quirks.md", NULL);
    g_autofree char *manual = zxc_read_text(path, 1 << 20, NULL);
    assert_non_null(manual);
    for (size_t i = 0; zxc_quirk_at(i); i++) {
        g_autofree char *start = g_strdup_printf("\n| `%s` |", zxc_quirk_at(i)->name);
        const char *row = strstr(manual, start);
        assert_non_null(row);
        g_autofree char *cells = g_strndup(row, strcspn(row + 1, "\n"));
        for (size_t p = 0; zxc_profile_at(p); p++)
            assert_int_equal(strstr(strrchr(cells, '|'), zxc_profile_at(p)->name) != NULL,
                             (zxc_profile_at(p)->quirks & zxc_quirk_at(i)->quirks) != 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_manual_gives_each_quirk_and_its_profiles)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
