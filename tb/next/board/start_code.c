#include "tb/next/board/start_code.h"

#include <string.h>

#include "model/next/machine.h"

enum {
    ROM_SIZE = 0x4000,
    ROMS = 4,
    CODE_START = 0x100, /* past the addresses at which the DivMMC or the Multiface maps in */
    BLOCK = 0x100,
    SHORTEST_RUN = 16, /* of writes to one port, that is worth a loop */
    SPARE_SLOT = 6,
    PLUS3_MACHINE = 0xB3,
    NR_PALETTE_VALUE = 0x41,
    NR_PALETTE_CONTROL = 0x43,
};
enum { LD_BC = 0x01, LD_DE = 0x11, LD_HL = 0x21, LD_SP = 0x31, LD_A = 0x3E, JP = 0xC3 };

#define EMIT(start, ...) \
    g_byte_array_append((start)->code, (const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}))

static void emit_word(zxc_start_code *start, uint8_t opcode, unsigned word) {
    EMIT(start, opcode, (uint8_t)word, (uint8_t)(word >> 8));
}

static void load_pairs(zxc_start_code *start, unsigned bc, unsigned de, unsigned hl) {
    emit_word(start, LD_BC, bc);
    emit_word(start, LD_DE, de);
    emit_word(start, LD_HL, hl);
}

zxc_start_code zxc_start_code_new(void) {
    zxc_start_code start = {g_byte_array_new(), g_byte_array_new(), 0};
    /* The CPU arrives at 0, or from the boot ROM at 4. */
    emit_word(&start, JP, CODE_START);
    EMIT(&start, 0);
    emit_word(&start, JP, CODE_START);
    while (start.code->len < CODE_START)
        EMIT(&start, 0);
    return start;
}

void zxc_start_code_clear(zxc_start_code *start) {
    g_clear_pointer(&start->code, g_byte_array_unref);
    g_clear_pointer(&start->data, g_byte_array_unref);
}

void zxc_start_nextreg(zxc_start_code *start, unsigned number, unsigned value) {
    EMIT(start, 0xED, 0x91, (uint8_t)number, (uint8_t)value);
}

void zxc_start_out(zxc_start_code *start, unsigned port, unsigned value) {
    emit_word(start, LD_BC, port);
    EMIT(start, LD_A, (uint8_t)value, 0xED, 0x79); /* OUT (C),A */
}

void zxc_start_out_bytes(zxc_start_code *start, unsigned port, const uint8_t *bytes, size_t size) {
    g_byte_array_append(start->data, bytes, (unsigned)size);
    load_pairs(start, port, (unsigned)size, ZXC_START_DATA);
    EMIT(start, 0x7E, 0xED, 0x79, 0x1B, 0x7A, 0xB3, 0x20, 0xF8); /* LD A,(HL), OUT (C),A, DEC DE, LD A,D, OR E, JR NZ */
}

/* The FPGA's memory is zero at power-on, so blank blocks are left out. */
void zxc_start_copy_page(zxc_start_code *start, unsigned page, const uint8_t *bytes) {
    static const uint8_t blank[BLOCK];
    for (unsigned offset = 0; bytes && offset < ZXC_NEXT_PAGE_SIZE; offset += BLOCK) {
        if (memcmp(bytes + offset, blank, BLOCK) == 0)
            continue;
        if (start->data->len == 0)
            zxc_start_nextreg(start, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
        g_byte_array_append(start->data, bytes + offset, BLOCK);
        zxc_start_nextreg(start, ZXC_NR_MMU0 + SPARE_SLOT, page);
        emit_word(start, LD_HL, ZXC_START_DATA);
        emit_word(start, LD_DE, SPARE_SLOT * ZXC_NEXT_PAGE_SIZE + offset);
        emit_word(start, LD_BC, BLOCK);
        EMIT(start, 0xED, 0xB0); /* LDIR */
    }
}

void zxc_start_delay(zxc_start_code *start, unsigned turns) {
    emit_word(start, LD_BC, turns);
    EMIT(start, 0x0B, 0x78, 0xB1, 0x20, 0xFB); /* DEC BC, LD A,B, OR C, JR NZ */
}

void zxc_start_move_to_slot(zxc_start_code *start, unsigned slot) {
    start->base = slot * ZXC_START_SLOT_SIZE;
    emit_word(start, JP, start->base + start->code->len + 3);
}

/* AF can only be popped, from bytes that a jump passes over. */
static void load_af(zxc_start_code *start, uint16_t af) {
    emit_word(start, LD_SP, start->base + start->code->len + 5);
    EMIT(start, 0x18, 2, (uint8_t)af, (uint8_t)(af >> 8), 0xF1); /* JR, POP AF */
}

void zxc_start_registers(zxc_start_code *start, const zxc_registers *registers) {
    static const uint8_t im_opcode[] = {0x46, 0x56, 0x5E};
    enum { FETCHES_AFTER_R = 6 };
    load_af(start, registers->af_alt);
    load_pairs(start, registers->bc_alt, registers->de_alt, registers->hl_alt);
    EMIT(start, 0x08, 0xD9); /* EX AF,AF', EXX */
    load_pairs(start, registers->bc, registers->de, registers->hl);
    EMIT(start, 0xDD);
    emit_word(start, LD_HL, registers->ix);
    EMIT(start, 0xFD);
    emit_word(start, LD_HL, registers->iy);
    EMIT(start, LD_A, registers->i, 0xED, 0x47, 0xED, im_opcode[registers->im % 3]);
    EMIT(start, LD_A, (uint8_t)((registers->r & 0x80) | ((registers->r - FETCHES_AFTER_R) & 0x7F)), 0xED, 0x4F);
    load_af(start, registers->af);
    emit_word(start, LD_SP, registers->sp);
    EMIT(start, registers->iff1 ? 0xFB : 0xF3);
    emit_word(start, JP, registers->pc);
}

static bool has_pages(const zxc_program *program) {
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++)
        if (program->pages[page])
            return true;
    return false;
}

