/* .tap files. Each block is a length, a flag, the data and a checksum; a header block describes the next block.
 * The tape's BASIC loader is followed as far as its call of the code, and refused where it does more than load. */
#include <math.h>
#include <string.h>

#include "tb/program/formats.h"

enum { FLAG_HEADER = 0x00, FLAG_DATA = 0xFF, LENGTH_SIZE = 2, FLAG_AND_CHECKSUM = 2 };
enum {
    HEADER_TYPE,
    HEADER_NAME,
    HEADER_LENGTH = 11,
    HEADER_ADDRESS = 13,
    HEADER_PROGRAM_LENGTH = 15,
    HEADER_SIZE = 17
};
enum { TYPE_BASIC = 0, TYPE_CODE = 3, NAME_SIZE = 10, LINE_HEADER = 4, NO_AUTOSTART = 0x8000 };
enum { NUMBER_MARK = 0x0E, NUMBER_SIZE = 5, END_OF_LINE = 0x0D, DECIMAL = 10, MOST_STATEMENTS = 10000 };
enum { SCREEN = 0x4000, SCREEN_END = 0x5B00, BASIC_PROGRAM = 0x5CCB, NONE = -1 };
enum { PI = 0xA7, SCREEN_STRING = 0xAA, CODE = 0xAF, VAL, INT = 0xBA, SGN = 0xBC, USR = 0xC0, NOT = 0xC3, BEEP = 0xD7 };
enum {
    INK = 0xD9,
    PAPER,
    FLASH,
    BRIGHT,
    INVERSE,
    OVER,
    STOP = 0xE2,
    BORDER = 0xE7,
    REM = 0xEA,
    GO_TO = 0xEC,
    LOAD = 0xEF
};
enum { LET = 0xF1, PAUSE, POKE = 0xF4, PRINT, RANDOMIZE = 0xF9, CLS = 0xFB, CLEAR = 0xFD };

typedef struct {
    const uint8_t *header;
    zxc_file data;
} tape_file;

typedef struct {
    zxc_program *program;
    GArray *files;
    guint played; /* files that LOAD has taken or passed */
    zxc_file basic;
    size_t next_line;
    unsigned line_number;
    const uint8_t *at, *line_end;
    int32_t usr, clear;
} tape;

static bool read_block(tape *t, zxc_file *rest, const uint8_t **header, GError **error) {
    if (rest->size < LENGTH_SIZE || zxc_word_at(rest->bytes) > rest->size - LENGTH_SIZE)
        return zxc_fail(error, "is cut off");
    zxc_file block = {rest->bytes + LENGTH_SIZE, zxc_word_at(rest->bytes)};
    *rest = (zxc_file){block.bytes + block.size, rest->size - LENGTH_SIZE - block.size};
    if (block.size < FLAG_AND_CHECKSUM)
        return zxc_fail(error, "is too short to hold a flag and a checksum");
    uint8_t parity = 0;
    for (size_t i = 0; i < block.size; i++)
        parity ^= block.bytes[i];
    if (parity != 0)
        return zxc_fail(error, "has a wrong checksum");
    tape_file file = {*header, {block.bytes + 1, block.size - FLAG_AND_CHECKSUM}};
    *header = file.header ? NULL : file.data.bytes;
    if (!file.header)
        return (block.bytes[0] == FLAG_HEADER && file.data.size == HEADER_SIZE) ||
               zxc_fail(error, "has no header, so only the tape's own loader knows its address; use a snapshot");
    g_array_append_val(t->files, file);
    return (block.bytes[0] == FLAG_DATA && file.data.size == zxc_word_at(&file.header[HEADER_LENGTH])) ||
           zxc_fail(error, "is not the %u bytes of data that its header announces",
                    zxc_word_at(&file.header[HEADER_LENGTH]));
}

