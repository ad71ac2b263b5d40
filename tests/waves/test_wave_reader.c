#include "tests/testing.h"
#include "waves/reader.h"

#include <inttypes.h>
#include <string.h>
#include <zlib.h>

static char *format_time(uint64_t time, uint64_t femtoseconds) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    if (femtoseconds == 0)
        return g_strdup_printf("#%" G_GUINT64_FORMAT, time);
    size_t unit = 0;
    for (; femtoseconds % 1000 == 0; unit++)
        femtoseconds /= 1000;
    return g_strdup_printf("%" G_GUINT64_FORMAT " %s", time * femtoseconds, units[unit]);
}

static void append_value(GString *text, zxc_wave_value value, unsigned width) {
    for (unsigned bit = width; bit-- > 0;) {
        bool one = value.bits >> bit & 1;
        g_string_append_c(text, value.floating >> bit & 1 ? 'z' : value.unknown >> bit & 1 ? 'x' : one ? '1' : '0');
    }
}

/* The logic signals' names, then each moment with the first signal rightmost, then any error. */
static char *read_file(const char *path) {
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_wave_reader) reader = zxc_wave_open(path, &error);
    GString *text = g_string_new(NULL);
    size_t count = 0;
    const zxc_wave_signal *signals = reader ? zxc_wave_signals(reader, &count) : NULL;
    unsigned width = 0;
    for (size_t i = 0; i < count; i++) {
        if (signals[i].width > 0) {
            g_string_append_printf(text, "%s:%s ", signals[i].scope, signals[i].name);
            zxc_wave_watch(reader, &signals[i], 1, width);
            width += signals[i].width;
        }
    }
    for (const zxc_wave_moment *moment; reader && (moment = zxc_wave_next(reader, &error));) {
        g_autofree char *time = format_time(moment->time, zxc_wave_femtoseconds(reader));
        g_string_append_printf(text, "| %s ", time);
        append_value(text, moment->words[1], width);
    }
    g_string_append(text, error ? error->message : "");
    return g_string_free(text, FALSE);
}

static char *read_bytes(const void *bytes, size_t size) {
    g_autofree char *path = scratch_file("trace.vcd", bytes, size);
    return read_file(path);
}

static void reads_as(const char *vcd, const char *expected) {
    g_autofree char *text = read_bytes(vcd, strlen(vcd));
    assert_string_equal(text, expected);
}

static void assert_mentions(char *text, const char *cause) {
    g_autofree char *owned = text;
    if (!strstr(owned, cause))
        fail_msg("'%.200s' does not mention '%s'", owned, cause);
}

static void is_refused(const char *vcd, const char *cause) {
    assert_mentions(read_bytes(vcd, strlen(vcd)), cause);
}

#define HEADER "$var wire 1 ! c $end $var wire 4 \" v $end $enddefinitions $end\n"

static void dialects_are_read(void **state) {
    (void)state;
    /* Icarus: aliases, shortened vectors, reals, and a pause in the dump. */
    reads_as(
        "$date today $end $timescale\n\t100ps\n$end $scope module tb $end $var reg 4 # v [3:0] $end "
        "$var real 1 $ r $end $scope module u $end $var wire 4 # \\w [3:0] $end $upscope $end $upscope $end "
        "$enddefinitions $end #0 $dumpvars b1 # r1.5e3 $ $end #5 bz0 # #6 $dumpoff bx # $end #9 $dumpon b10 # $end",
        "tb:v tb.u:w | 0 ps 00010001| 500 ps zzz0zzz0| 600 ps xxxxxxxx| 900 ps 00100010");
    /* GHDL: the nine values, and ranges joined to names. */
    reads_as("$timescale 1 fs $end $scope module t $end $comment $var is not handled $end $var reg 9 ! v[8:0] $end "
             "$var reg 1 \" b $end $upscope $end $enddefinitions $end #0 bUX01ZWLH- ! U\" #1 H\"",
             "t:v t:b | 0 fs xxx01zx01x| 1 fs 1xx01zx01x");
    /* ModelSim: a bus as single bits, long identifiers, CRLF. */
    reads_as("$var wire 1 !! a [0] $end\r\n$var wire 1 identifier a [1] $end\r\n$enddefinitions $end\r\n#0\r\n1!!\r\n"
             "#18446744073709551615\r\nb0 identifier\r\n",
             ":a[0] :a[1] | #0 x1| #18446744073709551615 01");
    /* sigrok: a line of its own before the header, spaces in names, and many changes on a line. */
    reads_as("META samplerate: 20000000\n$timescale 10 ns $end $var wire 1 # /M1 $end $var wire 1 1 CPU clk $end "
             "$enddefinitions $end\n#0 0# 11\n#123456789 1# 01\n#123456790\n",
             ":/M1 :CPU clk | 0 ns 10| 1234567890 ns 01");
}

