#include "tb/cli/conclude.h"

zxc_exit zxc_conclude(G_GNUC_UNUSED const zxc_arguments *arguments, zxc_verdict *verdict,
                      G_GNUC_UNUSED GError **error) {
    g_autoptr(GString) text = g_string_new("");
    zxc_verdict_format(verdict, text);
    fputs(text->str, stdout);
    return zxc_verdict_status(verdict);
}