/* The next file of that type and name; with an empty name, of any. */
static const tape_file *play_to(tape *t, uint8_t type, zxc_file name) {
    uint8_t padded[NAME_SIZE];
    for (size_t i = 0; i < NAME_SIZE; i++)
        padded[i] = i < name.size ? name.bytes[i] : ' ';
    while (t->played < t->files->len) {
        const tape_file *file = &g_array_index(t->files, tape_file, t->played++);
        if (file->header[HEADER_TYPE] == type &&
            (!name.size || memcmp(padded, &file->header[HEADER_NAME], NAME_SIZE) == 0))
            return file;
    }
    return NULL;
}

static bool load_code(tape *t, const tape_file *file, int32_t address, GError **error) {
    if ((size_t)address + file->data.size > ZXC_PROGRAM_MEMORY_SIZE)
        return zxc_fail(error, "has %zu bytes for $%04X, which go past the end of memory", file->data.size, address);
    zxc_program_store(t->program, (uint16_t)address, file->data.bytes, file->data.size);
    return true;
}

/* BASIC */

static int peek(tape *t) {
    while (t->at < t->line_end && *t->at == ' ')
        t->at++;
    return t->at < t->line_end ? *t->at : END_OF_LINE;
}

static bool take(tape *t, int token) {
    bool found = peek(t) == token;
    if (found)
        t->at++;
    return found;
}

static bool at_statement_end(tape *t) {
    return peek(t) == ':' || peek(t) == END_OF_LINE;
}

static bool take_string(tape *t, zxc_file *string) {
    const uint8_t *end = take(t, '"') ? memchr(t->at, '"', (size_t)(t->line_end - t->at)) : NULL;
    if (end) {
        *string = (zxc_file){t->at, (size_t)(end - t->at)};
        t->at = end + 1;
    }
    return end != NULL;
}

/* Moves to the end of the statement or past its first USR, and tells which. */
static bool skip_to_usr(tape *t) {
    zxc_file string;
    while (!at_statement_end(t)) {
        if (take(t, USR))
            return true;
        if (*t->at == '"')
            take_string(t, &string);
        else
            t->at += MIN(*t->at == NUMBER_MARK ? 1 + NUMBER_SIZE : 1, t->line_end - t->at);
    }
    return false;
}

static int32_t take_number(tape *t) {
    double value = NONE;
    for (; g_ascii_isdigit(peek(t)); t->at++)
        value = MAX(value, 0) * DECIMAL + *t->at - '0';
    /* The digits are only for show: BASIC uses the binary form after them, a small integer or a mantissa. */
    if (t->line_end - t->at > NUMBER_SIZE && take(t, NUMBER_MARK)) {
        const uint8_t *n = t->at;
        t->at += NUMBER_SIZE;
        value = n[1] & 0x80 ? NONE
                : n[0]      ? round(ldexp((n[1] | 0x80) << 16 | n[2] << 8 | n[3], n[0] - 128 - 24))
                            : zxc_word_at(&n[2]);
    }
    return value <= UINT16_MAX ? (int32_t)value : NONE;
}

/* A number, or one of the forms that save a loader some bytes. NONE for any other expression. */
static int32_t take_constant(tape *t) {
    zxc_file string;
    int32_t value = NONE;
    int function = peek(t);
    if (take(t, VAL) && take(t, '"')) {
        value = take_number(t);
        value = take(t, '"') ? value : NONE;
    } else if (take(t, CODE)) {
        value = take_string(t, &string) && string.size ? string.bytes[0] : NONE;
    } else if (take(t, NOT) || take(t, SGN) || take(t, INT)) {
        value = !take(t, PI) ? NONE : function == INT ? 3 : function == SGN;
    } else {
        bool bracketed = take(t, '(');
        value = take_number(t);
        value = !bracketed || take(t, ')') ? value : NONE;
    }
    return at_statement_end(t) || peek(t) == ',' || peek(t) == ';' ? value : NONE;
}

static void go_to(tape *t, unsigned number) {
    const uint8_t *bytes = t->basic.bytes;
    for (t->next_line = 0; t->next_line + LINE_HEADER <= t->basic.size &&
                           (unsigned)(bytes[t->next_line] << 8 | bytes[t->next_line + 1]) < number;)
        t->next_line += LINE_HEADER + (size_t)zxc_word_at(&bytes[t->next_line + 2]);
    t->at = t->line_end;
}

