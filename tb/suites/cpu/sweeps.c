/* One input is moved across every half clock of each shape of instruction, and of the sequences that CPUs get wrong. */
#include <string.h>

#include "model/cpu/instructions.h"
#include "tb/suites/cpu/cases.h"

enum { OPCODES = 256, MODES = 3, SHORT_RESET = 6, LONG_RESET = 14 };

/* What is under way as the swept input moves. */
typedef enum lead_in { NOTHING, AN_INT, AN_NMI, NMI_THEN_RETN } lead_in;

typedef struct sequence {
    const char *name;
    uint8_t code[ZXC_TEST_CODE_SIZE];
    unsigned tstates;
    lead_in lead_in;
    bool starts_disabled, for_reset;
    uint16_t bc; /* 0: random */
} sequence;

static const sequence sequences[] = {
    {"ei", {0xFB, 0x00}, 12, .starts_disabled = true, .for_reset = true},
    {"ei-again", {0xFB, 0xFB, 0x00}, 16, .lead_in = NOTHING},
    {"ei-di", {0xFB, 0xF3, 0x00}, 12, .starts_disabled = true},
    {"ei-halt", {0xFB, 0x76}, 16, .starts_disabled = true},
    {"halt", {0x76}, 16, .for_reset = true},
    {"halt-disabled", {0x76}, 12, .starts_disabled = true},
    {"prefix-chain", {0xDD, 0xFD, 0xDD, 0x23}, 20, .for_reset = true},
    {"prefix-ed", {0xFD, 0xED, 0x6A}, 19, .lead_in = NOTHING},
    {"prefix-ei", {0xDD, 0xFB, 0x00}, 14, .starts_disabled = true},
    {"ldir", {0xED, 0xB0}, 37, .bc = 0x0002, .for_reset = true},
    {"cpdr", {0xED, 0xB9}, 37, .bc = 0x0002},
    {"inir", {0xED, 0xB2}, 37, .bc = 0x02FE, .for_reset = true},
    {"otdr", {0xED, 0xBB}, 37, .bc = 0x02FE, .for_reset = true},
    {"ldirx", {0xED, 0xB4}, 37, .bc = 0x0002},
    {"ld-a-i", {0xED, 0x57, 0x00}, 13, .lead_in = NOTHING},
    {"reti", {0xED, 0x4D}, 18, .lead_in = NOTHING},
    {"int-response", {0x00}, 25, .lead_in = AN_INT, .for_reset = true},
    {"int-in-halt", {0x76}, 25, .lead_in = AN_INT},
    {"nmi-response", {0x00}, 19, .lead_in = AN_NMI, .for_reset = true},
    {"nmi-retn", {0x00}, 37, .lead_in = NMI_THEN_RETN},
};

typedef struct sweep {
    const char *name;
    zxc_event_kind kind;
    zxc_pins pin;
} sweep;

static const sweep sweeps[] = {{"int", ZXC_EVENT_INT, ZXC_INT_N},
                               {"nmi", ZXC_EVENT_NMI, ZXC_NMI_N},
                               {"wait", ZXC_EVENT_WAIT, ZXC_WAIT_N},
                               {"busrq", ZXC_EVENT_BUSRQ, ZXC_BUSRQ_N},
                               {"reset", ZXC_EVENT_RESET, ZXC_RESET_N}};

static void set_sequence(const zxc_cpu_test *test, zxc_program *stage, unsigned mode, zxc_random *random) {
    enum { NMI_HANDLER = 0x66, LEAD_IN_EDGE = 4 };
    static const uint8_t retn[] = {0xED, 0x45};
    const sequence *special = test->subject;
    zxc_registers registers = zxc_random_registers(random);
    registers.im = (uint8_t)mode;
    registers.iff1 = registers.iff2 = !special || !special->starts_disabled;
    registers.bc = special && special->bc ? special->bc : registers.bc;
    zxc_set_stage(stage, &registers, test->code, sizeof test->code, random);
    if (special && special->lead_in)
        zxc_stage_event(stage, special->lead_in == AN_INT ? ZXC_EVENT_INT : ZXC_EVENT_NMI, LEAD_IN_EDGE, 2);
    if (special && special->lead_in == NMI_THEN_RETN)
        zxc_program_store(stage, NMI_HANDLER, retn, sizeof retn);
}

/* After the reset, INT must wait for EI and then be taken in IM 0; reading the registers out shows I and R. */
static bool make_reset_case(const zxc_cpu_test *test, zxc_case_runner *runner, unsigned edge, unsigned length) {
    enum { INT_AFTER = 2, STOP_AFTER = INT_AFTER + 30, RST_10 = 0xD7 };
    static const uint8_t at_zero[] = {0x00, 0xFB, 0x00};
    g_autoptr(zxc_program) stage = zxc_program_new("test");
    set_sequence(test, stage, 1 + edge / 2 % 2, &runner->random);
    if (edge % 3)
        zxc_program_store(stage, 0, at_zero, sizeof at_zero);
    zxc_stage_event(stage, ZXC_EVENT_RESET, edge, length);
    zxc_program_add_event(
        stage,
        (zxc_event){.kind = ZXC_EVENT_INT, .start = edge + length + INT_AFTER, .byte_count = 1, .bytes = {RST_10}});
    zxc_stage_event(stage, ZXC_EVENT_STOP, edge + length + STOP_AFTER, 0);
    return runner->run(runner, &(zxc_case){.program = stage});
}

