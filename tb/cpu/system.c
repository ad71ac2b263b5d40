#include "tb/cpu/system.h"

#include <string.h>

#define INTERRUPTS (ZXC_INT_N | ZXC_NMI_N)

/* A halted CPU is watched for a few fetches, so that HALT itself is compared at every level. */
enum { NOP = 0x00, HALTED_FETCHES = 3 };

zxc_system *zxc_system_new(const zxc_program *program, zxc_level level, zxc_pins usable_inputs) {
    zxc_system *system = g_new(zxc_system, 1);
    memset(system, 0, offsetof(zxc_system, memory));
    memcpy(system->memory, program->memory, sizeof system->memory);
    system->rom_end = program->rom_end;
    system->level = level;
    system->usable_inputs = usable_inputs;
    system->player = zxc_player_new(program);
    system->asked = ZXC_INPUTS_IDLE;
    return system;
}

void zxc_system_free(zxc_system *system) {
    zxc_player_free(system->player);
    g_free(system);
}

static uint8_t read_byte(zxc_system *system, zxc_bus_kind kind, uint16_t address) {
    if (system->padding)
        return NOP;
    if (system->source)
        return system->source->next(system->source, kind);
    if (kind == ZXC_BUS_IN)
        return zxc_player_read_port(system->player, address);
    return kind == ZXC_BUS_ACKNOWLEDGE ? zxc_player_vector(system->player) : system->memory[address];
}

/* A byte that is read stays on the bus until the next is, which suits a core that takes it at any point. */
static inline void serve_bus(zxc_system *system, zxc_pins pins) {
    const zxc_bus_kind kind = zxc_transfer_after(system->transfer, pins);
    if (kind == system->transfer)
        return;
    system->transfer = kind;
    if (kind == ZXC_BUS_WRITE) {
        if (zxc_address(pins) >= system->rom_end)
            system->memory[zxc_address(pins)] = zxc_data_out(pins);
    } else if (kind == ZXC_BUS_OUT) {
        if (system->cpm)
            zxc_cpm_write_port(system->cpm, zxc_address(pins), zxc_data_out(pins));
    } else if (kind != ZXC_BUS_NONE) {
        system->data = read_byte(system, kind, zxc_address(pins));
    }
}

/* The model is tried with two different bytes. */
bool zxc_edge_takes_data(const zxc_cpu *cpu, zxc_pins inputs) {
    zxc_cpu tries[2];
    for (unsigned i = 0; i < G_N_ELEMENTS(tries); i++) {
        memcpy(&tries[i], cpu, sizeof *cpu);
        zxc_cpu_edge(&tries[i], i ? inputs | ZXC_D_IN : inputs & ~ZXC_D_IN);
        tries[i].sampled &= ~ZXC_D_IN;
    }
    return memcmp(&tries[0], &tries[1], sizeof *cpu) != 0; // NOLINT(bugprone-suspicious-memory-comparison): byte copies
}

/* Cores whose timing differs agree on an interrupt only if it stands for a whole instruction, with no bus request
 * near. So a request of any length is offered to the next instruction, throughout. */
static zxc_pins by_instruction(zxc_system *system, zxc_pins asked) {
    system->fallen |= system->asked & ~asked & INTERRUPTS;
    system->asked = asked;
    zxc_pins offered = ~system->inputs & INTERRUPTS;
    if (zxc_cpu_at_boundary(&system->cpu)) {
        system->offered_before = offered;
        offered = (system->fallen | (~asked & ZXC_INT_N)) & ~(offered & ZXC_NMI_N);
        if (!(system->inputs & ZXC_BUSRQ_N) || system->stopping)
            offered = 0;
        system->fallen &= ~offered;
    }
    asked = (asked | INTERRUPTS) & ~offered;
    return offered || system->offered_before ? asked | ZXC_BUSRQ_N : asked;
}

static bool may_wake(const zxc_system *system) {
    if (system->stopping)
        return false;
    const bool nmi_under_way = !(system->inputs & ZXC_NMI_N) || (system->fallen & ZXC_NMI_N);
    return system->source || zxc_cpu_registers(&system->cpu).iff1 || zxc_player_may_wake(system->player) ||
           (nmi_under_way && system->level == ZXC_LEVEL_BUS);
}

static void watch_for_the_end(zxc_system *system) {
    if (!zxc_cpu_at_boundary(&system->cpu))
        return;
    const zxc_activity activity = zxc_cpu_position(&system->cpu).activity;
    system->halted_fetches = activity == ZXC_ACTIVITY_HALTED && !may_wake(system) ? system->halted_fetches + 1 : 0;
    if (system->halted_fetches >= HALTED_FETCHES)
        system->state = ZXC_SYSTEM_HALTED;
    else if (system->padding && activity == ZXC_ACTIVITY_INSTRUCTION)
        system->state = ZXC_SYSTEM_STOPPED;
    else if (system->stopping)
        system->stop_edge = system->player->edge - 1;
    system->padding = system->stopping && activity == ZXC_ACTIVITY_INSTRUCTION;
}

