/* Logic analysers' files. */
#include "tests/testing.h"
#include "waves/reader.h"

#include <inttypes.h>
#include <string.h>
#include <zip.h>

/* Each moment as nanoseconds and the values of the signals named "a" and "rd"; then any error. */
static void path_reads_as(const char *path, const char *channels, const char *expected) {
    g_autoptr(GError) error = NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autoptr(zxc_wave_reader) reader = zxc_wave_open_with_channels(path, channels, &error);
    size_t count = 0;
    const zxc_wave_signal *signals = reader ? zxc_wave_signals(reader, &count) : NULL;
    for (const zxc_wave_signal *s = signals; count > 0; s++, count--)
        if (s->width && (s->name[0] == 'a' || g_str_equal(s->name, "rd")))
            zxc_wave_watch(reader, s, s->name[0] == 'r', s->width == 1 && strchr(s->name, '1'));
    for (const zxc_wave_moment *m; reader && (m = zxc_wave_next(reader, &error));)
        g_string_append_printf(text, m->words[1].unknown ? "%" PRIu64 ":x " : "%" PRIu64 ":%" PRIX64 "/%" PRIu64 " ",
                               m->time * zxc_wave_femtoseconds(reader) / 1000000, m->words[0].bits, m->words[1].bits);
    if (error ? !*expected || !strstr(error->message, expected) : !g_str_equal(text->str, expected))
        fail_msg("'%s%s', and not '%s'", text->str, error ? error->message : "", expected);
}

static void reads_as(const char *text, const char *expected) {
    g_autofree char *path = scratch_file("capture", text, strlen(text));
    path_reads_as(path, NULL, expected);
}

static void each_tools_csv(G_GNUC_UNUSED void **state) {
    reads_as("Time [s],a0,a1,rd\n-0.000000050,1,0,1\n0.000000100,0,1,0\n", "0:1/1 150:2/0 ");
    reads_as("Sample in Buffer,Sample in Window,TRIGGER,a[15:0],rd\nRadix - UNSIGNED,UNSIGNED,UNSIGNED,SIGNED,HEX\n"
             "0,0,0,-2,1\n1,1,1,16,0\n2,0,0,3,0\n",
             "0:FFFE/1 1:10/0 2:x ");
    reads_as("Groups:\n\nData:\ntime unit: ns, a[1..0], a[1], a[0], rd, \n0, X, X, X, X, \n5, junk, 1, 0, 0, \n",
             "0:x 5:2/0 ");
}

static void csv_as_spreadsheets_save_it(G_GNUC_UNUSED void **state) {
    reads_as("; CSV from sigrok\n; Channels (3/8): rd, a0, a1\nlogic,logic,logic\n1.00E+00,1,0\n", "0:1/1 ");
    reads_as("\xEF\xBB\xBFsep=;\r\nMy capture;;\r\n\r\n\"Time (ms)\";\"a[7:0]\";rd;wr;note, with "
             "comma;;\r\n0,5;\"1f\";1,0;1;hello;;\r\n;;;\r\n"
             "5,01E-01;2;0;1;\"x;y\"",
             "0:1F/1 1000:2/0 ");
    reads_as("a\trd\twr\r0x10\t1\t1\r0x1\t0\t1\r", "0:10/1 1:1/0 ");
    reads_as("a[7:0],rd,wr\n101,1,1\n10,0,1\n", "0:5/1 1:2/0 ");
    reads_as("a[7:0],rd,wr\n128,1,1\n10,0,1\n", "0:80/1 1:A/0 ");
}

static void doubtful_csv_is_refused(G_GNUC_UNUSED void **state) {
    reads_as("a[7:0],rd,wr\n12,1,1\n10,0,1\n", "could be hex or decimal");
    reads_as("a[15:0],rd,wr\n00ff,1,1\n1.00E+10,0,1\n", "capture:3: '1.00E+10' is not a value of a[15:0]");
    reads_as("a[7:0],wr,rd\nff,1,1\nff,0", "capture:3: this row has no value for rd");
    reads_as("Time,wr,rd\n0,1,1\n0,5,0,1\n", "more values than");
    reads_as("a0,wr,rd\n1,1,1\n1,1,n/a\n", "'n/a' is not a value of rd");
    reads_as("Time,wr,rd\n2,1,1\n1,0,1\n", "'1' is not a time");
}

static void raw_samples(G_GNUC_UNUSED void **state) {
    g_autofree char *path = scratch_file("raw", "\x01\x01\x01\x01\x02\x00", 6);
    path_reads_as(path, "a1..a0,-,x0-4,rd", "0:2/1 0:1/0 ");
    path_reads_as(path, "x0..x31", "not of 4 bytes");
    path_reads_as(path, "x0..x256", "from 1 to 256 channels");
    path_reads_as(path, NULL, "need a list of their channels");
}

static void sigrok_sessions(G_GNUC_UNUSED void **state) {
    static const char *const entries[][2] = {
        {"logic-1-2", "\x02\x02\x02"}, /* a sample may lie in two chunks */
        {"logic-1-1", "\x01\x01\x02"},
        {"metadata",
         "[device 1]\ncapturefile=logic-1\nsamplerate=2.5 MHz\nprobe1=a0\nprobe2=a1\nprobe9=rd\nunitsize=2\n"},
        {"logic-1-4", "\x01\x01"}};
    static const char *const expected[] = {"not a sigrok session", "not a sigrok session", "0:1/1 400:2/0 ",
                                           "part 3 of the samples is missing"};
    g_autofree char *path = scratch_path("x.sr");
    for (size_t i = 0; i < G_N_ELEMENTS(entries); i++) {
        zip_t *archive = zip_open(path, ZIP_CREATE, NULL);
        zip_file_add(archive, entries[i][0], zip_source_buffer(archive, entries[i][1], strlen(entries[i][1]), 0), 0);
        assert_int_equal(zip_close(archive), 0);
        path_reads_as(path, NULL, expected[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_tools_csv),          cmocka_unit_test(csv_as_spreadsheets_save_it),
        cmocka_unit_test(doubtful_csv_is_refused), cmocka_unit_test(raw_samples),
        cmocka_unit_test(sigrok_sessions),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
