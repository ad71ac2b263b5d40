#include "support/process.h"
#include "support/random.h"
#include "tests/testing.h"
#include "waves/layout.h"
#include "waves/png.h"
#include "waves/reader.h"
#include "waves/wav.h"
#include "waves/writer.h"

#include <png.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* FST needs a second block for so many moments. */
enum { MOMENTS = 270000, TIME_STEP = 7777, PADDING_SIGNALS = 200 };

static const zxc_wave_field fields[] = {{"one", 0, 1}, {"five", 1, 5}, {"sixteen", 6, 16}, {"rest", 22, 42}};

static zxc_wave_value random_value(zxc_random *random) {
    zxc_wave_value value = {.bits = zxc_random_next(random)};
    if (zxc_random_below(random, 4) == 0) {
        value.floating = zxc_random_next(random) & value.bits;
        value.unknown = zxc_random_next(random) & value.bits & ~value.floating;
        value.bits &= ~(value.floating | value.unknown);
    }
    return value;
}

static char *write_random_wave(const char *name) {
    char *path = scratch_path(name);
    zxc_wave_writer *writer = zxc_wave_create(path, -10, NULL);
    unsigned text = zxc_wave_add_text(writer, "top", "note");
    for (int i = 0; i < PADDING_SIGNALS; i++) /* so that identifiers need two characters */
        zxc_wave_add_bits(writer, "a", "unused", 1);
    unsigned copy = zxc_wave_add_word(writer, "b", fields, G_N_ELEMENTS(fields)); /* FST stores equal waves once */
    unsigned word = zxc_wave_add_word(writer, "top.in ner", fields, G_N_ELEMENTS(fields));
    zxc_wave_add_alias(writer, "zeal", word, 1 << 1);
    zxc_random random = {1};
    for (uint64_t i = 0; i < MOMENTS; i++) {
        zxc_wave_at(writer, i * TIME_STEP);
        const zxc_wave_value value = random_value(&random);
        zxc_wave_set_value(writer, word, value);
        zxc_wave_set_value(writer, copy, value);
        zxc_wave_set_text(writer, text, i % 2 ? "LD A,\\ $end\n#0" : "");
    }
    assert_int_not_equal(access(path, F_OK), 0);
    assert_true(zxc_wave_finish(writer, NULL));
    return path;
}

static void watch_fields(zxc_wave_reader *reader) {
    size_t count = 0;
    const zxc_wave_signal *signals = zxc_wave_signals(reader, &count);
    assert_int_equal(count, 1 + PADDING_SIGNALS + 2 * G_N_ELEMENTS(fields) + 1);
    signals += 1 + PADDING_SIGNALS + G_N_ELEMENTS(fields);
    assert_string_equal(signals[G_N_ELEMENTS(fields)].scope, "zeal");
    assert_int_equal(signals[G_N_ELEMENTS(fields)].code, signals[1].code);
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        assert_string_equal(signals[i].scope, "top.in_ner");
        assert_string_equal(signals[i].name, fields[i].name);
        zxc_wave_watch(reader, &signals[i], 0, fields[i].shift);
    }
}

static void expect_random_wave(const char *path) {
    GError *error = NULL;
    g_autoptr(zxc_wave_reader) reader = zxc_wave_open(path, &error);
    assert_null(error);
    assert_int_equal(zxc_wave_femtoseconds(reader), 100000);
    watch_fields(reader);
    zxc_random random = {1};
    for (uint64_t i = 0; i < MOMENTS; i++) {
        const zxc_wave_moment *moment = zxc_wave_next(reader, &error);
        assert_non_null(moment);
        zxc_wave_value expected = random_value(&random);
        assert_int_equal(moment->time, i * TIME_STEP);
        assert_memory_equal(&moment->words[0], &expected, sizeof expected);
    }
    assert_null(zxc_wave_next(reader, &error));
    assert_null(error);
}

static void what_is_written_reads_back(void **state) {
    (void)state;
    static const char *const names[] = {"a $ 'wave'.vcd", "wave.FST"};
    for (size_t n = 0; n < G_N_ELEMENTS(names); n++) {
        g_autofree char *path = write_random_wave(names[n]);
        expect_random_wave(path);
    }
}

static void convert(const char *const *argv) {
    zxc_process converter = {.argv = argv, .package = "gtkwave"};
    assert_true(zxc_process_run(&converter, NULL));
    assert_int_equal(converter.status, 0);
}

/* Our reader and our writer could share a mistake. */
static void gtkwave_agrees_on_what_fst_is(void **state) {
    (void)state;
    g_autofree char *program = g_find_program_in_path("vcd2fst");
    if (!program)
        skip();
    g_autofree char *fst = write_random_wave("ours.fst");
    g_autofree char *vcd = write_random_wave("ours.vcd");
    g_autofree char *converted = scratch_path("theirs");
    convert((const char *[]){"fst2vcd", "-f", fst, "-o", converted, NULL});
    expect_random_wave(converted);
    static const char *const packings[] = {"--fourpack", "--fastpack", "--zlibpack", "--compress"};
    for (size_t i = 0; i < G_N_ELEMENTS(packings); i++) {
        convert((const char *[]){"vcd2fst", packings[i], vcd, converted, NULL});
        expect_random_wave(converted);
    }
}