static void load_basic(tape *t, const tape_file *file) {
    unsigned start = zxc_word_at(&file->header[HEADER_ADDRESS]);
    t->basic = (zxc_file){file->data.bytes, MIN(file->data.size, zxc_word_at(&file->header[HEADER_PROGRAM_LENGTH]))};
    go_to(t, start < NO_AUTOSTART ? start : 0);
}

static bool next_statement(tape *t) {
    while (take(t, ':') || peek(t) == END_OF_LINE) {
        if (peek(t) != END_OF_LINE)
            continue;
        if (t->next_line + LINE_HEADER > t->basic.size)
            return false;
        const uint8_t *line = t->basic.bytes + t->next_line;
        t->line_number = (unsigned)(line[0] << 8 | line[1]);
        t->next_line = MIN(t->next_line + LINE_HEADER + zxc_word_at(&line[2]), t->basic.size);
        t->at = line + LINE_HEADER;
        t->line_end = t->basic.bytes + t->next_line;
    }
    return true;
}

static bool refuse_statement(GError **error) {
    return zxc_fail(error, "has a statement or an expression that only a Spectrum can run; use a snapshot");
}

static bool run_load(tape *t, GError **error) {
    zxc_file name;
    if (!take_string(t, &name))
        return refuse_statement(error);
    bool screen = take(t, SCREEN_STRING), code = screen || take(t, CODE), placed = !screen && !at_statement_end(t);
    int32_t address = screen   ? SCREEN
                      : placed ? take_constant(t)
                               : 0,
            most = take(t, ',') ? take_constant(t) : UINT16_MAX;
    if (address == NONE || most == NONE || (placed && !code))
        return refuse_statement(error);
    const tape_file *file = play_to(t, code ? TYPE_CODE : TYPE_BASIC, name);
    if (!file)
        return zxc_fail(error, "finds no %s block to load: the tape may be cut off", code ? "CODE" : "BASIC");
    if (most && file->data.size > (size_t)most)
        return zxc_fail(error, "loads at most %d bytes, and the block has %zu", most, file->data.size);
    if (!code)
        load_basic(t, file);
    return !code || load_code(t, file, screen || placed ? address : zxc_word_at(&file->header[HEADER_ADDRESS]), error);
}

/* Once the code has been called, its return ends the run, so all that may follow is what changes no result. */
static bool run_statement(tape *t, GError **error) {
    static const uint8_t harmless[] = {BEEP,   INK, PAPER, FLASH, BRIGHT,    INVERSE, OVER,
                                       BORDER, LET, PAUSE, PRINT, RANDOMIZE, CLS};
    uint8_t command = *t->at++;
    if (command == REM || command == STOP) {
        t->at = t->line_end;
        t->next_line = command == STOP ? t->basic.size : t->next_line;
        return true;
    }
    if (t->usr != NONE)
        return (command != LOAD && !skip_to_usr(t)) ||
               zxc_fail(error,
                        "loads or calls more code after USR %d has returned, and a run has one call; use a snapshot",
                        t->usr);
    if (command == LOAD)
        return run_load(t, error);
    if (memchr(harmless, command, sizeof harmless))
        return !skip_to_usr(t) || (t->usr = take_constant(t)) != NONE || refuse_statement(error);
    if (command == CLEAR && at_statement_end(t))
        return true;
    int32_t operand = take_constant(t), byte = command == POKE && take(t, ',') ? take_constant(t) : NONE;
    if (operand != NONE && command == CLEAR)
        t->clear = operand;
    else if (operand != NONE && command == GO_TO)
        go_to(t, (unsigned)operand);
    else if (operand != NONE && byte != NONE && byte <= UINT8_MAX)
        zxc_program_store(t->program, (uint16_t)operand, &(uint8_t){(uint8_t)byte}, 1);
    else
        return refuse_statement(error);
    return true;
}

