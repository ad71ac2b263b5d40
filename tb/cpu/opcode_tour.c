#include "tb/cpu/opcode_tour.h"

#include "model/cpu/instructions.h"
#include "support/random.h"
#include "tb/cpu/cycles.h"

/* In edges. */
enum { RESET_EDGES = 32, RESET_PATIENCE = 1 << 17, PATIENCE = 4096, HALT_PATIENCE = 32, LONGEST_PULSE = 24 };
enum { STORM_INSTRUCTIONS = 600, STORM_RARITY = 96 };
enum { PUSH_AF = 0xF5, PUSH_BC = 0xC5, POP_BC = 0xC1, NEXT_PAIR = 0x10, EI = 0xFB, HALT = 0x76, IX = 0xDD, IY = 0xFD };

typedef struct {
    zxc_device *device;
    zxc_opcode_tour tour;
    zxc_random random;
    zxc_pins pins, low; /* the last step, and the inputs that are held active */
    zxc_bus_kind transfer;
    bool stormy;
    unsigned halted_edges;
} driver;

static void take_edge(driver *drive, zxc_pins levels) {
    const zxc_pins inputs = ((drive->pins ^ ZXC_CLK) & ZXC_CLK) | (drive->pins & ZXC_D_IN) | levels;
    drive->pins = zxc_device_edge(drive->device, inputs);
    g_array_append_val(drive->tour.steps, drive->pins);
}

/* Inputs change after a rising edge, as they would from a register. */
static void stir_inputs(driver *drive) {
    static const zxc_pins inputs[] = {ZXC_WAIT_N, ZXC_INT_N, ZXC_NMI_N, ZXC_BUSRQ_N};
    for (size_t i = 0; i < G_N_ELEMENTS(inputs); i++)
        if (drive->low & inputs[i] ? !zxc_random_below(&drive->random, inputs[i] == ZXC_INT_N ? LONGEST_PULSE : 3)
                                   : drive->stormy && !zxc_random_below(&drive->random, STORM_RARITY))
            drive->low ^= inputs[i];
    drive->halted_edges = drive->pins & ZXC_HALT_N ? 0 : drive->halted_edges + 2;
    if (drive->halted_edges % HALT_PATIENCE == HALT_PATIENCE - 2)
        drive->low |= ZXC_INT_N | ZXC_NMI_N;
}

/* Runs until the core asks for the byte, and gives any other read a random one. */
static void feed(driver *drive, uint8_t byte, zxc_bus_kind wanted, unsigned patience) {
    for (; drive->tour.is_whole && patience; patience--) {
        if (drive->pins & ZXC_CLK)
            stir_inputs(drive);
        take_edge(drive, ZXC_INPUTS_IDLE & ~drive->low);
        const zxc_bus_kind kind = zxc_transfer_after(drive->transfer, drive->pins);
        const bool begins = kind != drive->transfer && kind != ZXC_BUS_NONE;
        const bool is_wanted = begins && (kind == wanted || kind == ZXC_BUS_FETCH) && (drive->pins & ZXC_HALT_N);
        drive->transfer = kind;
        if (begins)
            drive->pins = zxc_with_data_in(drive->pins, is_wanted ? byte : (uint8_t)zxc_random_next(&drive->random));
        if (is_wanted)
            return;
    }
    drive->tour.is_whole = false;
}

static void feed_opcode(driver *drive, uint8_t opcode) {
    feed(drive, opcode, ZXC_BUS_FETCH, PATIENCE);
}

static void load_registers(driver *drive) {
    /* LD SP,nn; POP each pair; EX AF,AF'; EXX; POP each again, and IX and IY; LD I,A; LD R,A; IM 1; JP nn; NOP. */
    static const uint8_t opcodes[] = {0x31, 0xF1, 0xC1, 0xD1, 0xE1, 0x08, 0xD9, 0xF1, 0xC1, 0xD1, 0xE1, IX,
                                      0xE1, IY,   0xE1, 0xED, 0x47, 0xED, 0x4F, 0xED, 0x56, 0xC3, 0x00};
    for (unsigned edge = 0; edge <= RESET_EDGES; edge++)
        take_edge(drive, ZXC_INPUTS_IDLE & ~ZXC_RESET_N);
    feed(drive, 0, ZXC_BUS_FETCH, RESET_PATIENCE);
    for (size_t i = 0; i < sizeof opcodes; i++)
        feed_opcode(drive, opcodes[i]);
}

static void feed_instruction(driver *drive, zxc_page page, uint8_t opcode) {
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    const unsigned prefixes = page == ZXC_PAGE_BASE ? 0 : page < ZXC_PAGE_DDCB ? 1 : 2;
    zxc_instruction_encode(page, opcode, bytes);
    if (opcode == HALT)
        feed_opcode(drive, EI);
    for (unsigned i = 0; i < prefixes; i++)
        feed_opcode(drive, bytes[i]);
    if (prefixes == 2)
        feed(drive, (uint8_t)zxc_random_next(&drive->random), ZXC_BUS_READ, PATIENCE);
    feed(drive, opcode, prefixes == 2 ? ZXC_BUS_READ : ZXC_BUS_FETCH, PATIENCE);
}

/* AF is shown after every instruction, and the other pairs take turns: a wrong value mostly lasts until its turn. */
static void show_registers(driver *drive, zxc_page page, unsigned turn) {
    const bool is_index = page >= ZXC_PAGE_DD && turn % 4 == 3;
    const unsigned pair = (is_index ? 2 : turn % 3) * NEXT_PAIR;
    feed_opcode(drive, PUSH_AF);
    if (is_index)
        feed_opcode(drive, page == ZXC_PAGE_DD || page == ZXC_PAGE_DDCB ? IX : IY);
    feed_opcode(drive, (uint8_t)(PUSH_BC + pair));
    if (turn % 7 == 0)
        feed_opcode(drive, (uint8_t)(POP_BC + (turn % 2 ? pair : 3 * NEXT_PAIR)));
}

zxc_opcode_tour zxc_take_opcode_tour(zxc_device *device) {
    driver drive = {.device = device, .tour = {.steps = g_array_new(false, false, sizeof(zxc_pins)), .is_whole = true}};
    load_registers(&drive);
    drive.tour.unjudged = drive.tour.is_whole ? drive.tour.steps->len : RESET_EDGES;
    for (unsigned i = 0; i < ZXC_PAGE_COUNT << 8; i++) {
        feed_instruction(&drive, (zxc_page)(i >> 8), (uint8_t)i);
        show_registers(&drive, (zxc_page)(i >> 8), i);
    }
    drive.stormy = true;
    for (unsigned i = 0; i < STORM_INSTRUCTIONS; i++) {
        feed_opcode(&drive, EI);
        feed_instruction(&drive, i % 4 ? ZXC_PAGE_BASE : ZXC_PAGE_ED, (uint8_t)zxc_random_next(&drive.random));
    }
    return drive.tour;
}

void zxc_opcode_tour_clear(zxc_opcode_tour *tour) {
    g_clear_pointer(&tour->steps, g_array_unref);
}
