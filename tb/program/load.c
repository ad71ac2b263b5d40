/* Chooses a file's format, reads it, and adds the ROM, the events and what the machine needs. */
#include <string.h>

#include "support/text.h"
#include "tb/program/asm/assembler.h"
#include "tb/program/cpm.h"
#include "tb/program/event_text.h"
#include "tb/program/formats.h"

enum { MAX_EVENTS_FILE = 1 << 20, FRAME_EDGES = 2 * 69888, FRAME_INT_EDGES = 2 * 32 };

typedef enum { RAW, SOURCE, HEX, COM, SNA, Z80, TAP, NEX, FORMAT_COUNT } format;

static const struct {
    const char *name;
    const char *extensions[8];
    bool (*read)(zxc_file file, zxc_program *program, GError **error);
    bool spectrum;
} formats[FORMAT_COUNT] = {
    [RAW] = {"a raw binary", {".bin", ".rom", ".raw", ".img"}, NULL, false},
    [SOURCE] = {"source", {".asm", ".s", ".a80", ".z8a", ".src", ".mac"}, NULL, false},
    [HEX] = {"Intel HEX", {".hex", ".ihx", ".ihex"}, zxc_read_hex, false},
    [COM] = {"a CP/M program", {".com"}, NULL, false},
    [SNA] = {"a snapshot", {".sna", ".snx"}, zxc_read_sna, true},
    [Z80] = {"a snapshot", {".z80"}, zxc_read_z80, true},
    [TAP] = {"a tape", {".tap"}, zxc_read_tap, true},
    [NEX] = {"a .nex file", {".nex"}, zxc_read_nex, true},
};

/* These would run as raw bytes, and the run would pass without testing what the user meant. */
static const struct {
    const char *magic, *extension, *name;
} foreign_formats[] = {
    {"ZXTape!", ".tzx", "a TZX tape"},
    {"ZXST", ".szx", "an SZX snapshot"},
    {"\177ELF", ".elf", "an ELF file"},
    {"PK\3\4", ".zip", "a zip archive"},
    {"\37\213\10", ".gz", "compressed with gzip"},
    {"\3757zXZ", ".xz", "compressed with xz"},
    {"EXTENDED CPC DSK", ".dsk", "a disk image"},
    {"PLUS3DOS", ".bas", "a +3DOS file"},
    {"$date", ".vcd", "a trace for `zxcosim check`"},
    {NULL, ".events", "a file for --events"},
};

static bool begins_with(zxc_file file, const char *magic) {
    return file.size >= strlen(magic) && memcmp(file.bytes, magic, strlen(magic)) == 0;
}

static format format_by_extension(const char *name) {
    for (format f = 0; f < FORMAT_COUNT; f++) {
        for (const char *const *extension = formats[f].extensions; *extension; extension++)
            if (zxc_has_extension(name, *extension))
                return f;
    }
    return FORMAT_COUNT;
}

/* RAW unless the file is lines of text. */
static format format_of_text(zxc_file file) {
    enum { SHORTEST_RECORD = 10 };
    g_autofree char *text = zxc_decode_text("", file.bytes, file.size, NULL);
    if (!text)
        return RAW;
    const char *first = text + strspn(text, " \t\n");
    if (*first == ':' && strspn(first + 1, "0123456789ABCDEFabcdef") >= SHORTEST_RECORD)
        return HEX;
    size_t plain = 0;
    for (const char *c = text; *c; c++) {
        if (g_ascii_iscntrl(*c) && !g_ascii_isspace(*c))
            return RAW;
        plain += g_ascii_isprint(*c) || g_ascii_isspace(*c);
    }
    return strchr(text, '\n') && 2 * plain > strlen(text) && strpbrk(text, " \t") ? SOURCE : RAW;
}

