#include "tb/cpu/trace/follower.h"

#include "model/cpu/quirks.h"
#include "tb/cpu/trace/register_solver.h"
#include "tb/cpu/trace/seeker.h"

enum { HELD_STEPS = ZXC_RING_LENGTH, MOST_HELD = HELD_STEPS / 2, LONGEST_MODEL_RESET = 16 };
enum { MOST_FAILED_SEARCHES = 3 };

#define REFRESH_REGISTERS (ZXC_CELL_I | ZXC_CELL_R)

/* The state just after the first edge of an instruction. */
typedef struct checkpoint {
    zxc_cursor cursor;
    zxc_cells unknown;
    uint64_t made; /* steps, up to here */
} checkpoint;

struct zxc_follower {
    zxc_follower_setup setup;
    zxc_trace_rules *rules;
    zxc_sample_ring *ring;
    zxc_seeker seeker;
    zxc_follower_facts facts;
    zxc_cells never_shown; /* for want of pins */
    bool address_hidden, following;
    uint64_t unsure_start; /* a start in mid-program, until it is known not to be the response to an unseen NMI */

    zxc_cursor cursor;
    zxc_cells unknown; /* as this instruction began */
    uint8_t im;        /* likewise */
    /* This instruction and the one before, whose outcome shows only in this one's first cycle. */
    checkpoint current, previous;
    unsigned checkpoints;
    unsigned failed_searches; /* since the last instruction that fitted: the monitor is about to stop the stretch */
    bool differed;            /* this instruction, from the trace */
    bool checkpoints_dropped; /* during a stall too long to hold */

    uint64_t made, handed_on, settled;
    zxc_boundary *boundaries; /* one for each of the steps, if the listener wants them */
    zxc_step steps[HELD_STEPS];
};

zxc_follower *zxc_follower_new(const zxc_follower_setup *setup) {
    zxc_follower *f = g_new0(zxc_follower, 1);
    f->setup = *setup;
    f->rules = zxc_trace_rules_new(setup->quirks);
    f->ring = zxc_ring_new(setup->level, setup->present);
    f->boundaries = setup->boundary ? g_new0(zxc_boundary, HELD_STEPS) : NULL;
    f->address_hidden = (setup->present & ZXC_A) != ZXC_A;
    zxc_pins needed = ZXC_D_OUT | ZXC_STROBES;
    f->never_shown = (setup->present & needed) == needed ? 0 : ZXC_CELLS_ALL;
    return f;
}

void zxc_follower_free(zxc_follower *follower) {
    g_free(follower->rules);
    g_free(follower->boundaries);
    g_free(follower->ring);
    g_free(follower);
}

static zxc_step *step_at(zxc_follower *f, uint64_t number) {
    return &f->steps[number % HELD_STEPS];
}

static void stop_following(zxc_follower *f) {
    if (f->following) {
        f->following = false;
        f->seeker = (zxc_seeker){.reset_only = !f->setup.end(f->setup.listener)};
    }
}

static void hand_on(zxc_follower *f, uint64_t until) {
    for (; f->following && f->handed_on < until; f->handed_on++) {
        const zxc_step *step = step_at(f, f->handed_on);
        f->settled += !step->paused[ZXC_ACTUAL];
        if (f->boundaries && f->boundaries[f->handed_on % HELD_STEPS].valid)
            f->setup.boundary(f->setup.listener, &f->boundaries[f->handed_on % HELD_STEPS], step);
        if (!f->setup.step(f->setup.listener, step))
            stop_following(f);
    }
}

/* Gives up the steps that an unknown register might still have changed. */
static void lose_track(zxc_follower *f) {
    hand_on(f, f->checkpoints == 2 ? f->previous.made : f->handed_on);
    stop_following(f);
}

static zxc_execution execution_at(const zxc_follower *f, const zxc_step *step) {
    return (zxc_execution){step->position, f->im, ~(f->cursor.hidden | f->never_shown), f->address_hidden,
                           f->setup.level == ZXC_LEVEL_BUS};
}

static void pass_boundary(zxc_follower *f) {
    if (f->unknown && f->checkpoints + f->checkpoints_dropped > 0) {
        zxc_execution execution = execution_at(f, step_at(f, f->made - 2));
        f->unknown = zxc_unknown_after(f->rules, &execution, f->unknown);
    }
    f->unknown &= ~zxc_cells_set_on_entry(step_at(f, f->made - 1)->position.activity);
    f->facts.unknown = f->unknown;
    if (f->boundaries)
        f->boundaries[(f->made - 1) % HELD_STEPS] =
            (zxc_boundary){zxc_cpu_registers(&f->cursor.cpu), f->unknown, !f->differed, true};
    f->differed = false;
    f->failed_searches = f->cursor.hidden == ZXC_CELLS_ALL ? f->failed_searches : 0;
    if (!f->unknown && !(f->checkpoints > 0 && f->current.unknown)) {
        f->checkpoints = 0;
        hand_on(f, f->made);
        return;
    }
    f->cursor.hidden = REFRESH_REGISTERS;
    f->im = zxc_cpu_registers(&f->cursor.cpu).im;
    f->previous = f->current;
    f->current = (checkpoint){f->cursor, f->unknown, f->made};
    f->checkpoints = MIN(f->checkpoints + 1, 2);
    if (f->checkpoints == 2) {
        f->checkpoints_dropped = false;
        hand_on(f, f->previous.made);
    }
}

