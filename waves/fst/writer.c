#include "waves/format.h"

#include <lz4.h>
#include <string.h>
#include <zlib.h>

#include "waves/fst/layout.h"

/* A block is written when either is reached, which bounds the memory of the writer and of a reader. */
enum { TIMES_IN_A_BLOCK = 1 << 18, BYTES_IN_A_BLOCK = 16 << 20 };

enum { LONGEST_VARINT = 10 };

/* Bytes are kept in GStrings, whose appending is inline. */
typedef struct {
    GString *wave;
    size_t last_change; /* where in the wave it begins */
    uint64_t last_time; /* its place in the block's table of times */
    size_t frame_place;
    unsigned width;
} fst_signal;

typedef struct {
    FILE *stream;
    int timescale;
    GArray *signals; /* of fst_signal */
    GString *hierarchy, *frame, *steps;
    uint64_t scopes, variables, blocks;
    uint64_t first_time, block_time, time;
    uint64_t times;    /* in this block */
    size_t wave_bytes; /* likewise */
} fst_file;

static inline void put_byte(GString *bytes, uint64_t value) {
    g_string_append_c(bytes, (char)value);
}

static inline void put_varint(GString *bytes, uint64_t value) {
    for (; value >= ZXC_FST_VARINT_MORE; value >>= ZXC_FST_VARINT_BITS)
        put_byte(bytes, value | ZXC_FST_VARINT_MORE);
    put_byte(bytes, value);
}

/* The last byte must have room for the sign. */
static void put_signed_varint(GString *bytes, int64_t value) {
    for (; value >= ZXC_FST_VARINT_MORE / 2 || value < -ZXC_FST_VARINT_MORE / 2; value >>= ZXC_FST_VARINT_BITS)
        put_byte(bytes, (uint64_t)value | ZXC_FST_VARINT_MORE);
    put_byte(bytes, (uint64_t)value % ZXC_FST_VARINT_MORE);
}

static void put_bytes(GString *bytes, const void *more, size_t size) {
    g_string_append_len(bytes, more, (gssize)size);
}

static void put_number(GString *bytes, uint64_t value) {
    value = GUINT64_TO_BE(value);
    put_bytes(bytes, &value, sizeof value);
}

static void put_string(GString *bytes, const char *text) {
    put_bytes(bytes, text, strlen(text) + 1);
}

static GString *pack_lz4(const GString *plain) {
    const int room = LZ4_compressBound((int)plain->len);
    GString *packed = g_string_sized_new((size_t)room);
    return g_string_set_size(packed, (size_t)LZ4_compress_default(plain->str, packed->str, (int)plain->len, room));
}

/* By zlib, unless that is no smaller. */
static GString *pack_table(const GString *plain) {
    uLongf size = plain->len;
    GString *packed = g_string_sized_new(size);
    if (compress2((Bytef *)packed->str, &size, (const Bytef *)plain->str, plain->len, Z_BEST_SPEED) == Z_OK &&
        size < plain->len)
        return g_string_set_size(packed, size);
    put_bytes(packed, plain->str, plain->len);
    return packed;
}

/* Errors stay in the stream, where the output's owner looks for them. */
static void write_block(const fst_file *fst, int type, const GString *body) {
    const uint64_t length = GUINT64_TO_BE(ZXC_FST_NUMBER_SIZE + body->len);
    fputc(type, fst->stream);
    fwrite(&length, sizeof length, 1, fst->stream);
    fwrite(body->str, 1, body->len, fst->stream);
}

static void write_header(const fst_file *fst) {
    g_autoptr(GString) body = g_string_new("");
    put_number(body, fst->first_time);
    put_number(body, fst->time);
    put_bytes(body, &(double){G_E}, sizeof(double));
    const uint64_t counts[] = {BYTES_IN_A_BLOCK, fst->scopes, fst->variables, fst->signals->len, fst->blocks};
    for (size_t i = 0; i < G_N_ELEMENTS(counts); i++)
        put_number(body, counts[i]);
    put_byte(body, (uint8_t)fst->timescale);
    put_string(body, "zxcosim");
    while (body->len < ZXC_FST_HEADER_LENGTH - ZXC_FST_NUMBER_SIZE)
        put_byte(body, 0);
    write_block(fst, ZXC_FST_HEADER, body);
}

static fst_signal *signal_at(const fst_file *fst, unsigned index) {
    return &g_array_index(fst->signals, fst_signal, index);
}

static void clear_signal(void *signal) {
    g_string_free(((fst_signal *)signal)->wave, TRUE);
}

/* The header is written again at the end, so the file must be able to seek. */
static void *open_fst(zxc_output *output, int timescale) {
    if (fseek(zxc_output_stream(output), 0, SEEK_SET) != 0)
        return NULL;
    fst_file *fst = g_new(fst_file, 1);
    *fst = (fst_file){.stream = zxc_output_stream(output),
                      .timescale = timescale,
                      .signals = g_array_new(FALSE, FALSE, sizeof(fst_signal)),
                      .hierarchy = g_string_new(""),
                      .frame = g_string_new(""),
                      .steps = g_string_new("")};
    g_array_set_clear_func(fst->signals, clear_signal);
    write_header(fst);
    return fst;
}

