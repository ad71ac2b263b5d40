#include "support/intel_hex.h"

#include <string.h>

bool zxc_decode_hex_record(const char *line, uint8_t record[ZXC_HEX_LONGEST_RECORD], GError **error) {
    if (*line++ != ':')
        return zxc_fail(error, "a record must begin with a colon");
    size_t digits = strlen(line);
    if (strspn(line, "0123456789ABCDEFabcdef") != digits)
        return zxc_fail(error, "the record has a character that is not a hex digit");
    uint8_t sum = 0;
    for (size_t i = 0; i < MIN(digits / 2, ZXC_HEX_LONGEST_RECORD); i++) {
        record[i] = (uint8_t)(g_ascii_xdigit_value(line[2 * i]) << 4 | g_ascii_xdigit_value(line[2 * i + 1]));
        sum += record[i];
    }
    size_t wanted = 2 * ((size_t)record[ZXC_HEX_COUNT] + ZXC_HEX_OVERHEAD);
    if (digits != wanted) {
        return zxc_fail(error, "the record is %s: it has %zu digits, and its count calls for %zu",
                        digits < wanted ? "cut off" : "too long", digits, wanted);
    }
    uint8_t checksum = record[ZXC_HEX_DATA + record[ZXC_HEX_COUNT]];
    return sum == 0 || zxc_fail(error, "the checksum is %02X, and should be %02X", checksum, (uint8_t)(checksum - sum));
}

bool zxc_update_hex_base(const uint8_t *record, uint64_t *base) {
    if (record[ZXC_HEX_TYPE] != ZXC_HEX_TYPE_SEGMENT && record[ZXC_HEX_TYPE] != ZXC_HEX_TYPE_UPPER_ADDRESS)
        return false;
    *base = zxc_hex_word(&record[ZXC_HEX_DATA])
            << (record[ZXC_HEX_TYPE] == ZXC_HEX_TYPE_SEGMENT ? ZXC_HEX_SEGMENT_SHIFT : ZXC_HEX_UPPER_SHIFT);
    return true;
}
