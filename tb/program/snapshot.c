/* .sna and .z80 snapshots, read by libspectrum. It trusts the lengths in a file, so they are checked here first. */
#include <libspectrum.h>
#include <string.h>

#include "tb/program/formats.h"

enum { RAM_48K = 3 * ZXC_BANK_SIZE, BANKS_128K = 8, BANK_MASK = 7, BORDER_MASK = 7 };
enum {
    SNA_HEADER = 27,
    SNA_48K = SNA_HEADER + RAM_48K,
    SNA_PAGING = SNA_48K + 2,
    SNA_128K = SNA_48K + 4 + 5 * ZXC_BANK_SIZE
};
enum { Z80_PC = 6, Z80_FLAGS = 12, Z80_COMPRESSED = 0x20, Z80_HEADER = 30 };
enum {
    Z80_V2_EXTRA = 23,
    Z80_V3_EXTRA = 54,
    Z80_BLOCK_HEADER = 3,
    Z80_FIRST_RAM_PAGE = 3,
    Z80_MULTIFACE_PAGE = 11,
    Z80_RUN = 0xED,
    Z80_RUN_SIZE = 4
};
enum { PAGING_BASIC_ROM = 0x10, PLUS3_ALL_RAM = 1, PLUS3_HIGH_ROM = 4 };

/* libspectrum reports through one function for the whole process. */
static _Thread_local char complaint[200];

static libspectrum_error G_GNUC_PRINTF(2, 0)
    keep_complaint(libspectrum_error code, const char *format, va_list arguments) {
    g_vsnprintf(complaint, sizeof complaint, format, arguments);
    return code;
}

static void *start_libspectrum(void *unused) {
    libspectrum_error_function = keep_complaint;
    libspectrum_init();
    return unused;
}

static uint16_t pair(uint8_t high, uint8_t low) {
    return (uint16_t)(high << 8 | low);
}

static zxc_registers registers_of(libspectrum_snap *snap) {
    return (zxc_registers){
        .af = pair(libspectrum_snap_a(snap), libspectrum_snap_f(snap)),
        .bc = libspectrum_snap_bc(snap),
        .de = libspectrum_snap_de(snap),
        .hl = libspectrum_snap_hl(snap),
        .af_alt = pair(libspectrum_snap_a_(snap), libspectrum_snap_f_(snap)),
        .bc_alt = libspectrum_snap_bc_(snap),
        .de_alt = libspectrum_snap_de_(snap),
        .hl_alt = libspectrum_snap_hl_(snap),
        .ix = libspectrum_snap_ix(snap),
        .iy = libspectrum_snap_iy(snap),
        .sp = libspectrum_snap_sp(snap),
        .pc = libspectrum_snap_pc(snap),
        .i = libspectrum_snap_i(snap),
        .r = libspectrum_snap_r(snap),
        .im = libspectrum_snap_im(snap),
        .iff1 = libspectrum_snap_iff1(snap),
        .iff2 = libspectrum_snap_iff2(snap),
    };
}

static void page_in(zxc_program *program, uint8_t paging, uint8_t plus3) {
    static const uint8_t all_ram[4][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {4, 5, 6, 3}, {4, 7, 6, 3}};
    const uint8_t usual[4] = {0, 5, 2, paging & BANK_MASK};
    const uint8_t *banks = plus3 & PLUS3_ALL_RAM ? all_ram[plus3 >> 1 & 3] : usual;
    for (unsigned quarter = plus3 & PLUS3_ALL_RAM ? 0 : 1; quarter < 4; quarter++)
        zxc_program_show_bank(program, quarter, banks[quarter]);
    /* In this order, because the second may lock both. */
    zxc_program_add_setup(program, ZXC_PORT_PLUS3_PAGING, plus3);
    zxc_program_add_setup(program, ZXC_PORT_128K_PAGING, paging);
}