static bool run_basic(tape *t, GError **error) {
    for (unsigned count = 0; count < MOST_STATEMENTS && next_statement(t); count++) {
        bool called = t->usr != NONE;
        if (!run_statement(t, error)) {
            g_prefix_error(error, "line %u of its BASIC ", t->line_number);
            return false;
        }
        if (!called && t->usr != NONE)
            skip_to_usr(t);
    }
    if (t->usr == NONE)
        return zxc_fail(error, "its BASIC calls no code with USR");
    /* The code may be in a REM line. */
    if (!zxc_program_is_loaded(t->program, (uint16_t)t->usr) && (size_t)(t->usr - BASIC_PROGRAM) < t->basic.size)
        zxc_program_store(t->program, BASIC_PROGRAM, t->basic.bytes, t->basic.size);
    if (t->played < t->files->len)
        zxc_program_add_note(t->program, "BASIC does not load the last %u of the tape's files",
                             t->files->len - t->played);
    return zxc_program_is_loaded(t->program, (uint16_t)t->usr) ||
           zxc_fail(error, "its BASIC calls USR %d, where it has loaded no CODE block", t->usr);
}

static bool load_without_basic(tape *t, GError **error) {
    t->played = 0;
    for (const tape_file *file; (file = play_to(t, TYPE_CODE, (zxc_file){0}));) {
        int32_t address = zxc_word_at(&file->header[HEADER_ADDRESS]);
        bool picture = address >= SCREEN && (size_t)address + file->data.size <= SCREEN_END;
        for (size_t i = 0; i < file->data.size && !picture; i++)
            if (zxc_program_is_loaded(t->program, (uint16_t)((size_t)address + i)))
                return zxc_fail(error, "two CODE blocks overlap, and there is no BASIC to say which is to run");
        t->usr = t->usr == NONE && !picture && file->data.size ? address : t->usr;
        if (!load_code(t, file, address, error))
            return false;
    }
    zxc_program_add_note(t->program, "the tape has no BASIC, so its first CODE block is called, at %d", t->usr);
    return t->usr != NONE || zxc_fail(error, "there is no CODE block to run");
}

/* As USR would call it, with a return to DI and HALT. They lie at the top of the stack, where that is free. */
static void prepare_call(const tape *t) {
    enum { DI = 0xF3, HALT = 0x76, FRAME_SIZE = 4, LOWEST_STACK = 0x5D00, BASIC_STACK = 0xFF58 };
    zxc_program *program = t->program;
    zxc_registers *registers = &program->registers;
    zxc_program_start_from_basic(program);
    registers->bc = registers->pc = (uint16_t)t->usr;
    int32_t top = t->clear != NONE ? t->clear : t->usr;
    while (t->clear == NONE && top >= LOWEST_STACK && zxc_program_is_loaded(program, (uint16_t)(top - 1)))
        top--;
    top = top >= LOWEST_STACK ? top : BASIC_STACK;
    registers->sp = (uint16_t)(top - FRAME_SIZE);
    const uint8_t frame[FRAME_SIZE] = {(uint8_t)(top - 2), (uint8_t)((top - 2) >> 8), DI, HALT};
    bool vacant = true;
    for (int i = 0; i < FRAME_SIZE; i++)
        vacant = vacant && !zxc_program_is_loaded(program, (uint16_t)(registers->sp + i));
    if (vacant)
        zxc_program_store(program, registers->sp, frame, sizeof frame);
}

bool zxc_read_tap(zxc_file file, zxc_program *program, GError **error) {
    g_autoptr(GArray) files = g_array_new(FALSE, FALSE, sizeof(tape_file));
    tape t = {program, files, .usr = NONE, .clear = NONE};
    const uint8_t *header = NULL;
    for (unsigned number = 1; file.size > 0; number++) {
        if (!read_block(&t, &file, &header, error)) {
            g_prefix_error(error, "%s: block %u ", program->name, number);
            return false;
        }
    }
    if (header)
        return zxc_fail(error, "%s is cut off: its last header has no data after it", program->name);
    const tape_file *loader = play_to(&t, TYPE_BASIC, (zxc_file){0});
    if (loader)
        load_basic(&t, loader);
    if (!(loader ? run_basic : load_without_basic)(&t, error)) {
        g_prefix_error(error, "%s: ", program->name);
        return false;
    }
    prepare_call(&t);
    return true;
}
