/* The layout of GTKWave's FST format, which no library in Debian reads or writes.
 *
 * A file is a row of blocks. Each is a byte for its type, a length that counts itself, and a body. A "number" has
 * 64 bits, high byte first. A "varint" has 7 bits in each byte, lowest first, with the top bit set in all but the last.
 *
 * Header     Numbers: the first and last times, the double e, the writer's memory, and counts of scopes, variables,
 *            signals and blocks of changes. Then the timescale's exponent, a version, a date, a type and a time offset.
 * Geometry   Numbers: its unpacked size and the count of signals. Then, packed, a varint for each signal's width.
 * Hierarchy  Its unpacked size. Then, packed, a row of tagged scopes, attributes and variables. Each variable makes the
 *            next signal, or is an alias of an earlier one.
 * Changes    Numbers: the first and last times, and the size of the unpacked waves.
 *            The frame: varints for its unpacked size, its size and its signals; then a digit for each bit.
 *            A varint for the count of signals, a letter for the packing, and a wave for each signal that changes.
 *            The table of the waves' places, counted from that letter; a number for the table's size.
 *            The table of times, as varint steps; numbers for its unpacked size, its size and its count.
 * A wave     A varint for its unpacked size, or 0 if it is not packed. Then changes, each a varint that holds a step
 *            along the table of times above some flags, and for a vector its bits or digits.
 *
 * The geometry, a frame and a table of times are packed by zlib, unless their two sizes are equal. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum {
    ZXC_FST_HEADER = 0,
    ZXC_FST_CHANGES_1 = 1,
    ZXC_FST_BLACKOUT = 2, /* the times of $dumpoff and $dumpon */
    ZXC_FST_GEOMETRY = 3,
    ZXC_FST_HIERARCHY_GZIP = 4,
    ZXC_FST_CHANGES_2 = 5, /* adds aliases to the table of places */
    ZXC_FST_HIERARCHY_LZ4 = 6,
    ZXC_FST_HIERARCHY_LZ4_TWICE = 7,
    ZXC_FST_CHANGES_3 = 8, /* has signed varints in the table of places */
    ZXC_FST_WRAPPER = 254, /* the unpacked size, and then a whole file in gzip */
    ZXC_FST_UNFINISHED = 255,
};

static inline bool zxc_fst_holds_changes(int type) {
    return type == ZXC_FST_CHANGES_1 || type == ZXC_FST_CHANGES_2 || type == ZXC_FST_CHANGES_3;
}

enum {
    ZXC_FST_NUMBER_SIZE = 8,
    ZXC_FST_HEADER_LENGTH = 329,
    ZXC_FST_TIMESCALE_PLACE = 8 * ZXC_FST_NUMBER_SIZE, /* in the header's body */
};

enum { ZXC_FST_VARINT_BITS = 7, ZXC_FST_VARINT_MORE = 0x80 };

/* In the hierarchy. Any lower tag is a variable's type. */
enum { ZXC_FST_ATTRIBUTE = 252, ZXC_FST_ATTRIBUTE_END, ZXC_FST_SCOPE, ZXC_FST_UPSCOPE };

enum {
    ZXC_FST_EVENT = 0,
    ZXC_FST_REAL = 3,
    ZXC_FST_REAL_PARAMETER = 4,
    ZXC_FST_WIRE = 16,
    ZXC_FST_PORT = 18,
    ZXC_FST_REALTIME = 20,
    ZXC_FST_STRING = 21,
    ZXC_FST_SHORTREAL = 29,
};

/* Two widths in the geometry are not counts of bits. */
#define ZXC_FST_WIDTH_OF_REAL 0
#define ZXC_FST_WIDTH_OF_TEXT UINT32_MAX

enum { ZXC_FST_PACKED_LZ4 = '4', ZXC_FST_PACKED_FASTLZ = 'F', ZXC_FST_PACKED_ZLIB = 'Z' };

/* The lowest bit of a change says that it is not all 0s and 1s. A vector then has digits in place of bits. A single bit
 * has, next above, either its value or the place of its digit in this list. */
#define ZXC_FST_OTHER_DIGITS "xzhuwl-?"
enum { ZXC_FST_HAS_DIGITS = 1, ZXC_FST_VECTOR_FLAGS = 1, ZXC_FST_BIT_FLAGS = 2, ZXC_FST_DIGIT_FLAGS = 4 };