static bool begins_with_tape_header(zxc_file file) {
    enum { BLOCK_SIZE = 19 };
    if (file.size <= BLOCK_SIZE + 2 || zxc_word_at(file.bytes) != BLOCK_SIZE || file.bytes[2] != 0)
        return false;
    uint8_t parity = 0;
    for (size_t i = 0; i < BLOCK_SIZE; i++)
        parity ^= file.bytes[2 + i];
    return parity == 0 && g_ascii_isgraph(file.bytes[4]);
}

/* A sure sign in the content wins over the extension. Plain text is source only where the extension allows it: .z80
 * is the usual one for both source and snapshots. */
static format choose_format(const char *name, zxc_file file) {
    format named = format_by_extension(name);
    if (named != SOURCE && begins_with(file, "NextV"))
        return NEX;
    if (named != SNA && named != Z80 && begins_with_tape_header(file))
        return TAP;
    format text = format_of_text(file);
    if (text == HEX || (text == SOURCE && (named == Z80 || named == FORMAT_COUNT)))
        return text;
    return named == FORMAT_COUNT ? RAW : named;
}

static bool refuse_foreign(const char *name, zxc_file file, GError **error) {
    for (size_t i = 0; format_by_extension(name) == FORMAT_COUNT && i < G_N_ELEMENTS(foreign_formats); i++) {
        const char *magic = foreign_formats[i].magic;
        if ((magic && begins_with(file, magic)) || zxc_has_extension(name, foreign_formats[i].extension)) {
            return zxc_fail(error, "%s is %s, not a program that can be loaded; name it .bin to run it as raw bytes",
                            name, foreign_formats[i].name);
        }
    }
    return true;
}

static bool is_machine(const char *machine, const char *name) {
    return g_strcmp0(machine, name) == 0;
}

static bool read_raw(zxc_file file, uint16_t origin, zxc_program *program, GError **error) {
    if (file.size > (size_t)ZXC_PROGRAM_MEMORY_SIZE - origin) {
        return zxc_fail(error, "%s has %s bytes, and from $%04X there is room for %s", program->name,
                        zxc_grouped(file.size).text, origin, zxc_grouped(ZXC_PROGRAM_MEMORY_SIZE - origin).text);
    }
    zxc_program_store(program, origin, file.bytes, file.size);
    program->registers.pc = origin;
    return true;
}

static zxc_program *read_file(const char *name, zxc_file file, format f, const zxc_load_options *options,
                              GError **error) {
    if (options->has_origin && f != RAW) {
        zxc_fail(error, "--org moves a raw binary, but %s is %s and has its own addresses", name, formats[f].name);
        return NULL;
    }
    if (f == SOURCE) {
        g_autofree char *source = zxc_decode_text(name, file.bytes, file.size, error);
        return source ? zxc_assemble_job(name, source, &(zxc_asm_job){.may_hand_over = true}, error) : NULL;
    }
    g_autoptr(zxc_program) program = zxc_program_new(name);
    program->machine = f == COM ? g_strdup("cpm") : NULL;
    uint16_t origin = f == COM || is_machine(options->machine, "cpm") ? ZXC_CPM_ORIGIN : 0;
    bool ok = formats[f].read ? formats[f].read(file, program, error)
                              : read_raw(file, options->has_origin ? options->origin : origin, program, error);
    return ok ? g_steal_pointer(&program) : NULL;
}

/* A Spectrum shows 16 KB of its ROMs at a time. */
static bool add_rom(zxc_program *program, const char *path, bool spectrum, GError **error) {
    program->rom = zxc_read_bytes(path, ZXC_PROGRAM_MAX_ROM, error);
    if (!program->rom)
        return false;
    zxc_program_add_input(program, path);
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(program->rom, &size);
    if (size == 0)
        return zxc_fail(error, "%s is empty", path);
    program->rom_end = (uint32_t)(spectrum ? MIN(size, ZXC_BANK_SIZE) : size);
    for (uint32_t address = 0; address < program->rom_end; address++) {
        if (zxc_program_is_loaded(program, (uint16_t)address)) {
            return zxc_fail(error,
                            "%s has a byte at $%04X, inside the ROM, which ends at $%04X; move it with ORG or --org",
                            program->name, address, program->rom_end - 1);
        }
    }
    memcpy(program->memory, bytes, program->rom_end);
    return true;
}

