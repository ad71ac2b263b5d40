/* The CPU model by itself. The recorded chips judge it in tests/tb; these need no reference material. */
#include "tests/testing.h"

#include <string.h>
#include <z80ex/z80ex.h>

#include "model/cpu/instructions.h"
#include "support/random.h"

static zxc_quirks quirk(const char *name) {
    assert_non_null(zxc_quirk_named(name));
    return zxc_quirk_named(name)->quirks;
}

typedef struct bench {
    zxc_cpu cpu;
    zxc_pins in, out;
    uint8_t memory[0x10000];
} bench;

static bench terms;

static void power_on(zxc_quirks quirks, const char *code, size_t size, zxc_registers registers) {
    memset(terms.memory, 0, sizeof terms.memory);
    memcpy(terms.memory, code, size);
    zxc_cpu_init(&terms.cpu, quirks);
    zxc_cpu_set_registers(&terms.cpu, &registers);
    terms.in = ZXC_INPUTS_IDLE;
}

/* Ports and interrupting devices answer with the low byte of the address. */
static zxc_pins edge(void) {
    terms.in ^= ZXC_CLK;
    zxc_pins out = terms.out = zxc_cpu_edge(&terms.cpu, terms.in);
    terms.in = zxc_with_data_in(terms.in, out & ZXC_IORQ_N ? terms.memory[zxc_address(out)] : (uint8_t)out);
    if (!(out & (ZXC_MREQ_N | ZXC_WR_N)))
        terms.memory[zxc_address(out)] = zxc_data_out(out);
    return out;
}

/* A letter for each half-cycle, under which the pin is active. */
typedef struct diagram {
    const char *m1, *mreq, *iorq, *rd, *wr, *rfsh;
} diagram;

static void expect_pin(const char *row, size_t half, zxc_pins pin) {
    assert_int_equal(!(terms.out & pin), row && row[half] != '.');
}

static void expect(diagram pins, size_t halves, uint16_t address) {
    for (size_t half = 0; half < halves; half++) {
        assert_int_equal(zxc_address(edge()), address);
        expect_pin(pins.m1, half, ZXC_M1_N);
        expect_pin(pins.mreq, half, ZXC_MREQ_N);
        expect_pin(pins.iorq, half, ZXC_IORQ_N);
        expect_pin(pins.rd, half, ZXC_RD_N);
        expect_pin(pins.wr, half, ZXC_WR_N);
        expect_pin(pins.rfsh, half, ZXC_RFSH_N);
    }
}

static void refresh(uint16_t address) {
    expect((diagram){.mreq = ".xx.", .rfsh = "xxxx"}, 4, address);
}

static void fetch(uint16_t address, uint16_t refresh_address) {
    expect((diagram){.m1 = "xxxx", .mreq = ".xxx", .rd = ".xxx"}, 4, address);
    refresh(refresh_address);
}

static void memory_read(uint16_t address) {
    expect((diagram){.mreq = ".xxxx.", .rd = ".xxxx."}, 6, address);
}

static void memory_write(uint16_t address, uint8_t byte) {
    expect((diagram){.mreq = ".xxxx.", .wr = "...xx."}, 6, address);
    assert_int_equal(terms.memory[address], byte);
}

static void idle(unsigned tstates, uint16_t address) {
    expect((diagram){0}, 2 * tstates, address);
}

static void exchange_with_stack_has_its_cycles(void **state) {
    (void)state;
    power_on(0, "\xE3", 1, (zxc_registers){.hl = 0x1234, .sp = 0x9000, .i = 0x3F, .r = 0xFF});
    fetch(0x0000, 0x3FFF);
    memory_read(0x9000);
    memory_read(0x9001);
    idle(1, 0x9001);
    memory_write(0x9001, 0x12);
    memory_write(0x9000, 0x34);
    idle(2, 0x9000);
    fetch(0x0001, 0x3F80);
}

