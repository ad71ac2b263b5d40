/* VCD, formatted by hand into a buffer: printf would cost more than the simulation. */
#include "waves/format.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum {
    BUFFER_SIZE = 64 << 10,
    LONGEST_CHANGE = 1024 /* that of a whole word */,
    IDENTIFIER_BASE = '~' - '%' + 1, /* without '$' and '#', which mislead some readers */
    TIME_DIGITS = 20,
    DECIMAL = 10,
    SHORTEST_TIMESCALE = -15,
};

typedef struct {
    FILE *stream;
    unsigned signals;
    uint64_t high_time;
    char high_digits[2 * TIME_DIGITS]; /* they end in the middle, so that a copy of fixed length stays inside */
    size_t high_length;
    char *at;
    char buffer[BUFFER_SIZE + LONGEST_CHANGE];
} vcd_file;

/* Errors stay in the stream, where the output's owner looks for them. */
static void flush(vcd_file *vcd) {
    fwrite(vcd->buffer, 1, (size_t)(vcd->at - vcd->buffer), vcd->stream);
    vcd->at = vcd->buffer;
}

static inline void move_on(vcd_file *vcd, char *at) {
    vcd->at = at;
    if (at - vcd->buffer >= BUFFER_SIZE)
        flush(vcd);
}

static inline void end_line(vcd_file *vcd, char *at) {
    *at = '\n';
    move_on(vcd, at + 1);
}

static inline char *put_identifier(char *at, unsigned signal) {
    for (; signal >= IDENTIFIER_BASE; signal /= IDENTIFIER_BASE)
        *at++ = (char)('%' + signal % IDENTIFIER_BASE);
    *at++ = (char)('%' + signal);
    return at;
}

static void *open_vcd(zxc_output *output, int timescale) {
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    static const char *const sizes[] = {"1", "10", "100"};
    vcd_file *vcd = g_new0(vcd_file, 1);
    vcd->stream = zxc_output_stream(output);
    vcd->at = vcd->buffer;
    int decades = timescale - SHORTEST_TIMESCALE;
    g_assert(decades >= 0 && (size_t)decades < G_N_ELEMENTS(units) * G_N_ELEMENTS(sizes));
    fprintf(vcd->stream, "$version zxcosim $end\n$timescale %s%s $end\n", sizes[decades % 3], units[decades / 3]);
    return vcd;
}

static void enter_scope(void *file, const char *name) {
    fprintf(((vcd_file *)file)->stream, "$scope module %s $end\n", name);
}

static void leave_scope(void *file) {
    fputs("$upscope $end\n", ((vcd_file *)file)->stream);
}

static unsigned declare(void *file, const char *name, const zxc_wave_slot *slot) {
    vcd_file *vcd = file;
    unsigned number = slot->number ? slot->number : ++vcd->signals;
    char identifier[sizeof number * CHAR_BIT];
    *put_identifier(identifier, number) = '\0';
    fprintf(vcd->stream, "$var %s %u %s %s $end\n", slot->width > 0 ? "wire" : "string", MAX(slot->width, 1),
            identifier, name);
    return number;
}

static void end_declarations(void *file) {
    fputs("$enddefinitions $end\n", ((vcd_file *)file)->stream);
}

/* All but the last four digits seldom change, so their text is kept. */
static void write_time(void *file, uint64_t time) {
    enum { HUNDRED = 100, LOW_PART = HUNDRED * HUNDRED };
    vcd_file *vcd = file;
    if (time < LOW_PART) {
        end_line(vcd, vcd->at + sprintf(vcd->at, "#%u", (unsigned)time));
        return;
    }
    if (time / LOW_PART != vcd->high_time) {
        vcd->high_time = time / LOW_PART;
        char *first = vcd->high_digits + TIME_DIGITS;
        for (uint64_t rest = vcd->high_time; rest != 0; rest /= DECIMAL)
            *--first = (char)('0' + rest % DECIMAL);
        *--first = '#';
        vcd->high_length = (size_t)(vcd->high_digits + TIME_DIGITS - first);
    }
    char *at = vcd->at;
    memcpy(at, vcd->high_digits + TIME_DIGITS - vcd->high_length, TIME_DIGITS);
    at += vcd->high_length;
    unsigned hundreds = (unsigned)(time % LOW_PART) / HUNDRED, units = (unsigned)(time % HUNDRED);
    *at++ = (char)('0' + hundreds / DECIMAL);
    *at++ = (char)('0' + hundreds % DECIMAL);
    *at++ = (char)('0' + units / DECIMAL);
    *at++ = (char)('0' + units % DECIMAL);
    end_line(vcd, at);
}

static inline char *put_vector(char *at, unsigned width, uint64_t bits) {
    static const uint64_t spread = 0x8040201008040201; /* each bit to the top of a byte, high first */
    static const uint64_t each_byte = 0x0101010101010101;
    *at++ = 'b';
    bits <<= ZXC_WAVE_WORD_BITS - width;
    for (unsigned done = 0; done < width; done += CHAR_BIT, bits <<= CHAR_BIT) {
        uint64_t byte = bits >> (ZXC_WAVE_WORD_BITS - CHAR_BIT);
        uint64_t digits = (byte * spread >> (CHAR_BIT - 1) & each_byte) | each_byte * '0';
        digits = GUINT64_TO_LE(digits);
        memcpy(at + done, &digits, sizeof digits);
    }
    at[width] = ' ';
    return at + width + 1;
}

static void write_word(void *file, const zxc_wave_slot *slots, uint64_t bits, uint64_t changed) {
    vcd_file *vcd = file;
    char *at = vcd->at;
    while (changed != 0) {
        const zxc_wave_slot slot = slots[__builtin_ctzll(changed)];
        changed &= ~slot.mask;
        if (slot.width == 1)
            *at++ = (char)('0' + (bits >> slot.shift & 1));
        else
            at = put_vector(at, slot.width, bits >> slot.shift);
        at = put_identifier(at, slot.number);
        *at++ = '\n';
    }
    move_on(vcd, at);
}

static void write_digits(void *file, const zxc_wave_slot *slot, const char *digits) {
    vcd_file *vcd = file;
    char *at = vcd->at;
    if (slot->width == 1) {
        *at++ = digits[0];
    } else {
        *at++ = 'b';
        memcpy(at, digits, slot->width);
        at += slot->width;
        *at++ = ' ';
    }
    end_line(vcd, put_identifier(at, slot->number));
}

/* Text is GTKWave's extension to VCD, with octal escapes. */
static void write_text(void *file, const zxc_wave_slot *slot, const char *text) {
    vcd_file *vcd = file;
    char *at = vcd->at;
    *at++ = 's';
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (*c > ' ' && *c <= '~' && *c != '\\') {
            *at++ = (char)*c;
        } else {
            *at++ = '\\';
            for (int digit = 2; digit >= 0; digit--)
                *at++ = (char)('0' + (*c >> 3 * digit & 07));
        }
        if (at >= vcd->buffer + BUFFER_SIZE) {
            move_on(vcd, at);
            at = vcd->at;
        }
    }
    *at++ = ' ';
    end_line(vcd, put_identifier(at, slot->number));
}

static bool close_vcd(void *file) {
    flush(file);
    g_free(file);
    return true;
}

const zxc_wave_format zxc_vcd_format = {
    .open = open_vcd,
    .enter_scope = enter_scope,
    .leave_scope = leave_scope,
    .declare = declare,
    .end_declarations = end_declarations,
    .write_time = write_time,
    .write_word = write_word,
    .write_digits = write_digits,
    .write_text = write_text,
    .close = close_vcd,
};
