/* A trial must never explain a fault away, or a faulty core would be compared more loosely than a sound one. So it
 * overturns only what was a guess, and a core that does not plainly belong to a looser level stays at the strictest. */
#include "rtl-bridge/ports/trial.h"

#include <string.h>

#include "rtl-bridge/ports/stepper.h"
#include "support/error.h"
#include "support/random.h"

enum {
    EDGES_IN_A_FETCH = 8,
    EDGES_IN_A_CLOCK = 2,
    FETCHES_TIMED = 6,
    EXERCISE_EDGES = 240,
    BUS_REQUEST_EDGES = 48,
    AMPLE_IDLE_CLOCKS = 15,
    RANDOM_EDGES = 4000,
    TRIED_GAP = 2,
};

typedef struct {
    bool fetches;
    unsigned fetch_edges; /* how long a NOP takes; 0 if that varies */
    unsigned latency;     /* in edges, from the end of reset to the fetch at address 1 */
    bool m1_falls_with_clock;
    bool strobes_move[2]; /* as the clock falls, and as it rises */
    zxc_pins first_fetch; /* the strobes that were ever active during it */
    bool first_fetch_varies;
    zxc_pins present;
    zxc_pins exercise[EXERCISE_EDGES];
} observation;

typedef struct {
    zxc_device *device;
    zxc_pins in, out, before;
} bench;

static zxc_pins bus_of(zxc_pins step) {
    return step & (ZXC_A | ZXC_CONTROLS | (step & ZXC_WR_N ? 0 : ZXC_D_OUT));
}

static void step(bench *test) {
    test->in ^= ZXC_CLK;
    test->before = test->out;
    test->out = zxc_device_edge(test->device, test->in);
}

static bool m1_fell(const bench *test) {
    return test->before & ~test->out & ZXC_M1_N;
}

static void reset(bench *test) {
    test->in &= ~ZXC_RESET_N;
    for (unsigned edge = 0; edge < ZXC_TRIAL_RESET_EDGES || (test->in & ZXC_CLK); edge++)
        step(test);
    test->in |= ZXC_RESET_N;
}

static void time_fetches(bench *test, observation *seen) {
    reset(test);
    unsigned fetched_at[FETCHES_TIMED], count = 0;
    for (unsigned edge = 0; edge < ZXC_TRIAL_FETCH_EDGES && count < FETCHES_TIMED; edge++) {
        step(test);
        /* A core with its polarities mistaken, or in reset, may show anything at address 0. */
        if (!(test->out & (ZXC_M1_N | ZXC_MREQ_N)) && (test->out & ZXC_WR_N) && zxc_address(test->out) == count + 1)
            fetched_at[count++] = edge;
        if (count == 0 && !(test->out & ZXC_M1_N) && zxc_address(test->out) == 0)
            seen->first_fetch |= (~test->out | zxc_device_status_of(test->device)->unknown) & ZXC_STROBES;
        seen->m1_falls_with_clock |= count > 0 && !(test->in & ZXC_CLK) && m1_fell(test);
    }
    seen->fetches = count == FETCHES_TIMED;
    seen->latency = seen->fetches ? fetched_at[0] : 0;
    seen->fetch_edges = seen->fetches ? fetched_at[1] - fetched_at[0] : 0;
    for (unsigned i = 2; i < count; i++)
        if (fetched_at[i] - fetched_at[i - 1] != seen->fetch_edges)
            seen->fetch_edges = 0;
}

/* Makes each kind of bus cycle, and records the pins. Data other than opcodes changes at every edge, so the
 * record also shows when the core takes it. */
static void exercise(bench *test, observation *seen) {
    /* LD HL,nn; LD A,n; LD (HL),A; OUT (n),A; IN A,(n); INC HL; LD A,(HL); JP nn */
    static const uint8_t opcodes[] = {0x21, 0x3E, 0x77, 0xD3, 0xDB, 0x23, 0x7E, 0xC3};
    size_t fetches = 0;
    for (unsigned edge = 0; edge < EXERCISE_EDGES; edge++) {
        step(test);
        if (m1_fell(test))
            test->in = zxc_with_data_in(test->in, opcodes[fetches++ % G_N_ELEMENTS(opcodes)]);
        else if ((test->out & ZXC_M1_N) && !(test->out & ZXC_RD_N))
            test->in = zxc_with_data_in(test->in, (uint8_t)edge);
        seen->exercise[edge] = bus_of(test->out);
        seen->strobes_move[(test->in & ZXC_CLK) != 0] |= (test->before ^ test->out) & ZXC_STROBES;
    }
}

