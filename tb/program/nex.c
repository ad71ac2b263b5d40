/* .nex files, versions 1.0 to 1.3: a header, perhaps loading screens, and then 16 KB banks. docs/boot.md gives the
 * state in which the Next's loader starts one. */
#include <string.h>

#include "tb/program/formats.h"

enum {
    VERSION = 4,
    MINOR_VERSION = 7,
    NEEDS_2MB = 8,
    BANK_COUNT = 9,
    SCREENS = 10,
    BORDER = 11,
    STACK = 12,
    ENTRY = 14,
    BANK_FLAGS = 18,
    HAS_BAR = 130,
    BAR_COLOUR = 131,
    KEEPS_REGISTERS = 134,
    SCREEN_COLOUR = 138,
    ENTRY_BANK = 139,
    MORE_SCREENS = 152, /* from here on, only in version 1.3 */
    HAS_COPPER = 153,
    TILEMAP_REGISTERS = 154,
    HEADER_SIZE = 512
};
enum { LAYER2 = 1, ULA = 2, LORES = 4, HIRES = 8, HICOLOUR = 16, EXTENDED = 64, NO_PALETTE = 128 };
enum { BANKS_IN_1MB = 48 };
enum { BANKS = ZXC_PROGRAM_PAGES / 2, SCREEN_BANK = 5, MIDDLE_BANK = 2, LAYER2_BANK = 9, BORDER_MASK = 7 };
enum { PALETTE_SIZE = 512, COPPER_SIZE = 2048, ULA_SIZE = 6912, HALF_SCREEN_SIZE = 6144 };
enum { LAYER2_SIZE = 3 * ZXC_BANK_SIZE, WIDE_LAYER2_SIZE = 5 * ZXC_BANK_SIZE, TILEMAP_SCREEN = 3 };
enum { PORT_TIMEX = 0x00FF, PORT_LAYER2 = 0x123B, PORT_NEXTREG_SELECT = 0x243B, PORT_NEXTREG_DATA = 0x253B };
enum { BASIC_ROM = 0x10, HIGH_ROM = 0x04, LAYER2_VISIBLE = 0x02, SYSTEM_I = 0x09, IM1_ADDRESS = 0x38 };
enum { TIMEX_HICOLOUR = 2, TIMEX_LORES = 3, TIMEX_HIRES = 6, TIMEX_INK = 0x38, LAYER2_PALETTE_OFFSET = 0x0F };
enum {
    NR_SPEED = 0x07,
    NR_LAYER2_BANK = 0x12,
    NR_LAYER2_SHADOW_BANK = 0x13,
    NR_LAYERS = 0x15,
    NR_LAYER2_CLIP = 0x18,
    NR_PALETTE_INDEX = 0x40,
    NR_PALETTE_8_BITS = 0x41,
    NR_PALETTE_CONTROL = 0x43,
    NR_PALETTE_9_BITS = 0x44,
    NR_MMU6 = 0x56,
    NR_COPPER_DATA = 0x60,
    NR_COPPER_CONTROL = 0x62,
    NR_LAYER2_CONTROL = 0x70,
};
enum { SPEED_14MHZ = 2, SPEED_28MHZ = 3, SPRITES_ON = 0x01, LORES_ON = 0x80, COPPER_START = 0x40 };
enum { EDIT_ULANEXT = 0x01, EDIT_LAYER2 = 0x10, EDIT_SPRITES = 0x20, EDIT_TILEMAP = 0x30 };

typedef struct {
    zxc_program *program;
    zxc_file rest;
    GError **error;
} nex_reader;

/* Moves past `size` bytes, and stores them unless `bank` is BANKS. */
static bool take(nex_reader *r, const char *what, size_t size, unsigned bank, size_t offset) {
    if (r->rest.size < size)
        return zxc_fail(r->error, "%s is cut off in %s", r->program->name, what);
    if (bank < BANKS)
        zxc_program_store_bank(r->program, bank, offset, r->rest.bytes, size);
    r->rest = (zxc_file){r->rest.bytes + size, r->rest.size - size};
    return true;
}

static void write_register(zxc_program *program, uint8_t number, const uint8_t *bytes, size_t size) {
    zxc_program_add_setup(program, PORT_NEXTREG_SELECT, number);
    for (size_t i = 0; i < size; i++)
        zxc_program_add_setup(program, PORT_NEXTREG_DATA, bytes[i]);
}