static void enter_scope(void *file, const char *name) {
    fst_file *fst = file;
    fst->scopes++;
    put_byte(fst->hierarchy, ZXC_FST_SCOPE);
    put_byte(fst->hierarchy, 0); /* a module */
    put_string(fst->hierarchy, name);
    put_string(fst->hierarchy, "");
}

static void leave_scope(void *file) {
    put_byte(((fst_file *)file)->hierarchy, ZXC_FST_UPSCOPE);
}

static unsigned declare(void *file, const char *name, const zxc_wave_slot *slot) {
    fst_file *fst = file;
    fst->variables++;
    put_byte(fst->hierarchy, slot->width > 0 ? ZXC_FST_WIRE : ZXC_FST_STRING);
    put_byte(fst->hierarchy, 0); /* no direction */
    put_string(fst->hierarchy, name);
    put_varint(fst->hierarchy, slot->width);
    put_varint(fst->hierarchy, slot->number);
    if (slot->number)
        return slot->number;
    const fst_signal signal = {.wave = g_string_new(""), .frame_place = fst->frame->len, .width = slot->width};
    g_array_append_val(fst->signals, signal);
    for (unsigned bit = 0; bit < slot->width; bit++)
        put_byte(fst->frame, 'x');
    return fst->signals->len;
}

static void end_declarations(void *file) {
    (void)file;
}

/* The next block's frame holds the value of each wave's last change. */
static void update_frame(const fst_signal *signal, char *digits) {
    const uint8_t *change = (const uint8_t *)signal->wave->str + signal->last_change;
    const uint8_t *end = (const uint8_t *)signal->wave->str + signal->wave->len;
    const bool has_digits = *change & ZXC_FST_HAS_DIGITS;
    if (signal->width == 1) {
        *digits = (has_digits ? ZXC_FST_OTHER_DIGITS : "01010101")[(*change >> 1) % strlen(ZXC_FST_OTHER_DIGITS)];
    } else if (has_digits) {
        memcpy(digits, end - signal->width, signal->width);
    } else {
        const uint8_t *bits = end - (signal->width + CHAR_BIT - 1) / CHAR_BIT;
        for (unsigned i = 0; i < signal->width; i++)
            digits[i] = (char)('0' + (bits[i / CHAR_BIT] >> (CHAR_BIT - 1 - i % CHAR_BIT) & 1));
    }
}

static void put_wave(GString *body, const GString *wave) {
    g_autoptr(GString) packed = pack_lz4(wave);
    const GString *stored = packed->len < wave->len ? packed : wave;
    put_varint(body, stored == packed ? wave->len : 0);
    put_bytes(body, stored->str, stored->len);
}

/* Appends the waves and the table of their places. Both sides of a lockstep have the same waves, as a rule, so the
 * second of two equal ones is stored as an alias. */
static void put_waves(const fst_file *fst, GString *body) {
    g_autoptr(GString) places = g_string_new("");
    g_autoptr(GHashTable) numbers = g_hash_table_new((GHashFunc)g_string_hash, (GEqualFunc)g_string_equal);
    put_varint(body, fst->signals->len);
    size_t last_start = body->len;
    put_byte(body, ZXC_FST_PACKED_LZ4);
    for (unsigned i = 0; i < fst->signals->len; i++) {
        GString *wave = signal_at(fst, i)->wave;
        const int64_t alias = GPOINTER_TO_UINT(g_hash_table_lookup(numbers, wave));
        if (wave->len == 0) {
            put_varint(places, 1 << 1); /* one signal to skip */
        } else if (alias) {
            put_signed_varint(places, -alias * 2 + 1);
        } else {
            g_hash_table_insert(numbers, wave, GUINT_TO_POINTER(i + 1));
            put_signed_varint(places, (int64_t)(body->len - last_start) * 2 + 1);
            last_start = body->len;
            put_wave(body, wave);
        }
    }
    put_bytes(body, places->str, places->len);
    put_number(body, places->len);
}

static void begin_block(fst_file *fst) {
    for (unsigned i = 0; i < fst->signals->len; i++) {
        fst_signal *signal = signal_at(fst, i);
        if (signal->wave->len > 0)
            update_frame(signal, fst->frame->str + signal->frame_place);
        g_string_truncate(signal->wave, 0);
        signal->last_time = 0;
    }
    g_string_truncate(fst->steps, 0);
    fst->times = fst->wave_bytes = 0;
}

static void write_changes(fst_file *fst) {
    g_autoptr(GString) body = g_string_new("");
    g_autoptr(GString) frame = pack_table(fst->frame);
    g_autoptr(GString) steps = pack_table(fst->steps);
    put_number(body, fst->block_time);
    put_number(body, fst->time);
    put_number(body, fst->wave_bytes);
    put_varint(body, fst->frame->len);
    put_varint(body, frame->len);
    put_varint(body, fst->signals->len);
    put_bytes(body, frame->str, frame->len);
    put_waves(fst, body);
    put_bytes(body, steps->str, steps->len);
    put_number(body, fst->steps->len);
    put_number(body, steps->len);
    put_number(body, fst->times);
    write_block(fst, ZXC_FST_CHANGES_3, body);
    fst->blocks++;
    begin_block(fst);
}