/* All that most edges have no need of. */
static zxc_pins choose_inputs(zxc_system *system, zxc_pins pins, zxc_pins asked) {
    system->stopping = system->player->stopped;
    if (system->stopping)
        asked = ZXC_INPUTS_IDLE;
    if (system->level == ZXC_LEVEL_BUS)
        asked = by_instruction(system, asked);
    /* A core that uses one edge sees the same inputs as the chip only if they change once in a T-state. */
    if (system->level != ZXC_LEVEL_EDGE && !(pins & ZXC_CLK))
        asked = system->inputs & ZXC_INPUTS_IDLE;
    if (system->stopping || !(pins & ZXC_HALT_N))
        watch_for_the_end(system);
    if (!(asked & ZXC_RESET_N))
        system->state = ZXC_SYSTEM_RESETTING;
    const zxc_pins inputs = zxc_with_data_in(asked | (pins & ZXC_CLK), system->data);
    const bool junk = system->player->junk && system->level == ZXC_LEVEL_EDGE && !system->stopping;
    return junk && !zxc_edge_takes_data(&system->cpu, inputs ^ ZXC_CLK)
               ? zxc_with_data_in(inputs, zxc_player_junk_byte(system->player))
               : inputs;
}

static inline void follow_edge(zxc_system *system, zxc_pins pins) {
    serve_bus(system, pins);
    const zxc_player *player = system->player;
    const zxc_pins asked = zxc_player_step(system->player, pins) | (ZXC_INPUTS_IDLE & ~system->usable_inputs);
    const bool unusual = system->level != ZXC_LEVEL_EDGE || player->stopped || player->junk || !(pins & ZXC_HALT_N) ||
                         !(asked & ZXC_RESET_N);
    system->inputs = G_UNLIKELY(unusual) ? choose_inputs(system, pins, asked)
                                         : zxc_with_data_in(asked | (pins & ZXC_CLK), system->data);
}

void zxc_system_resume(zxc_system *system, zxc_pins step) {
    system->state = ZXC_SYSTEM_RUNNING;
    system->transfer = ZXC_BUS_NONE;
    system->inputs = ZXC_INPUTS_IDLE;
    system->halted_fetches = 0;
    system->last = step;
    follow_edge(system, step);
}

/* How many of the next edges need nothing but memory. */
static unsigned count_quiet_edges(const zxc_system *system, unsigned most) {
    const zxc_player *player = system->player;
    if (system->level != ZXC_LEVEL_EDGE || player->stopped || player->junk || !(system->last & ZXC_HALT_N))
        return 0;
    return (unsigned)MIN(zxc_player_quiet_edges(player), most);
}

/* What zxc_system_run does, with one test for each edge. It stops short if the CPU halts. */
static unsigned run_quietly(zxc_system *system, zxc_pins *steps, unsigned most) {
    zxc_pins inputs = system->inputs, last = system->last;
    unsigned count = 0;
    while (count < most) {
        inputs ^= ZXC_CLK;
        const zxc_pins pins = steps[count++] = inputs | zxc_cpu_edge(&system->cpu, inputs);
        if (last & ~pins & (ZXC_RD_N | ZXC_WR_N | ZXC_IORQ_N | ZXC_HALT_N)) {
            system->transfer = zxc_transfer_of(last);
            serve_bus(system, pins);
            inputs = zxc_with_data_in(inputs, system->data);
            most = pins & ZXC_HALT_N ? most : count;
        }
        last = pins;
    }
    system->transfer = zxc_transfer_after(system->transfer, last);
    system->player->edge += count;
    system->inputs = inputs;
    system->last = last;
    return count;
}

unsigned zxc_system_run(zxc_system *system, zxc_pins *steps, zxc_position *positions, unsigned most) {
    const zxc_system_state state = system->state;
    unsigned count = 0;
    while (count < most && system->state == state) {
        const unsigned quiet = positions ? 0 : count_quiet_edges(system, most - count);
        if (quiet > 1) {
            count += run_quietly(system, steps + count, quiet);
            continue;
        }
        const zxc_pins inputs = system->inputs ^ ZXC_CLK;
        system->last = inputs | zxc_cpu_edge(&system->cpu, inputs);
        if (positions)
            positions[count] = zxc_cpu_position(&system->cpu);
        steps[count++] = system->last;
        follow_edge(system, system->last);
    }
    return count;
}