/* Only a bus request shows whether the address and the strobes can float. */
static void request_bus(bench *test, observation *seen) {
    test->in &= ~ZXC_BUSRQ_N;
    for (unsigned edge = 0; edge < BUS_REQUEST_EDGES; edge++) {
        step(test);
        seen->present |= ~test->out & (ZXC_A_OE | ZXC_STROBE_OE);
    }
}

static bool observe(const zxc_design *design, const zxc_attachment *attachment, observation *seen, GError **error) {
    g_autoptr(zxc_device) device = zxc_device_attach(design, attachment, error);
    if (!device)
        return false;
    zxc_device_fix_gaps(device, TRIED_GAP);
    *seen = (observation){.present = zxc_device_pins(device)};
    bench test = {.device = device, .in = ZXC_INPUTS_IDLE};
    time_fetches(&test, seen);
    if (seen->fetches) {
        observation again = {0};
        time_fetches(&test, &again);
        seen->first_fetch_varies = again.fetches && again.first_fetch != seen->first_fetch;
    }
    const char *fault = zxc_device_status_of(device)->fault;
    if (fault)
        return zxc_fail(error, "%s", fault);
    /* A fault from here on is left for the real run, which can say in which instruction it came. */
    exercise(&test, seen);
    if (!zxc_device_status_of(device)->fault)
        request_bus(&test, seen);
    if (zxc_device_status_of(device)->fault)
        seen->present = zxc_device_pins(device);
    return true;
}

/* The guesses that can be overturned, as bits. */
enum { OTHER_RESET = 1, OTHER_CONTROLS = 2, OTHER_CLOCKS = 4, PULSED_ENABLE = 8, VARIANTS = 16 };

static bool has(const zxc_attachment *attachment, zxc_terminal terminal) {
    return zxc_attachment_link(attachment, terminal) != NULL;
}

static bool has_fast_clock(const zxc_attachment *attachment) {
    return has(attachment, ZXC_TERMINAL_Z80_CLK) || has(attachment, ZXC_TERMINAL_CEN_RISE);
}

/* False if it overturns something that is no guess. */
static bool vary(zxc_attachment *attachment, unsigned variant) {
    unsigned applied = 0;
    for (guint i = 0; i < attachment->links->len; i++) {
        zxc_link *link = &g_array_index(attachment->links, zxc_link, i);
        const unsigned group = link->terminal == ZXC_TERMINAL_RESET ? OTHER_RESET : OTHER_CONTROLS;
        if (link->terminal > ZXC_TERMINAL_Z80_CLK && link->is_polarity_guessed && (variant & group)) {
            link->is_inverted = !link->is_inverted;
            applied |= group;
        } else if (link->terminal <= ZXC_TERMINAL_Z80_CLK && attachment->may_swap_clocks && (variant & OTHER_CLOCKS)) {
            link->terminal = link->terminal == ZXC_TERMINAL_CLK ? ZXC_TERMINAL_Z80_CLK : ZXC_TERMINAL_CLK;
            applied |= OTHER_CLOCKS;
        }
    }
    if (attachment->idle_clocks == ZXC_UNDECIDED) {
        const bool may_pulse = has(attachment, ZXC_TERMINAL_CEN) && !has_fast_clock(attachment);
        applied |= may_pulse ? variant & PULSED_ENABLE : 0;
        attachment->idle_clocks = has_fast_clock(attachment) || (applied & PULSED_ENABLE) ? AMPLE_IDLE_CLOCKS : 0;
    }
    if (attachment->clocks_per_tstate == ZXC_UNDECIDED)
        attachment->clocks_per_tstate = 1;
    return applied == variant;
}