static bool take_into_register(nex_reader *r, const char *what, size_t size, uint8_t number) {
    const uint8_t *bytes = r->rest.bytes;
    if (!take(r, what, size, BANKS, 0))
        return false;
    write_register(r->program, number, bytes, size);
    return true;
}

static void show_extended_screen(zxc_program *program, const uint8_t *header) {
    static const uint8_t tilemap_registers[] = {0x6B, 0x6C, 0x6E, 0x6F}, whole_screen[] = {0, 159, 0, 255};
    if (header[MORE_SCREENS] == TILEMAP_SCREEN) {
        for (size_t i = 0; i < sizeof tilemap_registers; i++)
            zxc_program_add_nextreg(program, tilemap_registers[i], header[TILEMAP_REGISTERS + i]);
        return;
    }
    zxc_program_add_nextreg(program, NR_LAYER2_CONTROL,
                            (uint8_t)(header[MORE_SCREENS] << 4 | (header[SCREEN_COLOUR] & LAYER2_PALETTE_OFFSET)));
    write_register(program, NR_LAYER2_CLIP, whole_screen, sizeof whole_screen);
    zxc_program_add_setup(program, PORT_LAYER2, LAYER2_VISIBLE);
}

/* Of several screens, the last in the file stays on show. */
static void show_screen(zxc_program *program, const uint8_t *header, unsigned screens) {
    if (screens & EXTENDED) {
        show_extended_screen(program, header);
    } else if (screens & HICOLOUR) {
        zxc_program_add_setup(program, PORT_TIMEX, TIMEX_HICOLOUR);
    } else if (screens & HIRES) {
        zxc_program_add_setup(program, PORT_TIMEX, TIMEX_HIRES | (header[SCREEN_COLOUR] & TIMEX_INK));
    } else if (screens & LORES) {
        zxc_program_add_setup(program, PORT_TIMEX, TIMEX_LORES);
        zxc_program_add_nextreg(program, NR_LAYERS, LORES_ON | SPRITES_ON);
    } else if ((screens & (LAYER2 | ULA)) == LAYER2) {
        zxc_program_add_setup(program, PORT_LAYER2, LAYER2_VISIBLE);
    }
}

static bool read_screens(nex_reader *r, const uint8_t *header) {
    const char *what = "its loading screen";
    bool extended = header[MINOR_VERSION] == '3' && header[MORE_SCREENS] != 0 && header[MORE_SCREENS] <= TILEMAP_SCREEN;
    unsigned screens = extended ? header[SCREENS] : header[SCREENS] & ~(unsigned)EXTENDED;
    bool tiles = screens & EXTENDED && header[MORE_SCREENS] == TILEMAP_SCREEN;
    if (screens & (LAYER2 | LORES | EXTENDED) && !(screens & NO_PALETTE)) {
        zxc_program_add_nextreg(r->program, NR_PALETTE_CONTROL,
                                tiles ? EDIT_TILEMAP : (screens & LORES ? EDIT_ULANEXT : EDIT_LAYER2));
        zxc_program_add_nextreg(r->program, NR_PALETTE_INDEX, 0);
        if (!take_into_register(r, what, PALETTE_SIZE, NR_PALETTE_9_BITS))
            return false;
    }
    bool ok = (!(screens & LAYER2) || take(r, what, LAYER2_SIZE, LAYER2_BANK, 0)) &&
              (!(screens & ULA) || take(r, what, ULA_SIZE, SCREEN_BANK, 0));
    for (unsigned kind = LORES; ok && kind <= HICOLOUR; kind <<= 1) {
        ok = !(screens & kind) || (take(r, what, HALF_SCREEN_SIZE, SCREEN_BANK, 0) &&
                                   take(r, what, HALF_SCREEN_SIZE, SCREEN_BANK, ZXC_PROGRAM_PAGE_SIZE));
    }
    show_screen(r->program, header, screens);
    return ok && (!(screens & EXTENDED) || tiles || take(r, what, WIDE_LAYER2_SIZE, LAYER2_BANK, 0));
}

