#include "model/next/machine.h"

enum { STOPPED, START, CONTINUE, EACH_FRAME };
enum { WAIT = 0x8000, ADDRESS_HIGH = 0x07, FIRST_PIXEL_COLUMN = 12 };

void zxc_next_copper_reset(zxc_next *m) {
    zxc_next_copper *copper = &m->copper;
    copper->mode = STOPPED;
    copper->pc = 0;
    copper->moving = false;
    copper->high_byte = 0;
}

void zxc_next_copper_write(zxc_next *m, uint8_t number, uint8_t value) {
    zxc_next_copper *copper = &m->copper;
    unsigned address = (m->reg[ZXC_NR_COPPER_CONTROL] & (unsigned)ADDRESS_HIGH) << 8 | m->reg[ZXC_NR_COPPER_ADDRESS];
    uint16_t *instruction = &copper->list[address / 2];

    if (address % 2 == 0) {
        copper->high_byte = value;
        if (number == ZXC_NR_COPPER_DATA) {
            *instruction = (uint16_t)(value << 8 | (*instruction & 0xFF));
        }
    } else if (number == ZXC_NR_COPPER_DATA) {
        *instruction = (uint16_t)((*instruction & 0xFF00) | value);
    } else {
        *instruction = (uint16_t)(copper->high_byte << 8 | value);
    }
    address++;
    m->reg[ZXC_NR_COPPER_ADDRESS] = (uint8_t)address;
    zxc_next_set_bits(&m->reg[ZXC_NR_COPPER_CONTROL], ADDRESS_HIGH, address >> 8);
}

/* WAIT is 1 hhhhhh vvvvvvvvv: a line, and a column in eights of pixels. */
static bool reached(const zxc_next_raster *raster, unsigned wait) {
    unsigned column = ((wait >> 9 & 0x3F) * 8 + FIRST_PIXEL_COLUMN) % 512;
    return raster->line == (wait & 0x1FF) && raster->ula_column >= column;
}

static void execute(zxc_next *m) {
    zxc_next_copper *copper = &m->copper;
    uint16_t instruction = copper->list[copper->pc];
    if (instruction & WAIT) {
        if (!reached(&m->raster, instruction)) {
            return;
        }
    } else {
        /* A MOVE to register 0 is a NOP of one tick. */
        copper->move = instruction;
        copper->moving = instruction >> 8 != 0;
    }
    copper->pc = (copper->pc + 1U) % ZXC_COPPER_INSTRUCTIONS;
}

void zxc_next_copper_clock(zxc_next *m) {
    zxc_next_copper *copper = &m->copper;
    uint8_t mode = m->reg[ZXC_NR_COPPER_CONTROL] >> ZXC_COPPER_MODE_SHIFT;
    bool was_moving = copper->moving;

    copper->moving = false;
    if (was_moving) {
        m->registers.from_copper = (zxc_next_register_write){true, (uint8_t)(copper->move >> 8), (uint8_t)copper->move};
    }
    if (mode != copper->mode) {
        copper->mode = mode;
        if (mode == START || mode == EACH_FRAME) {
            copper->pc = 0;
        }
    } else if (mode == EACH_FRAME && m->raster.line == 0 && m->raster.ula_column == 0) {
        copper->pc = 0;
    } else if (mode != STOPPED && !was_moving) {
        execute(m);
    }
}
