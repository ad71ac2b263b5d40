#include "tb/cpu/random_program.h"

#include <string.h>

enum { HALT = 0x76, NOP = 0x00, PREFIX_CB = 0xCB, PREFIX_DD = 0xDD, PREFIX_ED = 0xED, PREFIX_FD = 0xFD };

uint8_t zxc_corner_byte(zxc_random *random) {
    static const uint8_t corners[] = {0x00, 0x00, 0x01, 0xFF, 0xFF, 0x7F, 0x80, 0x0F, 0x10, 0xF0, 0x99, 0xFE};
    const uint64_t bits = zxc_random_next(random);
    return (bits >> 8) % 3 ? (uint8_t)bits : corners[(bits >> 16) % sizeof corners];
}

static uint16_t corner_word(zxc_random *random) {
    static const uint16_t corners[] = {0x0000, 0x0001, 0xFFFF, 0x7FFF, 0x8000, 0x0FFF, 0x00FF, 0x0100};
    if (zxc_random_below(random, 8) == 0)
        return corners[zxc_random_below(random, G_N_ELEMENTS(corners))];
    const uint8_t high = zxc_corner_byte(random);
    return (uint16_t)(high << 8 | zxc_corner_byte(random));
}

zxc_registers zxc_random_registers(zxc_random *random) {
    zxc_registers registers = {0};
    uint16_t *const pairs[] = {&registers.af,     &registers.bc,     &registers.de,     &registers.hl,
                               &registers.af_alt, &registers.bc_alt, &registers.de_alt, &registers.hl_alt,
                               &registers.ix,     &registers.iy,     &registers.sp,     &registers.pc};
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++)
        *pairs[i] = corner_word(random);
    registers.i = zxc_corner_byte(random);
    registers.r = zxc_corner_byte(random);
    registers.im = (uint8_t)zxc_random_below(random, 3);
    registers.iff1 = registers.iff2 = zxc_random_below(random, 2);
    return registers;
}

/* Plain random bytes would seldom reach the prefixed opcodes, keep interrupts enabled or show the flags. */
static uint32_t choose_opcodes(zxc_random *random) {
    static const uint32_t favourites[] = {
        0xF5,   0xF5,   0xF5,   0xF5,   0xF1,   0xFB, 0xFB, 0xFB,   0xFBFB, 0x76FB,   0x46ED,   0x56ED,
        0x5EED, 0x45ED, 0x4DED, 0x57ED, 0x5FED, 0x37, 0x27, 0xCBDD, 0xCBFD, 0x23DDFD, 0xF546CB,
    };
    static const struct {
        uint8_t first, count;
    } extended[] = {{0x40, 0x40}, {0x40, 0x40}, {0xA0, 0x1D}, {0x23, 0x14}, {0x8A, 0x0F}, {0x00, 0xFF}};
    const uint32_t opcode = zxc_random_below(random, UINT8_MAX + 1);
    switch (zxc_random_below(random, 16)) {
    case 0:
    case 1:
    case 2: return favourites[zxc_random_below(random, G_N_ELEMENTS(favourites))];
    case 3:
    case 4:
    case 5: {
        const unsigned range = zxc_random_below(random, G_N_ELEMENTS(extended));
        return (extended[range].first + zxc_random_below(random, extended[range].count)) << 8 | PREFIX_ED;
    }
    case 6: return opcode << 8 | PREFIX_CB;
    case 7: return opcode << 8 | PREFIX_DD;
    case 8: return opcode << 8 | PREFIX_FD;
    default: return opcode;
    }
}

static uint8_t next_random_byte(zxc_byte_source *source, zxc_bus_kind kind) {
    enum { RST_0 = 0xC7, RST_TARGETS = 0x38 };
    zxc_random_code *code = (zxc_random_code *)source;
    uint8_t byte = 0;
    if (kind == ZXC_BUS_FETCH) {
        if (!code->queued)
            code->queued = choose_opcodes(&code->random);
        byte = (uint8_t)code->queued;
        code->queued >>= 8;
    } else if (kind == ZXC_BUS_ACKNOWLEDGE) {
        const uint64_t bits = zxc_random_next(&code->random);
        byte = (uint8_t)(bits >> 8 & 3 ? RST_0 | (bits & RST_TARGETS) : bits);
    } else {
        return zxc_corner_byte(&code->random);
    }
    return byte == HALT && !code->may_halt ? NOP : byte;
}

static void rewind_random_code(zxc_byte_source *source) {
    zxc_random_code *code = (zxc_random_code *)source;
    code->random = zxc_random_stream(code->seed, 0);
    code->queued = 0;
}

zxc_random_code zxc_random_code_new(uint64_t seed, bool may_halt) {
    return (zxc_random_code){.source = {next_random_byte, rewind_random_code}, .seed = seed, .may_halt = may_halt};
}

/* In the order of the ZXC_RANDOM_ bits. Times are in edges. */
static const struct {
    const char *name;
    zxc_event event;
} random_pins[] = {
    {"wait", {.kind = ZXC_EVENT_WAIT, .period = 24, .length = 1, .length_max = 6}},
    {"int", {.kind = ZXC_EVENT_INT, .period = 150, .length = 1, .length_max = 50}},
    {"nmi", {.kind = ZXC_EVENT_NMI, .period = 400, .length = 1, .length_max = 12}},
    {"busrq", {.kind = ZXC_EVENT_BUSRQ, .period = 120, .length = 1, .length_max = 20}},
    {"reset", {.kind = ZXC_EVENT_RESET, .period = 8000, .length = 6, .length_max = 20}},
    {"junk", {.kind = ZXC_EVENT_JUNK}},
};

bool zxc_parse_random_pins(const char *list, unsigned *pins, GError **error) {
    g_auto(GStrv) names = g_strsplit(strcmp(list, "none") == 0 ? "" : list, ",", 0);
    *pins = 0;
    for (char **name = names; *name; name++) {
        unsigned bit = 0;
        while (bit < G_N_ELEMENTS(random_pins) && g_ascii_strcasecmp(g_strstrip(*name), random_pins[bit].name) != 0)
            bit++;
        if (bit == G_N_ELEMENTS(random_pins))
            return zxc_fail(error, "--random-pins takes any of wait, int, nmi, busrq, reset and junk, not '%s'", *name);
        *pins |= 1U << bit;
    }
    return true;
}

void zxc_add_random_pins(zxc_program *program, unsigned pins, uint64_t seed) {
    for (unsigned bit = 0; bit < G_N_ELEMENTS(random_pins); bit++) {
        zxc_event event = random_pins[bit].event;
        event.random = event.period;
        event.seed = seed;
        if (pins >> bit & 1)
            zxc_program_add_event(program, event);
    }
}