static void output_waits_by_itself_and_when_asked(void **state) {
    (void)state;
    power_on(0, "\xD3\xFE", 2, (zxc_registers){.af = 0x0700});
    fetch(0, 0);
    memory_read(1);
    terms.in &= ~ZXC_WAIT_N;
    expect((diagram){.iorq = "..xxxx", .wr = "..xxxx"}, 6, 0x07FE);
    terms.in |= ZXC_WAIT_N;
    expect((diagram){.iorq = "xxx.", .wr = "xxx."}, 4, 0x07FE);
    assert_int_equal(zxc_data_out(terms.out), 7);
    fetch(2, 1);
}

static void mode_2_is_accepted_one_instruction_after_ei(void **state) {
    (void)state;
    power_on(0, "\xFB", 1, (zxc_registers){.sp = 0x9000, .i = 0x80, .im = 2});
    memcpy(terms.memory + 0x8002, "\x34\x12", 2);
    terms.in &= ~ZXC_INT_N;
    fetch(0, 0x8000);
    fetch(1, 0x8001);
    expect((diagram){.m1 = "xxxxxxxx", .iorq = ".....xxx"}, 8, 2);
    refresh(0x8002);
    idle(1, 0x8002);
    memory_write(0x8FFF, 0);
    memory_write(0x8FFE, 2);
    memory_read(0x8002);
    memory_read(0x8003);
    fetch(0x1234, 0x8003);
}

static void nmi_wakes_a_halted_cpu(void **state) {
    (void)state;
    power_on(0, "\x76", 1, (zxc_registers){.sp = 0x9000, .iff1 = true, .iff2 = true});
    fetch(0, 0);
    assert_false(terms.out & ZXC_HALT_N);
    terms.in &= ~ZXC_NMI_N;
    fetch(1, 1);
    assert_true(terms.out & ZXC_HALT_N);
    fetch(1, 2);
    idle(1, 2);
    memory_write(0x8FFF, 0);
    memory_write(0x8FFE, 1);
    fetch(0x66, 3);
    assert_false(zxc_cpu_registers(&terms.cpu).iff1);
    assert_true(zxc_cpu_registers(&terms.cpu).iff2);
}

/* Runs a NOP, then acknowledges in IM 0. The device's byte is the low byte of PC. */
static void interrupt_the_nexts_cpu(uint16_t pc) {
    power_on(zxc_profile_named("next")->quirks, "", 0, (zxc_registers){.pc = pc - 1, .sp = 0x9000, .iff1 = true});
    terms.in &= ~ZXC_INT_N;
    fetch(pc - 1, 0);
    expect((diagram){.m1 = "xxxxxxxx", .iorq = ".....xxx"}, 8, pc);
}

static void the_nexts_cpu_takes_a_nop_in_mode_0_as_a_call(void **state) {
    (void)state;
    interrupt_the_nexts_cpu(0x8100);
    memcpy(terms.memory + 0x8100, "\x34\x12", 2);
    refresh(1);
    idle(1, 1);
    memory_write(0x8FFF, 0x81);
    memory_write(0x8FFE, 0x00);
    memory_read(0x8100);
    memory_read(0x8101);
    fetch(0x1234, 2);
}

static void the_nexts_cpu_drops_a_mode_0_halt_during_a_grant(void **state) {
    (void)state;
    interrupt_the_nexts_cpu(0x8176);
    terms.in &= ~ZXC_BUSRQ_N;
    refresh(1);
    for (size_t half = 0; half < 8; half++) {
        if (half == 3)
            terms.in |= ZXC_BUSRQ_N;
        edge();
        expect_pin("xxxxxx..", half, ZXC_BUSAK_N);
        expect_pin("xx....xx", half, ZXC_HALT_N);
    }
}

/* Runs one instruction from power-on and returns its T-states. */
static unsigned run_instruction(void) {
    unsigned edges = 0;
    edge();
    do
        edge(), edges++;
    while (!zxc_cpu_at_boundary(&terms.cpu));
    return edges / 2;
}

static uint16_t random_word(zxc_random *random) {
    static const uint16_t corners[] = {0, 1, 0x0101, 0x7FFF, 0x8080, 0x0F99, 0xFFFF};
    return zxc_random_below(random, 3) ? (uint16_t)zxc_random_next(random) : corners[zxc_random_below(random, 7)];
}

