#include "tb/next/board/loader.h"

#include <string.h>

enum {
    ROM_SIZE = 0x4000,
    ROMS = 4,
    CODE_START = 0x100,   /* past the addresses at which the DivMMC or the Multiface maps in */
    COPY_SOURCE = 0x2000, /* reads from here up are LDIR's */
    BLOCK = 0x100,
    SPARE_SLOT = 6,
    PLUS3_MACHINE = 0xB3,
    NR_PALETTE_VALUE = 0x41,
    NR_PALETTE_CONTROL = 0x43,
};

#define EMIT(code, ...) \
    g_byte_array_append(code, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void emit_word(GByteArray *code, uint8_t opcode, unsigned word) {
    EMIT(code, opcode, (uint8_t)word, (uint8_t)(word >> 8));
}

static void emit_nextreg(GByteArray *code, unsigned number, unsigned value) {
    EMIT(code, 0xED, 0x91, (uint8_t)number, (uint8_t)value);
}

static bool has_pages(const zxc_program *program) {
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++) {
        if (program->pages[page]) {
            return true;
        }
    }
    return false;
}

/* A program of plain 64 KB lies in the pages that the MMU holds after reset. NULL if the page is empty. */
static const uint8_t *page_of(const zxc_program *program, unsigned page) {
    if (has_pages(program)) {
        return program->pages[page];
    }
    for (unsigned slot = 0; slot < ZXC_PROGRAM_MEMORY_SIZE / ZXC_NEXT_PAGE_SIZE; slot++) {
        if (zxc_next_describe_register((uint8_t)(ZXC_NR_MMU0 + slot))->initial == page) {
            return program->memory + slot * ZXC_NEXT_PAGE_SIZE;
        }
    }
    return NULL;
}

void zxc_next_fill_sram(uint8_t *sram, const zxc_program *program) {
    gsize rom_size = 0;
    const uint8_t *rom = program->rom ? g_bytes_get_data(program->rom, &rom_size) : NULL;
    for (unsigned i = 0; i < ROMS; i++) {
        if (rom_size > ROM_SIZE) {
            size_t from = (size_t)i * ROM_SIZE % (rom_size > (size_t)2 * ROM_SIZE ? ROMS * ROM_SIZE : 2 * ROM_SIZE);
            memcpy(sram + i * ROM_SIZE, rom + MIN(from, rom_size), MIN(ROM_SIZE, rom_size - MIN(from, rom_size)));
        } else {
            memcpy(sram + i * ROM_SIZE, program->memory, ROM_SIZE);
        }
    }
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++) {
        const uint8_t *bytes = page_of(program, page);
        if (bytes) {
            memcpy(sram + (ZXC_SRAM_RAM + page) * ZXC_NEXT_PAGE_SIZE, bytes, ZXC_NEXT_PAGE_SIZE);
        }
    }
}

static bool is_blank(const uint8_t *block) {
    static const uint8_t zeros[BLOCK];
    return memcmp(block, zeros, BLOCK) == 0;
}

