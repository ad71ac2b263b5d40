/* Calculations on every value of their operands, where those have 17 bits or fewer. The code is chosen to take few
 * T-states, for these tests are half of all that the suite runs. */
#include "model/cpu/quirks.h"
#include "tb/suites/cpu/byte_list.h"

enum { VALUES = 256, ALL = 0xFF };
enum { FLAG_C = 0x01, FLAG_N = 0x02, FLAG_3 = 0x08, FLAG_H = 0x10, FLAG_5 = 0x20 };

enum opcode {
    LD_B_N = 0x06,
    LD_DE_NN = 0x11,
    LD_A_AT_DE = 0x1A,
    LD_HL_NN = 0x21,
    INC_A = 0x3C,
    LD_A_N = 0x3E,
    CCF = 0x3F,
    LD_A_AT_HL = 0x7E,
    ADD_A_B = 0x80,
    JP = 0xC3,
    CB = 0xCB,
    DD = 0xDD,
    ED = 0xED,
    POP_AF = 0xF1,
    PUSH_AF = 0xF5
};

/* In the order of their opcodes. */
typedef enum operation { ADD, ADC, SUB, SBC, AND, XOR, OR, CP, OPERATIONS } operation;

enum { ALU_PARTS = 4, CARRY = 0x100, STATES = 0x200 };

/* A state is A, and above it the carry if the operation takes one. */
static unsigned state_after(operation kind, unsigned state, unsigned operand) {
    const unsigned a = state % VALUES, carry = state / CARRY;
    switch (kind) {
    case ADD: return (a + operand) % VALUES;
    case ADC: return a + operand + carry;
    case SUB: return (a - operand) % VALUES;
    case SBC: return (a - operand - carry) % STATES;
    case AND: return a & operand;
    case XOR: return a ^ operand;
    case OR: return a | operand;
    default: return a;
    }
}

/* Each result serves as the next A if it has not yet been one, which saves most of the loading. */
static void add_every_state(zxc_byte_list *list, operation kind, unsigned operand_register, uint8_t operand) {
    const bool takes_carry = kind == ADC || kind == SBC;
    const unsigned states = takes_carry ? STATES : VALUES;
    bool done[STATES] = {false};
    ZXC_ADD_BYTES(list, 17, (uint8_t)(LD_B_N | operand_register << 3), operand, POP_AF, 0, 0);
    for (unsigned count = 0, state = 0, first_left = 0; count < states; count++) {
        if (done[state] && takes_carry && !done[state ^ CARRY]) {
            state ^= CARRY;
            ZXC_ADD_BYTES(list, 4, CCF);
        } else if (done[state] && !takes_carry && !done[(state + 1) % VALUES]) {
            state = (state + 1) % VALUES;
            ZXC_ADD_BYTES(list, 4, INC_A);
        } else if (done[state]) {
            while (done[first_left])
                first_left++;
            state = first_left;
            if (takes_carry)
                ZXC_ADD_BYTES(list, 10, POP_AF, (uint8_t)(state / CARRY), (uint8_t)state);
            else
                ZXC_ADD_BYTES(list, 7, LD_A_N, (uint8_t)state);
        }
        ZXC_ADD_BYTES(list, 15, (uint8_t)(ADD_A_B | kind << 3 | operand_register), PUSH_AF);
        done[state] = true;
        state = state_after(kind, state, operand);
    }
}

static bool make_alu_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    enum { B_TO_L = 6 };
    g_auto(zxc_byte_list) list = zxc_byte_list_new(runner);
    for (unsigned operand = test->number % ALU_PARTS; operand < VALUES; operand += ALU_PARTS) {
        add_every_state(&list, (operation)(test->number / ALU_PARTS), zxc_random_below(&runner->random, B_TO_L),
                        (uint8_t)operand);
        if (!zxc_byte_list_end_round(&list))
            return false;
    }
    return zxc_byte_list_run(&list);
}

/* Code is a list of the bytes that the CPU reads, among which these stand for what varies. */
enum {
    END = VALUES,
    X,
    Y,
    WALK_LOW, /* step X of a walk through 16 bits */
    WALK_HIGH,
    ANY,  /* a byte that is read only to show its address */
    ON_A, /* Y as an opcode of the CB page, with A for its register */
};