static void go_back_to_current(zxc_follower *f) {
    f->cursor = f->current.cursor;
    f->unknown = f->current.unknown;
    f->made = f->current.made;
    f->im = zxc_cpu_registers(&f->cursor.cpu).im;
}

/* True if other values of the unknown registers fit better, and the model has gone back to take them. */
static bool revise(zxc_follower *f) {
    uint64_t until = f->cursor.at;
    if (f->checkpoints >= 1 && zxc_solve_registers(&f->current.cursor, f->current.unknown, f->ring, until)) {
        go_back_to_current(f);
        return true;
    }
    if (f->checkpoints == 2 && zxc_solve_registers(&f->previous.cursor, f->previous.unknown, f->ring, until)) {
        f->current = f->previous;
        f->checkpoints = 1;
        go_back_to_current(f);
        return true;
    }
    return false;
}

/* A four-state simulator shows a register that was never set as X, and that is no fault. */
static void forgive_x(zxc_follower *f, zxc_step *step) {
    zxc_pins pins = step->pins[ZXC_EXPECTED];
    zxc_pins doubtful = step->unknown & zxc_meaningful_outputs(pins) & (ZXC_A | (pins & ZXC_WR_N ? 0 : ZXC_D_OUT));
    zxc_execution execution = execution_at(f, step);
    bool opcode_read = step->position.length > 0 && (pins & ZXC_M1_N);
    zxc_cells used =
        (opcode_read || step->position.activity != ZXC_ACTIVITY_INSTRUCTION ? zxc_cells_used(f->rules, &execution)
                                                                            : 0) |
        (pins & ZXC_M1_N ? REFRESH_REGISTERS : 0);
    if (used & f->unknown) {
        step->unjudged = step->unknown & (ZXC_A | ZXC_D_OUT);
        f->cursor.hidden |= doubtful ? used & ~REFRESH_REGISTERS : 0;
    }
}

/* Returns false if the step is not to be kept. */
static bool handle_discrepancy(zxc_follower *f) {
    zxc_ring_entry *entry = zxc_ring_at(f->ring, f->cursor.at - 1);
    if (!entry->excused && f->failed_searches < MOST_FAILED_SEARCHES && revise(f))
        return false;
    if (f->setup.lenient || (f->checkpoints_dropped && f->unknown)) {
        hand_on(f, f->setup.lenient ? f->made : 0);
        lose_track(f);
        return false;
    }
    entry->excused = f->differed = true;
    f->failed_searches++;
    f->cursor.hidden = ZXC_CELLS_ALL;
    return true;
}

/* Asking the model is slow, and a falling edge changes its position only by ending a read. */
static zxc_position position_after(zxc_follower *f, const zxc_step *step) {
    const zxc_step *last = step_at(f, f->made - 2);
    zxc_pins pins = step->pins[ZXC_EXPECTED];
    bool same = !(pins & ZXC_CLK) && !(pins & ~last->pins[ZXC_EXPECTED] & ZXC_RD_N);
    return same ? last->position : zxc_cpu_position(&f->cursor.cpu);
}

static void follow(zxc_follower *f, uint64_t until) {
    if (f->unsure_start && until > f->unsure_start + ZXC_STROBE_REACH) {
        if (!(zxc_ring_at(f->ring, f->unsure_start)->inputs & ZXC_NMI_N))
            lose_track(f);
        f->unsure_start = 0;
    }
    while (f->following && !f->unsure_start && f->cursor.at < until) {
        zxc_step *step = step_at(f, f->made);
        zxc_discrepancy discrepancy;
        if (!zxc_cursor_advance(&f->cursor, f->ring, step, &discrepancy) && !handle_discrepancy(f))
            continue;
        if (f->boundaries)
            f->boundaries[f->made % HELD_STEPS].valid = false;
        f->made++;
        step->position = position_after(f, step);
        if (f->unknown && (step->unknown & (ZXC_A | ZXC_D_OUT) & zxc_meaningful_outputs(f->cursor.pins)))
            forgive_x(f, step);
        if (!step->paused[ZXC_EXPECTED] && zxc_cpu_at_boundary(&f->cursor.cpu)) {
            pass_boundary(f);
        } else if (f->made - f->handed_on >= MOST_HELD) {
            f->checkpoints = 0;
            f->checkpoints_dropped = true;
            hand_on(f, f->made);
        }
    }
}

static bool is_in_reset(const zxc_cpu *cpu) {
    return zxc_cpu_position(cpu).cycle == ZXC_CYCLE_RESET;
}