static bool read_copper(nex_reader *r, const uint8_t *header) {
    if (header[MINOR_VERSION] != '3' || !header[HAS_COPPER])
        return true;
    bool ok = take_into_register(r, "its copper code", COPPER_SIZE, NR_COPPER_DATA);
    zxc_program_add_nextreg(r->program, NR_COPPER_CONTROL, COPPER_START);
    return ok;
}

/* The loading bar grows by two pixels for each bank, along the last two lines of Layer 2. */
static void extend_bar(zxc_program *program, unsigned place, uint8_t colour) {
    enum { WIDTH = 256, LEFT = 18 };
    for (size_t line = LAYER2_SIZE - 2 * WIDTH; line < LAYER2_SIZE; line += WIDTH)
        zxc_program_store_bank(program, LAYER2_BANK, line + LEFT + (size_t)2 * place, (uint8_t[]){colour, colour}, 2);
}

/* The bank at this place in the file's order. */
static unsigned bank_at(unsigned place) {
    static const uint8_t first_banks[] = {5, 2, 0, 1, 3, 4};
    return place < G_N_ELEMENTS(first_banks) ? first_banks[place] : place;
}

/* The Next's loader goes by the flags, and never reads the header's count. */
static bool read_banks(nex_reader *r, const uint8_t *header) {
    for (unsigned i = 0; i < BANKS; i++) {
        g_autofree char *what = g_strdup_printf("bank %u", bank_at(i));
        if (header[BANK_FLAGS + bank_at(i)] && !take(r, what, ZXC_BANK_SIZE, bank_at(i), 0))
            return false;
        if (header[HAS_BAR] && !(header[SCREENS] & EXTENDED))
            extend_bar(r->program, i, header[BAR_COLOUR]);
    }
    return true;
}

