/* Bytes of a file that cannot be trusted. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "waves/fst/layout.h"

/* Nothing is unpacked to more than this. */
enum { ZXC_FST_MOST_BYTES = INT32_MAX };

/* A read past the end gives zeros and sets `failed`, so one test may follow many reads. */
typedef struct {
    const uint8_t *at, *end;
    bool failed;
} zxc_fst_bytes;

static inline size_t zxc_fst_left(const zxc_fst_bytes *bytes) {
    return (size_t)(bytes->end - bytes->at);
}

static inline uint8_t zxc_fst_byte(zxc_fst_bytes *bytes) {
    bytes->failed |= bytes->at == bytes->end;
    return bytes->at == bytes->end ? 0 : *bytes->at++;
}

static inline uint64_t zxc_fst_varint(zxc_fst_bytes *bytes) {
    uint64_t value = 0;
    for (unsigned shift = 0; shift < sizeof value * CHAR_BIT; shift += ZXC_FST_VARINT_BITS) {
        const uint8_t byte = zxc_fst_byte(bytes);
        value |= (uint64_t)(byte % ZXC_FST_VARINT_MORE) << shift;
        if (byte < ZXC_FST_VARINT_MORE)
            return value;
    }
    bytes->failed = true;
    return 0;
}

/* Its top bit is its sign. */
int64_t zxc_fst_signed_varint(zxc_fst_bytes *bytes);
uint64_t zxc_fst_number(zxc_fst_bytes *bytes);
/* Up to a zero byte; "" on failure. */
const char *zxc_fst_string(zxc_fst_bytes *bytes);

/* Each cuts so many bytes from the start or from the end, and returns them. */
zxc_fst_bytes zxc_fst_take(zxc_fst_bytes *bytes, uint64_t size);
zxc_fst_bytes zxc_fst_take_last(zxc_fst_bytes *bytes, uint64_t size);

/* `packing` is one of the ZXC_FST_PACKED letters; zlib's also stands for gzip. The result must come to exactly `size`
 * bytes. `store` frees the memory with g_free. */
zxc_fst_bytes zxc_fst_unpack(zxc_fst_bytes packed, int packing, uint64_t size, GPtrArray *store);
/* For what zlib has packed unless it was no smaller. */
zxc_fst_bytes zxc_fst_unpack_table(zxc_fst_bytes packed, uint64_t size, GPtrArray *store);
