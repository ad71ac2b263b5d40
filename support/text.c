#include "support/text.h"

#include <stdio.h>
#include <string.h>

#include "support/output.h"

enum { CTRL_Z = 0x1A };

GBytes *zxc_read_bytes(const char *path, size_t limit, GError **error) {
    FILE *file = fopen(path, "rbe");
    if (!file) {
        zxc_fail_errno(error, "cannot read %s", path);
        return NULL;
    }
    g_autoptr(GString) bytes = g_string_new(NULL);
    char block[1 << 14];
    size_t count;
    while (bytes->len <= limit && (count = fread(block, 1, sizeof block, file)) > 0)
        g_string_append_len(bytes, block, (gssize)count);
    bool read = !ferror(file) || zxc_fail_errno(error, "cannot read %s", path);
    fclose(file);
    if (!read)
        return NULL;
    if (bytes->len > limit) {
        zxc_fail(error, "%s is larger than the limit of %s bytes", path, zxc_grouped(limit).text);
        return NULL;
    }
    return zxc_protect_input(path, error) ? g_string_free_to_bytes(g_steal_pointer(&bytes)) : NULL;
}

char *zxc_read_text(const char *path, size_t limit, GError **error) {
    g_autoptr(GBytes) bytes = zxc_read_bytes(path, limit, error);
    return bytes ? zxc_decode_text(path, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error) : NULL;
}

/* Without a byte-order mark, UTF-16 shows in the zero byte beside each of the first two characters. */
static const char *utf16_encoding(const guint8 *bytes, size_t size) {
    if (size >= 2 && bytes[0] == 0xFF && bytes[1] == 0xFE)
        return "UTF-16LE";
    if (size >= 2 && bytes[0] == 0xFE && bytes[1] == 0xFF)
        return "UTF-16BE";
    if (size >= 4 && bytes[0] && !bytes[1] && bytes[2] && !bytes[3])
        return "UTF-16LE";
    if (size >= 4 && !bytes[0] && bytes[1] && !bytes[2] && bytes[3])
        return "UTF-16BE";
    return NULL;
}

static char *to_utf8(const char *bytes, size_t size, gsize *length) {
    const char *encoding = utf16_encoding((const guint8 *)bytes, size);
    if (encoding) {
        if (size % 2 && bytes[size - 1] == CTRL_Z)
            size--;
        return g_convert(bytes, (gssize)size, "UTF-8", encoding, NULL, length, NULL);
    }
    if (size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3)) {
        bytes += 3;
        size -= 3;
    }
    if (!g_utf8_validate_len(bytes, size, NULL))
        return g_convert(bytes, (gssize)size, "UTF-8", "ISO-8859-1", NULL, length, NULL);
    *length = size;
    return g_strndup(bytes, size);
}

char *zxc_decode_text(const char *name, const void *bytes, size_t size, GError **error) {
    gsize length = 0;
    g_autofree char *text = to_utf8(size ? bytes : "", size, &length);
    if (!text) {
        zxc_fail(error, "%s begins as UTF-16 text, but is cut off or corrupt", name);
        return NULL;
    }
    if (strlen(text) != length) {
        zxc_fail(error, "%s is not text: it holds a zero byte", name);
        return NULL;
    }
    while (length && text[length - 1] == CTRL_Z)
        text[--length] = '\0';
    char *to = text;
    for (const char *from = g_str_has_prefix(text, "\xEF\xBB\xBF") ? text + 3 : text; *from; from++)
        if (*from != '\r')
            *to++ = *from;
        else if (from[1] != '\n')
            *to++ = '\n';
    *to = '\0';
    return g_steal_pointer(&text);
}

bool zxc_has_extension(const char *path, const char *extension) {
    size_t length = strlen(path), tail = strlen(extension);
    return length >= tail && !g_ascii_strcasecmp(path + length - tail, extension);
}

zxc_number_text zxc_grouped(guint64 number) {
    char digits[21];
    int count = snprintf(digits, sizeof digits, "%" G_GUINT64_FORMAT, number);
    zxc_number_text grouped = {""};
    char *to = grouped.text;
    for (int i = 0; i < count; i++) {
        if (i && (count - i) % 3 == 0)
            *to++ = ',';
        *to++ = digits[i];
    }
    return grouped;
}

char *zxc_shell_word(const char *word) {
    static const char plain[] = G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "_-+=.,:/@%";
    return *word && !word[strspn(word, plain)] ? g_strdup(word) : g_shell_quote(word);
}