/* With its clocks swapped a core may run after a fashion, but not at the Z80's pace. */
static bool is_convincing(const zxc_attachment *attachment, const observation *seen) {
    return seen->fetches && (!attachment->may_swap_clocks || seen->fetch_edges == EDGES_IN_A_FETCH);
}

/* The first variant with which the core fetches; failing that, the first of all. */
static zxc_attachment *find_variant(const zxc_design *design, const zxc_attachment *guess, observation *seen,
                                    GError **error) {
    g_autoptr(zxc_attachment) first = NULL;
    for (unsigned variant = 0; variant < VARIANTS; variant++) {
        g_autoptr(zxc_attachment) tried = zxc_attachment_copy(guess);
        if (!vary(tried, variant))
            continue;
        if (!observe(design, tried, seen, error))
            return NULL;
        if (is_convincing(tried, seen))
            return g_steal_pointer(&tried);
        if (!first)
            first = g_steal_pointer(&tried);
    }
    seen->fetches = false;
    return g_steal_pointer(&first);
}

static zxc_pins random_inputs(const bench *test, zxc_random *random) {
    enum { HALT = 0x76, PREFIX_CB = 0xCB, PREFIX_ED = 0xED, PUSH_AF = 0xF5, EI = 0xFB };
    static const uint8_t favourites[] = {HALT, EI, PREFIX_CB, PREFIX_ED, PREFIX_ED, PUSH_AF, PUSH_AF, PUSH_AF, PUSH_AF};
    /* The mean number of edges for which each is high, and low. */
    static const struct {
        zxc_pins pin;
        uint32_t high, low;
    } controls[] = {{ZXC_WAIT_N, 40, 3}, {ZXC_INT_N, 60, 20}, {ZXC_NMI_N, 120, 4}, {ZXC_BUSRQ_N, 30, 8}};
    zxc_pins in = test->in;
    for (size_t i = 0; i < G_N_ELEMENTS(controls); i++)
        if (zxc_random_below(random, in & controls[i].pin ? controls[i].high : controls[i].low) == 0)
            in ^= controls[i].pin;
    const uint64_t bits = zxc_random_next(random);
    const uint8_t byte = (bits >> 8) % 3 ? (uint8_t)bits : favourites[(bits >> 16) % sizeof favourites];
    /* The data changes no more than a memory's does, for a change may bring the core more clocks. */
    return test->before & ~test->out & (ZXC_RD_N | ZXC_IORQ_N) ? zxc_with_data_in(in, byte) : in;
}

/* Runs random code under random inputs, which reaches slow paths that the exercise does not. Fills in the record, or
 * with `agrees` holds the core to it. */
static bool run_at_random(const zxc_design *design, const zxc_attachment *attachment, zxc_pins record[RANDOM_EDGES],
                          bool *agrees, GError **error) {
    g_autoptr(zxc_device) device = zxc_device_attach(design, attachment, error);
    if (!device)
        return false;
    bench test = {.device = device, .in = ZXC_INPUTS_IDLE};
    zxc_random random = {0};
    reset(&test);
    for (unsigned edge = 0; edge < RANDOM_EDGES && (!agrees || *agrees); edge++) {
        step(&test);
        test.in = random_inputs(&test, &random);
        const zxc_pins seen = bus_of(test.out) | (test.out & (ZXC_D_OE | ZXC_NEXTREG_WE));
        if (agrees)
            *agrees = record[edge] == seen;
        else
            record[edge] = seen;
    }
    return true;
}

static bool are_alike(const observation *first, const observation *second) {
    return first->latency == second->latency && memcmp(first->exercise, second->exercise, sizeof first->exercise) == 0;
}