static void write_time(void *file, uint64_t time) {
    fst_file *fst = file;
    if (fst->times == TIMES_IN_A_BLOCK || fst->wave_bytes >= BYTES_IN_A_BLOCK)
        write_changes(fst);
    if (fst->times == 0) {
        fst->first_time = fst->blocks == 0 ? time : fst->first_time;
        fst->block_time = time;
        fst->time = 0;
    }
    put_varint(fst->steps, time - fst->time);
    fst->time = time;
    fst->times++;
}

/* Appends a change's varint, which has `flags` in its lowest `flag_bits`, and the bytes that follow it. */
static inline void put_change(fst_file *fst, const zxc_wave_slot *slot, unsigned flag_bits, uint64_t flags,
                              const void *value, size_t size) {
    fst_signal *signal = signal_at(fst, slot->number - 1);
    signal->last_change = signal->wave->len;
    put_varint(signal->wave, (fst->times - 1 - signal->last_time) << flag_bits | flags);
    signal->last_time = fst->times - 1;
    for (size_t i = 0; i < size; i++)
        put_byte(signal->wave, ((const uint8_t *)value)[i]);
    fst->wave_bytes += signal->wave->len - signal->last_change;
}

static void write_word(void *file, const zxc_wave_slot *slots, uint64_t bits, uint64_t changed) {
    while (changed != 0) {
        const zxc_wave_slot *slot = &slots[__builtin_ctzll(changed)];
        const uint64_t value = (bits & slot->mask) >> slot->shift;
        const uint64_t top_first = GUINT64_TO_BE(value << (sizeof value * CHAR_BIT - slot->width));
        changed &= ~slot->mask;
        if (slot->width == 1)
            put_change(file, slot, ZXC_FST_BIT_FLAGS, value << 1, NULL, 0);
        else
            put_change(file, slot, ZXC_FST_VECTOR_FLAGS, 0, &top_first, (slot->width + CHAR_BIT - 1) / CHAR_BIT);
    }
}

static void write_digits(void *file, const zxc_wave_slot *slot, const char *digits) {
    if (slot->width == 1)
        put_change(file, slot, ZXC_FST_DIGIT_FLAGS,
                   strcspn(ZXC_FST_OTHER_DIGITS, (char[]){*digits, 0}) << 1 | ZXC_FST_HAS_DIGITS, NULL, 0);
    else
        put_change(file, slot, ZXC_FST_VECTOR_FLAGS, ZXC_FST_HAS_DIGITS, digits, slot->width);
}

static void write_text(void *file, const zxc_wave_slot *slot, const char *text) {
    g_autoptr(GString) value = g_string_sized_new(strlen(text) + LONGEST_VARINT);
    put_varint(value, strlen(text));
    g_string_append(value, text);
    put_change(file, slot, ZXC_FST_VECTOR_FLAGS, 0, value->str, value->len);
}

static void write_geometry(const fst_file *fst) {
    g_autoptr(GString) widths = g_string_new("");
    for (unsigned i = 0; i < fst->signals->len; i++)
        put_varint(widths, signal_at(fst, i)->width ? signal_at(fst, i)->width : ZXC_FST_WIDTH_OF_TEXT);
    g_autoptr(GString) packed = pack_table(widths);
    g_autoptr(GString) body = g_string_new("");
    put_number(body, widths->len);
    put_number(body, fst->signals->len);
    put_bytes(body, packed->str, packed->len);
    write_block(fst, ZXC_FST_GEOMETRY, body);
}

static void write_hierarchy(const fst_file *fst) {
    g_autoptr(GString) packed = pack_lz4(fst->hierarchy);
    g_autoptr(GString) body = g_string_new("");
    put_number(body, fst->hierarchy->len);
    put_bytes(body, packed->str, packed->len);
    write_block(fst, ZXC_FST_HIERARCHY_LZ4, body);
}

static bool close_fst(void *file) {
    fst_file *fst = file;
    write_changes(fst);
    write_geometry(fst);
    write_hierarchy(fst);
    const bool is_at_start = fseek(fst->stream, 0, SEEK_SET) == 0;
    write_header(fst);
    g_array_unref(fst->signals);
    g_string_free(fst->hierarchy, TRUE);
    g_string_free(fst->frame, TRUE);
    g_string_free(fst->steps, TRUE);
    g_free(fst);
    return is_at_start;
}

const zxc_wave_format zxc_fst_format = {
    .open = open_fst,
    .enter_scope = enter_scope,
    .leave_scope = leave_scope,
    .declare = declare,
    .end_declarations = end_declarations,
    .write_time = write_time,
    .write_word = write_word,
    .write_digits = write_digits,
    .write_text = write_text,
    .close = close_fst,
};
