/* A waveform, through the reader, the recognition of pins and the checker. The first byte chooses the level, and
 * whether there is a list of channels for raw samples. */
#include "tb/cpu/trace/checker.h"
#include "tb/sources/trace/recording.h"

#include <sys/mman.h>
#include <unistd.h>

enum { MOST_SAMPLES = 20000 }; /* a short capture can stand for a long stall */

static void check(zxc_recording *recording, zxc_level level) {
    const zxc_recording_facts *facts = zxc_recording_about(recording);
    g_autoptr(zxc_verdict) verdict = zxc_verdict_new("check");
    zxc_check_setup setup = {.level = level, .present = facts->present, .name = "trace", .timescale = facts->timescale};
    setup.listing = fopen("/dev/null", "w");
    zxc_checker *checker = zxc_checker_new(&setup, verdict, NULL);
    zxc_sample sample;
    for (unsigned count = 0; count < MOST_SAMPLES && zxc_recording_next(recording, &sample, NULL); count++)
        zxc_checker_push(checker, &sample);
    zxc_checker_finish(checker);
    fclose(setup.listing);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static int file = -1;
    file = file < 0 ? memfd_create("trace", 0) : file;
    if (size == 0 || ftruncate(file, 0) != 0 || pwrite(file, data + 1, size - 1, 0) < 0)
        return 0;
    g_autofree char *path = g_strdup_printf("/dev/fd/%d", file);
    const zxc_pin_choices choices = {
        .channels = data[0] & 0x80 ? "clk,m1_n,mreq_n,iorq_n,rd_n,wr_n,wait_n,reset_n,d0..d7" : NULL};
    g_autoptr(zxc_recording) recording = zxc_recording_open(path, &choices, NULL);
    if (recording)
        check(recording, (zxc_level)(data[0] % (ZXC_LEVEL_BUS + 1)));
    return 0;
}
