/* CSV, a sigrok session or raw samples, through the reader alone, which goes much faster than fuzz_trace. */
#include "waves/reader.h"

#include <sys/mman.h>
#include <unistd.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static int file = -1;
    file = file < 0 ? memfd_create("capture", 0) : file;
    if (size == 0 || ftruncate(file, 0) != 0 || pwrite(file, data + 1, size - 1, 0) < 0)
        return 0;
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", file);
    g_autoptr(zxc_wave_reader) reader = zxc_wave_open_with_channels(path, data[0] & 0x80 ? "a0..a20" : NULL, NULL);
    size_t count = 0;
    const zxc_wave_signal *signals = reader ? zxc_wave_signals(reader, &count) : NULL;
    for (size_t i = 0; i < MIN(count, ZXC_WAVE_WORD_BITS); i++)
        if (signals[i].width > 0 && signals[i].width <= ZXC_WAVE_WORD_BITS)
            zxc_wave_watch(reader, &signals[i], 0, 0);
    while (reader && zxc_wave_next(reader, NULL)) {
    }
    return 0;
}
