#include "tb/next/board/nextzxos.h"

#include <stdlib.h>
#include <string.h>

#include "model/next/machine.h"
#include "support/text.h"
#include "tb/program/formats.h"

#define SETTINGS_FILE "machines/next/config.ini"
#define COPIES_FOLDER "zxcosim"

/* BASIC's tokens. */
#define CD "\xA0"
#define SPECTRUM "\xA3"
#define LOAD "\xEF"
#define CLS "\xFB"

enum { FIRMWARE_ADDRESS = 0x6000, BLOCK_SIZE = 512, NR_MACHINE = 0x03, CONFIGURATION_MODE = 0x07 };
enum { MOST_FILES_BESIDE = 2000, MOST_BYTES_BESIDE = 64 << 20, MOST_NAME = 126 };

/* The BASIC that starts each kind of file. A bar stands for its name, as no name on a FAT disk has one. */
static const char *command_for(const char *path) {
    static const char *const commands[][2] = {
        {".nex", ".nexload |"},     {".sna", SPECTRUM "\"|\""}, {".snx", SPECTRUM "\"|\""},
        {".z80", SPECTRUM "\"|\""}, {".bas", LOAD "\"|\""},     {".tap", ".tapein \"|\":" LOAD "\"t:\":" LOAD "\"\""},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        if (zxc_has_extension(path, commands[i][0]))
            return commands[i][1];
    return NULL;
}

bool zxc_nextzxos_loads(const char *path) {
    return command_for(path);
}

/* The file opens with a table of its modules, in blocks after the table's own. The first module boots the machine. */
static zxc_program *read_firmware(GBytes *file, GError **error) {
    size_t size = 0;
    const uint8_t *bytes = g_bytes_get_data(file, &size);
    size_t first = size < BLOCK_SIZE ? 0 : (zxc_word_at(bytes) + (size_t)1) * BLOCK_SIZE;
    size_t length = size < BLOCK_SIZE ? 0 : zxc_word_at(bytes + 2) * (size_t)BLOCK_SIZE;
    if (length == 0 || first + length > size || length > ZXC_PROGRAM_MEMORY_SIZE - FIRMWARE_ADDRESS) {
        zxc_fail(error, "TBBLUE.FW on the card is corrupt: its first module is empty, cut off or too long");
        return NULL;
    }
    zxc_program *firmware = zxc_program_new("TBBLUE.FW");
    zxc_program_store(firmware, FIRMWARE_ADDRESS, bytes + first, length);
    zxc_program_add_nextreg(firmware, NR_MACHINE, CONFIGURATION_MODE);
    firmware->registers.pc = FIRMWARE_ADDRESS;
    firmware->registers.im = 1;
    return firmware;
}

bool zxc_nextzxos_find_firmware(zxc_fat_image *card, zxc_program **firmware, GError **error) {
    static const char settings[] = "timing=0\n";
    g_autoptr(GBytes) file = NULL, own_settings = NULL;
    *firmware = NULL;
    if (!zxc_fat_image_read(card, "TBBLUE.FW", &file, error) ||
        !zxc_fat_image_read(card, SETTINGS_FILE, &own_settings, error))
        return false;
    return !file ||
           ((own_settings || zxc_fat_image_add_bytes(card, SETTINGS_FILE, settings, strlen(settings), error)) &&
            (*firmware = read_firmware(file, error)));
}

static void put_word(uint8_t *bytes, size_t word) {
    bytes[0] = (uint8_t)word;
    bytes[1] = (uint8_t)(word >> 8);
}

/* A +3DOS header. */
enum { FILE_SIZE = 11, BASIC_SIZE = 16, FIRST_LINE = 18, VARIABLES = 20, CHECKSUM = 127, HEADER = 128 };

static void start_at_first_line(uint8_t *header) {
    put_word(header + FIRST_LINE, 0);
    header[CHECKSUM] = 0;
    for (unsigned i = 0; i < CHECKSUM; i++)
        header[CHECKSUM] += header[i];
}

/* BASIC that was saved with no line to start at is given one, as LOAD would leave it standing. */
static GBytes *read_program(const char *path, GError **error) {
    enum { LAST_LINE = 9999 };
    GBytes *bytes = zxc_read_bytes(path, ZXC_MAX_PROGRAM_FILE, error);
    if (!bytes || !zxc_has_extension(path, ".bas"))
        return bytes;
    size_t size = 0;
    uint8_t *file = g_bytes_unref_to_data(bytes, &size);
    if (size > HEADER && memcmp(file, "PLUS3DOS", strlen("PLUS3DOS")) == 0) {
        if (zxc_word_at(file + FIRST_LINE) > LAST_LINE)
            start_at_first_line(file);
        return g_bytes_new_take(file, size);
    }
    g_free(file);
    zxc_fail(error, "%s is not BASIC as the Next saves it: it has no +3DOS header", path);
    return NULL;
}

/* One line of BASIC that runs at once, behind a +3DOS header. */
static bool add_autoexec(zxc_fat_image *card, const char *line, GError **error) {
    enum { LINE_NUMBER_LOW = HEADER + 1, LINE_SIZE, TEXT = LINE_SIZE + 2 };
    size_t size = TEXT + strlen(line) + 1;
    g_autofree uint8_t *file = g_malloc0(size);
    g_strlcpy((char *)file, "PLUS3DOS\x1A\x01", FILE_SIZE);
    put_word(file + FILE_SIZE, size);
    put_word(file + BASIC_SIZE, size - HEADER);
    put_word(file + VARIABLES, size - HEADER);
    start_at_first_line(file);
    file[LINE_NUMBER_LOW] = 1;
    put_word(file + LINE_SIZE, size - TEXT);
    g_strlcpy((char *)file + TEXT, line, size - TEXT);
    file[size - 1] = '\r';
    /* Newer systems run their welcome, autoexec.1st, in its place. */
    return zxc_fat_image_add_bytes(card, "nextzxos/autoexec.bas", file, size, error) &&
           zxc_fat_image_add_bytes(card, "nextzxos/autoexec.1st", file, size, error);
}

/* The program's folder on the card, with the files beside it if they are few. */
static char *place_folder(zxc_fat_image *card, const char *card_path, const char *path, GError **error) {
    g_autofree char *parent = g_path_get_dirname(path);
    g_autofree char *real_parent = realpath(parent, NULL), *real_card = realpath(card_path, NULL);
    g_autofree char *folder = g_strconcat(real_parent, "/", NULL), *root = g_strconcat(real_card, "/", NULL);
    if (g_str_has_prefix(folder, root) && !strstr(folder + strlen(root), "zxcosim-out/"))
        return g_strdup(folder + strlen(root));
    bool whole = zxc_fat_folder_fits(parent, MOST_FILES_BESIDE, MOST_BYTES_BESIDE);
    return !whole || zxc_fat_image_add_folder(card, COPIES_FOLDER, parent, error) ? g_strdup(COPIES_FOLDER "/") : NULL;
}

static bool add_program(zxc_fat_image *card, const char *folder, const char *base, GBytes *bytes, GError **error) {
    g_autofree char *name = g_strconcat(folder, base, NULL);
    if (!g_str_is_ascii(name) || strpbrk(name, "\"*:<>?\\|\r\n") || strlen(base) > MOST_NAME)
        return zxc_fail(error, "NextZXOS cannot load %s: give it a path of plain ASCII that a FAT disk allows", name);
    g_autoptr(GString) line = g_string_new(command_for(base));
    g_autofree char *enter = g_strdup_printf(CD "\"c:/%s\":" CLS ":", folder);
    g_string_replace(line, "|", base, 1);
    return zxc_fat_image_add_bytes(card, name, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes), error) &&
           add_autoexec(card, g_string_prepend(line, enter)->str, error);
}