static void load_random_case(zxc_random *random, zxc_quirks quirks, zxc_page page, uint8_t opcode) {
    zxc_registers registers = {0};
    uint16_t *pairs[] = {&registers.af, &registers.bc, &registers.de, &registers.hl,
                         &registers.ix, &registers.iy, &registers.sp};
    for (size_t i = 0; i < sizeof pairs / sizeof *pairs; i++)
        *pairs[i] = random_word(random);
    uint8_t code[ZXC_MAX_INSTRUCTION_BYTES];
    unsigned operands = zxc_instruction_encode(page, opcode, code);
    for (unsigned i = operands; i < (page >= ZXC_PAGE_DDCB ? 3 : 4); i++)
        code[i] = (uint8_t)random_word(random);
    power_on(quirks, (const char *)code, sizeof code, registers);
    terms.memory[registers.hl > 3 ? registers.hl : 4] = (uint8_t)random_word(random);
}

static unsigned total(const zxc_instruction *instruction, unsigned cycles, unsigned last) {
    for (unsigned i = 0; i + 1 < cycles; i++)
        last += instruction->cycles[i].tstates;
    return last;
}

static void every_opcode_takes_the_time_that_the_table_gives(void **state) {
    (void)state;
    zxc_random random = {1};
    zxc_quirks next = zxc_profile_named("next")->quirks;
    for (unsigned code = 0; code < ZXC_PAGE_COUNT * 256 * 2; code++) {
        zxc_instruction described;
        zxc_quirks quirks = code & 1 ? next : 0;
        if (!zxc_instruction_describe(code / 512, (uint8_t)(code / 2), quirks, &described))
            continue;
        load_random_case(&random, quirks, code / 512, (uint8_t)(code / 2));
        unsigned taken = run_instruction(), count = described.cycle_count;
        if (taken != total(&described, described.short_cycle_count, described.short_last_tstates))
            assert_int_equal(taken, total(&described, count, described.cycles[count - 1].tstates));
    }
}

static uint8_t other_memory[0x10000];

static Z80EX_BYTE other_read(Z80EX_CONTEXT *cpu, Z80EX_WORD address, int m1, void *unused) {
    (void)cpu, (void)m1, (void)unused;
    return other_memory[address];
}

static void other_write(Z80EX_CONTEXT *cpu, Z80EX_WORD address, Z80EX_BYTE value, void *is_memory) {
    (void)cpu;
    if (is_memory)
        other_memory[address] = value;
}

static Z80EX_BYTE other_input(Z80EX_CONTEXT *cpu, Z80EX_WORD port, void *unused) {
    (void)cpu, (void)unused;
    return (Z80EX_BYTE)port;
}

/* z80ex knows nothing of Q or of the flags between the rounds of a block, which are two quirks here. */
static void random_cases_agree_with_z80ex(void **state) {
    (void)state;
    static const Z80_REG_T names[] = {regAF, regBC, regDE, regHL, regIX, regIY, regSP, regAF_, regBC_, regDE_, regHL_};
    zxc_quirks quirks = quirk("scf-ccf-flags") | quirk("block-repeat-flags");
    Z80EX_CONTEXT *other =
        z80ex_create(other_read, NULL, other_write, other_memory, other_input, NULL, other_write, NULL, NULL, NULL);
    zxc_random random = {2};
    for (unsigned code = 0; code < ZXC_PAGE_COUNT * 256 * 12; code++) {
        zxc_instruction described;
        zxc_page page = code / 256 % ZXC_PAGE_COUNT;
        if (!zxc_instruction_describe(page, (uint8_t)code, quirks, &described))
            continue;
        load_random_case(&random, quirks, page, (uint8_t)code);
        zxc_registers r = zxc_cpu_registers(&terms.cpu);
        const uint16_t *pairs[] = {&r.af, &r.bc,     &r.de,     &r.hl,     &r.ix,    &r.iy,
                                   &r.sp, &r.af_alt, &r.bc_alt, &r.de_alt, &r.hl_alt};
        memcpy(other_memory, terms.memory, sizeof other_memory);
        z80ex_reset(other);
        for (size_t i = 0; i < sizeof names / sizeof *names; i++)
            z80ex_set_reg(other, names[i], *pairs[i]);
        int tstates = 0;
        do
            tstates += z80ex_step(other);
        while (z80ex_last_op_type(other));

        assert_int_equal(run_instruction(), tstates);
        r = zxc_cpu_registers(&terms.cpu);
        /* z80ex's WZ cannot be set, so the two bits that BIT n,(HL) takes from it are left to the traces. */
        if (page == ZXC_PAGE_CB && (code & 0xC7) == 0x46)
            r.af = (r.af & ~0x28) | (z80ex_get_reg(other, regAF) & 0x28);
        for (size_t i = 0; i < sizeof names / sizeof *names; i++)
            if (*pairs[i] != z80ex_get_reg(other, names[i]))
                fail_msg("%s: pair %zu is %04X, not %04X", described.text, i, *pairs[i],
                         z80ex_get_reg(other, names[i]));
        assert_int_equal(r.pc, z80ex_get_reg(other, regPC) + z80ex_doing_halt(other));
        assert_false(memcmp(other_memory, terms.memory, sizeof other_memory));
    }
    z80ex_destroy(other);
}