static bool add_events_file(zxc_program *program, const char *path, GError **error) {
    g_autofree char *text = zxc_read_text(path, MAX_EVENTS_FILE, error);
    return text && zxc_events_read(zxc_program_add_input(program, path), text, program, error);
}

static bool complete(zxc_program *program, bool spectrum, const zxc_load_options *options, GError **error) {
    if (options->symbols && !zxc_program_read_symbols(program, zxc_program_add_input(program, options->symbols), error))
        return false;
    if (options->events && !add_events_file(program, options->events, error))
        return false;
    if (options->machine) {
        g_free(program->machine);
        program->machine = g_strdup(options->machine);
    }
    bool next = is_machine(program->machine, "next");
    if (options->rom && !add_rom(program, options->rom, spectrum || next, error))
        return false;
    if (is_machine(program->machine, "cpm"))
        return zxc_cpm_install(program, spectrum, error);
    bool spectrum_rom = program->rom_end == ZXC_BANK_SIZE && !zxc_program_is_loaded(program, program->registers.pc);
    if ((spectrum || spectrum_rom) && !next && !options->events && program->events->len == 0) {
        zxc_program_add_event(
            program,
            (zxc_event){.kind = ZXC_EVENT_INT, .start = FRAME_EDGES, .period = FRAME_EDGES, .length = FRAME_INT_EDGES});
    }
    return true;
}

zxc_program *zxc_program_parse(const char *name, zxc_file file, const zxc_load_options *options, GError **error) {
    if (file.size == 0) {
        zxc_fail(error, "%s is empty", name);
        return NULL;
    }
    format f = choose_format(name, file);
    g_autoptr(zxc_program) program =
        refuse_foreign(name, file, error) ? read_file(name, file, f, options, error) : NULL;
    uint16_t lowest = 0;
    uint16_t highest = 0;
    if (program && !zxc_program_extent(program, &lowest, &highest)) {
        zxc_fail(error, "%s has no bytes to run", name);
        return NULL;
    }
    return program && complete(program, formats[f].spectrum, options, error) ? g_steal_pointer(&program) : NULL;
}

/* For test.asm, that is test.events or test.asm.events. */
static char *events_beside(const char *path) {
    const char *dot = strrchr(path, '.');
    size_t stems[] = {dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path), strlen(path)};
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(stems); i++) {
        g_autofree char *beside = g_strdup_printf("%.*s%s", (int)stems[i / 2], path, i % 2 ? ".EVENTS" : ".events");
        if (g_file_test(beside, G_FILE_TEST_EXISTS))
            return g_steal_pointer(&beside);
    }
    return NULL;
}

zxc_program *zxc_program_load(const char *path, const zxc_load_options *options, GError **error) {
    zxc_load_options chosen = options ? *options : (zxc_load_options){0};
    g_assert(path || chosen.rom);
    g_autofree char *beside = chosen.events ? NULL : events_beside(path ? path : chosen.rom);
    chosen.events = beside ? beside : chosen.events;
    if (!path || chosen.events_only) {
        g_autoptr(zxc_program) program = zxc_program_new(path ? path : chosen.rom);
        return complete(program, false, &chosen, error) ? g_steal_pointer(&program) : NULL;
    }
    g_autoptr(GBytes) bytes = zxc_read_bytes(path, ZXC_MAX_PROGRAM_FILE, error);
    if (!bytes)
        return NULL;
    zxc_file file = {g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes)};
    zxc_program *program = zxc_program_parse(path, file, &chosen, error);
    if (program)
        zxc_program_add_input(program, path);
    return program;
}
