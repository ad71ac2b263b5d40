#include "model/next/copper.h"

#include "model/next/registers.h"

/* WAIT is 1 hhhhhh vvvvvvvvv: a column in eights of pixels, and a line. MOVE is 0 rrrrrrr dddddddd. */
enum { IS_WAIT = 0x8000, WAIT_LINE = 0x1FF, WAIT_COLUMN_SHIFT = 9, WAIT_COLUMN = 0x3F };
enum { PIXELS_PER_COLUMN = 8, FIRST_PIXEL_COLUMN = 12, COLUMN_RANGE = 512 };
enum { NR62_ADDRESS_HIGH = 0x07, LIST_BYTES = 2 * ZXC_COPPER_INSTRUCTIONS };

static const struct {
    bool runs, starts_at_top, repeats;
} modes[] = {{false, false, false}, {true, true, false}, {true, false, false}, {true, true, true}};

void zxc_copper_reset(zxc_copper *copper) {
    copper->move.valid = copper->stalled = false;
    copper->asleep = true;
    copper->mode = copper->high_byte = 0;
    copper->pc = copper->write_address = 0;
}

static unsigned awaited_column(unsigned wait) {
    return ((wait >> WAIT_COLUMN_SHIFT & WAIT_COLUMN) * PIXELS_PER_COLUMN + FIRST_PIXEL_COLUMN) % COLUMN_RANGE;
}

void zxc_copper_tick(zxc_copper *copper, const zxc_copper_inputs *in) {
    const unsigned instruction = copper->list[copper->pc];
    const bool is_wait = instruction & IS_WAIT;
    const bool on_other_line = is_wait && in->line != (instruction & WAIT_LINE);
    const bool blocked = on_other_line || (is_wait && in->ula_column < awaited_column(instruction));
    const bool at_top = modes[copper->mode].repeats && in->line == 0 && in->ula_column == 0;
    const bool free = modes[copper->mode].runs && !copper->stalled && !at_top;
    const uint8_t number = (uint8_t)(instruction >> 8);

    /* A MOVE to register 0 is a NOP. */
    copper->move = (zxc_next_register_write){free && !is_wait && number != 0, number, (uint8_t)instruction};
    copper->stalled = copper->move.valid;
    copper->pc = at_top ? 0 : (uint16_t)((copper->pc + (unsigned)(free && !blocked)) % ZXC_COPPER_INSTRUCTIONS);
    copper->asleep = !modes[copper->mode].runs || (free && on_other_line);
}

/* NextREG $60 stores each byte as it comes, and $63 holds the first of a pair back until the second. */
static void store(zxc_copper *copper, uint8_t value, bool in_pairs) {
    uint16_t *instruction = &copper->list[copper->write_address / 2];
    if (copper->write_address % 2) {
        *instruction = (uint16_t)((in_pairs ? copper->high_byte : *instruction >> 8) << 8 | value);
    } else {
        copper->high_byte = value;
        *instruction = (uint16_t)(in_pairs ? *instruction : value << 8 | (uint8_t)*instruction);
    }
    copper->write_address = (copper->write_address + 1U) % LIST_BYTES;
}

static void set_mode(zxc_copper *copper, uint8_t mode) {
    if (mode == copper->mode)
        return;
    copper->mode = mode;
    copper->stalled = true;
    copper->pc = modes[mode].starts_at_top ? 0 : copper->pc;
}

void zxc_copper_write(zxc_copper *copper, uint8_t number, uint8_t value) {
    copper->asleep = false;
    switch (number) {
    case ZXC_NR_COPPER_ADDRESS: copper->write_address = (uint16_t)(copper->write_address >> 8 << 8 | value); break;
    case ZXC_NR_COPPER_CONTROL:
        copper->write_address = (uint16_t)((value & NR62_ADDRESS_HIGH) << 8 | (uint8_t)copper->write_address);
        set_mode(copper, value >> ZXC_COPPER_MODE_SHIFT);
        break;
    default: store(copper, value, number == ZXC_NR_COPPER_WORD); break;
    }
}

uint8_t zxc_copper_read(const zxc_copper *copper, uint8_t number) {
    switch (number) {
    case ZXC_NR_COPPER_ADDRESS: return (uint8_t)copper->write_address;
    case ZXC_NR_COPPER_CONTROL: return (uint8_t)(copper->mode << ZXC_COPPER_MODE_SHIFT | copper->write_address >> 8);
    default: return 0;
    }
}
