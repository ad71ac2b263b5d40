/* A register reaches the bus in one of two ways. It decides what the CPU does, and then a few values stand for all
 * the others. Or it appears as an address or as data, and then the error says how to mend it. */
#include "tb/cpu/trace/register_solver.h"

#include <string.h>

enum { MOST_MENDINGS = 16, MODES = 3, FLAG_C = 0x01, R_COUNTER = 0x7F, PATTERN_BITS = 0x07 };

typedef struct search {
    const zxc_cursor *boundary;
    zxc_cells unknown;
    zxc_sample_ring *ring;
    uint64_t until;
} search;

typedef struct trial {
    zxc_registers registers;
    uint64_t reach; /* the number of steps that fit */
    bool complete;
    zxc_discrepancy discrepancy;
    zxc_pins pins;   /* the model's, at the discrepancy */
    uint8_t operand; /* the first byte that it read as data */
} trial;

static trial try_registers(const search *s, const zxc_registers *registers) {
    trial t = {.registers = *registers};
    zxc_cursor c = *s->boundary;
    zxc_cpu_set_registers(&c.cpu, registers);
    unsigned reads = 0;
    for (zxc_step step; c.at < s->until; t.reach++) {
        bool reading = zxc_transfer_of(c.pins) == ZXC_BUS_READ;
        if (!zxc_cursor_advance(&c, s->ring, &step, &t.discrepancy) && !zxc_ring_at(s->ring, c.at - 1)->excused) {
            t.pins = c.pins;
            return t;
        }
        if (reading && zxc_transfer_of(c.pins) != ZXC_BUS_READ && reads++ == 0)
            t.operand = zxc_data_in(c.pins);
    }
    t.complete = true;
    return t;
}

static bool same_registers(const zxc_registers *a, const zxc_registers *b) {
    return memcmp(a, b, offsetof(zxc_registers, iff2) + sizeof a->iff2) == 0;
}

static unsigned wrong_buses(const trial *t) {
    return (unsigned)((t->discrepancy.wrong & ZXC_A) != 0) + ((t->discrepancy.wrong & ZXC_D_OUT) != 0);
}

/* Takes the unknown part of the wanted registers, if the model gets further with it. */
static bool adopt(const search *s, trial *best, const zxc_registers *wanted) {
    zxc_registers registers = zxc_registers_blend(&best->registers, wanted, s->unknown);
    if (same_registers(&registers, &best->registers))
        return false;
    trial t = try_registers(s, &registers);
    bool better =
        t.complete || t.reach > best->reach || (t.reach == best->reach && wrong_buses(&t) < wrong_buses(best));
    if (better)
        *best = t;
    return better;
}

static uint16_t *pair_at(zxc_registers *registers, unsigned index) {
    uint16_t *const pairs[] = {&registers->sp, &registers->hl, &registers->de, &registers->bc,
                               &registers->af, &registers->ix, &registers->iy, NULL};
    return pairs[index];
}

/* An address is a pair plus a constant, except for a refresh, a vector, and LDPIRX's mixture of HL and E. */
static bool mend_address(const search *s, trial *best) {
    uint16_t actual = zxc_address(best->discrepancy.actual), expected = zxc_address(best->pins);
    uint16_t error = (uint16_t)(actual - expected), flipped = actual ^ expected;
    zxc_registers wanted = best->registers;
    for (unsigned i = 0; pair_at(&wanted, i); i++, wanted = best->registers) {
        *pair_at(&wanted, i) += error;
        if (adopt(s, best, &wanted))
            return true;
    }
    wanted.i ^= (uint8_t)(flipped >> 8);
    wanted.r = (uint8_t)(((wanted.r ^ flipped) & ~R_COUNTER) | ((wanted.r + error) & R_COUNTER));
    if (adopt(s, best, &wanted))
        return true;
    wanted = best->registers;
    wanted.hl ^= flipped & (uint16_t)~PATTERN_BITS;
    wanted.de ^= flipped & PATTERN_BITS;
    return adopt(s, best, &wanted);
}

/* With no address bus, PC first shows in a return address. */
static bool mend_pc(const search *s, trial *best) {
    zxc_registers wanted = best->registers;
    int error = zxc_data_out(best->discrepancy.actual) - zxc_data_out(best->pins);
    wanted.pc = (uint16_t)(best->registers.pc + error * (1 << 8));
    if (adopt(s, best, &wanted))
        return true;
    wanted.pc = (uint16_t)(best->registers.pc + error);
    return adopt(s, best, &wanted);
}

