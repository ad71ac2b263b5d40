#include "waves/writer.h"

#include "support/error.h"
#include "waves/format.h"

#include <string.h>

typedef struct {
    zxc_wave_value value;
    uint64_t used;
    uint64_t unwritten;
    GString *text;
    zxc_wave_slot slots[ZXC_WAVE_WORD_BITS]; /* of the signal that holds each bit */
} wave_word;

typedef struct {
    char *scope;
    char *name;
    wave_word *word;
    unsigned shift;
} wave_signal;

struct zxc_wave_writer {
    char *path;
    zxc_output *output;
    const zxc_wave_format *format;
    void *file;
    GPtrArray *signals;
    GPtrArray *words;
    uint64_t time;
    bool time_written;
    bool declared;
};

static void free_signal(void *data) {
    wave_signal *signal = data;
    g_free(signal->scope);
    g_free(signal->name);
    g_free(signal);
}

static void free_word(void *data) {
    wave_word *word = data;
    g_string_free(word->text, TRUE);
    g_free(word);
}

char *zxc_wave_clean_name(const char *name) {
    char *clean = g_strdup(name);
    for (char *c = clean; *c; c++)
        if (!g_ascii_isalnum(*c) && *c != '.')
            *c = '_';
    return clean;
}

zxc_wave_writer *zxc_wave_create(const char *path, int timescale, GError **error) {
    zxc_output *output = zxc_output_open(path, error);
    if (!output)
        return NULL;
    g_autofree char *lower = g_ascii_strdown(path, -1);
    zxc_wave_writer *writer = g_new(zxc_wave_writer, 1);
    *writer = (zxc_wave_writer){
        .path = g_strdup(path),
        .output = output,
        .format = g_str_has_suffix(lower, ".fst") ? &zxc_fst_format : &zxc_vcd_format,
        .signals = g_ptr_array_new_with_free_func(free_signal),
        .words = g_ptr_array_new_with_free_func(free_word),
    };
    writer->file = writer->format->open(output, timescale);
    if (!writer->file) {
        zxc_fail_errno(error, "cannot write %s", path);
        g_clear_pointer(&writer, zxc_wave_discard);
    }
    return writer;
}

static void add_signal(zxc_wave_writer *writer, const char *scope, const char *name, wave_word *word, unsigned shift) {
    g_assert(!writer->declared);
    wave_signal *signal = g_new(wave_signal, 1);
    *signal = (wave_signal){zxc_wave_clean_name(scope), zxc_wave_clean_name(*name ? name : "_"), word, shift};
    g_ptr_array_add(writer->signals, signal);
}

unsigned zxc_wave_add_word(zxc_wave_writer *writer, const char *scope, const zxc_wave_field *fields, size_t count) {
    wave_word *word = g_new0(wave_word, 1);
    word->text = g_string_new(NULL);
    for (const zxc_wave_field *field = fields; field < fields + count; field++) {
        g_assert(field->shift + field->width <= ZXC_WAVE_WORD_BITS);
        uint64_t mask = zxc_wave_mask(MAX(field->width, 1)) << field->shift;
        word->used |= mask;
        for (unsigned bit = 0; bit < MAX(field->width, 1); bit++)
            word->slots[field->shift + bit] = (zxc_wave_slot){mask, field->shift, field->width, 0};
        add_signal(writer, scope, field->name, word, field->shift);
    }
    word->unwritten = word->used;
    g_ptr_array_add(writer->words, word);
    return writer->words->len - 1;
}

void zxc_wave_add_alias(zxc_wave_writer *writer, const char *scope, unsigned handle, uint64_t bits) {
    for (unsigned i = 0; i < writer->signals->len; i++) {
        const wave_signal *signal = writer->signals->pdata[i];
        if (signal->word == writer->words->pdata[handle] && (bits >> signal->shift & 1)) {
            bits &= ~(UINT64_C(1) << signal->shift);
            add_signal(writer, scope, signal->name, signal->word, signal->shift);
        }
    }
}

unsigned zxc_wave_add_bits(zxc_wave_writer *writer, const char *scope, const char *name, unsigned width) {
    return zxc_wave_add_word(writer, scope, &(zxc_wave_field){name, 0, width}, 1);
}

unsigned zxc_wave_add_text(zxc_wave_writer *writer, const char *scope, const char *name) {
    return zxc_wave_add_bits(writer, scope, name, 0);
}

/* A dot sorts before every other character of a clean name, so each scope's contents stay together. */
static int compare_scopes(const void *a, const void *b) {
    return strcmp((*(wave_signal *const *)a)->scope, (*(wave_signal *const *)b)->scope);
}

static void change_scope(zxc_wave_writer *writer, const char *from, const char *to) {
    g_auto(GStrv) left = g_strsplit(from, ".", -1);
    g_auto(GStrv) entered = g_strsplit(to, ".", -1);
    size_t common = 0;
    while (left[common] && g_strcmp0(left[common], entered[common]) == 0)
        common++;
    for (size_t i = common; left[i]; i++)
        writer->format->leave_scope(writer->file);
    for (size_t i = common; entered[i]; i++)
        writer->format->enter_scope(writer->file, entered[i]);
}