/* Whether all of the file can be read. */
static bool read_through(const char *path) {
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_wave_reader) reader = zxc_wave_open(path, &error);
    size_t count = 0;
    const zxc_wave_signal *signals = reader ? zxc_wave_signals(reader, &count) : NULL;
    for (size_t i = 0; i < count; i++)
        if (signals[i].width > 0 && signals[i].width <= ZXC_WAVE_WORD_BITS)
            zxc_wave_watch(reader, &signals[i], 0, 0);
    while (reader && zxc_wave_next(reader, &error))
        continue;
    return !error;
}

static void a_damaged_fst_never_crashes_the_reader(void **state) {
    (void)state;
    enum { SHORT = 40 };
    g_autofree char *path = scratch_path("short.fst");
    zxc_wave_writer *writer = zxc_wave_create(path, -9, NULL);
    unsigned word = zxc_wave_add_word(writer, "top", fields, G_N_ELEMENTS(fields));
    zxc_random random = {1};
    for (uint64_t i = 0; i < SHORT; i++) {
        zxc_wave_at(writer, i);
        zxc_wave_set_value(writer, word, random_value(&random));
    }
    assert_true(zxc_wave_finish(writer, NULL) && read_through(path));
    g_autofree char *bytes = NULL;
    gsize size = 0, refused = 0;
    assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    for (gsize i = 0; i < size; i++) {
        const char flip = (char)(1 + zxc_random_below(&random, UCHAR_MAX));
        bytes[i] ^= flip;
        assert_true(g_file_set_contents_full(path, bytes, (gssize)size, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, NULL));
        refused += !read_through(path);
        bytes[i] ^= flip;
        assert_int_equal(truncate(path, (off_t)i), 0);
        assert_false(read_through(path));
    }
    assert_true(refused > 0);
}

static void a_cut_fst_is_refused(void **state) {
    (void)state;
    g_autofree char *path = write_random_wave("cut.fst");
    assert_int_equal(truncate(path, 5000), 0);
    g_autoptr(GError) error = NULL;
    assert_null(zxc_wave_open(path, &error));
    assert_non_null(strstr(error->message, "damaged or cut off"));
}

static void a_full_disk_is_reported(void **state) {
    (void)state;
    g_autoptr(GError) error = NULL;
    zxc_wave_writer *writer = zxc_wave_create("/dev/full", -9, NULL);
    zxc_wave_set(writer, zxc_wave_add_bits(writer, "", "clk", 1), 1);
    assert_false(zxc_wave_finish(writer, &error));
    assert_non_null(strstr(error->message, "No space"));
}

static void a_layout_keeps_text_on_its_line(void **state) {
    (void)state;
    g_autofree char *wave = scratch_path("layout.vcd");
    g_autoptr(zxc_layout) layout = zxc_layout_new();
    zxc_layout_begin_group(layout, "bus\n^>1 program", true);
    zxc_layout_add(layout, "model", "a", 16, ZXC_COLOUR_RED);
    zxc_layout_end_group(layout);
    zxc_layout_mark(layout, 250, "here");
    assert_true(zxc_layout_write(layout, wave, NULL));
    g_autofree char *path = scratch_path("layout.gtkw");
    g_autofree char *text = NULL;
    assert_true(g_file_get_contents(path, &text, NULL, NULL));
    assert_non_null(strstr(text, "@800200\n-bus ^>1 program\n@22\n[color] 1\n+{model a} model.a[15:0]\n@1000200\n"));
    assert_non_null(strstr(text, " 250 250 -1 "));
}

static void a_picture_reads_back(void **state) {
    (void)state;
    static const uint8_t pixels[] = {255, 0, 0, 0, 255, 0, 0, 0, 255, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    g_autoptr(GBytes) png = zxc_png_encode(pixels, 3, 2, NULL);
    png_image image = {.version = PNG_IMAGE_VERSION};
    uint8_t read[sizeof pixels];
    assert_true(png_image_begin_read_from_memory(&image, g_bytes_get_data(png, NULL), g_bytes_get_size(png)));
    assert_int_equal(image.width, 3);
    assert_true(png_image_finish_read(&image, NULL, read, 0, NULL));
    assert_memory_equal(read, pixels, sizeof pixels);
}

static void a_sound_has_its_header(void **state) {
    (void)state;
    g_autofree char *path = scratch_path("sound.wav");
    zxc_wav_writer *writer = zxc_wav_create(path, 44100, 2, NULL);
    zxc_wav_add(writer, (const int16_t[]){1, -2}, 1);
    assert_true(zxc_wav_finish(writer, NULL));
    static const char expected[] = "RIFF\x28\0\0\0WAVEfmt \x10\0\0\0\1\0\2\0\x44\xAC\0\0\x10\xB1\2\0\4\0\x10\0"
                                   "data\4\0\0\0\1\0\xFE\xFF";
    g_autofree char *bytes = NULL;
    gsize size = 0;
    assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    assert_int_equal(size, sizeof expected - 1);
    assert_memory_equal(bytes, expected, size);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_written_reads_back),    cmocka_unit_test(a_cut_fst_is_refused),
        cmocka_unit_test(gtkwave_agrees_on_what_fst_is), cmocka_unit_test(a_damaged_fst_never_crashes_the_reader),
        cmocka_unit_test(a_full_disk_is_reported),       cmocka_unit_test(a_layout_keeps_text_on_its_line),
        cmocka_unit_test(a_picture_reads_back),          cmocka_unit_test(a_sound_has_its_header),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
