#include "waves/fst/hierarchy.h"

#include <inttypes.h>

/* Identifiers leave out '$', so that none is a command. */
enum { FIRST_DIGIT = '%', IDENTIFIER_BASE = '~' - FIRST_DIGIT + 1 };

void zxc_fst_identifier(uint32_t signal, char identifier[ZXC_FST_IDENTIFIER_SIZE]) {
    do
        *identifier++ = (char)(FIRST_DIGIT + signal % IDENTIFIER_BASE);
    while ((signal /= IDENTIFIER_BASE) > 0);
    *identifier = '\0';
}

uint32_t zxc_fst_signal_of(uint64_t code) {
    uint32_t signal = 0;
    for (; code != 0; code >>= CHAR_BIT)
        signal = signal * IDENTIFIER_BASE + (uint32_t)(code & UCHAR_MAX) - FIRST_DIGIT;
    return signal;
}

zxc_fst_hierarchy zxc_fst_hierarchy_open(int type, zxc_fst_bytes body, GPtrArray *store) {
    const uint64_t size = zxc_fst_number(&body);
    if (type == ZXC_FST_HIERARCHY_LZ4_TWICE) {
        const uint64_t half_way = zxc_fst_varint(&body);
        body = zxc_fst_unpack(body, ZXC_FST_PACKED_LZ4, half_way, store);
    }
    const int packing = type == ZXC_FST_HIERARCHY_GZIP ? ZXC_FST_PACKED_ZLIB : ZXC_FST_PACKED_LZ4;
    return (zxc_fst_hierarchy){zxc_fst_unpack(body, packing, size, store), 0};
}

/* Only what is not a vector of bits need be told apart. */
static const char *type_name(unsigned type) {
    switch (type) {
    case ZXC_FST_EVENT: return "event";
    case ZXC_FST_REAL:
    case ZXC_FST_REAL_PARAMETER:
    case ZXC_FST_REALTIME:
    case ZXC_FST_SHORTREAL: return "real";
    case ZXC_FST_PORT: return "port";
    case ZXC_FST_STRING: return "string";
    default: return "wire";
    }
}

/* A word of the name must not end the declaration. */
static void end_with_name(GString *text, const char *name) {
    for (; *name; name++) {
        const bool is_end = (unsigned char)text->str[text->len - 1] <= ' ' && g_str_has_prefix(name, "$end");
        g_string_append_c(text, is_end ? '_' : *name);
    }
    g_string_append(text, " $end\n");
}

static void declare_variable(zxc_fst_hierarchy *hierarchy, unsigned type, GString *text) {
    zxc_fst_bytes *entries = &hierarchy->entries;
    zxc_fst_byte(entries); /* its direction */
    const char *name = zxc_fst_string(entries);
    const uint64_t width = zxc_fst_varint(entries), alias = zxc_fst_varint(entries);
    entries->failed |= type > ZXC_FST_SHORTREAL || alias > hierarchy->signals;
    char identifier[ZXC_FST_IDENTIFIER_SIZE];
    zxc_fst_identifier(alias ? (uint32_t)alias - 1 : hierarchy->signals++, identifier);
    g_string_append_printf(text, "$var %s %" PRIu64 " %s ", type_name(type), width, identifier);
    end_with_name(text, name);
}

void zxc_fst_hierarchy_next(zxc_fst_hierarchy *hierarchy, GString *text) {
    zxc_fst_bytes *entries = &hierarchy->entries;
    const unsigned tag = zxc_fst_byte(entries);
    if (tag == ZXC_FST_SCOPE) {
        zxc_fst_byte(entries); /* its kind */
        g_string_append(text, "$scope module ");
        end_with_name(text, zxc_fst_string(entries));
        zxc_fst_string(entries); /* the name of its module */
    } else if (tag == ZXC_FST_UPSCOPE) {
        g_string_append(text, "$upscope $end\n");
    } else if (tag == ZXC_FST_ATTRIBUTE) {
        zxc_fst_take(entries, 2); /* two bytes for its kind, then a name and a value */
        zxc_fst_string(entries);
        zxc_fst_varint(entries);
    } else if (tag != ZXC_FST_ATTRIBUTE_END) {
        declare_variable(hierarchy, tag, text);
    }
}
