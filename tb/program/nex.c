/* .nex files, versions 1.0 to 1.3: a header, perhaps loading screens, and then 16 KB banks. */
#include <string.h>

#include "tb/program/formats.h"

enum {
    VERSION = 4,
    MINOR_VERSION = 7,
    BANK_COUNT = 9,
    SCREENS = 10,
    BORDER = 11,
    STACK = 12,
    ENTRY = 14,
    BANK_FLAGS = 18,
    ENTRY_BANK = 139,
    MORE_SCREENS = 152, /* from here on, only in version 1.3 */
    HAS_COPPER = 153,
    HEADER_SIZE = 512
};
enum { LAYER2 = 1, ULA = 2, LORES = 4, HIRES = 8, HICOLOUR = 16, EXTENDED = 64, NO_PALETTE = 128 };
enum { BANKS = ZXC_PROGRAM_PAGES / 2, SCREEN_BANK = 5, MIDDLE_BANK = 2, LAYER2_BANK = 9, BORDER_MASK = 7 };
enum { PALETTE_SIZE = 512, COPPER_SIZE = 2048, ULA_SIZE = 6912, HALF_SCREEN_SIZE = 6144 };
enum { LAYER2_SIZE = 3 * ZXC_BANK_SIZE, WIDE_LAYER2_SIZE = 5 * ZXC_BANK_SIZE, TILEMAP_SCREEN = 3 };
enum { NEXTREG_LAYER2_BANK = 0x12, NEXTREG_MMU6 = 0x56, NEXTREG_MMU7 = 0x57, BASIC_ROM = 0x10, HIGH_ROM = 4 };

typedef struct {
    zxc_program *program;
    zxc_file rest;
    GError **error;
} nex_reader;

/* Moves past `size` bytes, and stores them unless `bank` is BANKS. */
static bool take(nex_reader *r, const char *what, size_t size, unsigned bank, size_t offset) {
    if (r->rest.size < size) {
        return zxc_fail(r->error, "%s is cut off in %s", r->program->name, what);
    }
    if (bank < BANKS) {
        zxc_program_store_bank(r->program, bank, offset, r->rest.bytes, size);
    }
    r->rest = (zxc_file){r->rest.bytes + size, r->rest.size - size};
    return true;
}

/* A screen is left in the memory that the Next's loader shows it from. */
static bool read_screens(nex_reader *r, const uint8_t *header) {
    const char *what = "its loading screen";
    bool newest = header[MINOR_VERSION] == '3';
    unsigned screens = newest ? header[SCREENS] : header[SCREENS] & ~(unsigned)EXTENDED;
    bool palette = screens & (LAYER2 | LORES | EXTENDED) && !(screens & NO_PALETTE);
    bool ok = (!palette || take(r, what, PALETTE_SIZE, BANKS, 0)) &&
              (!(screens & LAYER2) || take(r, what, LAYER2_SIZE, LAYER2_BANK, 0)) &&
              (!(screens & ULA) || take(r, what, ULA_SIZE, SCREEN_BANK, 0));
    for (unsigned kind = LORES; ok && kind <= HICOLOUR; kind <<= 1) {
        ok = !(screens & kind) || (take(r, what, HALF_SCREEN_SIZE, SCREEN_BANK, 0) &&
                                   take(r, what, HALF_SCREEN_SIZE, SCREEN_BANK, ZXC_PROGRAM_PAGE_SIZE));
    }
    bool wide = screens & EXTENDED && header[MORE_SCREENS] != 0 && header[MORE_SCREENS] < TILEMAP_SCREEN;
    return ok && (!wide || take(r, what, WIDE_LAYER2_SIZE, LAYER2_BANK, 0)) &&
           (!newest || !header[HAS_COPPER] || take(r, "its copper code", COPPER_SIZE, BANKS, 0));
}

static bool read_banks(nex_reader *r, const uint8_t *header) {
    static const uint8_t first_banks[] = {5, 2, 0, 1, 3, 4};
    unsigned count = 0;
    for (unsigned i = 0; i < BANKS; i++) {
        unsigned bank = i < G_N_ELEMENTS(first_banks) ? first_banks[i] : i;
        if (header[BANK_FLAGS + bank]) {
            g_autofree char *what = g_strdup_printf("bank %u", bank);
            if (!take(r, what, ZXC_BANK_SIZE, bank, 0)) {
                return false;
            }
            count++;
        }
    }
    return count == header[BANK_COUNT] || zxc_fail(r->error, "%s is corrupt: its header counts %u banks, and marks %u",
                                                   r->program->name, header[BANK_COUNT], count);
}

static bool check_header(zxc_file file, const char *name, GError **error) {
    if (memcmp(file.bytes, "Next", MIN(file.size, strlen("Next"))) != 0) {
        return zxc_fail(error, "%s is not a .nex file: it does not begin with \"Next\"", name);
    }
    if (file.size < HEADER_SIZE) {
        return zxc_fail(error, "%s is cut off in its header", name);
    }
    const uint8_t *header = file.bytes;
    if (memcmp(&header[VERSION], "V1.", strlen("V1.")) != 0 || header[MINOR_VERSION] < '0' ||
        header[MINOR_VERSION] > '3') {
        g_autofree char *version = g_strndup((const char *)&header[VERSION], strlen("V1.0"));
        g_autofree char *shown = g_strescape(version, NULL);
        return zxc_fail(error, "%s is version %s of the .nex format; V1.0 to V1.3 can be read", name, shown);
    }
    if (header[ENTRY_BANK] >= BANKS) {
        return zxc_fail(error, "%s is corrupt: its entry bank is %u, and the last bank is %d", name, header[ENTRY_BANK],
                        BANKS - 1);
    }
    return zxc_word_at(&header[ENTRY]) != 0 || zxc_fail(error, "%s has no start address: it is only data", name);
}

bool zxc_read_nex(zxc_file file, zxc_program *program, GError **error) {
    if (!check_header(file, program->name, error)) {
        return false;
    }
    const uint8_t *header = file.bytes;
    nex_reader reader = {program, {file.bytes + HEADER_SIZE, file.size - HEADER_SIZE}, error};
    if (!read_screens(&reader, header) || !read_banks(&reader, header)) {
        return false;
    }
    zxc_program_show_bank(program, 1, SCREEN_BANK);
    zxc_program_show_bank(program, 2, MIDDLE_BANK);
    zxc_program_show_bank(program, 3, header[ENTRY_BANK]);
    zxc_program_add_setup(program, ZXC_PORT_BORDER, header[BORDER] & BORDER_MASK);
    zxc_program_add_setup(program, ZXC_PORT_PLUS3_PAGING, HIGH_ROM);
    zxc_program_add_setup(program, ZXC_PORT_128K_PAGING, BASIC_ROM);
    zxc_program_add_nextreg(program, NEXTREG_LAYER2_BANK, LAYER2_BANK);
    zxc_program_add_nextreg(program, NEXTREG_MMU6, (uint8_t)(2 * header[ENTRY_BANK]));
    zxc_program_add_nextreg(program, NEXTREG_MMU7, (uint8_t)(2 * header[ENTRY_BANK] + 1));
    program->registers.pc = zxc_word_at(&header[ENTRY]);
    program->registers.sp = zxc_word_at(&header[STACK]);
    program->registers.iy = ZXC_BASIC_IY;
    program->registers.i = ZXC_BASIC_I;
    program->registers.im = 1;
    program->entry_given = true;
    program->machine = g_strdup("next");
    return true;
}
