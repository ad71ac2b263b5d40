/* Any file either loads or gives an error. The first byte picks the extension and the machine. */
#include <stdlib.h>
#include <string.h>

#include "tb/program/formats.h"

enum { SNA_48K = 49179, SNA_128K = 131103 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char *const names[] = {"f.bin", "f.hex", "f.com", "f.sna", "f.z80", "f.tap", "f.nex", "f.snx"};
    static const char *const machines[] = {NULL, "flat", "cpm", "next"};
    if (size == 0)
        return 0;
    size_t kind = data[0] % G_N_ELEMENTS(names);
    zxc_load_options options = {.machine = machines[data[0] / G_N_ELEMENTS(names) % G_N_ELEMENTS(machines)]};
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    g_byte_array_append(bytes, data + 1, (guint)size - 1);
    /* A .sna has few lawful sizes, all far above what the fuzzer tries. */
    guint padded = g_str_equal(names[kind], "f.snx") ? (data[0] & 0x80 ? SNA_128K : SNA_48K) : 0;
    while (bytes->len < padded)
        g_byte_array_append(bytes, data, MIN((guint)size, padded - bytes->len));
    /* A tape's checksums are put right, so that its BASIC is reached. */
    for (size_t at = 0, length; g_str_equal(names[kind], "f.tap") && at + 2 < bytes->len; at += 2 + length) {
        length = zxc_word_at(bytes->data + at);
        uint8_t parity = 0;
        for (size_t i = 0; i < length && at + 2 + length <= bytes->len; i++)
            parity = i + 1 < length ? parity ^ bytes->data[at + 2 + i] : (bytes->data[at + 2 + i] = parity);
    }
    /* Text in a .z80 is source, which could include files; fuzz_assembler covers it. */
    if (g_str_equal(names[kind], "f.z80") && !memchr(data + 1, 0, size - 1))
        return 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_program) program =
        zxc_program_parse(names[kind], (zxc_file){bytes->data, bytes->len}, &options, &error);
    if (!program == !error)
        abort();
    return 0;
}
