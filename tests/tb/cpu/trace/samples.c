#include "tests/tb/cpu/trace/samples.h"

#include "tb/cpu/cycles.h"

enum { RESET_EDGES = 8, HALT = 0x76 };

static uint8_t random_byte(zxc_random *random) {
    static const uint8_t likely[] = {0x00, 0x00, 0x01, 0x02, 0xFF};
    unsigned choice = zxc_random_below(random, 2 * G_N_ELEMENTS(likely));
    return choice < G_N_ELEMENTS(likely) ? likely[choice] : (uint8_t)zxc_random_next(random);
}

zxc_registers random_registers(zxc_random *random) {
    zxc_registers r = {.i = random_byte(random),
                       .r = (uint8_t)zxc_random_next(random),
                       .im = (uint8_t)zxc_random_below(random, 3),
                       .iff2 = zxc_random_below(random, 2)};
    r.iff1 = r.iff2 && zxc_random_below(random, 4);
    uint16_t *pairs[] = {&r.af, &r.bc, &r.de,     &r.hl,     &r.ix,     &r.iy,    &r.sp,
                         &r.pc, &r.wz, &r.af_alt, &r.bc_alt, &r.de_alt, &r.hl_alt};
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        *pairs[i] = (uint16_t)(random_byte(random) << 8);
        *pairs[i] |= random_byte(random);
    }
    return r;
}

/* Prefixes and block instructions come far more often than in plain random bytes. */
static uint8_t random_opcode(zxc_random *random, uint8_t last) {
    static const uint8_t likely[] = {0xED, 0xED, 0xED, 0xCB, 0xDD, 0xFD, 0xFB, 0x10, 0xF5};
    uint8_t opcode = (uint8_t)zxc_random_next(random);
    if (last == 0xED) {
        static const uint8_t rows[] = {0x20, 0x40, 0x60, 0x80, 0xA0, 0xA0};
        return rows[zxc_random_below(random, G_N_ELEMENTS(rows))] | (opcode & 0x1F);
    }
    return zxc_random_below(random, 3) == 0 ? likely[zxc_random_below(random, G_N_ELEMENTS(likely))] : opcode;
}

static zxc_pins move_requests(zxc_random *random, zxc_pins inputs, zxc_pins requests) {
    static const struct {
        zxc_pins pin;
        unsigned clocks_high, clocks_low;
    } odds[] = {{ZXC_WAIT_N, 12, 2}, {ZXC_INT_N, 40, 20}, {ZXC_NMI_N, 300, 3}, {ZXC_BUSRQ_N, 100, 5}};
    for (size_t i = 0; i < G_N_ELEMENTS(odds); i++)
        if (zxc_random_below(random, inputs & odds[i].pin ? odds[i].clocks_high : odds[i].clocks_low) == 0)
            inputs ^= odds[i].pin & requests;
    return inputs;
}

/* The opcodes of: LD SP,nn; POP AF, BC, DE, HL; EX AF,AF'; EXX; those pops again; POP IX, IY; JP nn. */
static const uint8_t loader[] = {0x31, 0xF1, 0xC1, 0xD1, 0xE1, 0x08, 0xD9, 0xF1,
                                 0xC1, 0xD1, 0xE1, 0xDD, 0xE1, 0xFD, 0xE1, 0xC3};
enum { LOADER_EDGES = RESET_EDGES + 2 * 140 };

static GArray *run_model(const trace_recipe *recipe, bool loads) {
    zxc_random random = zxc_random_stream(recipe->seed, 0);
    zxc_cpu cpu;
    zxc_cpu_init(&cpu, recipe->quirks);
    zxc_registers registers = random_registers(&random);
    zxc_cpu_set_registers(&cpu, &registers);
    GArray *samples = g_array_new(FALSE, FALSE, sizeof(zxc_sample));
    unsigned skipped = recipe->from_reset ? 0 : zxc_random_below(&random, 100);
    zxc_pins inputs = ZXC_INPUTS_IDLE;
    zxc_bus_kind transfer = ZXC_BUS_NONE;
    unsigned calm = loads ? LOADER_EDGES : RESET_EDGES, fetches = 0;
    for (unsigned edge = 0; edge < skipped + recipe->edges + (loads ? calm : 0); edge++) {
        inputs = (inputs ^ ZXC_CLK) & ~ZXC_RESET_N;
        inputs |= recipe->from_reset && edge < RESET_EDGES ? 0 : ZXC_RESET_N;
        zxc_sample sample = {.pins = zxc_cpu_edge(&cpu, inputs) | inputs,
                             .time = (uint64_t)(edge - skipped + 1) * HALF_CLOCK_NS};
        if (edge >= skipped)
            g_array_append_val(samples, sample);
        zxc_bus_kind kind = zxc_transfer_of(sample.pins);
        if (kind != transfer && kind != ZXC_BUS_NONE) {
            bool opcode = kind == ZXC_BUS_FETCH || kind == ZXC_BUS_ACKNOWLEDGE;
            uint8_t data = opcode ? random_opcode(&random, zxc_data_in(inputs)) : random_byte(&random);
            data = loads && opcode && fetches < sizeof loader ? loader[fetches++] : data;
            inputs = zxc_with_data_in(inputs, opcode && data == HALT && !(recipe->requests & ZXC_NMI_N) ? 0 : data);
        }
        transfer = kind;
        inputs = inputs & ZXC_CLK && edge > calm ? move_requests(&random, inputs, recipe->requests) : inputs;
    }
    return samples;
}

GArray *make_trace(const trace_recipe *recipe) {
    return run_model(recipe, false);
}

GArray *make_loaded_trace(const trace_recipe *recipe, unsigned *loaded) {
    *loaded = LOADER_EDGES;
    return run_model(recipe, true);
}

zxc_verdict *check_trace(const GArray *samples, zxc_level level, zxc_quirks quirks, zxc_pins present) {
    zxc_verdict *verdict = zxc_verdict_new("check");
    zxc_check_setup setup = {.level = level, .quirks = quirks, .present = present, .name = "trace", .timescale = -9};
    zxc_checker *checker = zxc_checker_new(&setup, verdict, NULL);
    const zxc_pins idle = ZXC_CONTROLS | ZXC_INPUTS_IDLE | ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE;
    for (unsigned i = 0; i < samples->len; i++) {
        zxc_sample sample = *sample_at(samples, i);
        sample.pins = (sample.pins & present) | (idle & ~present);
        zxc_checker_push(checker, &sample);
    }
    zxc_checker_finish(checker);
    return verdict;
}
