#include "waves/fst/decoder.h"

#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "waves/fst/changes.h"
#include "waves/reader.h"

enum { BLOCK_HEAD = 1 + ZXC_FST_NUMBER_SIZE, TEXT_AT_A_TIME = 1 << 16 };

typedef struct {
    int type;
    off_t body, end;
} block;

struct zxc_fst_decoder {
    int file;
    bool is_damaged;
    GPtrArray *store;
    zxc_fst_hierarchy hierarchy;
    bool is_declared;
    zxc_fst_bytes widths;
    GArray *signals; /* of zxc_fst_signal; NULL until they are selected */

    off_t next_block;
    bool has_begun;
    GPtrArray *body; /* of the block of changes that is open */
    zxc_fst_changes *changes;

    GString *text;
    size_t text_taken;
};

bool zxc_fst_recognise(const char *start, size_t length) {
    static const char header[] = {
        ZXC_FST_HEADER, 0, 0, 0, 0, 0, 0, ZXC_FST_HEADER_LENGTH >> CHAR_BIT, ZXC_FST_HEADER_LENGTH & UCHAR_MAX};
    static const unsigned char wrapped[] = {ZXC_FST_WRAPPER, 0, 0};
    return length >= sizeof header &&
           (memcmp(start, header, sizeof header) == 0 || memcmp(start, wrapped, sizeof wrapped) == 0);
}

/* False at the end of the file, and for a block that runs past it. */
static bool find_block(zxc_fst_decoder *decoder, off_t start, block *found) {
    uint8_t head[BLOCK_HEAD];
    const off_t file_size = lseek(decoder->file, 0, SEEK_END);
    const ssize_t size = pread(decoder->file, head, sizeof head, start);
    zxc_fst_bytes bytes = {head, head + MAX(size, 0), false};
    const int type = zxc_fst_byte(&bytes);
    const uint64_t length = zxc_fst_number(&bytes);
    if (bytes.failed || type == ZXC_FST_UNFINISHED || length < ZXC_FST_NUMBER_SIZE ||
        length >= (uint64_t)(file_size - start)) {
        decoder->is_damaged |= size != 0;
        return false;
    }
    *found = (block){type, start + BLOCK_HEAD, start + 1 + (off_t)length};
    return true;
}

static zxc_fst_bytes load_body(const zxc_fst_decoder *decoder, const block *where, GPtrArray *store) {
    const off_t size = where->end - where->body;
    uint8_t *body = size <= ZXC_FST_MOST_BYTES ? g_try_malloc((size_t)size + 1) : NULL;
    g_ptr_array_add(store, body);
    if (!body || pread(decoder->file, body, (size_t)size, where->body) != size)
        return (zxc_fst_bytes){.failed = true};
    return (zxc_fst_bytes){body, body + size, false};
}

/* Puts a temporary file with the wrapper's content in the place of the wrapper. */
static bool unwrap(zxc_fst_decoder *decoder, const block *wrapper, GError **error) {
    lseek(decoder->file, wrapper->body + ZXC_FST_NUMBER_SIZE, SEEK_SET);
    gzFile packed = gzdopen(decoder->file, "rb");
    FILE *copy = packed ? tmpfile() : NULL;
    g_autofree char *buffer = g_malloc(TEXT_AT_A_TIME);
    int length = 0;
    while (copy && (length = gzread(packed, buffer, TEXT_AT_A_TIME)) > 0 &&
           fwrite(buffer, (size_t)length, 1, copy) == 1)
        continue;
    const bool is_copied = copy && length <= 0 && fflush(copy) == 0;
    if (packed)
        decoder->file = is_copied ? fcntl(fileno(copy), F_DUPFD_CLOEXEC, 0) : -1;
    if (!is_copied)
        zxc_fail_errno(error, "cannot unpack the FST file into a temporary one");
    decoder->is_damaged |= gzclose(packed) != Z_OK || length < 0;
    if (copy)
        fclose(copy);
    return is_copied;
}

static void read_timescale(zxc_fst_decoder *decoder, zxc_fst_bytes header) {
    enum { FEMTO = -15, DECADES_IN_A_UNIT = 3 };
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    zxc_fst_take(&header, ZXC_FST_TIMESCALE_PLACE);
    const int8_t exponent = (int8_t)zxc_fst_byte(&header);
    /* The reader has no finer unit than the femtosecond. */
    const int decades = MAX(exponent - FEMTO, 0);
    decoder->is_damaged |= header.failed || decades / DECADES_IN_A_UNIT >= (int)G_N_ELEMENTS(units);
    if (!decoder->is_damaged)
        g_string_append_printf(decoder->text, "$timescale %.*s%s $end\n", 1 + decades % DECADES_IN_A_UNIT, "100",
                               units[decades / DECADES_IN_A_UNIT]);
}

static void read_geometry(zxc_fst_decoder *decoder, zxc_fst_bytes body) {
    const uint64_t size = zxc_fst_number(&body);
    zxc_fst_number(&body); /* the count of signals */
    decoder->widths = zxc_fst_unpack_table(body, size, decoder->store);
}