GBytes *zxc_nextzxos_install(zxc_fat_image *card, const char *card_path, const zxc_program *program, GError **error) {
    bool as_it_is = zxc_nextzxos_loads(program->name);
    g_autoptr(GBytes) bytes = as_it_is ? read_program(program->name, error) : zxc_write_nex(program, error);
    g_autofree char *folder = bytes ? place_folder(card, card_path, program->name, error) : NULL;
    g_autofree char *base = as_it_is ? g_path_get_basename(program->name) : g_strdup("zxcosim.nex");
    return folder && add_program(card, folder, base, bytes, error) ? g_steal_pointer(&bytes) : NULL;
}

static const char *name_of_call(uint8_t code) {
    enum { FIRST = 0x85 };
    static const char *const names[] = {
        "DISK_FILEMAP", "DISK_STRMSTART", "DISK_STRMEND", "M_DOSVERSION", "M_GETSETDRV", "M_DRIVEINFO", "M_TAPEIN",
        "M_TAPEOUT",    "M_GETHANDLE",    "M_GETDATE",    "M_EXECCMD",    "M_AUTOLOAD",  "M_SETCAPS",   "M_DRVAPI",
        "M_GETERR",     "M_P3DOS",        "M_ERRH",       NULL,           NULL,          "F_MOUNT",     "F_UMOUNT",
        "F_OPEN",       "F_CLOSE",        "F_SYNC",       "F_READ",       "F_WRITE",     "F_SEEK",      "F_FGETPOS",
        "F_FSTAT",      "F_FTRUNCATE",    "F_OPENDIR",    "F_READDIR",    "F_TELLDIR",   "F_SEEKDIR",   "F_REWINDDIR",
        "F_GETCWD",     "F_CHDIR",        "F_MKDIR",      "F_RMDIR",      "F_STAT",      "F_UNLINK",    "F_TRUNCATE",
        "F_CHMOD",      "F_RENAME",       "F_GETFREE"};
    return code >= FIRST && code < FIRST + G_N_ELEMENTS(names) ? names[code - FIRST] : NULL;
}

const char *zxc_unserved_esxdos_call(const zxc_next *model, uint16_t *caller) {
    enum { ENTRY = 0x0008, RST_8 = 0xCF, AUTOMAP = 0x10 };
    static const uint8_t blank[3], basic_error[] = {0x2A, 0x5D, 0x5C}; /* LD HL,(CH_ADD) */
    const uint8_t found[] = {zxc_next_peek(model, ENTRY), zxc_next_peek(model, ENTRY + 1),
                             zxc_next_peek(model, ENTRY + 2)};
    uint16_t sp = zxc_cpu_registers(&model->cpu).sp;
    uint16_t hook = (uint16_t)(zxc_next_peek(model, sp) | zxc_next_peek(model, (uint16_t)(sp + 1)) << 8);
    *caller = (uint16_t)(hook - 1);
    bool unserved = (!memcmp(found, blank, sizeof found) || !memcmp(found, basic_error, sizeof found)) &&
                    !(zxc_next_register(model, ZXC_NR_PERIPHERAL5) & AUTOMAP);
    return unserved && zxc_next_peek(model, *caller) == RST_8 ? name_of_call(zxc_next_peek(model, hook)) : NULL;
}
