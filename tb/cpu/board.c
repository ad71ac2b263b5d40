#include "tb/cpu/board.h"

#include <string.h>

#define INTERRUPTS (ZXC_INT_N | ZXC_NMI_N)

/* A halted CPU is watched for a few fetches, so that HALT itself is compared at every level. */
enum { NOP = 0x00, HALTED_FETCHES = 3 };

zxc_cpu_board *zxc_cpu_board_new(const zxc_program *program, zxc_level level, zxc_pins usable_inputs) {
    zxc_cpu_board *board = g_new(zxc_cpu_board, 1);
    memset(board, 0, offsetof(zxc_cpu_board, memory));
    memcpy(board->memory, program->memory, sizeof board->memory);
    board->rom_end = program->rom_end;
    board->level = level;
    board->usable_inputs = usable_inputs;
    board->player = zxc_player_new(program);
    board->asked = ZXC_INPUTS_IDLE;
    return board;
}

void zxc_cpu_board_free(zxc_cpu_board *board) {
    zxc_player_free(board->player);
    g_free(board);
}

static uint8_t read_byte(zxc_cpu_board *board, zxc_bus_kind kind, uint16_t address) {
    if (board->padding)
        return NOP;
    if (board->source)
        return board->source->next(board->source, kind);
    if (kind == ZXC_BUS_IN)
        return zxc_player_read_port(board->player, address);
    return kind == ZXC_BUS_ACKNOWLEDGE ? zxc_player_vector(board->player) : board->memory[address];
}