/* The geometry and the hierarchy come last, so a file that has them was closed. */
static void survey(zxc_fst_decoder *decoder) {
    decoder->widths.failed = decoder->hierarchy.entries.failed = true;
    for (block each = {0}; find_block(decoder, each.end, &each);) {
        const bool is_hierarchy = each.type == ZXC_FST_HIERARCHY_GZIP || each.type == ZXC_FST_HIERARCHY_LZ4 ||
                                  each.type == ZXC_FST_HIERARCHY_LZ4_TWICE;
        if (each.body == BLOCK_HEAD)
            read_timescale(decoder, load_body(decoder, &each, decoder->store));
        else if (each.type == ZXC_FST_GEOMETRY && decoder->widths.failed)
            read_geometry(decoder, load_body(decoder, &each, decoder->store));
        else if (is_hierarchy && decoder->hierarchy.entries.failed)
            decoder->hierarchy =
                zxc_fst_hierarchy_open(each.type, load_body(decoder, &each, decoder->store), decoder->store);
        else /* A block of changes that lost its type must not be passed over. */
            decoder->is_damaged |= each.type != ZXC_FST_BLACKOUT && !zxc_fst_holds_changes(each.type);
        if (decoder->is_damaged)
            break;
    }
    decoder->is_damaged |= decoder->widths.failed || decoder->hierarchy.entries.failed;
}

zxc_fst_decoder *zxc_fst_open(int file, GError **error) {
    zxc_fst_decoder *decoder = g_new(zxc_fst_decoder, 1);
    *decoder = (zxc_fst_decoder){.file = fcntl(file, F_DUPFD_CLOEXEC, 0),
                                 .store = g_ptr_array_new_with_free_func(g_free),
                                 .body = g_ptr_array_new_with_free_func(g_free),
                                 .text = g_string_new("")};
    block first;
    if (find_block(decoder, 0, &first) && first.type == ZXC_FST_WRAPPER && !unwrap(decoder, &first, error)) {
        zxc_fst_close(decoder);
        return NULL;
    }
    survey(decoder);
    return decoder;
}

void zxc_fst_close(zxc_fst_decoder *decoder) {
    if (!decoder)
        return;
    if (decoder->file >= 0)
        close(decoder->file);
    g_clear_pointer(&decoder->changes, zxc_fst_changes_close);
    g_clear_pointer(&decoder->signals, g_array_unref);
    g_ptr_array_unref(decoder->store);
    g_ptr_array_unref(decoder->body);
    g_string_free(decoder->text, TRUE);
    g_free(decoder);
}

void zxc_fst_select(zxc_fst_decoder *decoder, const uint64_t *codes, size_t count) {
    g_autoptr(GHashTable) wanted = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < count; i++)
        g_hash_table_add(wanted, GUINT_TO_POINTER(zxc_fst_signal_of(codes[i])));
    decoder->signals = g_array_new(FALSE, FALSE, sizeof(zxc_fst_signal));
    zxc_fst_signal signal = {0};
    for (; signal.number < decoder->hierarchy.signals; signal.number++) {
        const uint64_t width = zxc_fst_varint(&decoder->widths);
        if (g_hash_table_contains(wanted, GUINT_TO_POINTER(signal.number))) {
            decoder->is_damaged |= width == ZXC_FST_WIDTH_OF_REAL || width > ZXC_WAVE_MAX_RECORD;
            signal.width = (uint32_t)width;
            zxc_fst_identifier(signal.number, signal.identifier);
            g_array_append_val(decoder->signals, signal);
        }
        signal.frame_place += width == ZXC_FST_WIDTH_OF_REAL   ? sizeof(double)
                              : width == ZXC_FST_WIDTH_OF_TEXT ? 0
                                                               : width;
    }
    decoder->is_damaged |= decoder->widths.failed;
}

static void declare_more(zxc_fst_decoder *decoder) {
    zxc_fst_bytes *entries = &decoder->hierarchy.entries;
    while (zxc_fst_left(entries) > 0 && !entries->failed && decoder->text->len < TEXT_AT_A_TIME)
        zxc_fst_hierarchy_next(&decoder->hierarchy, decoder->text);
    decoder->is_damaged |= entries->failed;
    decoder->is_declared = zxc_fst_left(entries) == 0;
    if (decoder->is_declared)
        g_string_append(decoder->text, "$enddefinitions $end\n");
}

/* False at the end of the file, and for damage. */
static bool open_next_changes(zxc_fst_decoder *decoder) {
    block each = {.end = decoder->next_block};
    do {
        if (!find_block(decoder, each.end, &each))
            return false;
    } while (!zxc_fst_holds_changes(each.type));
    decoder->next_block = each.end;
    g_ptr_array_set_size(decoder->body, 0);
    decoder->changes =
        zxc_fst_changes_open(each.type, load_body(decoder, &each, decoder->body),
                             (const zxc_fst_signal *)(void *)decoder->signals->data, decoder->signals->len);
    decoder->is_damaged |=
        !decoder->changes || (!decoder->has_begun && !zxc_fst_changes_frame(decoder->changes, decoder->text));
    decoder->has_begun = true;
    return !decoder->is_damaged;
}

static void change_more(zxc_fst_decoder *decoder) {
    while (!decoder->is_damaged && decoder->text->len < TEXT_AT_A_TIME &&
           (decoder->changes || open_next_changes(decoder))) {
        decoder->is_damaged = !zxc_fst_changes_read(decoder->changes, decoder->text, TEXT_AT_A_TIME);
        if (decoder->text->len < TEXT_AT_A_TIME)
            g_clear_pointer(&decoder->changes, zxc_fst_changes_close);
    }
}

ssize_t zxc_fst_read(zxc_fst_decoder *decoder, char *to, size_t room) {
    if (decoder->text_taken == decoder->text->len) {
        g_string_truncate(decoder->text, decoder->text_taken = 0);
        if (!decoder->is_declared)
            declare_more(decoder);
        else if (decoder->signals)
            change_more(decoder);
    }
    if (decoder->is_damaged)
        return -1;
    const size_t size = MIN(room, decoder->text->len - decoder->text_taken);
    memcpy(to, decoder->text->str + decoder->text_taken, size);
    decoder->text_taken += size;
    return (ssize_t)size;
}
