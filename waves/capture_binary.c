/* Samples of a few bytes each, lowest channel first: bare, or in the zip archive that is a sigrok session. */
#include "waves/capture.h"

#include "support/error.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>
#include <zip.h>

enum { MAX_SAMPLE_SIZE = 32, MAX_CHANNELS = MAX_SAMPLE_SIZE * CHAR_BIT, MAX_METADATA = 64 << 10, DECIMAL = 10 };

typedef struct {
    zxc_capture capture;
    zxc_wave_input *input;
    size_t size; /* of a sample */
    uint64_t count;
    uint8_t sample[MAX_SAMPLE_SIZE];

    zip_t *archive; /* or NULL */
    zip_file_t *chunk;
    char *stem; /* the chunks are STEM-1, STEM-2 and so on */
    unsigned chunks_opened, chunks;
} binary;

static bool next_sample(zxc_capture *capture, uint64_t *time, GError **error) {
    binary *b = (binary *)capture;
    zxc_wave_input *input = b->input;
    for (;; input->at += b->size, b->count++) {
        *time = b->count;
        while ((size_t)(input->end - input->at) < b->size + input->exhausted) {
            if (input->exhausted)
                return input->end - input->at > 1 &&
                       zxc_fail(error, "%s is cut off, or its samples are not of %zu bytes", input->name, b->size);
            if (!zxc_input_refill(input, error))
                return false;
        }
        if (b->count == 0 || memcmp(b->sample, input->at, b->size) != 0) {
            memcpy(b->sample, input->at, b->size);
            input->at += b->size;
            b->count++;
            return true;
        }
    }
}

static bool channel_value(zxc_capture *capture, uint64_t code, zxc_wave_value *value, G_GNUC_UNUSED GError **error) {
    *value = (zxc_wave_value){.bits = ((binary *)capture)->sample[(code - 1) / CHAR_BIT] >> (code - 1) % CHAR_BIT & 1};
    return true;
}

static void close_binary(zxc_capture *capture) {
    binary *b = (binary *)capture;
    g_clear_pointer(&b->chunk, zip_fclose);
    g_clear_pointer(&b->archive, zip_discard);
    g_free(b->stem);
    g_free(b);
}

static binary *new_binary(zxc_wave_input *input) {
    return g_memdup2(&(binary){{next_sample, channel_value, close_binary}, .input = input}, sizeof(binary));
}

zxc_capture *zxc_capture_open_raw(zxc_wave_input *input, const char *channels, zxc_vcd_header *header, GError **error) {
    g_auto(GStrv) items = g_strsplit(channels, ",", 0);
    g_autoptr(GRegex) run = g_regex_new("^(.*?)(\\d{1,3})(?:\\.\\.|-)(?:\\1)?(\\d{1,3})$", G_REGEX_RAW, 0, NULL);
    unsigned count = 0;
    for (char **item = items; *item && count <= MAX_CHANNELS; item++) {
        g_auto(GStrv) parts = g_regex_split(run, g_strstrip(*item), 0);
        bool is_run = g_strv_length(parts) > 1;
        int first = is_run ? (int)g_ascii_strtoll(parts[2], NULL, DECIMAL) : 0;
        int last = is_run ? (int)g_ascii_strtoll(parts[3], NULL, DECIMAL) : 0;
        for (int i = 0; i <= ABS(last - first); i++) {
            g_autofree char *name =
                is_run ? g_strdup_printf("%s%d", parts[1], first < last ? first + i : first - i) : g_strdup(*item);
            zxc_vcd_declare(header, "", name, ++count, 1);
        }
    }
    if (count == 0 || count > MAX_CHANNELS) {
        zxc_fail(error, "%s: the list must name from 1 to %d channels", input->name, MAX_CHANNELS);
        return NULL;
    }
    if (g_str_has_prefix(input->at, "META samplerate")) /* sigrok-cli writes this line before the samples */
        input->at = MIN(input->at + strcspn(input->at, "\n") + 1, input->end);
    binary *b = new_binary(input);
    b->size = (count + CHAR_BIT - 1) / CHAR_BIT;
    return &b->capture;
}