/* A program of plain 64 KB lies in the pages that the MMU holds after reset. NULL if the page is empty. */
static const uint8_t *page_of(const zxc_program *program, unsigned page) {
    if (has_pages(program))
        return program->pages[page];
    for (unsigned slot = 0; slot < ZXC_PROGRAM_MEMORY_SIZE / ZXC_NEXT_PAGE_SIZE; slot++)
        if (zxc_next_describe_register((uint8_t)(ZXC_NR_MMU0 + slot))->initial == page)
            return program->memory + slot * ZXC_NEXT_PAGE_SIZE;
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
        if (bytes)
            memcpy(sram + (ZXC_SRAM_RAM + page) * ZXC_NEXT_PAGE_SIZE, bytes, ZXC_NEXT_PAGE_SIZE);
    }
}

static void fill_ula_palette(zxc_start_code *start) {
    /* Bright magenta is not $E3, which is transparent. */
    static const uint8_t colours[] = {0x00, 0x02, 0xA0, 0xA2, 0x14, 0x16, 0xB4, 0xB6,
                                      0x00, 0x03, 0xE0, 0xE7, 0x1C, 0x1F, 0xFC, 0xFF};
    EMIT(start, 0x06, ZXC_PALETTE_COLOURS / sizeof colours); /* LD B */
    unsigned loop = start->code->len;
    for (size_t i = 0; i < sizeof colours; i++)
        zxc_start_nextreg(start, NR_PALETTE_VALUE, colours[i]);
    EMIT(start, 0x10, (uint8_t)(loop - start->code->len - 2)); /* DJNZ */
}

/* The FPGA's palettes are black at power-on, and programs count on what the firmware puts there: the Spectrum's
 * colours for the ULA, and for the other layers each index as its own colour. */
static void fill_palettes(zxc_start_code *start) {
    for (unsigned palette = 0; palette < ZXC_PALETTES; palette++) {
        zxc_start_nextreg(start, NR_PALETTE_CONTROL, palette << 4);
        if (palette % 4 == 0)
            fill_ula_palette(start);
        else
            EMIT(start, 0xAF, 0xED, 0x92, NR_PALETTE_VALUE, 0x3C, 0x20, 0xFA); /* XOR A, NEXTREG, INC A, JR NZ */
    }
    zxc_start_nextreg(start, NR_PALETTE_CONTROL, 0);
}

static void write_ports(zxc_start_code *start, const GArray *setup) {
    for (unsigned i = 0; i < setup->len;) {
        const zxc_port_write *first = &g_array_index(setup, zxc_port_write, i);
        g_autoptr(GByteArray) run = g_byte_array_new();
        while (i + run->len < setup->len && first[run->len].port == first->port)
            g_byte_array_append(run, &first[run->len].value, 1);
        if (run->len < SHORTEST_RUN)
            zxc_start_out(start, first->port, first->value);
        else
            zxc_start_out_bytes(start, first->port, run->data, run->len);
        i += run->len < SHORTEST_RUN ? 1 : run->len;
    }
}

zxc_start_code zxc_start_code_of(const zxc_program *program) {
    static const uint8_t inner_pages[] = {ZXC_NEXT_BANK5_PAGE, ZXC_NEXT_BANK5_PAGE + 1, ZXC_NEXT_BANK7_PAGE};
    zxc_start_code start = zxc_start_code_new();
    zxc_start_nextreg(&start, ZXC_NR_MACHINE, PLUS3_MACHINE);
    for (size_t i = 0; i < G_N_ELEMENTS(inner_pages); i++)
        zxc_start_copy_page(&start, inner_pages[i], page_of(program, inner_pages[i]));
    if (!program->black_palettes) {
        zxc_start_nextreg(&start, ZXC_NR_SPEED, ZXC_NEXT_28MHZ);
        fill_palettes(&start);
    }
    if (start.data->len || !program->black_palettes) {
        zxc_start_nextreg(&start, ZXC_NR_MMU0 + SPARE_SLOT, 0);
        zxc_start_nextreg(&start, ZXC_NR_SPEED, ZXC_NEXT_3MHZ5);
    }
    write_ports(&start, program->setup);
    zxc_start_registers(&start, &program->registers);
    return start;
}