/* Data is either half of a pair, or has A's low digit in its high one (RRD), or has the carry at one end (RL, RR). */
static bool mend_data(const search *s, trial *best) {
    uint8_t flipped = zxc_data_out(best->discrepancy.wrong);
    const uint16_t changes[] = {flipped, (uint16_t)(flipped << 8), (uint16_t)(flipped >> 4 << 8), FLAG_C};
    for (size_t change = 0; change < G_N_ELEMENTS(changes); change++) {
        zxc_registers wanted = best->registers;
        for (unsigned i = 0; pair_at(&wanted, i); i++, wanted = best->registers) {
            *pair_at(&wanted, i) ^= changes[change];
            if (adopt(s, best, &wanted))
                return true;
        }
    }
    return false;
}

static trial mend_values(const search *s, const zxc_registers *registers) {
    trial best = try_registers(s, registers);
    for (unsigned i = 0; i < MOST_MENDINGS && !best.complete; i++)
        if (!((best.discrepancy.wrong & ZXC_A) && mend_address(s, &best)) &&
            !((best.discrepancy.wrong & ZXC_D_OUT) && (mend_pc(s, &best) || mend_data(s, &best))))
            break;
    return best;
}

/* Each decision that a register can make has its outcomes here. Choice 0 of each changes nothing. */
enum { FLAG_CHOICES = 2, COUNTER_CHOICES = 4, MATCH_CHOICES = 3, IFF_CHOICES = 4 };
enum { CHOICES = FLAG_CHOICES * COUNTER_CHOICES * MATCH_CHOICES * IFF_CHOICES * MODES };

static unsigned take_choice(unsigned *choices, unsigned count) {
    unsigned choice = *choices % count;
    *choices /= count;
    return choice;
}

static zxc_registers decide(zxc_registers r, uint8_t operand, unsigned choices) {
    r.af ^= take_choice(&choices, FLAG_CHOICES) ? UINT8_MAX : 0;
    unsigned iffs = take_choice(&choices, IFF_CHOICES);
    r.iff1 ^= (iffs & 1) != 0;
    r.iff2 ^= (iffs & 2) != 0;
    const uint16_t counters[COUNTER_CHOICES] = {r.bc, 0x0001, (uint16_t)(0x0100 | (r.bc & UINT8_MAX)), (uint16_t)~r.bc};
    r.bc = counters[take_choice(&choices, COUNTER_CHOICES)];
    const uint8_t accumulators[MATCH_CHOICES] = {(uint8_t)(r.af >> 8), operand, (uint8_t)~operand};
    r.af = (uint16_t)(accumulators[take_choice(&choices, MATCH_CHOICES)] << 8 | (r.af & UINT8_MAX));
    r.im = (uint8_t)((r.im + take_choice(&choices, MODES)) % MODES);
    return r;
}

static bool find_registers(zxc_cursor *boundary, zxc_cells unknown, zxc_sample_ring *ring, uint64_t until) {
    const search s = {boundary, unknown, ring, until};
    const zxc_registers old = zxc_cpu_registers(&boundary->cpu);
    uint8_t operand = 0;
    for (unsigned choices = 0; choices < CHOICES; choices++) {
        zxc_registers wanted = decide(old, operand, choices);
        zxc_registers registers = zxc_registers_blend(&old, &wanted, unknown);
        if (choices > 0 && same_registers(&registers, &old))
            continue;
        trial t = mend_values(&s, &registers);
        if (t.complete) {
            zxc_cpu_set_registers(&boundary->cpu, &t.registers);
            return true;
        }
        operand = choices == 0 ? t.operand : operand;
    }
    return false;
}

bool zxc_solve_registers(zxc_cursor *boundary, zxc_cells unknown, zxc_sample_ring *ring, uint64_t until) {
    if (find_registers(boundary, unknown, ring, until))
        return true;
    zxc_cursor other = *boundary;
    other.cpu.int_strobe_early = true;
    if (!(unknown & ZXC_CELL_ACKNOWLEDGE) || boundary->cpu.int_strobe_early ||
        !find_registers(&other, unknown, ring, until))
        return false;
    *boundary = other;
    return true;
}
