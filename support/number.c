#include "support/number.h"

#include <glib.h>

typedef struct unit {
    char letter;
    uint64_t scale;
} unit;

static const unit magnitudes[] = {{'k', 1000}, {'K', 1000}, {'M', 1000000}, {'G', 1000000000}, {0, 0}};
static const unit periods[] = {{'s', 1}, {'m', 60}, {'h', 3600}, {'d', 86400}, {0, 0}};

static bool parse_decimal(const char *text, const unit *units, uint64_t *number) {
    if (!g_ascii_isdigit(*text))
        return false;
    guint64 value = 0;
    for (; g_ascii_isdigit(*text) || ((*text == ',' || *text == '_') && g_ascii_isdigit(text[1])); text++)
        if (g_ascii_isdigit(*text) &&
            !(g_uint64_checked_mul(&value, value, 10) && g_uint64_checked_add(&value, value, (guint64)(*text - '0'))))
            return false;
    *number = value;
    for (; *text && units->letter; units++)
        if (*text == units->letter && !text[1])
            return g_uint64_checked_mul(number, value, units->scale);
    return !*text;
}

bool zxc_parse_number(const char *text, uint64_t *number) {
    const size_t prefix = *text == '$' ? 1 : g_ascii_strncasecmp(text, "0x", 2) == 0 ? 2 : 0;
    if (prefix)
        return g_ascii_string_to_unsigned(text + prefix, 16, 0, UINT64_MAX, number, NULL);
    return parse_decimal(text, magnitudes, number);
}

bool zxc_parse_duration(const char *text, uint64_t *seconds) {
    return parse_decimal(text, periods, seconds);
}