static void only_the_last_value_at_a_time_counts(void **state) {
    (void)state;
    reads_as(HEADER "1! #0 0! b1 \" #3 1! #3 0! $comment 1! $end #4.0 z\"", ":c :v | #0 00010| #3 00010| #4 zzzz0");
}

static void damage_is_named(void **state) {
    (void)state;
    is_refused("", "is empty");
    is_refused("hello", "not VCD or FST");
    is_refused("\3757zXZ", "xz -dc");
    is_refused("$var wire 1 ! c $end", "cut off before $enddefinitions");
    is_refused("$var wire 1 ! c", "cut off before an $end");
    is_refused("$var wire one ! c $end", "$var needs");
    is_refused("$var port 1 <0 c $end", "extended VCD");
    is_refused("$timescale 1 parsec $end", "not a timescale");
    is_refused(HEADER "#5\n1!\n#4\n", "trace.vcd:4: '#4' goes back in time");
    is_refused(HEADER "#18446744073709551616\n", "not a time");
    is_refused(HEADER "1?\n", "no declared signal");
    is_refused(HEADER "b10101 \"\n", "not a value of that signal");
    is_refused(HEADER "b12 \"\n", "not a value of that signal");
    is_refused(HEADER "b10", "seems cut off");
    is_refused(HEADER "#0 " HEADER, "not a time or a value change");
    static const char hole[] = HEADER "#0 1!\n\0\0\0\0#9 0!\n";
    assert_mentions(read_bytes(hole, sizeof hole - 1), "zero bytes");
}

static void repeated_is_refused(const char *start, const char *piece, unsigned times, const char *cause) {
    g_autoptr(GString) vcd = g_string_new(start);
    while (times-- > 0)
        g_string_append(vcd, piece);
    is_refused(vcd->str, cause);
}

static void limits_hold(void **state) {
    (void)state;
    repeated_is_refused("", "$scope module m $end ", ZXC_WAVE_MAX_DEPTH + 1, "nest deeper");
    repeated_is_refused("$var wire 1 ! ", "n", ZXC_WAVE_MAX_NAME + 1, "longer than the limit");
    repeated_is_refused(HEADER "b", "0000000000000000", ZXC_WAVE_MAX_RECORD / 8, "longer than the limit");
}

static void encodings_are_read(void **state) {
    (void)state;
    static const char vcd[] = "\xEF\xBB\xBF" HEADER "#1 1!";
    reads_as(vcd, ":c :v | #1 xxxx1");
    static const char *const encodings[] = {"UTF-16LE", "UTF-16BE"};
    for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
        gsize size = 0;
        g_autofree char *wide = g_convert(vcd, -1, encodings[i], "UTF-8", NULL, &size, NULL);
        g_autofree char *text = read_bytes(wide, size);
        assert_string_equal(text, ":c :v | #1 xxxx1");
    }
}

static void gzip_is_read_and_must_be_whole(void **state) {
    (void)state;
    g_autofree char *path = scratch_path("packed");
    gzFile packed = gzopen(path, "wb");
    gzputs(packed, HEADER "#1 1!\n");
    gzclose(packed);
    g_autofree char *text = read_file(path);
    assert_string_equal(text, ":c :v | #1 xxxx1");

    g_autofree char *bytes = NULL;
    gsize size = 0;
    assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    assert_mentions(read_bytes(bytes, size - 1), "cut off");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dialects_are_read),  cmocka_unit_test(only_the_last_value_at_a_time_counts),
        cmocka_unit_test(damage_is_named),    cmocka_unit_test(limits_hold),
        cmocka_unit_test(encodings_are_read), cmocka_unit_test(gzip_is_read_and_must_be_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
