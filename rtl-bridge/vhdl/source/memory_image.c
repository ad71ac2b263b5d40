#include "rtl-bridge/vhdl/source/memory_image.h"

#include <string.h>

#include "support/intel_hex.h"

enum { MOST_BITS = 1 << 24, WIDEST_WORD = 1024, BINARY = 2, OCTAL = 8, DECIMAL = 10, HEXADECIMAL = 16 };

#define BLANKS " \t\n\r\f\v"

static zxc_memory_image *new_image(guint64 width, GError **error) {
    if (width == 0 || width > WIDEST_WORD) {
        zxc_fail(error, "the width of a word must be given, and be from 1 to %d", WIDEST_WORD);
        return NULL;
    }
    return g_memdup2(&(zxc_memory_image){(unsigned)width, g_string_new("")}, sizeof(zxc_memory_image));
}

void zxc_memory_image_free(zxc_memory_image *image) {
    if (image)
        g_string_free(image->bits, TRUE);
    g_free(image);
}

/* The digits of the word at an address, which start as zeros. */
static char *word_at(zxc_memory_image *image, guint64 address, GError **error) {
    if (address >= MOST_BITS / image->width) {
        zxc_fail(error, "the contents are larger than the limit of %d bits", MOST_BITS);
        return NULL;
    }
    while (image->bits->len < (address + 1) * image->width)
        g_string_append_c(image->bits, '0');
    return memset(image->bits->str + address * image->width, '0', image->width);
}

/* A negative number is stored as its two's complement. Bits that do not fit are dropped, as the vendors' tools do. */
static bool store(zxc_memory_image *image, guint64 address, const char *number, unsigned radix, GError **error) {
    char *word = word_at(image, address, error);
    const bool is_negative = number[0] == '-' && number[1];
    for (const char *digit = number + is_negative; word && *digit; digit++) {
        unsigned carry = (unsigned)g_ascii_xdigit_value(*digit);
        if (carry >= radix)
            return zxc_fail(error, "%.40s is not a number in base %u", number, radix);
        for (unsigned bit = image->width; bit-- > 0; carry >>= 1) {
            carry += (word[bit] == '1') * radix;
            word[bit] = carry & 1 ? '1' : '0';
        }
    }
    bool inverts = false;
    for (unsigned bit = image->width; word && is_negative && bit-- > 0;) {
        const bool is_set = word[bit] == '1';
        word[bit] = is_set != inverts ? '1' : '0';
        inverts |= is_set;
    }
    return word != NULL;
}

static GStrv split_numbers(const char *text) {
    g_auto(GStrv) pieces = g_strsplit_set(text, BLANKS ",", -1);
    g_autoptr(GStrvBuilder) numbers = g_strv_builder_new();
    for (char **piece = pieces; *piece; piece++)
        if (**piece)
            g_strv_builder_add(numbers, *piece);
    return g_strv_builder_end(numbers);
}

zxc_memory_image *zxc_parse_words(const char *text, unsigned radix, unsigned width, GError **error) {
    g_autoptr(zxc_memory_image) image = new_image(width, error);
    g_auto(GStrv) numbers = split_numbers(text);
    for (guint i = 0; image && numbers[i]; i++)
        if (!store(image, i, numbers[i], radix, error))
            return NULL;
    return g_steal_pointer(&image);
}

static char *without(const char *pattern, const char *text) {
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    return g_regex_replace_literal(regex, text, -1, 0, " ", 0, NULL);
}