typedef struct code {
    unsigned tstates;
    uint16_t bytes[24];
} code;

#define CODE(tstates, ...)   \
    {                        \
        tstates, {           \
            __VA_ARGS__, END \
        }                    \
    }

/* For each X, `first` runs, and then `each` for each Y. The two take all values that have no bit outside their masks.
 */
typedef struct table {
    const char *name;
    uint8_t x_mask, y_mask;
    code first, each;
    unsigned parts;
    bool is_z80n;
} table;

#define NOTHING \
    {           \
        0, {    \
            END \
        }       \
    }
#define ON_AF(tstates, ...) NOTHING, CODE(21 + (tstates), POP_AF, Y, X, __VA_ARGS__, PUSH_AF)
#define SHIFT(opcode) NOTHING, CODE(32, LD_B_N, Y, LD_DE_NN, WALK_LOW, WALK_HIGH, ED, opcode, LD_A_AT_DE, ANY)
#define PIXELDN ED, 0x93
#define TIMES_8(...) \
    __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__, __VA_ARGS__

/* What a row leaves out is zero. */
#pragma GCC diagnostic ignored "-Wmissing-field-initializers"

/* Neighbours with one name make one test. */
static const table tables[] = {
    {"accumulator", ALL, FLAG_C, ON_AF(4, INC_A)},
    {"accumulator", ALL, FLAG_C, ON_AF(4, 0x3D /* DEC A */)},
    {"accumulator", ALL, FLAG_C, ON_AF(4, 0x07 /* RLCA */)},
    {"accumulator", ALL, FLAG_C, ON_AF(4, 0x0F /* RRCA */)},
    {"accumulator", ALL, FLAG_C, ON_AF(4, 0x17 /* RLA */)},
    {"accumulator", ALL, FLAG_C, ON_AF(4, 0x1F /* RRA */)},
    {"accumulator", ALL, FLAG_C | FLAG_N | FLAG_H, ON_AF(4, 0x27 /* DAA */)},
    {"accumulator", ALL, 0, ON_AF(4, 0x2F /* CPL */)},
    {"accumulator", FLAG_3 | FLAG_5, ALL, ON_AF(4, 0x37 /* SCF */)},
    {"accumulator", FLAG_3 | FLAG_5, ALL, ON_AF(4, CCF)},
    {"accumulator", ALL, 0, ON_AF(8, ED, 0x44 /* NEG */)},
    {"accumulator", ALL, 0, ON_AF(18, ED, 0x47 /* LD I,A */, ED, 0x57 /* LD A,I */)},
    {"accumulator", ALL, 0, ON_AF(18, ED, 0x4F /* LD R,A */, ED, 0x5F /* LD A,R */)},
    {"accumulator", ALL, 0, ON_AF(12, ED, 0x78 /* IN A,(C) */, X)},
    {"bits", ALL, 0xF8, NOTHING, CODE(29, POP_AF, 0, X, CB, ON_A, PUSH_AF)},
    {"bits", ALL, 0x38, NOTHING, CODE(29, POP_AF, ALL, X, CB, ON_A, PUSH_AF)},
    {"offsets", 0x18, ALL, CODE(14, DD, LD_HL_NN, WALK_LOW, WALK_HIGH), CODE(19, DD, LD_A_AT_HL, Y, ANY)},
    {"offsets", 0x18, ALL, NOTHING, CODE(22, JP, WALK_LOW, WALK_HIGH, 0x18 /* JR */, Y)},
    {"offsets", 0, ALL, NOTHING, CODE(31, LD_B_N, Y, 0x10 /* DJNZ */, Y, 0xC5 /* PUSH BC */)},
    {"next-bytes", ALL, 0, ON_AF(8, ED, 0x23 /* SWAPNIB */), .is_z80n = true},
    {"next-bytes", ALL, 0, ON_AF(8, ED, 0x24 /* MIRROR */), .is_z80n = true},
    {"next-bytes", ALL, 0, ON_AF(18, LD_DE_NN, X, X, ED, 0x95 /* SETAE */), .is_z80n = true},
    {"next-bytes", ALL, 0, NOTHING, CODE(13, ED, 0x98 /* JP (C) */, X), .is_z80n = true},
    {"next-shifts", 0x1F, 0x1F, SHIFT(0x28 /* BSLA */), .is_z80n = true},
    {"next-shifts", 0x1F, 0x1F, SHIFT(0x29 /* BSRA */), .is_z80n = true},
    {"next-shifts", 0x1F, 0x1F, SHIFT(0x2A /* BSRL */), .is_z80n = true},
    {"next-shifts", 0x1F, 0x1F, SHIFT(0x2B /* BSRF */), .is_z80n = true},
    {"next-shifts", 0x1F, 0x1F, SHIFT(0x2C /* BRLC */), .is_z80n = true},
    {"test", ALL, ALL, CODE(7, LD_A_N, X), CODE(22, ED, 0x27, Y, PUSH_AF), 4, true},
    {"mul-pixelad", ALL, ALL, NOTHING,
     CODE(40, LD_DE_NN, Y, X, ED, 0x94 /* PIXELAD */, LD_A_AT_HL, ANY, ED, 0x30 /* MUL */, LD_A_AT_DE, ANY), 8, true},
    /* No two addresses have the same one below them, so a wrong step still shows after the last. */
    {"pixeldn", 0xF8, ALL, NOTHING, CODE(81, LD_HL_NN, Y, X, TIMES_8(PIXELDN), LD_A_AT_HL, ANY), 2, true},
};

