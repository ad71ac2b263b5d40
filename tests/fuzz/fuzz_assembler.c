/* Any text either assembles or gives an error. */
#include <stdlib.h>

#include "support/text.h"
#include "tb/program/asm/assembler.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *source = zxc_decode_text("fuzz.asm", data, size, NULL);
    /* With no path in it, INCLUDE can reach only the folder named here, which does not exist. */
    if (source) {
        g_strdelimit(source, "\\", '~');
        for (char *c = source; *c; c++)
            if (*c == '/' && c > source && !g_ascii_isdigit(c[-1]))
                *c = '*';
        g_autoptr(GError) error = NULL;
        g_autoptr(GString) listing = g_string_new(NULL);
        g_autoptr(zxc_program) program =
            zxc_assemble_job("no such folder/fuzz.asm", source, &(zxc_asm_job){.listing = listing}, &error);
        if (!program == !error)
            abort();
    }
    return 0;
}
