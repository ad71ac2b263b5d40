#include "rtl-bridge/machine/trial.h"

#include <string.h>

enum {
    AFTER_BOOT_ROM = 4,
    ANSWER_ADDRESS = 0x3A5C,
    LAST_TICK = ZXC_NEXT_POWER_ON_TICKS + 4000,
    FETCHES_TO_START = 3,
};

static void write_program(uint8_t *sram) {
    static const uint8_t registers[ZXC_IDENTITY_FIELDS] = {0x00, 0x01, 0x0E, 0x0F};
    uint8_t *at = sram + AFTER_BOOT_ROM;
    for (size_t i = 0; i < G_N_ELEMENTS(registers); i++) {
        /* clang-format off */
        const uint8_t code[] = {
            0x01, 0x3B, 0x24,                                 /* LD BC,$243B */
            0x3E, registers[i],                               /* LD A,n */
            0xED, 0x79,                                       /* OUT (C),A */
            0x04,                                             /* INC B */
            0xED, 0x78,                                       /* IN A,(C) */
            0x32, ANSWER_ADDRESS & 0xFF, ANSWER_ADDRESS >> 8, /* LD (nn),A */
        };
        /* clang-format on */
        memcpy(at, code, sizeof code);
        at += sizeof code;
    }
}

bool zxc_try_machine(zxc_machine *machine, zxc_machine_trial *result, GError **error) {
    *result = (zxc_machine_trial){0};
    write_program(zxc_machine_sram(machine));
    unsigned fetches = 0, answers = 0;
    zxc_pins last = ZXC_M1_N | ZXC_WR_N;
    for (unsigned tick = 0; tick < LAST_TICK && answers < ZXC_IDENTITY_FIELDS; tick++) {
        const bool resets = tick < ZXC_NEXT_POWER_ON_TICKS;
        const zxc_next_inputs inputs = {.lines = ZXC_NEXT_IN_AT_REST | (resets ? ZXC_NEXT_IN_RESET : 0)};
        zxc_next_outputs outputs;
        if (!zxc_machine_tick(machine, &inputs, &outputs))
            return zxc_fail(error, "%s", zxc_sim_fault(zxc_machine_sim(machine)));
        if (resets)
            continue;
        const zxc_pins bus = outputs.bus[1], fallen = last & ~bus;
        fetches += (fallen & ZXC_M1_N) != 0;
        if ((fallen & ZXC_WR_N) && (bus & ZXC_A) == ANSWER_ADDRESS)
            result->identity[answers++] = (uint8_t)(bus >> ZXC_D_OUT_SHIFT);
        last = bus;
    }
    result->starts = fetches >= FETCHES_TO_START;
    result->answers = answers == ZXC_IDENTITY_FIELDS;
    return true;
}
