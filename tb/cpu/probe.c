#include "tb/cpu/probe.h"

#include "tb/cpu/random_program.h"

enum { RESET_EDGES = 32, REFRESH_EDGES = 64, RANDOM_TRIALS = 16, RANDOM_TRIAL_EDGES = 100 };

bool zxc_probe_refresh(zxc_device *device) {
    zxc_fed_cpu cpu = {.device = device};
    zxc_feed_reset(&cpu, RESET_EDGES);
    zxc_feed_to_fetch(&cpu, true);
    bool refreshes = false;
    for (unsigned edge = 0; edge < REFRESH_EDGES || (cpu.pins & ZXC_CLK); edge++) {
        cpu.pins = zxc_device_edge(device, ZXC_INPUTS_IDLE | (~cpu.pins & ZXC_CLK));
        refreshes |= !(cpu.pins & ZXC_RFSH_N);
    }
    return refreshes;
}

zxc_program *zxc_single_instruction(const zxc_registers *registers, const uint8_t *bytes, size_t size) {
    zxc_program *program = zxc_program_new("test");
    program->registers = *registers;
    zxc_program_store(program, registers->pc, bytes, size);
    zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_STOP, .start = 1});
    return program;
}

zxc_registers zxc_pattern_registers(unsigned pattern) {
    const bool inverted = pattern == 1;
    const uint16_t flip = inverted ? UINT16_MAX : 0;
    return (zxc_registers){.af = 0x12C5 ^ flip,
                           .bc = 0x3402 ^ flip,
                           .de = 0x569A ^ flip,
                           .hl = 0x78BC ^ flip,
                           .af_alt = 0x213B ^ flip,
                           .bc_alt = 0x43ED ^ flip,
                           .de_alt = 0x650F ^ flip,
                           .hl_alt = 0x87A1 ^ flip,
                           .ix = 0x9B36 ^ flip,
                           .iy = 0xD74E ^ flip,
                           .sp = 0xC963 ^ flip,
                           .pc = 0x8000 ^ (flip & 0xFF00),
                           .i = (uint8_t)(0x5C ^ flip),
                           .r = (uint8_t)(0x19 ^ flip),
                           .im = (uint8_t)pattern,
                           .iff1 = inverted,
                           .iff2 = inverted};
}

static bool passes(G_GNUC_UNUSED zxc_listener *listener, G_GNUC_UNUSED const zxc_monitor *monitor,
                   G_GNUC_UNUSED const zxc_symptom *symptom) {
    return true;
}

static zxc_listener passes_all = {passes};

bool zxc_probe_wrong_items(const zxc_terms *terms, uint32_t *items, GError **error) {
    static const uint8_t nop = 0;
    *items = 0;
    for (unsigned pattern = 0; pattern < ZXC_PATTERNS; pattern++) {
        const zxc_registers registers = zxc_pattern_registers(pattern);
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, &nop, 1);
        g_autoptr(zxc_session) session = zxc_lockstep(terms, &(zxc_trial){.program = program}, &passes_all, error);
        if (!session)
            return false;
        if (session->divergence)
            *items |= session->wrong_items ? session->wrong_items : UINT32_MAX;
    }
    return true;
}

static void learn_style(zxc_terms *terms) {
    static const uint8_t cycles[] = {0x7E /* LD A,(HL) */, 0x77 /* LD (HL),A */, 0xDB /* IN */, 0xD3 /* OUT */, 0x00};
    const zxc_registers registers = zxc_pattern_registers(false);
    zxc_terms learner = *terms;
    learner.level = ZXC_LEVEL_TSTATE;
    for (size_t i = 0; i < sizeof cycles; i++) {
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, &cycles[i], 1);
        if (cycles[i] == 0) {
            g_array_index(program->events, zxc_event, 0).start = REFRESH_EDGES / 2;
            zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_BUSRQ, .length = REFRESH_EDGES / 4});
        }
        const zxc_trial trial = {.program = program, .max_tstates = ZXC_LONGEST_TRIAL};
        g_autoptr(zxc_session) session = zxc_lockstep(&learner, &trial, &passes_all, NULL);
        learner.style = session ? session->monitor.matcher.style : learner.style;
    }
    terms->style = learner.style;
}

static bool takes_nmi(const zxc_terms *terms) {
    static const uint8_t nop = 0;
    zxc_registers registers = zxc_pattern_registers(false);
    registers.iff2 = true;
    g_autoptr(zxc_program) program = zxc_single_instruction(&registers, &nop, 1);
    zxc_terms loose = *terms;
    loose.level = ZXC_LEVEL_BUS;
    loose.feeding.no_nmi = false;
    return (terms->pins & ZXC_NMI_N) && !zxc_diverges(&loose, program, NULL);
}

