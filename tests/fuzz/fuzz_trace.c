/* A waveform, through the reader, the recognition of pins and the checker. The first byte chooses the level. */
#include "tb/cpu/trace/checker.h"
#include "tb/sources/trace/recording.h"

#include <sys/mman.h>
#include <unistd.h>

static void check(zxc_recording *recording, zxc_level level) {
    const zxc_recording_facts *facts = zxc_recording_about(recording);
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("check");
    zxc_check_setup setup = {.level = level, .present = facts->present, .name = "trace", .timescale = facts->timescale};
    zxc_checker *checker = zxc_checker_new(&setup, verdict, NULL);
    for (zxc_sample sample; zxc_recording_next(recording, &sample, NULL);) {
        zxc_checker_push(checker, &sample);
    }
    zxc_checker_finish(checker);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static int file = -1;
    file = file < 0 ? memfd_create("trace", 0) : file;
    if (size == 0 || ftruncate(file, 0) != 0 || pwrite(file, data + 1, size - 1, 0) < 0) {
        return 0;
    }
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", file);
    g_autoptr(zxc_recording) recording = zxc_recording_open(path, &(zxc_pin_choices){0}, NULL);
    if (recording) {
        check(recording, (zxc_level)(data[0] % (ZXC_LEVEL_BUS + 1)));
    }
    return 0;
}
