/* Programs that work the beeper, the DACs and the AYs. */
#include "tb/suites/next/device_tests.h"

enum {
    PORT_ULA = 0x00FE,
    PORT_AY_SELECT = 0xFFFD,
    PORT_AY_DATA = 0xBFFD,
    PORT_AY_INFO = 0xBFF5,
    EAR = 0x10,
    MIC = 0x08
};
enum { NR_CHIP = 0x06, NR_SOUND = 0x08, NR_MONO = 0x09, NR_DAC_B = 0x2C, NR_SOUND_PORTS = 0x84 };
enum { CHIP_YM = 0, CHIP_AY = 1, CHIP_MODES = 4, BEEPER_TO_SPEAKER = 0x40 };
enum { THREE_AYS = 0x02, DACS = 0x08, SPEAKER = 0x10, ACB = 0x20, MONO_SHIFT = 5 };
enum { TONE = 0, NOISE = 6, MIXER = 7, VOLUME = 8, ENVELOPE = 11, SHAPE = 13, REGISTERS = 16 };
enum {
    CHANNELS = 3,
    CHIPS = 3,
    LOUDEST = 15,
    USE_ENVELOPE = 0x10,
    SHAPES = 16,
    CONTROL = 0x9C,
    CONTROL_SIDES_SHIFT = 5
};
enum { STEP_TICKS = 128, ENVELOPE_TICKS = 32 * STEP_TICKS };

static const uint8_t dac_ports[] = {0x1F, 0x0F, 0x4F, 0x5F, 0xF1, 0xF3, 0xF9, 0xFB, 0x3F, 0xB3, 0xDF};

static void set_ay(zxc_asm_text *s, unsigned number, unsigned value) {
    zxc_emit(s, "ld bc,$FFFD : ld hl,$%02X%02X : out (c),h : ld b,$BF : out (c),l", number, value);
}

static void choose_ay(zxc_asm_text *s, unsigned chip, unsigned sides) {
    zxc_emit_out(s, PORT_AY_SELECT, CONTROL | sides << CONTROL_SIDES_SHIFT | (CHIPS - chip));
}

static void write_beeper(zxc_asm_text *s) {
    static const uint8_t levels[] = {EAR, EAR | MIC, MIC, 0, EAR | MIC};
    for (unsigned setting = 0; setting < 4; setting++) {
        zxc_emit_nextreg(s, NR_CHIP, setting & 1 ? BEEPER_TO_SPEAKER : 0);
        zxc_emit_nextreg(s, NR_SOUND, setting & 2 ? SPEAKER : 0);
        for (size_t i = 0; i < sizeof levels; i++)
            zxc_emit_out(s, PORT_ULA, levels[i]);
    }
}

static void write_dac_ports(zxc_asm_text *s) {
    zxc_emit_out(s, dac_ports[0], 0);
    zxc_emit_nextreg(s, NR_SOUND, DACS);
    /* Each kind of DAC alone, and then all of them. */
    for (unsigned kind = 1; kind <= 8; kind++) {
        zxc_emit_nextreg(s, NR_SOUND_PORTS, kind < 8 ? 1U << kind : UINT8_MAX);
        for (size_t i = 0; i < sizeof dac_ports; i++)
            zxc_emit_out(s, 0xFF00U | dac_ports[i], zxc_pick_byte(s));
    }
    for (unsigned mirror = 0; mirror < 3; mirror++)
        zxc_emit_nextreg(s, NR_DAC_B + mirror, UINT8_MAX);
    zxc_emit_nextreg(s, NR_SOUND, 0);
    zxc_emit_nextreg(s, NR_DAC_B, 0);
    zxc_emit_nextreg(s, NR_SOUND, DACS);
}

static void random_dac_write(zxc_asm_text *s) {
    unsigned value = zxc_pick_byte(s);
    unsigned place = zxc_pick(s, sizeof dac_ports + 3);
    if (place < sizeof dac_ports)
        zxc_emit_out(s, 0xFF00U | dac_ports[place], value);
    else
        zxc_emit_nextreg(s, NR_DAC_B + place - (unsigned)sizeof dac_ports, value);
}

static void write_dac_random(zxc_asm_text *s) {
    for (int i = 0; i < 200; i++) {
        if (i % 20 == 0) {
            zxc_emit_nextreg(s, NR_SOUND, zxc_pick(s, 4) ? DACS : 0);
            zxc_emit_nextreg(s, NR_SOUND_PORTS, zxc_pick_byte(s) | 1);
        }
        random_dac_write(s);
    }
}

