#include "tb/program/formats.h"

enum { PORT_NEXTREG_SELECT = 0x243B, PORT_NEXTREG_DATA = 0x253B };

void zxc_program_store_bank(zxc_program *program, unsigned bank, size_t offset, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++, offset++) {
        uint8_t *page = zxc_program_page(program, 2 * bank + (unsigned)(offset / ZXC_PROGRAM_PAGE_SIZE));
        page[offset % ZXC_PROGRAM_PAGE_SIZE] = bytes[i];
    }
}

void zxc_program_show_bank(zxc_program *program, unsigned quarter, unsigned bank) {
    for (unsigned half = 0; half < 2; half++) {
        const uint8_t *page = program->pages[2 * bank + half];
        if (page) {
            zxc_program_store(program, (uint16_t)((2 * quarter + half) * ZXC_PROGRAM_PAGE_SIZE), page,
                              ZXC_PROGRAM_PAGE_SIZE);
        }
    }
}

void zxc_program_start_from_basic(zxc_program *program) {
    program->registers.iy = ZXC_BASIC_IY;
    program->registers.i = ZXC_BASIC_I;
    program->registers.im = 1;
}

void zxc_program_add_setup(zxc_program *program, uint16_t port, uint8_t value) {
    zxc_port_write write = {port, value};
    g_array_append_val(program->setup, write);
}

void zxc_program_add_nextreg(zxc_program *program, uint8_t number, uint8_t value) {
    zxc_program_add_setup(program, PORT_NEXTREG_SELECT, number);
    zxc_program_add_setup(program, PORT_NEXTREG_DATA, value);
}