static ssize_t read_chunks(zxc_wave_input *input, char *to, size_t room, GError **error) {
    binary *b = input->unpacker;
    for (;;) {
        zip_int64_t length = b->chunk ? zip_fread(b->chunk, to, room) : 0;
        if (length > 0 || (length == 0 && b->chunks_opened == MAX(b->chunks, 1)))
            return length;
        g_clear_pointer(&b->chunk, zip_fclose);
        b->chunks_opened += length == 0;
        /* The first version of the format has one chunk, with no number. */
        g_autofree char *name = b->chunks ? g_strdup_printf("%s-%u", b->stem, b->chunks_opened) : g_strdup(b->stem);
        if (length < 0 || !(b->chunk = zip_fopen(b->archive, name, 0))) {
            zxc_fail(error, "%s: part %u of the samples is missing or damaged", input->name, b->chunks_opened);
            return -1;
        }
    }
}

/* From a rate such as "20 MHz"; 0 if there is none. */
static uint64_t sample_femtoseconds(const char *rate) {
    char *unit = NULL;
    double hertz = g_ascii_strtod(rate ? rate : "", &unit);
    unit += *unit == ' ';
    hertz *= *unit == 'G' ? 1e9 : *unit == 'M' ? 1e6 : *unit == 'k' ? 1e3 : 1;
    return hertz >= 1 ? (uint64_t)(1e15 / hertz) : 0;
}

static bool read_metadata(binary *b, zxc_vcd_header *header) {
    static const char device[] = "device 1";
    g_autofree char *text = g_malloc(MAX_METADATA);
    zip_file_t *file = zip_fopen(b->archive, "metadata", 0);
    zip_int64_t length = file ? zip_fread(file, text, MAX_METADATA) : 0;
    bool whole = length > 0 && length < MAX_METADATA && zip_fread(file, text + length, 1) == 0;
    g_clear_pointer(&file, zip_fclose);
    g_autoptr(GKeyFile) keys = g_key_file_new();
    if (!whole || !g_utf8_validate(text, length, NULL) ||
        !g_key_file_load_from_data(keys, text, (gsize)length, 0, NULL))
        return false;
    b->stem = g_key_file_get_value(keys, device, "capturefile", NULL);
    b->size = g_key_file_get_uint64(keys, device, "unitsize", NULL);
    if (!b->stem || b->size < 1 || b->size > MAX_SAMPLE_SIZE)
        return false;
    g_autofree char *rate = g_key_file_get_value(keys, device, "samplerate", NULL);
    header->femtoseconds = sample_femtoseconds(rate);
    for (unsigned channel = 1; channel <= b->size * CHAR_BIT; channel++) {
        g_autofree char *key = g_strdup_printf("probe%u", channel);
        g_autofree char *name = g_key_file_get_value(keys, device, key, NULL);
        if (name)
            zxc_vcd_declare(header, "", name, channel, 1);
    }
    g_autofree char *prefix = g_strconcat(b->stem, "-", NULL);
    for (zip_int64_t i = zip_get_num_entries(b->archive, 0); i-- > 0;) {
        const char *name = zip_get_name(b->archive, (zip_uint64_t)i, 0);
        b->chunks += name && g_str_has_prefix(name, prefix);
    }
    return true;
}

zxc_capture *zxc_capture_open_sigrok(zxc_wave_input *input, zxc_vcd_header *header, GError **error) {
    int file = zxc_input_whole_file(input, error);
    if (file < 0)
        return NULL;
    binary *b = new_binary(input);
    b->archive = zip_fdopen(file, 0, NULL);
    if (b->archive && read_metadata(b, header)) {
        input->read = read_chunks;
        input->unpacker = b;
        return &b->capture;
    }
    zxc_fail(error, "%s is a zip archive, but %s", input->name,
             b->archive ? "not a sigrok session with logic channels" : "damaged or cut off");
    if (!b->archive)
        close(file);
    close_binary(&b->capture);
    return NULL;
}