static void add_code(zxc_byte_list *list, const code *source, uint8_t x, uint8_t y) {
    const unsigned walk = zxc_walk(16, x);
    const uint8_t values[] = {x, y, (uint8_t)walk, (uint8_t)(walk >> 8), x ^ y, y | 7}; /* for X to ON_A */
    uint8_t bytes[G_N_ELEMENTS(source->bytes)];
    unsigned count = 0;
    for (const uint16_t *byte = source->bytes; *byte != END; byte++)
        bytes[count++] = *byte < END ? (uint8_t)*byte : values[*byte - X];
    zxc_byte_list_add(list, bytes, count, source->tstates);
}

static bool add_table(zxc_byte_list *list, const table *source, unsigned part) {
    for (unsigned x = 0, count = 0; x < VALUES; x++) {
        if ((x & ~source->x_mask) || count++ % MAX(source->parts, 1) != part)
            continue;
        add_code(list, &source->first, (uint8_t)x, 0);
        for (unsigned y = 0; y < VALUES; y++)
            if (!(y & ~source->y_mask))
                add_code(list, &source->each, (uint8_t)x, (uint8_t)y);
        if (!zxc_byte_list_end_round(list))
            return false;
    }
    return true;
}

static bool has_same_test(const table *first, const table *other) {
    return other < tables + G_N_ELEMENTS(tables) && g_str_equal(first->name, other->name);
}

static bool make_table_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    const table *first = test->subject;
    g_auto(zxc_byte_list) list = zxc_byte_list_new(runner);
    for (const table *each = first; has_same_test(first, each); each++) {
        /* Without the Next's opcodes there is nothing to calculate. */
        if (each->is_z80n && !(runner->quirks & ZXC_QUIRK_Z80N_OPCODES))
            add_code(&list, &each->each, 0, 0);
        else if (!add_table(&list, each, test->number))
            return false;
    }
    return zxc_byte_list_run(&list);
}

void zxc_add_exhaustive_tests(GArray *tests) {
    static const char *const operations[OPERATIONS] = {"add", "adc", "sub", "sbc", "and", "xor", "or", "cp"};
    for (const table *each = tables; each < tables + G_N_ELEMENTS(tables); each++) {
        for (unsigned part = 0; part < MAX(each->parts, 1) && (each == tables || !has_same_test(each - 1, each));
             part++) {
            const zxc_cpu_test test = {.name = each->parts ? g_strdup_printf("exhaustive/%s/%u", each->name, part + 1)
                                                           : g_strconcat("exhaustive/", each->name, NULL),
                                       .make = make_table_cases,
                                       .number = part,
                                       .subject = each};
            g_array_append_val(tests, test);
        }
    }
    for (unsigned number = 0; number < OPERATIONS * ALU_PARTS; number++) {
        const zxc_cpu_test test = {
            .name = g_strdup_printf("exhaustive/%s/%u", operations[number / ALU_PARTS], number % ALU_PARTS + 1),
            .make = make_alu_cases,
            .number = number};
        g_array_append_val(tests, test);
    }
}
