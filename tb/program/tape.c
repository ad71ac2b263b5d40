/* .tap files. Each block is a length, a flag, the data and a checksum; a header block describes the next block. */
#include "tb/program/formats.h"

enum { FLAG_HEADER = 0x00, FLAG_DATA = 0xFF, LENGTH_SIZE = 2, FLAG_AND_CHECKSUM = 2 };
enum { HEADER_TYPE = 0, HEADER_LENGTH = 11, HEADER_ADDRESS = 13, HEADER_SIZE = 17, TYPE_BASIC = 0, TYPE_CODE = 3 };
enum { TOKEN_VAL = 0xB0, TOKEN_USR = 0xC0, TOKEN_CLEAR = 0xFD, NUMBER_MARK = 0x0E, NUMBER_SIZE = 5, DECIMAL = 10 };
enum { SCREEN = 0x4000, SCREEN_END = 0x5B00, NONE = -1 };

typedef struct {
    zxc_program *program;
    const uint8_t *header; /* of the block that comes next, or NULL */
    int32_t usr, clear, first_code;
} tape;

/* The constant that follows a token in BASIC, as digits or as VAL "digits"; NONE for any other expression. */
static int32_t constant_at(zxc_file basic, size_t at) {
    while (at < basic.size && (basic.bytes[at] == TOKEN_VAL || basic.bytes[at] == '"' || basic.bytes[at] == ' ')) {
        at++;
    }
    int32_t value = NONE;
    for (; at < basic.size && g_ascii_isdigit(basic.bytes[at]) && value <= UINT16_MAX; at++) {
        value = MAX(value, 0) * DECIMAL + g_ascii_digit_value((char)basic.bytes[at]);
    }
    /* The digits are only for show: BASIC uses the binary form after them. */
    if (at + NUMBER_SIZE < basic.size && basic.bytes[at] == NUMBER_MARK && zxc_word_at(&basic.bytes[at + 1]) == 0) {
        value = zxc_word_at(&basic.bytes[at + 3]);
    }
    return value <= UINT16_MAX ? value : NONE;
}

static void read_basic(tape *t, zxc_file basic) {
    for (size_t i = 0; i < basic.size; i++) {
        int32_t *found = basic.bytes[i] == TOKEN_USR ? &t->usr : &t->clear;
        if ((basic.bytes[i] == TOKEN_USR || basic.bytes[i] == TOKEN_CLEAR) && *found == NONE) {
            /* A constant has at most five digits, and this keeps the search linear. */
            const size_t longest = 24;
            *found = constant_at((zxc_file){basic.bytes, MIN(basic.size, i + longest)}, i + 1);
        }
    }
}

static bool read_data(tape *t, uint8_t flag, zxc_file data, GError **error) {
    const uint8_t *header = g_steal_pointer(&t->header);
    if (flag != FLAG_DATA || data.size != zxc_word_at(&header[HEADER_LENGTH])) {
        return zxc_fail(error, "is not the %u bytes of data that its header announces",
                        zxc_word_at(&header[HEADER_LENGTH]));
    }
    uint16_t address = zxc_word_at(&header[HEADER_ADDRESS]);
    if (header[HEADER_TYPE] == TYPE_BASIC) {
        read_basic(t, data);
    } else if (header[HEADER_TYPE] == TYPE_CODE) {
        if (address + data.size > ZXC_PROGRAM_MEMORY_SIZE) {
            return zxc_fail(error, "has %zu bytes for $%04X, which go past the end of memory", data.size, address);
        }
        zxc_program_store(t->program, address, data.bytes, data.size);
        bool picture = address >= SCREEN && address + data.size <= SCREEN_END;
        t->first_code = t->first_code == NONE && !picture ? address : t->first_code;
    }
    return true;
}

static bool read_block(tape *t, zxc_file *rest, GError **error) {
    if (rest->size < LENGTH_SIZE || zxc_word_at(rest->bytes) > rest->size - LENGTH_SIZE) {
        return zxc_fail(error, "is cut off");
    }
    zxc_file block = {rest->bytes + LENGTH_SIZE, zxc_word_at(rest->bytes)};
    *rest = (zxc_file){block.bytes + block.size, rest->size - LENGTH_SIZE - block.size};
    if (block.size < FLAG_AND_CHECKSUM) {
        return zxc_fail(error, "is too short to hold a flag and a checksum");
    }
    uint8_t parity = 0;
    for (size_t i = 0; i < block.size; i++) {
        parity ^= block.bytes[i];
    }
    if (parity != 0) {
        return zxc_fail(error, "has a wrong checksum");
    }
    zxc_file data = {block.bytes + 1, block.size - FLAG_AND_CHECKSUM};
    if (t->header) {
        return read_data(t, block.bytes[0], data, error);
    }
    t->header = data.bytes;
    return (block.bytes[0] == FLAG_HEADER && data.size == HEADER_SIZE) ||
           zxc_fail(error, "has no header, so only the tape's own loader knows its address; use a snapshot");
}

/* As USR would call it, with a return to DI and HALT. They lie at the top of the stack, where that is free. */
static void prepare_call(const tape *t) {
    enum { DI = 0xF3, HALT = 0x76, FRAME_SIZE = 4, LOWEST_STACK = 0x5D00, BASIC_STACK = 0xFF58 };
    zxc_program *program = t->program;
    zxc_registers *registers = &program->registers;
    registers->pc =
        (uint16_t)(t->usr != NONE && zxc_program_is_loaded(program, (uint16_t)t->usr) ? t->usr : t->first_code);
    registers->bc = registers->pc;
    registers->iy = ZXC_BASIC_IY;
    registers->i = ZXC_BASIC_I;
    registers->im = 1;
    int32_t top = t->clear != NONE ? t->clear : t->first_code;
    top = top >= LOWEST_STACK ? top : BASIC_STACK;
    registers->sp = (uint16_t)(top - FRAME_SIZE);
    const uint8_t frame[FRAME_SIZE] = {(uint8_t)(top - 2), (uint8_t)((top - 2) >> 8), DI, HALT};
    bool vacant = true;
    for (int i = 0; i < FRAME_SIZE; i++) {
        vacant = vacant && !zxc_program_is_loaded(program, (uint16_t)(registers->sp + i));
    }
    if (vacant) {
        zxc_program_store(program, registers->sp, frame, sizeof frame);
    }
}

bool zxc_read_tap(zxc_file file, zxc_program *program, GError **error) {
    tape t = {program, NULL, NONE, NONE, NONE};
    for (unsigned number = 1; file.size > 0; number++) {
        if (!read_block(&t, &file, error)) {
            g_prefix_error(error, "%s: block %u ", program->name, number);
            return false;
        }
    }
    if (t.header) {
        return zxc_fail(error, "%s is cut off: its last header has no data after it", program->name);
    }
    if (t.first_code == NONE && (t.usr == NONE || !zxc_program_is_loaded(program, (uint16_t)t.usr))) {
        return zxc_fail(error, "%s has no CODE block to run", program->name);
    }
    prepare_call(&t);
    return true;
}