static void read_ay(zxc_asm_text *s) {
    zxc_emit_in(s, PORT_AY_SELECT);
    zxc_emit_in(s, PORT_AY_DATA);
    zxc_emit_in(s, PORT_AY_INFO);
}

static void write_ay_registers(zxc_asm_text *s) {
    zxc_emit_nextreg(s, NR_SOUND, THREE_AYS);
    for (unsigned round = 0; round < CHIP_MODES; round++) {
        zxc_emit_nextreg(s, NR_CHIP, round);
        choose_ay(s, round % CHIPS, 0);
        for (unsigned number = 0; number < REGISTERS + 2; number++) {
            zxc_emit_out(s, PORT_AY_SELECT, number);
            zxc_emit_in(s, PORT_AY_SELECT);
            zxc_emit_out(s, PORT_AY_DATA, number == MIXER ? round << 6 : zxc_pick_byte(s) | 0xE0);
            read_ay(s);
        }
    }
}

static void write_ay_volumes(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    for (unsigned mode = CHIP_YM; mode <= CHIP_AY; mode++) {
        zxc_emit_nextreg(s, NR_CHIP, mode);
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            for (unsigned volume = 1; volume <= LOUDEST + 1; volume++)
                set_ay(s, VOLUME + channel, volume & LOUDEST);
    }
}

static void write_ay_tones(zxc_asm_text *s) {
    static const unsigned periods[] = {0, 1, 2, 3, 7, 0x20, 0xF101};
    zxc_emit_full_speed(s);
    for (unsigned channel = 0; channel < CHANNELS; channel++) {
        set_ay(s, MIXER, UINT8_MAX ^ 1U << channel);
        set_ay(s, VOLUME + channel, LOUDEST - channel);
        for (size_t i = 0; i < G_N_ELEMENTS(periods); i++) {
            set_ay(s, TONE + 2 * channel, periods[i] & UINT8_MAX);
            set_ay(s, TONE + 2 * channel + 1, periods[i] >> 8);
            zxc_emit_pause(s, STEP_TICKS * MIN(4 * periods[i] + 4, 270));
        }
        set_ay(s, VOLUME + channel, 0);
    }
}

static void write_ay_noise(zxc_asm_text *s) {
    static const unsigned periods[] = {0, 1, 2, 5, 0xFF};
    zxc_emit_full_speed(s);
    for (unsigned i = 0; i < G_N_ELEMENTS(periods); i++) {
        unsigned channel = i % CHANNELS;
        set_ay(s, NOISE, periods[i]);
        set_ay(s, MIXER, UINT8_MAX ^ 1U << (CHANNELS + channel));
        set_ay(s, VOLUME + channel, LOUDEST);
        zxc_emit_pause(s, 200 * STEP_TICKS);
        set_ay(s, VOLUME + channel, 0);
    }
}

static void write_ay_envelopes(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    set_ay(s, VOLUME, USE_ENVELOPE);
    for (unsigned shape = 0; shape < SHAPES; shape++) {
        zxc_emit_nextreg(s, NR_CHIP, shape % 3 == 0);
        set_ay(s, ENVELOPE, shape % 2);
        set_ay(s, SHAPE, shape);
        zxc_emit_pause(s, (shape < SHAPES / 2 ? 1 : 2) * ENVELOPE_TICKS + 5 * STEP_TICKS);
    }
    set_ay(s, ENVELOPE + 1, 1);
    set_ay(s, SHAPE, 0);
    zxc_emit_pause(s, 600 * STEP_TICKS);
}

static void write_ay_stereo(zxc_asm_text *s) {
    zxc_emit_full_speed(s);
    zxc_emit_nextreg(s, NR_SOUND, THREE_AYS);
    for (unsigned chip = 0; chip < CHIPS; chip++) {
        choose_ay(s, chip, 3);
        for (unsigned channel = 0; channel < CHANNELS; channel++)
            set_ay(s, VOLUME + channel, LOUDEST - chip * CHANNELS - channel);
    }
    for (unsigned mono = 0; mono < 1U << CHIPS; mono++) {
        zxc_emit_nextreg(s, NR_MONO, mono << MONO_SHIFT);
        zxc_emit_nextreg(s, NR_SOUND, THREE_AYS | ACB);
        zxc_emit_nextreg(s, NR_SOUND, THREE_AYS);
    }
    for (unsigned chip = 0; chip < CHIPS; chip++) {
        for (unsigned sides = 0; sides < 4; sides++)
            choose_ay(s, chip, sides);
        zxc_emit_nextreg(s, NR_SOUND, 0);
        choose_ay(s, 0, 0);
        zxc_emit_nextreg(s, NR_SOUND, THREE_AYS);
    }
}

