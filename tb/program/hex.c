/* Intel HEX. A record is a colon and then, in hex digits: a count, an address, a type, the data and a checksum. */
#include <string.h>

#include "support/text.h"
#include "tb/program/formats.h"

enum { COUNT, ADDRESS_HIGH, ADDRESS_LOW, TYPE, DATA, OVERHEAD = DATA + 1, LONGEST_RECORD = OVERHEAD + UINT8_MAX };
enum { TYPE_DATA, TYPE_END, TYPE_SEGMENT, TYPE_SEGMENT_START, TYPE_UPPER_ADDRESS, TYPE_LINEAR_START };
enum { SEGMENT_SHIFT = 4, UPPER_SHIFT = 16 };

typedef struct {
    zxc_program *program;
    uint64_t base;
    bool ended;
} hex_reader;

static uint64_t big_endian(const uint8_t *bytes) {
    return (uint64_t)bytes[0] << 8 | bytes[1];
}

static bool decode_record(const char *line, uint8_t record[LONGEST_RECORD], GError **error) {
    if (*line++ != ':')
        return zxc_fail(error, "a record must begin with a colon");
    size_t digits = strlen(line);
    if (strspn(line, "0123456789ABCDEFabcdef") != digits)
        return zxc_fail(error, "the record has a character that is not a hex digit");
    uint8_t sum = 0;
    for (size_t i = 0; i < MIN(digits / 2, LONGEST_RECORD); i++) {
        record[i] = (uint8_t)(g_ascii_xdigit_value(line[2 * i]) << 4 | g_ascii_xdigit_value(line[2 * i + 1]));
        sum += record[i];
    }
    size_t wanted = 2 * ((size_t)record[COUNT] + OVERHEAD);
    if (digits != wanted) {
        return zxc_fail(error, "the record is %s: it has %zu digits, and its count calls for %zu",
                        digits < wanted ? "cut off" : "too long", digits, wanted);
    }
    uint8_t checksum = record[DATA + record[COUNT]];
    return sum == 0 || zxc_fail(error, "the checksum is %02X, and should be %02X", checksum, (uint8_t)(checksum - sum));
}

static bool set_start(zxc_program *program, uint64_t start, GError **error) {
    program->registers.pc = (uint16_t)start;
    program->entry_given = true;
    return start <= UINT16_MAX || zxc_fail(error, "the start address is past 64 KB");
}

static bool store_data(hex_reader *reader, const uint8_t *record, GError **error) {
    uint64_t address = reader->base + big_endian(&record[ADDRESS_HIGH]);
    if (address + record[COUNT] > ZXC_PROGRAM_MEMORY_SIZE)
        return zxc_fail(error, "the data at $%04" G_GINT64_MODIFIER "X goes past 64 KB", address);
    zxc_program_store(reader->program, (uint16_t)address, &record[DATA], record[COUNT]);
    return true;
}

static bool apply_record(hex_reader *reader, const uint8_t *record, GError **error) {
    static const uint8_t counts[] = {
        [TYPE_SEGMENT] = 2, [TYPE_SEGMENT_START] = 4, [TYPE_UPPER_ADDRESS] = 2, [TYPE_LINEAR_START] = 4};
    uint8_t type = record[TYPE];
    if (type >= G_N_ELEMENTS(counts))
        return zxc_fail(error, "there is no record type %02X", type);
    if (type != TYPE_DATA && record[COUNT] != counts[type])
        return zxc_fail(error, "a record of type %02X has %u bytes, not %u", type, counts[type], record[COUNT]);
    int shift = type == TYPE_SEGMENT || type == TYPE_SEGMENT_START ? SEGMENT_SHIFT : UPPER_SHIFT;
    if (type == TYPE_SEGMENT || type == TYPE_UPPER_ADDRESS) {
        reader->base = big_endian(&record[DATA]) << shift;
        return true;
    }
    if (type == TYPE_SEGMENT_START || type == TYPE_LINEAR_START)
        return set_start(reader->program, (big_endian(&record[DATA]) << shift) + big_endian(&record[DATA + 2]), error);
    if (record[COUNT] > 0)
        return store_data(reader, record, error);
    /* CP/M's assembler ends with an empty data record. In either kind of end, an address is the start. */
    reader->ended = true;
    uint64_t start = big_endian(&record[ADDRESS_HIGH]);
    return start == 0 || reader->program->entry_given || set_start(reader->program, start, error);
}

bool zxc_read_hex(zxc_file file, zxc_program *program, GError **error) {
    g_autofree char *text = zxc_decode_text(program->name, file.bytes, file.size, error);
    if (!text)
        return false;
    hex_reader reader = {.program = program};
    char *rest = text;
    for (unsigned number = 1; rest; number++) {
        char *line = g_strstrip(strsep(&rest, "\n"));
        uint8_t record[LONGEST_RECORD] = {0};
        if (!*line || *line == ';' || *line == '#')
            continue;
        if (!decode_record(line, record, error) ||
            (reader.ended && record[COUNT] > 0 && !zxc_fail(error, "there is data after the end record")) ||
            !apply_record(&reader, record, error)) {
            g_prefix_error(error, "%s:%u: ", program->name, number);
            return false;
        }
    }
    uint16_t highest = 0;
    if (!program->entry_given)
        zxc_program_extent(program, &program->registers.pc, &highest);
    return reader.ended || zxc_fail(error, "%s is cut off: it has no end record", program->name);
}