/* What follows "key =", up to the semicolon. */
static char *setting(const char *text, const char *key) {
    g_autofree char *pattern = g_strconcat("\\b", key, "\\s*=\\s*([^;]*+)", NULL);
    g_auto(GStrv) parts = g_regex_split_simple(pattern, text, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    return g_strstrip(g_strdup(g_strv_length(parts) > 1 ? parts[1] : ""));
}

zxc_memory_image *zxc_parse_coe(const char *text, unsigned width, GError **error) {
    g_autofree char *plain = without("^\\s*;.*$|(?<=;).*$", text);
    g_autofree char *radix = setting(plain, "memory_initialization_radix");
    g_autofree char *vector = setting(plain, "memory_initialization_vector");
    if (!g_strv_contains((const char *[]){"2", "10", "16", NULL}, radix) || !*vector) {
        zxc_fail(error, "it needs a memory_initialization_radix of 2, 10 or 16, and a memory_initialization_vector");
        return NULL;
    }
    return zxc_parse_words(vector, (unsigned)g_ascii_strtoull(radix, NULL, DECIMAL), width, error);
}

static unsigned mif_radix(const char *header, const char *key) {
    g_autofree char *name = setting(header, key);
    return !*name || g_ascii_strcasecmp(name, "HEX") == 0 ? HEXADECIMAL
           : g_ascii_strcasecmp(name, "BIN") == 0         ? BINARY
           : g_ascii_strcasecmp(name, "OCT") == 0         ? OCTAL
                                                          : DECIMAL;
}

/* "address : words" or "[first..last] : words", whose words repeat to fill the range. */
static bool take_mif_entry(zxc_memory_image *image, char *entry, const unsigned radixes[2], GError **error) {
    char *colon = strchr(entry, ':');
    if (!colon)
        return zxc_fail(error, "expected ADDRESS : VALUE, not '%.40s'", entry);
    *colon = '\0';
    g_auto(GStrv) range = split_numbers(g_strdelimit(entry, "[].", ' ')), numbers = split_numbers(colon + 1);
    const guint count = g_strv_length(numbers), ends = g_strv_length(range);
    guint64 first = 0, last = 0;
    if (count == 0 || ends == 0 || ends > 2 ||
        !g_ascii_string_to_unsigned(range[0], radixes[0], 0, MOST_BITS, &first, NULL) ||
        !g_ascii_string_to_unsigned(range[ends - 1], radixes[0], first, MOST_BITS, &last, NULL))
        return zxc_fail(error, "the entry for '%.40s' has a bad address, or no value", g_strstrip(entry));
    for (guint64 i = 0; i < (ends == 2 ? last - first + 1 : count); i++)
        if (!store(image, first + i, numbers[i % count], radixes[1], error))
            return false;
    return true;
}

zxc_memory_image *zxc_parse_mif(const char *text, GError **error) {
    g_autofree char *plain = without("--.*$|%[^%]*+%", text);
    g_auto(GStrv) parts =
        g_regex_split_simple("\\bCONTENT\\s+BEGIN\\b|\\bEND\\b", plain, G_REGEX_CASELESS | G_REGEX_RAW, 0);
    if (g_strv_length(parts) < 3) {
        zxc_fail(error, "it lacks CONTENT BEGIN or END");
        return NULL;
    }
    g_autofree char *width = setting(parts[0], "WIDTH");
    const unsigned radixes[2] = {mif_radix(parts[0], "ADDRESS_RADIX"), mif_radix(parts[0], "DATA_RADIX")};
    g_autoptr(zxc_memory_image) image = new_image(g_ascii_strtoull(width, NULL, DECIMAL), error);
    for (char *rest = parts[1], *entry; image && (entry = strsep(&rest, ";"));)
        if (*g_strstrip(entry) && !take_mif_entry(image, entry, radixes, error))
            return NULL;
    return g_steal_pointer(&image);
}

static bool store_record(zxc_memory_image *image, guint64 address, const uint8_t *record, GError **error) {
    const unsigned word_bytes = image->width / CHAR_BIT;
    if (record[ZXC_HEX_COUNT] % word_bytes)
        return zxc_fail(error, "a record holds a part of a word of %u bytes", word_bytes);
    char *word = NULL;
    for (unsigned i = 0; i < record[ZXC_HEX_COUNT]; i++) {
        word = i % word_bytes ? word : word_at(image, address + i / word_bytes, error);
        if (!word)
            return false;
        for (unsigned bit = CHAR_BIT; bit-- > 0;)
            *word++ = record[ZXC_HEX_DATA + i] >> bit & 1 ? '1' : '0';
    }
    return true;
}

zxc_memory_image *zxc_parse_word_hex(const char *text, unsigned word_bytes, bool *is_dense, GError **error) {
    g_autoptr(zxc_memory_image) image = new_image(word_bytes * CHAR_BIT, error);
    g_auto(GStrv) lines = split_numbers(text);
    guint64 base = 0, last_start = 0, last_end = 0;
    *is_dense = false;
    for (char **line = lines; image && *line; line++) {
        uint8_t record[ZXC_HEX_LONGEST_RECORD] = {0};
        if (!zxc_decode_hex_record(*line, record, error))
            return NULL;
        if (record[ZXC_HEX_TYPE] == ZXC_HEX_TYPE_END)
            return g_steal_pointer(&image);
        zxc_update_hex_base(record, &base);
        if (record[ZXC_HEX_TYPE] != ZXC_HEX_TYPE_DATA)
            continue;
        const guint64 address = base + zxc_hex_word(&record[ZXC_HEX_ADDRESS]);
        if (address >= last_start && address < last_end && !zxc_fail(error, "two records overlap"))
            return NULL;
        if (!store_record(image, address, record, error))
            return NULL;
        *is_dense |= last_end && address == last_end;
        last_start = address;
        last_end = address + record[ZXC_HEX_COUNT] / word_bytes;
    }
    if (image)
        zxc_fail(error, "it has no end record");
    return NULL;
}