static bool take_snapshot(libspectrum_snap *snap, zxc_program *program, GError **error) {
    int abilities = libspectrum_machine_capabilities(libspectrum_snap_machine(snap));
    bool paged = abilities & LIBSPECTRUM_MACHINE_CAPABILITY_128_MEMORY;
    bool plus3 = abilities & LIBSPECTRUM_MACHINE_CAPABILITY_PLUS3_MEMORY;
    bool only_16k = libspectrum_snap_machine(snap) == LIBSPECTRUM_MACHINE_16;
    for (unsigned bank = 0; bank < BANKS_128K; bank++) {
        const uint8_t *bytes = libspectrum_snap_pages(snap, (int)bank);
        if (bytes)
            zxc_program_store_bank(program, bank, 0, bytes, ZXC_BANK_SIZE);
        else if (paged || plus3 || bank == 5 || (!only_16k && (bank == 2 || bank == 0)))
            return zxc_fail(error, "%s is cut off: it lacks RAM bank %u", program->name, bank);
    }
    program->registers = registers_of(snap);
    program->entry_given = true;
    zxc_program_add_setup(program, ZXC_PORT_BORDER, libspectrum_snap_out_ula(snap) & BORDER_MASK);
    uint8_t paging = paged || plus3 ? libspectrum_snap_out_128_memoryport(snap) : PAGING_BASIC_ROM;
    uint8_t high_rom = paging & PAGING_BASIC_ROM ? PLUS3_HIGH_ROM : 0;
    page_in(program, paging, plus3 ? libspectrum_snap_out_plus3_memoryport(snap) : high_rom);
    return program->registers.im <= 2 ||
           zxc_fail(error, "%s is corrupt: its interrupt mode is %u", program->name, program->registers.im);
}

static bool read_snapshot(zxc_file file, libspectrum_id_t type, zxc_program *program, GError **error) {
    static GOnce once = G_ONCE_INIT;
    g_once(&once, start_libspectrum, NULL);
    libspectrum_snap *snap = libspectrum_snap_alloc();
    complaint[0] = '\0';
    bool ok = libspectrum_snap_read(snap, file.bytes, file.size, type, NULL) == LIBSPECTRUM_ERROR_NONE
                  ? take_snapshot(snap, program, error)
                  : zxc_fail(error, "%s is corrupt: %s", program->name, complaint);
    libspectrum_snap_free(snap);
    return ok;
}

bool zxc_read_sna(zxc_file file, zxc_program *program, GError **error) {
    enum { SNA_IM = 25 };
    size_t wanted = SNA_48K;
    if (file.size > SNA_PAGING) {
        /* The bank at $C000 is stored twice if it is also at $4000 or $8000. */
        unsigned bank = file.bytes[SNA_PAGING] & BANK_MASK;
        wanted = SNA_128K + (bank == 5 || bank == 2 ? ZXC_BANK_SIZE : 0);
    }
    if (file.size != wanted) {
        return zxc_fail(error, "%s is %s: it has %zu bytes, and a %s .sna has %zu", program->name,
                        file.size < wanted ? "cut off" : "too long", file.size, wanted == SNA_48K ? "48K" : "128K",
                        wanted);
    }
    if (file.bytes[SNA_IM] > 2)
        return zxc_fail(error, "%s is corrupt: its interrupt mode is %u", program->name, file.bytes[SNA_IM]);
    return read_snapshot(file, LIBSPECTRUM_ID_SNAPSHOT_SNA, program, error);
}

/* The size of the data once its runs, ED ED count byte, are expanded; SIZE_MAX if the last run is cut short. */
static size_t expanded_size(const uint8_t *bytes, size_t size) {
    size_t expanded = 0;
    for (size_t i = 0; i < size;) {
        bool run = bytes[i] == Z80_RUN && i + 1 < size && bytes[i + 1] == Z80_RUN;
        if (run && size - i < Z80_RUN_SIZE)
            return SIZE_MAX;
        expanded += run ? bytes[i + 2] : 1;
        i += run ? Z80_RUN_SIZE : 1;
    }
    return expanded;
}

