/* A program in Intel HEX. */
#include <string.h>

#include "support/intel_hex.h"
#include "support/text.h"
#include "tb/program/formats.h"

typedef struct {
    zxc_program *program;
    uint64_t base;
    bool ended;
} hex_reader;

static bool set_start(zxc_program *program, uint64_t start, GError **error) {
    program->registers.pc = (uint16_t)start;
    program->entry_given = true;
    return start <= UINT16_MAX || zxc_fail(error, "the start address is past 64 KB");
}

static bool store_data(hex_reader *reader, const uint8_t *record, GError **error) {
    uint64_t address = reader->base + zxc_hex_word(&record[ZXC_HEX_ADDRESS]);
    if (address + record[ZXC_HEX_COUNT] > ZXC_PROGRAM_MEMORY_SIZE)
        return zxc_fail(error, "the data at $%04" G_GINT64_MODIFIER "X goes past 64 KB", address);
    zxc_program_store(reader->program, (uint16_t)address, &record[ZXC_HEX_DATA], record[ZXC_HEX_COUNT]);
    return true;
}

static bool apply_record(hex_reader *reader, const uint8_t *record, GError **error) {
    static const uint8_t counts[] = {[ZXC_HEX_TYPE_SEGMENT] = 2,
                                     [ZXC_HEX_TYPE_SEGMENT_START] = 4,
                                     [ZXC_HEX_TYPE_UPPER_ADDRESS] = 2,
                                     [ZXC_HEX_TYPE_LINEAR_START] = 4};
    uint8_t type = record[ZXC_HEX_TYPE];
    if (type >= G_N_ELEMENTS(counts))
        return zxc_fail(error, "there is no record type %02X", type);
    if (type != ZXC_HEX_TYPE_DATA && record[ZXC_HEX_COUNT] != counts[type])
        return zxc_fail(error, "a record of type %02X has %u bytes, not %u", type, counts[type], record[ZXC_HEX_COUNT]);
    if (zxc_update_hex_base(record, &reader->base))
        return true;
    int shift = type == ZXC_HEX_TYPE_SEGMENT_START ? ZXC_HEX_SEGMENT_SHIFT : ZXC_HEX_UPPER_SHIFT;
    if (type == ZXC_HEX_TYPE_SEGMENT_START || type == ZXC_HEX_TYPE_LINEAR_START)
        return set_start(reader->program,
                         (zxc_hex_word(&record[ZXC_HEX_DATA]) << shift) + zxc_hex_word(&record[ZXC_HEX_DATA + 2]),
                         error);
    if (record[ZXC_HEX_COUNT] > 0)
        return store_data(reader, record, error);
    /* CP/M's assembler ends with an empty data record. In either kind of end, an address is the start. */
    reader->ended = true;
    uint64_t start = zxc_hex_word(&record[ZXC_HEX_ADDRESS]);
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
        uint8_t record[ZXC_HEX_LONGEST_RECORD] = {0};
        if (!*line || *line == ';' || *line == '#')
            continue;
        if (!zxc_decode_hex_record(line, record, error) ||
            (reader.ended && record[ZXC_HEX_COUNT] > 0 && !zxc_fail(error, "there is data after the end record")) ||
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