/* The FPGA's memory is zero at power-on, so blank blocks are left out. */
static void copy_page(zxc_next_loader *loader, unsigned page, const uint8_t *bytes) {
    for (unsigned offset = 0; bytes && offset < ZXC_NEXT_PAGE_SIZE; offset += BLOCK) {
        if (is_blank(bytes + offset)) {
            continue;
        }
        if (loader->copied->len == 0) {
            emit_nextreg(loader->code, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
        }
        g_byte_array_append(loader->copied, bytes + offset, BLOCK);
        emit_nextreg(loader->code, ZXC_NR_MMU0 + SPARE_SLOT, page);
        emit_word(loader->code, 0x21, COPY_SOURCE);                              /* LD HL */
        emit_word(loader->code, 0x11, SPARE_SLOT * ZXC_NEXT_PAGE_SIZE + offset); /* LD DE */
        emit_word(loader->code, 0x01, BLOCK);                                    /* LD BC */
        EMIT(loader->code, 0xED, 0xB0);                                          /* LDIR */
    }
}

static void fill_ula_palette(GByteArray *code) {
    /* Bright magenta is not $E3, which is transparent. */
    static const uint8_t colours[] = {0x00, 0x02, 0xA0, 0xA2, 0x14, 0x16, 0xB4, 0xB6,
                                      0x00, 0x03, 0xE0, 0xE7, 0x1C, 0x1F, 0xFC, 0xFF};
    EMIT(code, 0x06, ZXC_PALETTE_COLOURS / sizeof colours); /* LD B */
    unsigned loop = code->len;
    for (size_t i = 0; i < sizeof colours; i++) {
        emit_nextreg(code, NR_PALETTE_VALUE, colours[i]);
    }
    EMIT(code, 0x10, (uint8_t)(loop - code->len - 2)); /* DJNZ */
}

/* The FPGA's palettes are black at power-on, and programs count on what the firmware puts there: the Spectrum's
 * colours for the ULA, and for the other layers each index as its own colour. */
static void fill_palettes(GByteArray *code) {
    for (unsigned palette = 0; palette < ZXC_PALETTES; palette++) {
        emit_nextreg(code, NR_PALETTE_CONTROL, palette << 4);
        if (palette % 4 == 0) {
            fill_ula_palette(code);
        } else {
            EMIT(code, 0xAF, 0xED, 0x92, NR_PALETTE_VALUE, 0x3C, 0x20, 0xFA); /* XOR A, NEXTREG, INC A, JR NZ */
        }
    }
    emit_nextreg(code, NR_PALETTE_CONTROL, 0);
}

static void begin(zxc_next_loader *loader) {
    zxc_next_loader_clear(loader);
    loader->code = g_byte_array_new();
    loader->copied = g_byte_array_new();
    loader->feeding = true;
    /* The CPU arrives at 0, or from the boot ROM at 4. */
    emit_word(loader->code, 0xC3, CODE_START);
    EMIT(loader->code, 0);
    emit_word(loader->code, 0xC3, CODE_START);
    while (loader->code->len < CODE_START) {
        EMIT(loader->code, 0);
    }
}

/* AF can only be popped, from bytes that a jump passes over. */
static void load_af(GByteArray *code, uint16_t af) {
    emit_word(code, 0x31, code->len + 5);                       /* LD SP */
    EMIT(code, 0x18, 2, (uint8_t)af, (uint8_t)(af >> 8), 0xF1); /* JR, POP AF */
}

static void load_pairs(GByteArray *code, uint16_t bc, uint16_t de, uint16_t hl) {
    emit_word(code, 0x01, bc);
    emit_word(code, 0x11, de);
    emit_word(code, 0x21, hl);
}

static void load_registers(GByteArray *code, const zxc_registers *registers) {
    static const uint8_t im_opcode[] = {0x46, 0x56, 0x5E};
    enum { FETCHES_AFTER_R = 6 };
    load_af(code, registers->af_alt);
    load_pairs(code, registers->bc_alt, registers->de_alt, registers->hl_alt);
    EMIT(code, 0x08, 0xD9); /* EX AF,AF', EXX */
    load_pairs(code, registers->bc, registers->de, registers->hl);
    EMIT(code, 0xDD);
    emit_word(code, 0x21, registers->ix);
    EMIT(code, 0xFD);
    emit_word(code, 0x21, registers->iy);
    EMIT(code, 0x3E, registers->i, 0xED, 0x47, 0xED, im_opcode[registers->im % 3]);
    EMIT(code, 0x3E, (uint8_t)((registers->r & 0x80) | ((registers->r - FETCHES_AFTER_R) & 0x7F)), 0xED, 0x4F);
    load_af(code, registers->af);
    emit_word(code, 0x31, registers->sp);
    EMIT(code, registers->iff1 ? 0xFB : 0xF3);
    emit_word(code, 0xC3, registers->pc);
}

void zxc_next_loader_start(zxc_next_loader *loader, const zxc_program *program) {
    static const uint8_t inner_pages[] = {ZXC_NEXT_BANK5_PAGE, ZXC_NEXT_BANK5_PAGE + 1, ZXC_NEXT_BANK7_PAGE};
    begin(loader);
    emit_nextreg(loader->code, ZXC_NR_MACHINE, PLUS3_MACHINE);
    for (size_t i = 0; i < G_N_ELEMENTS(inner_pages); i++) {
        copy_page(loader, inner_pages[i], page_of(program, inner_pages[i]));
    }
    if (!program->black_palettes) {
        emit_nextreg(loader->code, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
        fill_palettes(loader->code);
    }
    if (loader->copied->len || !program->black_palettes) {
        emit_nextreg(loader->code, ZXC_NR_MMU0 + SPARE_SLOT, 0);
        emit_nextreg(loader->code, ZXC_NR_SPEED, ZXC_NEXT_3MHZ5);
    }
    for (unsigned i = 0; i < program->setup->len; i++) {
        const zxc_port_write *write = &g_array_index(program->setup, zxc_port_write, i);
        emit_word(loader->code, 0x01, write->port);
        EMIT(loader->code, 0x3E, write->value, 0xED, 0x79); /* LD A, OUT (C),A */
    }
    load_registers(loader->code, &program->registers);
}

void zxc_next_loader_restart(zxc_next_loader *loader) {
    zxc_registers registers = zxc_default_registers();
    begin(loader);
    load_registers(loader->code, &registers);
}

static void give_back(zxc_next_loader *loader) {
    for (size_t side = 0; side < G_N_ELEMENTS(loader->borrowed); side++) {
        if (loader->borrowed[side]) {
            *loader->borrowed[side] = loader->saved[side];
            loader->borrowed[side] = NULL;
        }
    }
}

void zxc_next_loader_clear(zxc_next_loader *loader) {
    give_back(loader);
    g_clear_pointer(&loader->code, g_byte_array_unref);
    g_clear_pointer(&loader->copied, g_byte_array_unref);
    *loader = (zxc_next_loader){0};
}

static uint8_t next_byte(zxc_next_loader *loader, uint16_t address) {
    if (address < loader->code->len) {
        loader->feeding = address + 1U < loader->code->len;
        return loader->code->data[address];
    }
    return loader->next_copied < loader->copied->len ? loader->copied->data[loader->next_copied++] : 0;
}

bool zxc_next_loader_feed(zxc_next_loader *loader, zxc_next *model, uint8_t *device_sram) {
    give_back(loader);
    if (!loader->feeding) {
        return false;
    }
    if ((model->out.lines & (ZXC_NEXT_OUT_RAM_REQUEST | ZXC_NEXT_OUT_RAM_WRITE)) == ZXC_NEXT_OUT_RAM_REQUEST) {
        uint8_t *const srams[] = {model->sram, device_sram};
        uint8_t byte = next_byte(loader, model->bus.address);
        for (size_t side = 0; side < G_N_ELEMENTS(srams) && srams[side]; side++) {
            loader->borrowed[side] = srams[side] + model->out.ram_address;
            loader->saved[side] = *loader->borrowed[side];
            *loader->borrowed[side] = byte;
        }
    }
    return true;
}

uint8_t zxc_next_loader_peek(const zxc_next_loader *loader, const zxc_next *model, uint16_t address) {
    bool fed = loader->feeding && address < loader->code->len && !model->registers.boot_rom;
    return fed ? loader->code->data[address] : zxc_next_peek(model, address);
}