static bool check_header(zxc_file file, const char *name, GError **error) {
    if (memcmp(file.bytes, "Next", MIN(file.size, strlen("Next"))) != 0)
        return zxc_fail(error, "%s is not a .nex file: it does not begin with \"Next\"", name);
    if (file.size < HEADER_SIZE)
        return zxc_fail(error, "%s is cut off in its header", name);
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

/* Without its reset of the NextREGs, the loader leaves 14 MHz and a transparent colour for bright black paper. */
static void set_registers(zxc_program *program, bool reset) {
    static const uint8_t of_the_system[][2] = {
        {0x05, 0x5B}, /* Kempston and Sinclair joysticks */
        {0x06, 0xA8}, /* the Multiface's button */
        {0x08, 0xDE}, /* no contention; the DACs, Timex modes and three AYs */
        {NR_LAYER2_BANK, LAYER2_BANK},
        {NR_LAYERS, SPRITES_ON},
        {0x42, 0x0F}, /* ULANext's ink mask */
        {0x4A, 0x00}, /* black where every layer is transparent */
        {0xC0, 0x08}, /* the stackless NMI */
    };
    enum { BRIGHT_BLACK_PAPER = 0x18, TRANSPARENT = 0xE3, SHADOW_BANK = 12 };
    zxc_program_add_nextreg(program, NR_SPEED, reset ? SPEED_28MHZ : SPEED_14MHZ);
    for (size_t i = 0; i < G_N_ELEMENTS(of_the_system); i++)
        zxc_program_add_nextreg(program, of_the_system[i][0], of_the_system[i][1]);
    zxc_program_add_nextreg(program, NR_LAYER2_SHADOW_BANK, reset ? SHADOW_BANK : LAYER2_BANK);
    if (reset) {
        zxc_program_add_nextreg(program, NR_PALETTE_CONTROL, EDIT_SPRITES);
    } else {
        zxc_program_add_nextreg(program, NR_PALETTE_INDEX, BRIGHT_BLACK_PAPER);
        zxc_program_add_nextreg(program, NR_PALETTE_8_BITS, TRANSPARENT);
    }
}

static void enter(zxc_program *program, uint16_t pc, uint16_t sp, unsigned entry_bank, unsigned border) {
    zxc_program_show_bank(program, 1, SCREEN_BANK);
    zxc_program_show_bank(program, 2, MIDDLE_BANK);
    zxc_program_show_bank(program, 3, entry_bank);
    zxc_program_add_setup(program, ZXC_PORT_BORDER, border & BORDER_MASK);
    zxc_program_add_setup(program, ZXC_PORT_PLUS3_PAGING, HIGH_ROM);
    zxc_program_add_setup(program, ZXC_PORT_128K_PAGING, BASIC_ROM);
    zxc_program_add_nextreg(program, NR_MMU6, (uint8_t)(2 * entry_bank));
    zxc_program_add_nextreg(program, NR_MMU6 + 1, (uint8_t)(2 * entry_bank + 1));
    /* Until a ROM is given, an interrupt in mode 1 finds EI and RET. */
    memcpy(program->memory + IM1_ADDRESS, (const uint8_t[]){0xFB, 0xC9}, 2);
    program->registers.pc = program->registers.hl = pc;
    program->registers.sp = sp;
    program->registers.iy = ZXC_BASIC_IY;
    program->registers.i = SYSTEM_I;
    program->registers.im = 1;
    program->entry_given = true;
    g_free(program->machine);
    program->machine = g_strdup("next");
}

bool zxc_read_nex(zxc_file file, zxc_program *program, GError **error) {
    if (!check_header(file, program->name, error))
        return false;
    const uint8_t *header = file.bytes;
    program->nex = g_bytes_new(file.bytes, file.size);
    nex_reader reader = {program, {file.bytes + HEADER_SIZE, file.size - HEADER_SIZE}, error};
    set_registers(program, !header[KEEPS_REGISTERS]);
    if (!read_screens(&reader, header) || !read_copper(&reader, header) || !read_banks(&reader, header))
        return false;
    /* The loader makes the border black, and takes the header's colour only with a screen. */
    enter(program, zxc_word_at(&header[ENTRY]), zxc_word_at(&header[STACK]), header[ENTRY_BANK],
          header[SCREENS] ? header[BORDER] : 0);
    return true;
}

/* The 8 KB page that the program gives, or NULL. Plain memory lies in banks 5, 2 and 0. */
static const uint8_t *page_given(const zxc_program *program, unsigned page) {
    static const uint8_t pages_shown[] = {10, 11, 4, 5, 0, 1};
    const uint8_t *shown = memchr(pages_shown, (int)page, sizeof pages_shown);
    if (program->pages[page] || !shown)
        return program->pages[page];
    unsigned first = ZXC_BANK_SIZE + (unsigned)(shown - pages_shown) * ZXC_PROGRAM_PAGE_SIZE;
    for (unsigned address = first; address < first + ZXC_PROGRAM_PAGE_SIZE; address++)
        if (zxc_program_is_loaded(program, (uint16_t)address))
            return program->memory + first;
    return NULL;
}

GBytes *zxc_write_nex_with_header(const zxc_program *program, const uint8_t *header) {
    static const uint8_t blank[ZXC_PROGRAM_PAGE_SIZE];
    GByteArray *file = g_byte_array_append(g_byte_array_new(), header, HEADER_SIZE);
    for (unsigned i = 0; i < BANKS; i++) {
        unsigned bank = bank_at(i);
        const uint8_t *low = page_given(program, 2 * bank), *high = page_given(program, 2 * bank + 1);
        if (!low && !high)
            continue;
        file->data[BANK_FLAGS + bank] = 1;
        file->data[BANK_COUNT]++;
        file->data[NEEDS_2MB] |= bank >= BANKS_IN_1MB;
        g_byte_array_append(file, low ? low : blank, ZXC_PROGRAM_PAGE_SIZE);
        g_byte_array_append(file, high ? high : blank, ZXC_PROGRAM_PAGE_SIZE);
    }
    return g_byte_array_free_to_bytes(file);
}

GBytes *zxc_write_nex(const zxc_program *program, GError **error) {
    uint16_t lowest = 0, highest = 0;
    if (program->nex)
        return g_bytes_ref(program->nex);
    if (!zxc_program_extent(program, &lowest, &highest) || MIN(lowest, program->registers.pc) < ZXC_BANK_SIZE) {
        zxc_fail(error, "%s lies below $4000, where the system has its ROM; move it with ORG or --org", program->name);
        return NULL;
    }
    uint8_t header[HEADER_SIZE] = "NextV1.2";
    const uint16_t words[] = {GUINT16_TO_LE(program->registers.sp), GUINT16_TO_LE(program->registers.pc)};
    memcpy(header + STACK, words, sizeof words);
    return zxc_write_nex_with_header(program, header);
}
