/* Any text either gives symbols or an error. */
#include <stdlib.h>

#include "support/text.h"
#include "tb/program/formats.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = zxc_decode_text("fuzz.sym", data, size, NULL);
    if (!text)
        return 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_program) program = zxc_program_new("fuzz");
    /* With no path in it, a source can be sought only in the current folder. */
    if (zxc_program_parse_symbols(program, "no such folder/fuzz.sym", g_strdelimit(text, "/\\", '_'), &error) ==
        !!error)
        abort();
    g_free(zxc_program_describe_address(program, 0x8000));
    return 0;
}
