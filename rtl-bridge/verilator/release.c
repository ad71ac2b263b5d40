#include "rtl-bridge/verilator/release.h"

#include "support/process.h"

enum { DECIMAL = 10 };

/* What Verilator prints, without the final newline. `argument` may be NULL. */
static char *ask(const char *option, const char *argument, GError **error) {
    g_autoptr(GString) answer = g_string_new("");
    g_autoptr(GString) complaint = g_string_new("");
    zxc_process verilator = {.argv = (const char *[]){"verilator", option, argument, NULL},
                             .package = "verilator",
                             .out = answer,
                             .err = complaint};
    if (!zxc_process_run(&verilator, error))
        return NULL;
    if (verilator.status != 0) {
        zxc_fail(error, "verilator %s fails: %s", option, g_strchomp(complaint->str));
        return NULL;
    }
    return g_strdup(g_strchomp(answer->str));
}

unsigned zxc_verilator_version(GError **error) {
    g_autofree char *banner = ask("--version", NULL, error);
    if (!banner)
        return 0;
    char *end = banner + strcspn(banner, "0123456789");
    const unsigned major = (unsigned)g_ascii_strtoull(end, &end, DECIMAL);
    const unsigned minor = *end == '.' ? (unsigned)g_ascii_strtoull(end + 1, NULL, DECIMAL) : 0;
    const unsigned version = major * ZXC_VERILATOR_MAJOR + minor;
    if (version >= ZXC_OLDEST_VERILATOR)
        return version;
    zxc_fail(error, "this needs Verilator %d.%03d or later, and verilator --version says: %s",
             ZXC_OLDEST_VERILATOR / ZXC_VERILATOR_MAJOR, ZXC_OLDEST_VERILATOR % ZXC_VERILATOR_MAJOR, banner);
    return 0;
}

char *zxc_verilator_headers(GError **error) {
    g_autofree char *root = ask("--getenv", "VERILATOR_ROOT", error);
    return root ? g_build_filename(root, "include", NULL) : NULL;
}
