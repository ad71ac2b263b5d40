/* The model in a 64 KB computer that plays a program's pin events. It runs ahead of the device, which is then given
 * the same inputs. */
#pragma once

#include "tb/cpu/cycles.h"
#include "tb/program/cpm.h"
#include "tb/program/player.h"

/* Answers every read in place of memory, ports and vectors. HALT does not end such a run. */
typedef struct zxc_byte_source zxc_byte_source;
struct zxc_byte_source {
    uint8_t (*next)(zxc_byte_source *source, zxc_bus_kind kind);
    void (*rewind)(zxc_byte_source *source);
};

typedef enum zxc_system_state {
    ZXC_SYSTEM_RUNNING,
    ZXC_SYSTEM_RESETTING, /* the next edge sees RESET */
    ZXC_SYSTEM_HALTED,    /* and nothing will wake it */
    ZXC_SYSTEM_STOPPED    /* by a stop event; a fetch has just begun, and the registers can be read out */
} zxc_system_state;

typedef struct zxc_system {
    zxc_cpu cpu;
    zxc_system_state state;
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
} zxc_system;

/* The level decides when inputs may change. Inputs that are not `usable` stay idle. The caller readies the CPU. */
zxc_system *zxc_system_new(const zxc_program *program, zxc_level level, zxc_pins usable_inputs);
void zxc_system_free(zxc_system *system);

/* Takes an edge that the CPU has already made, and that began a fetch, as the next step. */
void zxc_system_resume(zxc_system *system, zxc_pins step);

/* Runs until the state changes, or for `most` edges. Returns how many. `positions` may be NULL. */
unsigned zxc_system_run(zxc_system *system, zxc_pins *steps, zxc_position *positions, unsigned most);

/* Whether the edge with these inputs is the one at which the model takes the data bus. */
bool zxc_edge_takes_data(const zxc_cpu *cpu, zxc_pins inputs);