static bool check_version_1(zxc_file file, GError **error) {
    static const uint8_t end_mark[] = {0x00, Z80_RUN, Z80_RUN, 0x00};
    size_t size = file.size - Z80_HEADER;
    if (file.bytes[Z80_FLAGS] & Z80_COMPRESSED) {
        const uint8_t *mark = memmem(file.bytes + Z80_HEADER, size, end_mark, sizeof end_mark);
        if (!mark)
            return zxc_fail(error, "cut off: its memory has no end mark");
        size = expanded_size(file.bytes + Z80_HEADER, size - sizeof end_mark);
        if (memcmp(file.bytes + file.size - sizeof end_mark, end_mark, sizeof end_mark) != 0)
            return zxc_fail(error, "corrupt: it does not end with the end mark");
    }
    return size == RAM_48K || zxc_fail(error, "%s: its memory is not 48 KB", size < RAM_48K ? "cut off" : "corrupt");
}

/* Copies the blocks of RAM. A file may also hold the ROMs, and the Multiface's after the RAM. */
static bool check_blocks(zxc_file file, size_t at, GByteArray *ram, GError **error) {
    uint32_t seen = 0;
    g_byte_array_set_size(ram, (guint)at);
    while (at < file.size) {
        const uint8_t *block = file.bytes + at;
        size_t left = file.size - at;
        bool stored = left >= Z80_BLOCK_HEADER && zxc_word_at(block) == UINT16_MAX;
        size_t size = left < Z80_BLOCK_HEADER || stored ? ZXC_BANK_SIZE : zxc_word_at(block);
        if (left < Z80_BLOCK_HEADER + size)
            return zxc_fail(error, "cut off in the memory block at offset %zu", at);
        unsigned page = block[2];
        if (page > Z80_MULTIFACE_PAGE || seen >> page & 1) {
            return zxc_fail(error, "corrupt, or not of a 48K or 128K Spectrum: the block at offset %zu is page %u", at,
                            page);
        }
        bool is_ram = page >= Z80_FIRST_RAM_PAGE && page < Z80_MULTIFACE_PAGE;
        if (is_ram && !stored && expanded_size(block + Z80_BLOCK_HEADER, size) != ZXC_BANK_SIZE)
            return zxc_fail(error, "corrupt: the memory block at offset %zu does not expand to 16 KB", at);
        seen |= 1U << page;
        if (is_ram)
            g_byte_array_append(ram, block, (guint)(Z80_BLOCK_HEADER + size));
        at += Z80_BLOCK_HEADER + size;
    }
    return true;
}

/* `plain` begins as a copy of the file, and ends as one that libspectrum reads rightly. */
static bool check_z80(zxc_file file, GByteArray *plain, GError **error) {
    if (file.size < Z80_HEADER + 2)
        return zxc_fail(error, "cut off in its header");
    if (file.bytes[Z80_FLAGS] == UINT8_MAX) /* as the format asks, for the sake of its oldest files */
        plain->data[Z80_FLAGS] = 1;
    if (zxc_word_at(&file.bytes[Z80_PC]) != 0)
        return check_version_1((zxc_file){plain->data, plain->len}, error);
    size_t extra = zxc_word_at(&file.bytes[Z80_HEADER]);
    if (extra != Z80_V2_EXTRA && extra != Z80_V3_EXTRA && extra != Z80_V3_EXTRA + 1)
        return zxc_fail(error, "corrupt: no version of the format has a second header of %zu bytes", extra);
    size_t blocks = Z80_HEADER + 2 + extra;
    return file.size >= blocks ? check_blocks(file, blocks, plain, error) : zxc_fail(error, "cut off in its header");
}

bool zxc_read_z80(zxc_file file, zxc_program *program, GError **error) {
    g_autoptr(GByteArray) plain = g_byte_array_append(g_byte_array_new(), file.bytes, (guint)file.size);
    if (!check_z80(file, plain, error)) {
        g_prefix_error(error, "%s is ", program->name);
        return false;
    }
    if (plain->len < file.size)
        zxc_program_add_note(program, "the ROM pages in the snapshot are not loaded");
    return read_snapshot((zxc_file){plain->data, plain->len}, LIBSPECTRUM_ID_SNAPSHOT_Z80, program, error);
}