/* A byte that is read stays on the bus until the next is, which suits a core that takes it at any point. */
static inline void serve_bus(zxc_cpu_board *board, zxc_pins pins) {
    const zxc_bus_kind kind = zxc_transfer_after(board->transfer, pins);
    if (kind == board->transfer)
        return;
    board->transfer = kind;
    if (kind == ZXC_BUS_WRITE) {
        if (zxc_address(pins) >= board->rom_end)
            board->memory[zxc_address(pins)] = zxc_data_out(pins);
    } else if (kind == ZXC_BUS_OUT) {
        if (board->cpm)
            zxc_cpm_write_port(board->cpm, zxc_address(pins), zxc_data_out(pins));
    } else if (kind != ZXC_BUS_NONE) {
        board->data = read_byte(board, kind, zxc_address(pins));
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
static zxc_pins by_instruction(zxc_cpu_board *board, zxc_pins asked) {
    board->fallen |= board->asked & ~asked & INTERRUPTS;
    board->asked = asked;
    zxc_pins offered = ~board->inputs & INTERRUPTS;
    if (zxc_cpu_source_at_boundary(&board->reference)) {
        board->offered_before = offered;
        offered = (board->fallen | (~asked & ZXC_INT_N)) & ~(offered & ZXC_NMI_N);
        if (!(board->inputs & ZXC_BUSRQ_N) || board->stopping)
            offered = 0;
        board->fallen &= ~offered;
    }
    asked = (asked | INTERRUPTS) & ~offered;
    return offered || board->offered_before ? asked | ZXC_BUSRQ_N : asked;
}

static bool may_wake(const zxc_cpu_board *board) {
    if (board->stopping)
        return false;
    const bool nmi_under_way = !(board->inputs & ZXC_NMI_N) || (board->fallen & ZXC_NMI_N);
    const zxc_cpu_source *cpu = &board->reference;
    const bool enabled = cpu->device ? cpu->interrupts_enabled : zxc_cpu_registers(&cpu->model).iff1;
    return board->source || enabled || zxc_player_may_wake(board->player) ||
           (nmi_under_way && board->level == ZXC_LEVEL_BUS);
}

static void watch_for_the_end(zxc_cpu_board *board) {
    if (!zxc_cpu_source_at_boundary(&board->reference))
        return;
    const zxc_activity activity = zxc_cpu_source_position(&board->reference).activity;
    board->halted_fetches = activity == ZXC_ACTIVITY_HALTED && !may_wake(board) ? board->halted_fetches + 1 : 0;
    if (board->halted_fetches >= HALTED_FETCHES)
        board->state = ZXC_BOARD_HALTED;
    else if (board->padding && activity == ZXC_ACTIVITY_INSTRUCTION)
        board->state = ZXC_BOARD_STOPPED;
    else if (board->stopping)
        board->stop_edge = board->player->edge - 1;
    board->padding = board->stopping && activity == ZXC_ACTIVITY_INSTRUCTION;
}

/* All that most edges have no need of. */
static zxc_pins choose_inputs(zxc_cpu_board *board, zxc_pins pins, zxc_pins asked) {
    board->stopping = board->player->stopped;
    if (board->stopping)
        asked = ZXC_INPUTS_IDLE;
    if (board->level == ZXC_LEVEL_BUS)
        asked = by_instruction(board, asked);
    /* A core that uses one edge sees the same inputs as the chip only if they change once in a T-state. */
    if (board->level != ZXC_LEVEL_EDGE && !(pins & ZXC_CLK))
        asked = board->inputs & ZXC_INPUTS_IDLE;
    if (board->stopping || !(pins & ZXC_HALT_N))
        watch_for_the_end(board);
    if (!(asked & ZXC_RESET_N))
        board->state = ZXC_BOARD_RESETTING;
    const zxc_pins inputs = zxc_with_data_in(asked | (pins & ZXC_CLK), board->data);
    const bool junk = board->player->junk && board->level == ZXC_LEVEL_EDGE && !board->stopping;
    /* RTL may take the data at any edge of its strobe. */
    return junk && !(board->reference.device ? board->transfer
                                             : zxc_edge_takes_data(&board->reference.model, inputs ^ ZXC_CLK))
               ? zxc_with_data_in(inputs, zxc_player_junk_byte(board->player))
               : inputs;
}

static inline void follow_edge(zxc_cpu_board *board, zxc_pins pins) {
    serve_bus(board, pins);
    const zxc_player *player = board->player;
    const zxc_pins asked = zxc_player_step(board->player, pins) | (ZXC_INPUTS_IDLE & ~board->usable_inputs);
    const bool unusual = board->level != ZXC_LEVEL_EDGE || player->stopped || player->junk || !(pins & ZXC_HALT_N) ||
                         !(asked & ZXC_RESET_N);
    board->inputs = G_UNLIKELY(unusual) ? choose_inputs(board, pins, asked)
                                        : zxc_with_data_in(asked | (pins & ZXC_CLK), board->data);
}

void zxc_cpu_board_resume(zxc_cpu_board *board, zxc_pins step) {
    board->state = ZXC_BOARD_RUNNING;
    board->transfer = ZXC_BUS_NONE;
    board->inputs = ZXC_INPUTS_IDLE;
    board->halted_fetches = 0;
    board->last = step;
    follow_edge(board, step);
}

/* How many of the next edges need nothing but memory. */
static unsigned count_quiet_edges(const zxc_cpu_board *board, unsigned most) {
    const zxc_player *player = board->player;
    if (board->level != ZXC_LEVEL_EDGE || player->stopped || player->junk || !(board->last & ZXC_HALT_N) ||
        board->reference.device)
        return 0;
    return (unsigned)MIN(zxc_player_quiet_edges(player), most);
}

/* What zxc_cpu_board_run does for the model, with one test for each edge. It stops short if the CPU halts. */
static unsigned run_quietly(zxc_cpu_board *board, zxc_step *steps, unsigned most) {
    zxc_pins inputs = board->inputs, last = board->last;
    unsigned count = 0;
    while (count < most) {
        inputs ^= ZXC_CLK;
        const zxc_pins pins = steps[count++].pins[ZXC_EXPECTED] =
            inputs | zxc_cpu_edge(&board->reference.model, inputs);
        if (last & ~pins & (ZXC_RD_N | ZXC_WR_N | ZXC_IORQ_N | ZXC_HALT_N)) {
            board->transfer = zxc_transfer_of(last);
            serve_bus(board, pins);
            inputs = zxc_with_data_in(inputs, board->data);
            most = pins & ZXC_HALT_N ? most : count;
        }
        last = pins;
    }
    board->transfer = zxc_transfer_after(board->transfer, last);
    board->player->edge += count;
    board->inputs = inputs;
    board->last = last;
    return count;
}

unsigned zxc_cpu_board_run(zxc_cpu_board *board, zxc_step *steps, bool locate, unsigned most) {
    const zxc_cpu_board_state state = board->state;
    unsigned count = 0;
    while (count < most && board->state == state) {
        const unsigned quiet = locate ? 0 : count_quiet_edges(board, most - count);
        if (quiet > 1) {
            count += run_quietly(board, steps + count, quiet);
            continue;
        }
        zxc_step *step = &steps[count++];
        step->pins[ZXC_EXPECTED] = board->inputs ^ ZXC_CLK;
        step->paused[ZXC_EXPECTED] = false;
        board->reference.source.run(&board->reference.source, step, 1, ZXC_EXPECTED);
        board->last = step->pins[ZXC_EXPECTED];
        follow_edge(board, board->last);
    }
    return count;
}
