/* Intel HEX. A record is a colon and then, in hex digits: a count, an address, a type, the data and a checksum. */
#pragma once

#include <stdint.h>

#include "support/error.h"

enum {
    ZXC_HEX_COUNT,
    ZXC_HEX_ADDRESS,
    ZXC_HEX_TYPE = ZXC_HEX_ADDRESS + 2,
    ZXC_HEX_DATA,
    ZXC_HEX_OVERHEAD = ZXC_HEX_DATA + 1,
    ZXC_HEX_LONGEST_RECORD = ZXC_HEX_OVERHEAD + UINT8_MAX
};
enum {
    ZXC_HEX_TYPE_DATA,
    ZXC_HEX_TYPE_END,
    ZXC_HEX_TYPE_SEGMENT,
    ZXC_HEX_TYPE_SEGMENT_START,
    ZXC_HEX_TYPE_UPPER_ADDRESS,
    ZXC_HEX_TYPE_LINEAR_START
};
enum { ZXC_HEX_SEGMENT_SHIFT = 4, ZXC_HEX_UPPER_SHIFT = 16 };

/* Checks the record's length and its checksum. */
bool zxc_decode_hex_record(const char *line, uint8_t record[ZXC_HEX_LONGEST_RECORD], GError **error);

/* False unless the record is one that moves the base of the addresses. */
bool zxc_update_hex_base(const uint8_t *record, uint64_t *base);

static inline uint64_t zxc_hex_word(const uint8_t *bytes) {
    return (uint64_t)bytes[0] << 8 | bytes[1];
}
