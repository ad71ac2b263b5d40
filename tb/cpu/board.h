/* A CPU's board: 64 KB of memory and a program's pin events, which answer the reference's pins. The reference runs
 * ahead of the device, which is then given the same inputs. */
#pragma once

#include "tb/cpu/cycles.h"
#include "tb/program/player.h"
#include "tb/sources/bench.h"
#include "tb/sources/cpu_sources.h"

typedef enum zxc_cpu_board_state {
    ZXC_BOARD_RUNNING,
    ZXC_BOARD_RESETTING, /* the next edge sees RESET */
    ZXC_BOARD_HALTED,    /* and nothing will wake it */
    ZXC_BOARD_STOPPED    /* by a stop event; a fetch has just begun, and the registers can be read out */
} zxc_cpu_board_state;

typedef struct zxc_cpu_board {
    zxc_cpu_source reference;
    zxc_cpu_board_state state;
    zxc_pins inputs; /* for the next edge, but with CLK as it stands */
    zxc_pins last;   /* the last step */
    zxc_bus_kind transfer;
    uint8_t data;
    zxc_level level;
    zxc_pins usable_inputs;
    zxc_player *player;
    zxc_byte_source *source;
    zxc_cpm *cpm;

    /* After a stop event, a NOP takes the place of the next instruction. */
    bool stopping, padding;
    uint64_t stop_edge; /* the edge that began that NOP */
    unsigned halted_fetches;

    /* At the bus level: interrupts asked for since the last instruction began, and those offered to it. */
    zxc_pins asked, fallen, offered_before;

    uint32_t rom_end;
    uint8_t memory[ZXC_PROGRAM_MEMORY_SIZE];
} zxc_cpu_board;

/* The level decides when inputs may change. Inputs that are not `usable` stay idle. The caller readies the reference.
 */
zxc_cpu_board *zxc_cpu_board_new(const zxc_program *program, zxc_level level, zxc_pins usable_inputs);
void zxc_cpu_board_free(zxc_cpu_board *board);

/* Takes an edge that the CPU has already made, and that began a fetch, as the next step. */
void zxc_cpu_board_resume(zxc_cpu_board *board, zxc_pins step);

/* Runs until the state changes, or for `most` edges. Returns how many. Only with `locate` need a step get its position.
 */
unsigned zxc_cpu_board_run(zxc_cpu_board *board, zxc_step *steps, bool locate, unsigned most);

/* Whether the edge with these inputs is the one at which the model takes the data bus. */
bool zxc_edge_takes_data(const zxc_cpu *cpu, zxc_pins inputs);
