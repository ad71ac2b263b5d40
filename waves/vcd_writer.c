/* VCD, formatted by hand into a buffer: printf would cost more than the simulation. */
#include "waves/format.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>

enum {
    BUFFER_SIZE = 64 << 10,
    LONGEST_CHANGE = 96,
    IDENTIFIER_BASE = '~' - '%' + 1, /* without '$' and '#', which mislead some readers */
    TIME_DIGITS = 20,
    DECIMAL = 10,
    SHORTEST_TIMESCALE = -15,
};

typedef struct {
    FILE *stream;
    unsigned signals;
    char *at;
    char buffer[BUFFER_SIZE + LONGEST_CHANGE];
} vcd_file;

/* Errors stay in the stream, where the output's owner looks for them. */
static void flush(vcd_file *vcd) {
    fwrite(vcd->buffer, 1, (size_t)(vcd->at - vcd->buffer), vcd->stream);
    vcd->at = vcd->buffer;
}

static inline void end_line(vcd_file *vcd, char *at) {
    *at++ = '\n';
    vcd->at = at;
    if (at - vcd->buffer >= BUFFER_SIZE) {
        flush(vcd);
    }
}

static inline char *put_identifier(char *at, unsigned signal) {
    for (; signal >= IDENTIFIER_BASE; signal /= IDENTIFIER_BASE) {
        *at++ = (char)('%' + signal % IDENTIFIER_BASE);
    }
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

static unsigned declare(void *file, const char *name, unsigned width) {
    vcd_file *vcd = file;
    char identifier[LONGEST_CHANGE];
    *put_identifier(identifier, vcd->signals) = '\0';
    fprintf(vcd->stream, "$var %s %u %s %s $end\n", width > 0 ? "wire" : "string", MAX(width, 1), identifier, name);
    return vcd->signals++;
}

static void end_declarations(void *file) {
    fputs("$enddefinitions $end\n", ((vcd_file *)file)->stream);
}

static void write_time(void *file, uint64_t time) {
    vcd_file *vcd = file;
    char digits[2 * TIME_DIGITS] = {0};
    char *first = digits + TIME_DIGITS;
    do {
        *--first = (char)('0' + time % DECIMAL);
        time /= DECIMAL;
    } while (time != 0);
    *vcd->at = '#';
    memcpy(vcd->at + 1, first, TIME_DIGITS);
    end_line(vcd, vcd->at + 1 + (digits + TIME_DIGITS - first));
}

static void write_bits(void *file, unsigned signal, unsigned width, uint64_t bits) {
    static const uint64_t spread = 0x8040201008040201; /* each bit to the top of a byte, high first */
    static const uint64_t each_byte = 0x0101010101010101;
    vcd_file *vcd = file;
    char *at = vcd->at;
    if (width == 1) {
        *at++ = (char)('0' + bits);
    } else {
        *at++ = 'b';
        bits <<= ZXC_WAVE_WORD_BITS - width;
        for (unsigned done = 0; done < width; done += CHAR_BIT, bits <<= CHAR_BIT) {
            uint64_t byte = bits >> (ZXC_WAVE_WORD_BITS - CHAR_BIT);
            uint64_t digits = (byte * spread >> (CHAR_BIT - 1) & each_byte) | each_byte * '0';
            digits = GUINT64_TO_LE(digits);
            memcpy(at + done, &digits, sizeof digits);
        }
        at += width;
        *at++ = ' ';
    }
    end_line(vcd, put_identifier(at, signal));
}

static void write_digits(void *file, unsigned signal, unsigned width, const char *digits) {
    vcd_file *vcd = file;
    char *at = vcd->at;
    if (width == 1) {
        *at++ = digits[0];
    } else {
        *at++ = 'b';
        memcpy(at, digits, width);
        at += width;
        *at++ = ' ';
    }
    end_line(vcd, put_identifier(at, signal));
}

/* Text is GTKWave's extension to VCD, with octal escapes. */
static void write_text(void *file, unsigned signal, const char *text) {
    vcd_file *vcd = file;
    *vcd->at++ = 's';
    for (const unsigned char *c = (const unsigned char *)text; *c; c++) {
        if (g_ascii_isgraph(*c) && *c != '\\') {
            *vcd->at++ = (char)*c;
        } else {
            *vcd->at++ = '\\';
            for (int digit = 2; digit >= 0; digit--) {
                *vcd->at++ = (char)('0' + (*c >> 3 * digit & 07));
            }
        }
        if (vcd->at - vcd->buffer >= BUFFER_SIZE) {
            flush(vcd);
        }
    }
    *vcd->at++ = ' ';
    end_line(vcd, put_identifier(vcd->at, signal));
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
    .write_bits = write_bits,
    .write_digits = write_digits,
    .write_text = write_text,
    .close = close_vcd,
};