static unsigned decimal(unsigned number) {
    return number / 10 % 10 << 4 | number % 10;
}

static void daa_makes_every_sum_and_difference_decimal(void **state) {
    (void)state;
    for (unsigned pair = 0; pair < 2 * 100 * 100; pair++) {
        unsigned a = pair % 100, b = pair / 100 % 100;
        bool subtracts = pair >= 100 * 100;
        zxc_registers start = {.af = decimal(a) << 8, .bc = decimal(b) << 8};
        power_on(0, subtracts ? "\x90\x27" : "\x80\x27", 2, start);
        for (unsigned edges = 0; edges <= 2 * 8; edges++)
            edge();
        unsigned af = zxc_cpu_registers(&terms.cpu).af;
        assert_int_equal(af >> 8, decimal(subtracts ? 100 + a - b : a + b));
        assert_int_equal(af & 1, subtracts ? a < b : a + b > 99);
    }
}

/* Mostly bytes that meet in the corners: prefixes, interrupt control, blocks, and PUSH AF to show the flags. */
static zxc_pins random_inputs(zxc_random *random, zxc_pins in) {
    static const uint8_t touchy[] = {0xED, 0xED, 0xED, 0xF5, 0xF5, 0xFB, 0xFB,
                                     0x57, 0x45, 0xCB, 0xDD, 0xB0, 0xB3, 0xB7};
    static const struct {
        zxc_pins pin;
        unsigned falls, rises;
    } pins[] = {
        {ZXC_WAIT_N, 20, 2}, {ZXC_INT_N, 40, 20}, {ZXC_NMI_N, 200, 4}, {ZXC_BUSRQ_N, 90, 6}, {ZXC_RESET_N, 9000, 6}};
    for (size_t i = 0; i < sizeof pins / sizeof *pins; i++)
        if (!zxc_random_below(random, in & pins[i].pin ? pins[i].falls : pins[i].rises))
            in ^= pins[i].pin;
    unsigned pick = zxc_random_below(random, 2 * sizeof touchy);
    return zxc_with_data_in(in, pick < sizeof touchy ? touchy[pick] : (uint8_t)zxc_random_next(random)) ^ ZXC_CLK;
}

static bool pins_differ(zxc_quirks one, zxc_quirks other) {
    zxc_cpu a, b;
    zxc_cpu_init(&a, one);
    zxc_cpu_init(&b, other);
    zxc_random random = {3};
    zxc_pins in = ZXC_INPUTS_IDLE;
    for (unsigned edges = 0; edges < 8000000; edges++) {
        in = random_inputs(&random, in);
        if (zxc_cpu_edge(&a, in) != zxc_cpu_edge(&b, in))
            return true;
    }
    return false;
}