/* In edges, for each case at one edge; a length of 0 ends the list. Pulses find when a pin is sampled, and longer
 * lows what follows. */
static void choose_lengths(zxc_event_kind kind, unsigned edge, zxc_random *random, unsigned lengths[MODES + 1]) {
    const unsigned longer = 3 + zxc_random_below(random, 8);
    memset(lengths, 0, (MODES + 1) * sizeof *lengths);
    lengths[0] = kind == ZXC_EVENT_NMI ? 1 + zxc_random_below(random, 2) : 1;
    lengths[1] = kind == ZXC_EVENT_NMI && edge % 2 ? 0 : longer;
    if (kind == ZXC_EVENT_INT)
        lengths[2] = 2;
}

static bool make_sweep_cases(const zxc_cpu_test *test, zxc_case_runner *runner) {
    const zxc_event_kind kind = sweeps[test->number].kind;
    g_autoptr(zxc_program) stage = zxc_new_stage(&runner->random);
    for (unsigned edge = 0; edge < 2 * test->tstates; edge++) {
        if (kind == ZXC_EVENT_RESET) {
            if (!make_reset_case(test, runner, edge, SHORT_RESET) || !make_reset_case(test, runner, edge, LONG_RESET))
                return false;
            continue;
        }
        unsigned lengths[MODES + 1];
        choose_lengths(kind, edge, &runner->random, lengths);
        /* A plain instruction has no need of the third mode at every edge. */
        lengths[2] = test->subject ? lengths[2] : 0;
        for (unsigned i = 0; lengths[i]; i++) {
            set_sequence(test, stage, (edge / 2 + i) % MODES, &runner->random);
            zxc_stage_event(stage, kind, edge, lengths[i]);
            zxc_stage_event(stage, ZXC_EVENT_STOP, MAX(2 * test->tstates, edge + lengths[i]) + 1, 0);
            if (!runner->run(runner, &(zxc_case){.program = stage, .mode_is_fixed = true}))
                return false;
        }
    }
    return true;
}

GArray *zxc_find_shapes(void) {
    GArray *shapes = g_array_new(false, false, sizeof(zxc_shape));
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const zxc_quirks quirks = zxc_profile_named("z80n")->quirks;
    for (unsigned number = 0; number < ZXC_PAGE_COUNT * OPCODES; number++) {
        const zxc_page page = (zxc_page)(number / OPCODES);
        zxc_instruction instruction;
        if (!zxc_instruction_describe(page, (uint8_t)number, quirks, &instruction))
            continue;
        /* An index prefix only puts a fetch before a shape that is already there, unless it adds a displacement. */
        if (page >= ZXC_PAGE_DD && !strstr(instruction.text, "+d"))
            continue;
        zxc_shape shape = {.cycles = instruction.cycle_count};
        GString *key = g_string_new("");
        for (unsigned i = 0; i < instruction.cycle_count; i++) {
            g_string_append_printf(key, "%d:%u ", instruction.cycles[i].kind, instruction.cycles[i].tstates);
            shape.tstates += instruction.cycles[i].tstates;
        }
        if (!g_hash_table_add(seen, g_string_free(key, false)))
            continue;
        zxc_instruction_encode(page, (uint8_t)number, shape.code);
        g_snprintf(shape.name, sizeof shape.name, "%s%02x", page ? zxc_page_names[page] : "", number % OPCODES);
        g_array_append_val(shapes, shape);
    }
    return shapes;
}

static void add_sweep(GArray *tests, unsigned number, zxc_cpu_test test, const char *name) {
    test.name = g_strdup_printf("%s/%s", sweeps[number].name, name);
    test.make = make_sweep_cases;
    test.number = number;
    test.needs = sweeps[number].pin;
    g_array_append_val(tests, test);
}

void zxc_add_sweep_tests(GArray *tests) {
    g_autoptr(GArray) shapes = zxc_find_shapes();
    for (unsigned number = 0; number < G_N_ELEMENTS(sweeps); number++) {
        const bool is_reset = sweeps[number].kind == ZXC_EVENT_RESET;
        for (unsigned i = 0; i < shapes->len && !is_reset; i++) {
            const zxc_shape *shape = &g_array_index(shapes, zxc_shape, i);
            zxc_cpu_test test = {.tstates = shape->tstates};
            memcpy(test.code, shape->code, sizeof test.code);
            add_sweep(tests, number, test, shape->name);
        }
        for (size_t i = 0; i < G_N_ELEMENTS(sequences); i++) {
            zxc_cpu_test test = {.subject = &sequences[i], .tstates = sequences[i].tstates};
            memcpy(test.code, sequences[i].code, sizeof test.code);
            if (!is_reset || sequences[i].for_reset)
                add_sweep(tests, number, test, sequences[i].name);
        }
    }
}
