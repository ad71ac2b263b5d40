#include "model/next/registers.h"

#include "model/next/quirks.h"

enum { NR03_LOCK = 0x08, NR03_CONFIG_MODE = 0x07, NR03_SET_TIMING = 0x80 };
enum { NR10_ID = 0x1F, NR10_ID_SHIFT = 2, NR11_HDMI = 7 };
/* The last of each four port enable registers. */
enum { LAST_ENABLES = 3, LAST_ENABLES_BITS = 0x0F, ENABLES_RESET_MODE = 0x80 };
enum { FIRST_SELECTED = 0x24, HIGH_HALF = 0xF0 };

void zxc_next_registers_power_on(zxc_next_registers *file, uint8_t *reg) {
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++)
        reg[number] = zxc_next_describe_register((uint8_t)number)->initial;
    *file = (zxc_next_registers){.config_mode = true, .boot_rom = true};
}

static void enable_all_ports(uint8_t *enables) {
    enables[0] = enables[1] = enables[2] = UINT8_MAX;
    enables[LAST_ENABLES] |= LAST_ENABLES_BITS;
}

/* These registers keep in their low half what the high half becomes at a reset. */
static void take_reset_half(uint8_t *value) {
    zxc_next_set_bits(value, HIGH_HALF, (unsigned)*value << 4);
}

void zxc_next_registers_reset(zxc_next_registers *file, uint8_t *reg, uint32_t quirks) {
    const uint8_t user = reg[ZXC_NR_USER];
    const zxc_next_register_info *table = zxc_next_describe_register(0);
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++)
        zxc_next_set_bits(&reg[number], table[number].soft_reset, table[number].initial);
    if (quirks & ZXC_NEXT_QUIRK_USER_REGISTER_KEPT)
        reg[ZXC_NR_USER] = user;
    if (reg[ZXC_NR_PORT_ENABLES + LAST_ENABLES] & ENABLES_RESET_MODE)
        enable_all_ports(&reg[ZXC_NR_PORT_ENABLES]);
    if (!(reg[ZXC_NR_EXPANSION_ENABLES + LAST_ENABLES] & ENABLES_RESET_MODE))
        enable_all_ports(&reg[ZXC_NR_EXPANSION_ENABLES]);
    take_reset_half(&reg[ZXC_NR_EXPANSION]);
    take_reset_half(&reg[ZXC_NR_ALT_ROM]);
    file->selected = FIRST_SELECTED;
    file->boot_rom |= file->config_mode;
    file->from_cpu.valid = file->from_copper.valid = false;
}

void zxc_next_registers_tick(zxc_next_registers *file, const zxc_next_register_inputs *in) {
    file->from_cpu.valid &= file->from_copper.valid;
    file->from_copper = in->copper;
    if (in->cpu.valid)
        file->from_cpu = in->cpu;
    const zxc_next_register_write due = zxc_next_registers_due(file);
    if (due.valid && due.number == ZXC_NR_RESET && (due.value & ZXC_NR02_SOFT_RESET))
        file->soft_resets++;
}

/* Values past the Pentagon's stand for the +3, and 0 for the 48K. */
static unsigned known_model(unsigned bits) {
    return bits == 0 ? ZXC_NEXT_48K : bits > ZXC_NEXT_PENTAGON ? ZXC_NEXT_PLUS3 : bits;
}

static void write_machine_type(zxc_next_registers *file, uint8_t *machine, uint8_t value) {
    unsigned type = value & ZXC_NR03_MODEL;
    unsigned timing = known_model(value >> ZXC_NR03_TIMING_SHIFT & ZXC_NR03_MODEL);
    file->boot_rom = false;
    if ((value & NR03_SET_TIMING) && !((value | *machine) & NR03_LOCK))
        zxc_next_set_bits(machine, ZXC_NR03_MODEL << ZXC_NR03_TIMING_SHIFT, timing << ZXC_NR03_TIMING_SHIFT);
    *machine ^= value & NR03_LOCK;
    if (file->config_mode && type >= ZXC_NEXT_48K && type <= ZXC_NEXT_PENTAGON)
        zxc_next_set_bits(machine, ZXC_NR03_MODEL, type);
    if (type)
        file->config_mode = type == NR03_CONFIG_MODE;
}

void zxc_next_registers_store(zxc_next_registers *file, uint8_t *reg, uint32_t quirks, uint8_t number, uint8_t value) {
    const zxc_next_register_info *info = zxc_next_describe_register(number);
    unsigned frozen = file->config_mode ? 0 : info->config_only;
    zxc_next_set_bits(&reg[number], info->stored & ~frozen, value);
    file->last = (zxc_next_register_write){false, number, value};

    if (number == ZXC_NR_MACHINE)
        write_machine_type(file, &reg[number], value);
    if (number == ZXC_NR_CORE_BOOT && file->config_mode)
        reg[number] = (uint8_t)((value & NR10_ID) << NR10_ID_SHIFT);
    /* A core built for HDMI alone has the first two clock rates only. */
    if (number == ZXC_NR_VIDEO_TIMING && (quirks & ZXC_NEXT_QUIRK_TWO_VIDEO_TIMINGS))
        reg[number] = reg[number] == NR11_HDMI ? 0 : reg[number] % 2;
    if ((reg[ZXC_NR_MACHINE] >> ZXC_NR03_TIMING_SHIFT & ZXC_NR03_MODEL) == ZXC_NEXT_PENTAGON)
        zxc_next_set_bits(&reg[ZXC_NR_PERIPHERAL1], ZXC_NR05_60HZ, 0);
}

/* The boot firmware ends with a soft reset, which the core reports as the hard one. */
unsigned zxc_next_reset_cause(const zxc_next_registers *file, uint32_t quirks) {
    uint64_t resets = file->soft_resets + (quirks & ZXC_NEXT_QUIRK_RESET_CAUSE_LATE ? 0U : 1U);
    return resets == 0 ? 0 : resets == 1 ? ZXC_NR02_HARD_RESET : ZXC_NR02_SOFT_RESET;
}