static void each_quirk_shows_on_the_pins_by_itself(void **state) {
    (void)state;
    zxc_quirks z80n = quirk("z80n-opcodes"), seen = 0;
    for (size_t i = 0; zxc_quirk_at(i); i++) {
        const zxc_quirk_set *one = zxc_quirk_at(i);
        assert_false(seen & one->quirks);
        seen |= one->quirks;
        if (!pins_differ(z80n, z80n ^ one->quirks))
            fail_msg("%s changes nothing", one->name);
    }
}

/* The model skips its control inputs while they are steady. A copy that never skips must agree with it. */
static void steady_inputs_are_only_a_short_cut(void **state) {
    (void)state;
    zxc_random random = {4};
    for (unsigned round = 0; round < 64; round++) {
        zxc_cpu quick;
        zxc_cpu_init(&quick, round < 4 ? zxc_profile_at(round)->quirks : zxc_random_next(&random));
        zxc_cpu careful = quick;
        zxc_pins in = ZXC_INPUTS_IDLE;
        for (unsigned edges = 0; edges < 30000; edges++) {
            in = random_inputs(&random, in);
            assert_int_equal(zxc_cpu_edge(&quick, in), zxc_cpu_eventful_edge(&careful, in));
        }
    }
}

static void position_names_the_last_prefix_of_a_chain(void **state) {
    (void)state;
    power_on(0, "\xDD\xFD\x34\x05", 4, (zxc_registers){.iy = 0x4000});
    for (unsigned edges = 0; edges < 2 * (4 + 4 + 4 + 3 + 5 + 4); edges++)
        edge();
    zxc_position at = zxc_cpu_position(&terms.cpu);
    assert_int_equal(at.address, 1);
    assert_int_equal(at.length, 3);
    assert_memory_equal(at.bytes, "\xFD\x34\x05", 3);
    assert_int_equal(at.cycle, ZXC_CYCLE_READ);
    assert_int_equal(at.mcycle, 5);
    assert_int_equal(at.tstate, 4);
}

static void disassembles(void **state) {
    (void)state;
    static const struct {
        const char *bytes;
        unsigned size, length;
        const char *text;
    } cases[] = {
        {"\xDD\x36\xFB\x80", 4, 4, "LD (IX-$05),$80"},
        {"\xFD\xCB\x01\x00", 4, 4, "RLC (IY+$01),B"},
        {"\xED\x8A\x12\x34", 4, 4, "PUSH $1234"},
        {"\xED\x91\x07\x03", 4, 4, "NEXTREG $07,$03"},
        {"\x20\xFE", 2, 2, "JR NZ,$8000"},
        {"\xDD\x66\x01", 3, 3, "LD H,(IX+$01)"},
        {"\xDD\x65", 2, 2, "LD IXH,IXL"},
        {"\xDD\xFD\x00", 3, 1, "DB $DD"},
        {"\xC3\x34", 2, 3, "JP nn"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        char text[ZXC_INSTRUCTION_TEXT_SIZE];
        unsigned length =
            zxc_disassemble((const uint8_t *)cases[i].bytes, cases[i].size, 0x8000, quirk("z80n-opcodes"), text);
        assert_string_equal(text, cases[i].text);
        assert_int_equal(length, cases[i].length);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exchange_with_stack_has_its_cycles),
        cmocka_unit_test(output_waits_by_itself_and_when_asked),
        cmocka_unit_test(mode_2_is_accepted_one_instruction_after_ei),
        cmocka_unit_test(nmi_wakes_a_halted_cpu),
        cmocka_unit_test(the_nexts_cpu_takes_a_nop_in_mode_0_as_a_call),
        cmocka_unit_test(the_nexts_cpu_drops_a_mode_0_halt_during_a_grant),
        cmocka_unit_test(every_opcode_takes_the_time_that_the_table_gives),
        cmocka_unit_test(random_cases_agree_with_z80ex),
        cmocka_unit_test(daa_makes_every_sum_and_difference_decimal),
        cmocka_unit_test(each_quirk_shows_on_the_pins_by_itself),
        cmocka_unit_test(steady_inputs_are_only_a_short_cut),
        cmocka_unit_test(position_names_the_last_prefix_of_a_chain),
        cmocka_unit_test(disassembles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