/* Takes the model through the reset, so that it sees the same requests, up to the edge before its first fetch.
 * Cores differ in how soon that comes, so the model waits or hurries. */
static void pass_reset(zxc_cpu *cpu, zxc_sample_ring *ring, const zxc_start *start) {
    if (ring->end - start->reset_from >= ZXC_RING_LENGTH)
        return;
    for (uint64_t at = start->reset_from; at < start->entry + LONGEST_MODEL_RESET; at += 2) {
        uint64_t entry = MIN(at, start->entry - 2);
        zxc_pins released = at >= start->entry ? ZXC_RESET_N | ZXC_BUSRQ_N : 0;
        zxc_pins rising = zxc_ring_at(ring, entry)->inputs | released;
        zxc_cpu moved = *cpu;
        zxc_cpu_edge(&moved, rising);
        if ((rising & ZXC_RESET_N) && zxc_cpu_at_boundary(&moved) && !is_in_reset(&moved))
            return;
        zxc_cpu_edge(&moved, zxc_ring_at(ring, entry + 1)->inputs | released);
        *cpu = moved;
    }
}

static void start_following(zxc_follower *f, const zxc_start *start) {
    /* A core may lower M1 before an edge has seen RESET end. */
    for (uint64_t entry = start->entry; entry < f->ring->end; entry++)
        zxc_ring_at(f->ring, entry)->inputs |= ZXC_RESET_N;
    f->cursor = (zxc_cursor){.pins = ZXC_CONTROLS, .at = start->entry, .matched = start->entry};
    zxc_cpu_init(&f->cursor.cpu, f->setup.quirks);
    if (start->from_reset) {
        pass_reset(&f->cursor.cpu, f->ring, start);
    } else {
        zxc_registers registers = zxc_cpu_registers(&f->cursor.cpu);
        registers.pc = start->address;
        zxc_cpu_set_registers(&f->cursor.cpu, &registers);
    }
    f->unknown = ZXC_CELLS_ALL & ~(start->from_reset ? ZXC_CELLS_SET_BY_RESET : 0);
    f->unknown &= f->setup.quirks & ZXC_QUIRK_INT_ACK_IORQ ? ZXC_CELLS_ALL : ~ZXC_CELL_ACKNOWLEDGE;
    f->unknown |= f->address_hidden && !start->from_reset ? ZXC_CELL_PC : 0;
    f->unsure_start = start->from_reset ? 0 : start->entry;
    f->checkpoints = f->failed_searches = 0;
    f->checkpoints_dropped = false;
    f->handed_on = f->made;
    f->settled = start->entry;
    f->following = true;
    f->setup.begin(f->setup.listener, start->entry, start->from_reset);
}

/* Follows as far as can be judged when the entries from `end` on are of no use. */
static void follow_to(zxc_follower *f, uint64_t end) {
    zxc_sample_ring *ring = f->ring;
    uint64_t margin = ring->level == ZXC_LEVEL_TSTATE ? ZXC_STROBE_REACH : 0;
    end -= MIN(end, margin);
    /* The last few transfers may be the start of a response whose request has yet to be inferred. */
    follow(f, ring->inferred ? MIN(end, ring->ready) : end);
    hand_on(f, f->made);
    stop_following(f);
}

void zxc_follower_push(zxc_follower *f, const zxc_sample *sample) {
    zxc_sample_ring *ring = f->ring;
    if (sample->after_gap) {
        follow_to(f, ring->end);
        f->seeker = (zxc_seeker){.reset_only = f->seeker.reset_only};
    } else if (f->following && !(sample->pins & ZXC_RESET_N)) {
        follow_to(f, ring->end - 1); /* RESET fell during that one */
    }
    zxc_ring_add(ring, sample);
    if (f->following && ring->data_unknown) {
        f->facts.unknown_reads++;
        follow_to(f, ring->starts[0]);
    } else if (f->following && ring->end - f->cursor.at >= ZXC_RING_LENGTH - MOST_HELD - 1) {
        follow_to(f, ring->end);
    }
    zxc_start start;
    if (!f->following && zxc_seek(&f->seeker, ring, &start))
        start_following(f, &start);
    if (f->following) {
        f->facts.adrift = 0;
        follow(f, ring->ready);
    } else {
        bool waiting = f->seeker.reset_only || f->seeker.was_reset;
        f->facts.adrift = waiting ? 0 : f->facts.adrift + 1;
    }
}

void zxc_follower_finish(zxc_follower *follower) {
    follow_to(follower, follower->ring->end);
}

uint64_t zxc_follower_settled(const zxc_follower *follower) {
    uint64_t end = follower->ring->end;
    return follower->following ? follower->settled : end - MIN(end, 2 * ZXC_STROBE_REACH);
}

zxc_follower_facts zxc_follower_about(const zxc_follower *follower) {
    zxc_follower_facts facts = follower->facts;
    facts.in_reset = !follower->following && follower->seeker.was_reset;
    return facts;
}