/* The fewest with which the core does just what it does with plenty. */
static bool trim_idle_clocks(const zxc_design *design, zxc_attachment *attachment, const observation *ample,
                             GError **error) {
    g_autofree zxc_pins *record = g_new(zxc_pins, RANDOM_EDGES);
    if (!run_at_random(design, attachment, record, NULL, error))
        return false;
    attachment->has_guessed_idle_clocks = true;
    for (attachment->idle_clocks = 0; attachment->idle_clocks < AMPLE_IDLE_CLOCKS; attachment->idle_clocks++) {
        observation seen;
        if (!observe(design, attachment, &seen, error))
            return false;
        bool agrees = are_alike(&seen, ample);
        if (agrees && !run_at_random(design, attachment, record, &agrees, error))
            return false;
        if (agrees)
            break;
    }
    return true;
}

/* The strictest style of gap that the core does not notice. A core that notices all is at fault, as the run will show.
 */
static bool choose_gap_style(const zxc_design *design, zxc_attachment *attachment, GError **error) {
    observation steady;
    attachment->has_gaps = false;
    if (!observe(design, attachment, &steady, error))
        return false;
    attachment->has_gaps = true;
    for (attachment->gap_style = 0; attachment->gap_style < ZXC_GAP_STYLES; attachment->gap_style++) {
        observation seen;
        if (!observe(design, attachment, &seen, error))
            return false;
        if (are_alike(&seen, &steady))
            return true;
    }
    attachment->gap_style = ZXC_GAP_AFTER_RISE;
    return true;
}

static bool settle_clocking(const zxc_design *design, const zxc_attachment *guess, zxc_attachment *attachment,
                            observation *seen, GError **error) {
    const unsigned clocks = seen->fetch_edges / EDGES_IN_A_FETCH;
    const bool is_divided = seen->fetch_edges % EDGES_IN_A_FETCH == 0 && clocks > 1 && clocks <= ZXC_MAX_CLOCKS;
    zxc_link *clock = (zxc_link *)zxc_attachment_link(attachment, ZXC_TERMINAL_CLK);
    if (!has_fast_clock(attachment) && is_divided && guess->clocks_per_tstate == ZXC_UNDECIDED) {
        attachment->clocks_per_tstate = (int)clocks;
        if (!observe(design, attachment, seen, error))
            return false;
    } else if (!has_fast_clock(attachment) && seen->m1_falls_with_clock && clock->is_polarity_guessed) {
        clock->is_inverted = true;
        if (!observe(design, attachment, seen, error))
            return false;
    }
    return guess->idle_clocks != ZXC_UNDECIDED || attachment->idle_clocks == 0 ||
           trim_idle_clocks(design, attachment, seen, error);
}

static zxc_core_level level_of(const observation *seen) {
    if (!seen->fetches)
        return ZXC_CORE_EDGE;
    if (seen->fetch_edges > 0 && seen->fetch_edges < EDGES_IN_A_FETCH && !(seen->present & ZXC_RFSH_N))
        return ZXC_CORE_BUS;
    return seen->strobes_move[0] == seen->strobes_move[1] ? ZXC_CORE_EDGE : ZXC_CORE_TSTATE;
}

bool zxc_try_core(const zxc_design *design, zxc_attachment *attachment, zxc_trial_result *result, GError **error) {
    const bool has_gaps =
        attachment->has_gaps && (has(attachment, ZXC_TERMINAL_CEN) || has(attachment, ZXC_TERMINAL_CEN_RISE));
    /* Gaps come last, so that a core that ignores an enable is still taken for what it is. */
    attachment->has_gaps = false;
    observation seen = {0};
    g_autoptr(zxc_attachment) chosen = find_variant(design, attachment, &seen, error);
    if (!chosen || (seen.fetches && !settle_clocking(design, attachment, chosen, &seen, error)))
        return false;
    const zxc_attachment guess = *attachment;
    *attachment = *chosen;
    *chosen = guess;
    attachment->needs_warm_up = seen.first_fetch_varies;
    attachment->has_cycle_per_clock = level_of(&seen) == ZXC_CORE_BUS && seen.fetch_edges == EDGES_IN_A_CLOCK;
    *result = (zxc_trial_result){seen.fetches, level_of(&seen), seen.present};
    attachment->has_gaps = has_gaps;
    if (!has_gaps || !seen.fetches || has_fast_clock(attachment) || attachment->idle_clocks > 0)
        return true;
    return choose_gap_style(design, attachment, error);
}