/* Periods are mostly short, so that much happens between two writes. */
static void random_ay_write(zxc_asm_text *s) {
    static const uint8_t usual_bits[REGISTERS] = {0x07, 0,    0x07, 0,    0x07, 0,    0x03, 0xFF,
                                                  0x1F, 0x1F, 0x1F, 0x01, 0,    0xFF, 0xFF, 0xFF};
    unsigned number = zxc_pick(s, REGISTERS);
    unsigned mask = zxc_pick(s, 16) ? usual_bits[number] : UINT8_MAX;
    set_ay(s, number, zxc_pick_byte(s) & mask);
}

static void random_ay_action(zxc_asm_text *s, unsigned other_sound) {
    unsigned value = zxc_pick_byte(s);
    switch (zxc_pick(s, 24)) {
    case 0:
        zxc_emit_nextreg(s, NR_CHIP,
                         value < 24 ? CHIP_MODES - 1
                                    : value % (CHIP_MODES - 1) | (value & other_sound & BEEPER_TO_SPEAKER));
        break;
    case 1:
        zxc_emit_nextreg(s, NR_SOUND,
                         (value & (ACB | (other_sound & SPEAKER))) |
                             (value < 64 ? 0 : THREE_AYS | (other_sound & DACS)));
        break;
    case 2: zxc_emit_nextreg(s, NR_MONO, value >> MONO_SHIFT << MONO_SHIFT); break;
    case 3: zxc_emit_out(s, PORT_AY_SELECT, value); break;
    case 4: zxc_emit_out(s, PORT_AY_SELECT, value | CONTROL); break;
    case 5: zxc_emit_out(s, PORT_AY_DATA, value); break;
    case 6: read_ay(s); break;
    case 7:
    case 8:
    case 9: zxc_emit_pause(s, zxc_pick(s, 12 * STEP_TICKS)); break;
    default: random_ay_write(s);
    }
}

static void write_ay_random(zxc_asm_text *s) {
    for (int i = 0; i < 400; i++)
        random_ay_action(s, 0);
}

static void write_sound_random(zxc_asm_text *s) {
    zxc_emit_nextreg(s, NR_SOUND, THREE_AYS | DACS | SPEAKER);
    for (int i = 0; i < 240; i++) {
        random_ay_action(s, UINT8_MAX);
        if (i % 3 == 0)
            random_dac_write(s);
        else if (i % 3 == 1)
            zxc_emit_out(s, PORT_ULA, zxc_pick_byte(s) & (EAR | MIC));
    }
}

const zxc_next_test zxc_next_sound_tests[] = {
    {"beeper/levels", write_beeper, ZXC_AT_EACH_SPEED, ZXC_PART(BEEPER), 0},
    {"dac/ports", write_dac_ports, ZXC_AT_EACH_SPEED, ZXC_PART(DAC), 0},
    {"dac/random", write_dac_random, ZXC_AT_EACH_SPEED, ZXC_PART(DAC), 0},
    {"ay/registers", write_ay_registers, ZXC_AT_EACH_SPEED, ZXC_PART(AY), 0},
    {"ay/volumes", write_ay_volumes, ZXC_ONCE, ZXC_PART(AY), ZXC_PART(SPEED)},
    {"ay/tones", write_ay_tones, ZXC_ONCE, ZXC_PART(AY), ZXC_PART(SPEED)},
    {"ay/noise", write_ay_noise, ZXC_ONCE, ZXC_PART(AY), ZXC_PART(SPEED)},
    {"ay/envelopes", write_ay_envelopes, ZXC_ONCE, ZXC_PART(AY), ZXC_PART(SPEED)},
    {"ay/stereo", write_ay_stereo, ZXC_ONCE, ZXC_PART(AY), ZXC_PART(SPEED)},
    {"ay/random", write_ay_random, ZXC_AT_EACH_SPEED, ZXC_PART(AY), 0},
    {"sound/random", write_sound_random, ZXC_AT_EACH_SPEED, ZXC_PART(AY) | ZXC_PART(DAC) | ZXC_PART(BEEPER), 0},
    {0},
};
