#include "waves/fst/bytes.h"

#include <lz4.h>
#include <string.h>
#define ZLIB_CONST
#include <zlib.h>

static const zxc_fst_bytes failure = {.failed = true};

int64_t zxc_fst_signed_varint(zxc_fst_bytes *bytes) {
    const uint8_t *start = bytes->at;
    const uint64_t value = zxc_fst_varint(bytes);
    const size_t bits = (size_t)(bytes->at - start) * ZXC_FST_VARINT_BITS;
    const bool is_negative = bits > 0 && bits < sizeof value * CHAR_BIT && value >> (bits - 1);
    return (int64_t)(is_negative ? value | UINT64_MAX << bits : value);
}

uint64_t zxc_fst_number(zxc_fst_bytes *bytes) {
    uint64_t value = 0;
    for (int i = 0; i < ZXC_FST_NUMBER_SIZE; i++)
        value = value << CHAR_BIT | zxc_fst_byte(bytes);
    return value;
}

const char *zxc_fst_string(zxc_fst_bytes *bytes) {
    const char *start = (const char *)bytes->at;
    while (zxc_fst_byte(bytes) != 0)
        continue;
    return bytes->failed ? "" : start;
}

zxc_fst_bytes zxc_fst_take(zxc_fst_bytes *bytes, uint64_t size) {
    bytes->failed |= size > zxc_fst_left(bytes);
    if (bytes->failed)
        return failure;
    bytes->at += size;
    return (zxc_fst_bytes){bytes->at - size, bytes->at, false};
}

zxc_fst_bytes zxc_fst_take_last(zxc_fst_bytes *bytes, uint64_t size) {
    bytes->failed |= size > zxc_fst_left(bytes);
    if (bytes->failed)
        return failure;
    bytes->end -= size;
    return (zxc_fst_bytes){bytes->end, bytes->end + size, false};
}

static bool unpack_zlib(zxc_fst_bytes packed, uint8_t *to, size_t size) {
    enum { ZLIB_OR_GZIP = 32 };
    z_stream stream = {
        .next_in = packed.at, .avail_in = (uInt)zxc_fst_left(&packed), .next_out = to, .avail_out = (uInt)size};
    if (inflateInit2(&stream, MAX_WBITS + ZLIB_OR_GZIP) != Z_OK)
        return false;
    const bool whole = inflate(&stream, Z_FINISH) == Z_STREAM_END && stream.avail_out == 0;
    inflateEnd(&stream);
    return whole;
}

/* Each FastLZ item opens with a byte of 3 and 5 bits. If the 3 are zero, the 5 count literal bytes. Otherwise they give
 * the length of a copy and the high bits of its distance. */
enum { FASTLZ_SHIFT = 5, FASTLZ_LOW = 0x1F, FASTLZ_LONG = 7, FASTLZ_SHORTEST = 2, FASTLZ_FAR = 0x1FFF };

/* Level 2 lets a length run on over several bytes, and a distance over two more. */
static void read_fastlz_copy(zxc_fst_bytes *packed, unsigned item, bool is_level_2, size_t *length, size_t *distance) {
    *length = (item >> FASTLZ_SHIFT) + FASTLZ_SHORTEST;
    for (bool more = item >> FASTLZ_SHIFT == FASTLZ_LONG; more;) {
        const uint8_t extra = zxc_fst_byte(packed);
        *length += extra;
        more = is_level_2 && extra == UINT8_MAX;
    }
    *distance = (item & FASTLZ_LOW) << CHAR_BIT | zxc_fst_byte(packed);
    if (is_level_2 && *distance == FASTLZ_FAR) {
        *distance += (size_t)zxc_fst_byte(packed) << CHAR_BIT;
        *distance += zxc_fst_byte(packed);
    }
    ++*distance;
}

/* The first item is always literal, and its top bits give the level. */
static bool unpack_fastlz(zxc_fst_bytes packed, uint8_t *to, size_t size) {
    const bool is_level_2 = zxc_fst_left(&packed) > 0 && *packed.at >> FASTLZ_SHIFT;
    size_t done = 0;
    while (zxc_fst_left(&packed) > 0) {
        const unsigned item = zxc_fst_byte(&packed) & (done == 0 ? FASTLZ_LOW : UINT8_MAX);
        size_t length = item + 1, distance = 0;
        if (item > FASTLZ_LOW)
            read_fastlz_copy(&packed, item, is_level_2, &length, &distance);
        if (length > size - done || distance > done)
            return false;
        for (; length > 0; length--, done++)
            to[done] = distance ? to[done - distance] : zxc_fst_byte(&packed);
    }
    return !packed.failed && done == size;
}

zxc_fst_bytes zxc_fst_unpack(zxc_fst_bytes packed, int packing, uint64_t size, GPtrArray *store) {
    const bool is_in_bounds =
        !packed.failed && size <= ZXC_FST_MOST_BYTES && zxc_fst_left(&packed) <= ZXC_FST_MOST_BYTES;
    uint8_t *to = is_in_bounds ? g_try_malloc(size + 1) : NULL;
    if (!to)
        return failure;
    g_ptr_array_add(store, to);
    bool whole;
    if (packing == ZXC_FST_PACKED_LZ4)
        whole = LZ4_decompress_safe((const char *)packed.at, (char *)to, (int)zxc_fst_left(&packed), (int)size) ==
                (int)size;
    else
        whole = packing == ZXC_FST_PACKED_FASTLZ ? unpack_fastlz(packed, to, size) : unpack_zlib(packed, to, size);
    return whole ? (zxc_fst_bytes){to, to + size, false} : failure;
}

zxc_fst_bytes zxc_fst_unpack_table(zxc_fst_bytes packed, uint64_t size, GPtrArray *store) {
    return zxc_fst_left(&packed) == size ? packed : zxc_fst_unpack(packed, ZXC_FST_PACKED_ZLIB, size, store);
}