bool zxc_probe_feeding(zxc_terms *terms, GError **error) {
    static const zxc_feeding ways[] = {
        {0}, {.load_by_pop = true}, {.read_by_store = true}, {.load_by_pop = true, .read_by_store = true}};
    zxc_terms loose = *terms;
    loose.level = ZXC_LEVEL_BUS;
    loose.unread_items = 0;
    terms->unread_items = UINT32_MAX;
    for (size_t way = 0; way < G_N_ELEMENTS(ways) && terms->unread_items; way++) {
        uint32_t items = 0;
        loose.feeding = ways[way];
        if (!zxc_probe_wrong_items(&loose, &items, error))
            return false;
        if (__builtin_popcount(items) < __builtin_popcount(terms->unread_items)) {
            terms->unread_items = items;
            terms->feeding = ways[way];
        }
    }
    /* Each IM instruction has a second opcode. */
    loose.feeding = terms->feeding;
    loose.feeding.mode_by_alias = true;
    uint32_t items = terms->unread_items;
    if (items >> ZXC_READOUT_IM & 1 && zxc_probe_wrong_items(&loose, &items, NULL) && !(items >> ZXC_READOUT_IM & 1)) {
        terms->unread_items = items;
        terms->feeding = loose.feeding;
    }
    terms->feeding.no_nmi = !takes_nmi(terms);
    learn_style(terms);
    return true;
}

unsigned zxc_probe_opcode_distance(const zxc_terms *terms) {
    /* Whether a core has the Next's opcodes outweighs its quirks. */
    static const struct {
        uint8_t bytes[4];
        unsigned weight;
    } telling[] = {
        {{0xED, 0x23}, 8}, /* SWAPNIB */
        {{0xED, 0x30}, 8}, /* MUL D,E */
        {{0xED, 0x34}, 8}, /* ADD HL,nn */
        {{0xED, 0x8A}, 8}, /* PUSH nn */
        {{0xED, 0x71}, 1}, /* OUT (C),0 */
        {{0xE3}, 1},       /* EX (SP),HL */
        {{0xED, 0xA2}, 1}, /* INI */
        {{0xED, 0xA1}, 1}, /* CPI */
        {{0xED, 0xB3}, 1}, /* OTIR */
        {{0xED, 0x57}, 1}, /* LD A,I */
    };
    unsigned count = 0;
    const zxc_registers registers = zxc_pattern_registers(false);
    for (size_t i = 0; i < G_N_ELEMENTS(telling); i++) {
        g_autoptr(zxc_program) program = zxc_single_instruction(&registers, telling[i].bytes, 4);
        count += zxc_diverges(terms, program, NULL) ? telling[i].weight : 0;
    }
    return count;
}

static unsigned count_divergences(const zxc_terms *terms) {
    unsigned count = zxc_probe_opcode_distance(terms);
    for (unsigned seed = 0; seed < RANDOM_TRIALS; seed++) {
        g_autoptr(zxc_program) program = zxc_program_new("probe");
        zxc_random_code code = zxc_random_code_new(seed, false);
        zxc_add_random_pins(program, ZXC_RANDOM_STORM, seed);
        zxc_program_add_event(program, (zxc_event){.kind = ZXC_EVENT_STOP, .start = RANDOM_TRIAL_EDGES});
        count += zxc_diverges(terms, program, &code.source);
    }
    return count;
}

bool zxc_probe_lacks_next_opcodes(const zxc_terms *terms) {
    const zxc_quirks opcodes = zxc_quirk_named("z80n-opcodes")->quirks;
    zxc_terms with = *terms;
    with.level = ZXC_LEVEL_BUS;
    zxc_terms without = with;
    with.quirks |= opcodes;
    without.quirks &= ~opcodes;
    return zxc_probe_opcode_distance(&without) < zxc_probe_opcode_distance(&with);
}

const zxc_quirk_set *zxc_probe_profile(const zxc_terms *terms, zxc_quirks needed) {
    const zxc_quirk_set *closest = NULL;
    unsigned fewest = UINT_MAX;
    for (size_t i = 0; zxc_profile_at(i) && fewest > 0; i++) {
        zxc_terms trial = *terms;
        trial.quirks = zxc_profile_at(i)->quirks;
        if (needed & ~trial.quirks)
            continue;
        unsigned count = count_divergences(&trial);
        /* A fault in every cycle's timing fails every trial, and only the order of the cycles can then tell. */
        trial.level = ZXC_LEVEL_BUS;
        count += count ? count_divergences(&trial) : 0;
        if (count < fewest) {
            fewest = count;
            closest = zxc_profile_at(i);
        }
    }
    return closest;
}