static void declare_signals(zxc_wave_writer *writer) {
    g_ptr_array_sort(writer->signals, compare_scopes);
    const char *scope = "";
    for (unsigned i = 0; i < writer->signals->len; i++) {
        wave_signal *signal = writer->signals->pdata[i];
        change_scope(writer, scope, signal->scope);
        scope = signal->scope;
        zxc_wave_slot *slot = &signal->word->slots[signal->shift];
        g_autofree char *name =
            slot->width > 1 ? g_strdup_printf("%s [%u:0]", signal->name, slot->width - 1) : g_strdup(signal->name);
        unsigned number = writer->format->declare(writer->file, name, slot);
        for (unsigned bit = 0; bit < MAX(slot->width, 1); bit++)
            slot[bit].number = number;
    }
    change_scope(writer, scope, "");
    writer->format->end_declarations(writer->file);
    writer->declared = true;
}

static inline void write_time(zxc_wave_writer *writer) {
    if (writer->time_written)
        return;
    if (G_UNLIKELY(!writer->declared))
        declare_signals(writer);
    writer->format->write_time(writer->file, writer->time);
    writer->time_written = true;
}

void zxc_wave_at(zxc_wave_writer *writer, uint64_t time) {
    if (time > writer->time) {
        writer->time = time;
        writer->time_written = false;
    }
}

/* Writes the changed signals that have an x or a z, and returns the changes that are left. */
static G_GNUC_NO_INLINE uint64_t write_four_state(zxc_wave_writer *writer, const wave_word *word, uint64_t changed) {
    const zxc_wave_value *value = &word->value;
    for (uint64_t rest = changed; rest != 0;) {
        const zxc_wave_slot *slot = &word->slots[__builtin_ctzll(rest)];
        rest &= ~slot->mask;
        if (!((value->unknown | value->floating) & slot->mask))
            continue;
        char digits[ZXC_WAVE_WORD_BITS];
        for (unsigned i = 0; i < slot->width; i++) {
            uint64_t bit = UINT64_C(1) << (slot->shift + slot->width - 1 - i);
            digits[i] = (char)(value->floating & bit  ? 'z'
                               : value->unknown & bit ? 'x'
                                                      : '0' + ((value->bits & bit) != 0));
        }
        writer->format->write_digits(writer->file, slot, digits);
        changed &= ~slot->mask;
    }
    return changed;
}

static inline void set_word(zxc_wave_writer *writer, wave_word *word, uint64_t bits, uint64_t unknown,
                            uint64_t floating) {
    uint64_t changed = (bits ^ word->value.bits) | (unknown ^ word->value.unknown) | (floating ^ word->value.floating);
    changed = (changed & word->used) | word->unwritten;
    if (changed == 0)
        return;
    word->value = (zxc_wave_value){bits, unknown, floating};
    word->unwritten = 0;
    write_time(writer);
    uint64_t undefined = (unknown | floating) & word->used;
    /* One bus that stays undefined from end to end, as data does between writes, is no reason to take the slow way. */
    if (undefined != 0 && ((undefined & changed) || word->slots[__builtin_ctzll(undefined)].mask != undefined))
        changed = write_four_state(writer, word, changed);
    writer->format->write_word(writer->file, word->slots, bits, changed);
}

void zxc_wave_set_value(zxc_wave_writer *writer, unsigned handle, zxc_wave_value value) {
    set_word(writer, writer->words->pdata[handle], value.bits & ~(value.unknown | value.floating),
             value.unknown & ~value.floating, value.floating);
}

void zxc_wave_set(zxc_wave_writer *writer, unsigned handle, uint64_t bits) {
    set_word(writer, writer->words->pdata[handle], bits, 0, 0);
}

void zxc_wave_set_text(zxc_wave_writer *writer, unsigned handle, const char *text) {
    wave_word *word = writer->words->pdata[handle];
    if (!word->unwritten && strcmp(word->text->str, text) == 0)
        return;
    word->unwritten = 0;
    g_string_assign(word->text, text);
    write_time(writer);
    /* GTKWave takes an empty string for a syntax error. */
    writer->format->write_text(writer->file, word->slots, *text ? text : " ");
}

bool zxc_wave_finish(zxc_wave_writer *writer, GError **error) {
    write_time(writer);
    bool written = writer->format->close(g_steal_pointer(&writer->file))
                       ? zxc_output_commit(g_steal_pointer(&writer->output), error)
                       : zxc_fail(error, "cannot write %s: is the disk full?", writer->path);
    zxc_wave_discard(writer);
    return written;
}

void zxc_wave_discard(zxc_wave_writer *writer) {
    g_clear_pointer(&writer->file, writer->format->close);
    g_clear_pointer(&writer->output, zxc_output_discard);
    g_ptr_array_unref(writer->signals);
    g_ptr_array_unref(writer->words);
    g_free(writer->path);
    g_free(writer);
}
