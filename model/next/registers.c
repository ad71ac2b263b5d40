#include "model/next/devices.h"
#include "model/next/machine.h"

enum {
    NR02_SOFT = 0x01,
    NR02_HARD = 0x02,
    NR02_NMI_FLAGS = 0x1C,
    NR02_PERIPHERALS = 0x80,
    NR03_LOCK = 0x08,
    NR03_CONFIG_MODE = 0x07,
    NR03_TIMING = 0x70,
    NR03_SET_TIMING = 0x80,
    NR08_UNLOCK = 0x80,
    NR09_CLEAR_MAPRAM = 0x08,
    NR69_SHADOW_SCREEN = 0x40,
    NR69_LAYER2 = 0x80,
    NR_USER = 0x7F,
    ENABLES_RESET_MODE = 0x80,
    FIRST_SELECTED = 0x24,
};

void zxc_next_registers_power_on(zxc_next *m) {
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++) {
        m->reg[number] = zxc_next_describe_register((uint8_t)number)->initial;
    }
    m->registers.config_mode = m->registers.boot_rom = true;
}

static void enable_all_ports(zxc_next *m, unsigned first) {
    m->reg[first] = m->reg[first + 1] = m->reg[first + 2] = 0xFF;
    m->reg[first + 3] |= 0x0F;
}

/* These registers keep in their low half what the high half becomes at a reset. */
static void take_reset_half(uint8_t *value) {
    zxc_next_set_bits(value, 0xF0, (unsigned)*value << 4);
}

void zxc_next_registers_reset(zxc_next *m) {
    zxc_next_registers *registers = &m->registers;
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++) {
        const zxc_next_register_info *info = zxc_next_describe_register((uint8_t)number);
        if (number != NR_USER || !(m->quirks & ZXC_NEXT_QUIRK_USER_REGISTER_KEPT)) {
            zxc_next_set_bits(&m->reg[number], info->soft_reset, info->initial);
        }
    }
    m->reg[ZXC_NR_RESET] &= (uint8_t)~NR02_NMI_FLAGS;
    m->reg[ZXC_NR_IO_TRAP_CAUSE] = 0;
    if (m->reg[ZXC_NR_PORT_ENABLES + 3] & ENABLES_RESET_MODE) {
        enable_all_ports(m, ZXC_NR_PORT_ENABLES);
    }
    if (!(m->reg[ZXC_NR_EXPANSION_ENABLES + 3] & ENABLES_RESET_MODE)) {
        enable_all_ports(m, ZXC_NR_EXPANSION_ENABLES);
    }
    take_reset_half(&m->reg[ZXC_NR_EXPANSION]);
    take_reset_half(&m->reg[ZXC_NR_ALT_ROM]);
    registers->expansion_bus = m->reg[ZXC_NR_EXPANSION] & ZXC_NR80_ENABLE;
    registers->selected = FIRST_SELECTED;
    registers->boot_rom |= registers->config_mode;
    registers->from_cpu.waiting = registers->from_copper.waiting = false;
}

void zxc_next_queue_write(zxc_next *m, uint8_t number, uint8_t value) {
    m->registers.from_cpu = (zxc_next_register_write){true, number, value};
    if (number == ZXC_NR_RESET) {
        zxc_next_nmi_ask(m, value);
    }
}

zxc_next_register_write zxc_next_due_write(zxc_next *m) {
    zxc_next_registers *registers = &m->registers;
    zxc_next_register_write *due = registers->from_copper.waiting ? &registers->from_copper : &registers->from_cpu;
    zxc_next_register_write write = *due;
    due->waiting = false;
    if (due == &registers->from_copper && write.number == ZXC_NR_RESET) {
        zxc_next_nmi_ask(m, write.value);
    }
    return write;
}

/* Values past the Pentagon's stand for the +3, and 0 for the 48K. */
static unsigned known_model(unsigned bits) {
    return bits == 0 ? ZXC_NEXT_48K : bits > ZXC_NEXT_PENTAGON ? ZXC_NEXT_PLUS3 : bits;
}

static void write_machine_type(zxc_next *m, uint8_t value) {
    uint8_t *machine = &m->reg[ZXC_NR_MACHINE];
    unsigned type = value & ZXC_NR03_MODEL;
    m->registers.boot_rom = false;
    if ((value & NR03_SET_TIMING) && !((value | *machine) & NR03_LOCK)) {
        zxc_next_set_bits(machine, NR03_TIMING, known_model(value >> ZXC_NR03_TIMING_SHIFT & ZXC_NR03_MODEL) << 4);
    }
    *machine ^= value & NR03_LOCK;
    if (m->registers.config_mode && type >= ZXC_NEXT_48K && type <= ZXC_NEXT_PENTAGON) {
        zxc_next_set_bits(machine, ZXC_NR03_MODEL, type);
    }
    if (type) {
        m->registers.config_mode = type == NR03_CONFIG_MODE;
    }
}

static void write_reset(zxc_next *m, uint8_t value) {
    zxc_next_drive(m, ZXC_NEXT_OUT_RESET_PERIPHERAL, value & NR02_PERIPHERALS);
    zxc_next_nmi_write_register(m, value);
}

static void write_core_id(zxc_next *m, uint8_t value) {
    enum { ID = 0x1F };
    if (m->registers.config_mode) {
        m->reg[ZXC_NR_CORE_BOOT] = (uint8_t)((value & ID) << 2);
    }
}

/* A core built for HDMI alone has the first two clock rates only. */
static void write_video_timing(zxc_next *m) {
    uint8_t *timing = &m->reg[ZXC_NR_VIDEO_TIMING];
    if (m->quirks & ZXC_NEXT_QUIRK_TWO_VIDEO_TIMINGS) {
        *timing = *timing == 7 ? 0 : *timing & 1;
    }
}

static void write_display(zxc_next *m, uint8_t value) {
    zxc_next_set_bits(&m->port_ff, ZXC_FF_MODE, value);
    zxc_next_set_bits(&m->paging.port_7ffd, ZXC_7FFD_SHADOW_SCREEN, value & NR69_SHADOW_SCREEN ? 0xFF : 0);
    zxc_next_set_bits(&m->paging.port_123b, ZXC_123B_VISIBLE, value & NR69_LAYER2 ? 0xFF : 0);
}

void zxc_next_write_register(zxc_next *m, uint8_t number, uint8_t value) {
    const zxc_next_register_info *info = zxc_next_describe_register(number);
    unsigned frozen = m->registers.config_mode ? 0 : info->config_only;
    zxc_next_set_bits(&m->reg[number], info->stored & ~frozen, value);
    m->registers.last = (zxc_next_register_write){false, number, value};

    switch (number) {
    case ZXC_NR_RESET: write_reset(m, value); break;
    case ZXC_NR_MACHINE: write_machine_type(m, value); break;
    case ZXC_NR_PERIPHERAL3: zxc_next_set_bits(&m->paging.port_7ffd, value & NR08_UNLOCK ? ZXC_7FFD_LOCK : 0, 0); break;
    case ZXC_NR_PERIPHERAL4:
        zxc_next_set_bits(&m->divmmc.control, value & NR09_CLEAR_MAPRAM ? ZXC_DIVMMC_MAPRAM : 0, 0);
        break;
    case ZXC_NR_VIDEO_TIMING: write_video_timing(m); break;
    case ZXC_NR_CORE_BOOT: write_core_id(m, value); break;
    case ZXC_NR_COPPER_DATA:
    case ZXC_NR_COPPER_WORD: zxc_next_copper_write(m, number, value); break;
    case ZXC_NR_DISPLAY: write_display(m, value); break;
    case ZXC_NR_PAGING: zxc_next_paging_write_register(m, value); break;
    case ZXC_NR_PAGING_MODE: zxc_next_paging_apply(m, true); break;
    default: zxc_next_interrupts_write_register(m, number, value); break;
    }
    if (zxc_next_timing(m) == ZXC_NEXT_PENTAGON) {
        m->reg[ZXC_NR_PERIPHERAL1] &= (uint8_t)~ZXC_NR05_60HZ;
    }
    if (!(m->reg[ZXC_NR_INTERRUPT_CONTROL] & ZXC_NRC0_STACKLESS_NMI)) {
        m->nmi.return_in_registers = false;
    }
    zxc_next_update_enables(m);
    zxc_next_devices_write_register(m, number, value);
}

/* The boot firmware ends with a soft reset, which the core reports as the hard one. */
static unsigned reset_cause(const zxc_next *m) {
    uint64_t resets = m->registers.soft_resets + (m->quirks & ZXC_NEXT_QUIRK_RESET_CAUSE_LATE ? 0U : 1U);
    return resets == 0 ? 0 : resets == 1 ? NR02_HARD : NR02_SOFT;
}

static unsigned read_register(const zxc_next *m, uint8_t number) {
    const zxc_next_raster *raster = &m->raster;
    unsigned value = m->reg[number];
    switch (number) {
    case ZXC_NR_RESET: return value | reset_cause(m);
    case ZXC_NR_CONFIG_BANK: return 0;
    case ZXC_NR_PERIPHERAL1:
        value &= ~(unsigned)(ZXC_NR05_60HZ | ZXC_NR05_SCANDOUBLER);
        return value | (raster->hz60 ? ZXC_NR05_60HZ : 0U) | raster->scandoubler;
    case ZXC_NR_SPEED: return value | (unsigned)m->speed << 4;
    case ZXC_NR_PERIPHERAL3:
        value &= ~(unsigned)ZXC_NR08_NO_CONTENTION;
        return value | (zxc_next_paging_locked(m) ? 0U : NR08_UNLOCK) |
               (m->contention.disabled ? ZXC_NR08_NO_CONTENTION : 0U);
    case ZXC_NR_PERIPHERAL4: return (value & ~(unsigned)ZXC_NR09_SCANLINES) | raster->scanlines;
    case ZXC_NR_CORE_BOOT:
        return value | (m->in.lines & ZXC_NEXT_IN_BUTTON_DIVMMC ? 2U : 0U) |
               (m->in.lines & ZXC_NEXT_IN_BUTTON_MULTIFACE ? 1U : 0U);
    case ZXC_NR_LINE_HIGH: return raster->line >> 8;
    case ZXC_NR_LINE_LOW: return raster->line;
    case ZXC_NR_DISPLAY:
        return (m->paging.port_123b & ZXC_123B_VISIBLE ? NR69_LAYER2 : 0U) |
               (m->paging.port_7ffd & ZXC_7FFD_SHADOW_SCREEN ? NR69_SHADOW_SCREEN : 0U) | (m->port_ff & ZXC_FF_MODE);
    case ZXC_NR_PAGING: return zxc_next_paging_read_register(m);
    default: return zxc_next_interrupts_read_register(m, number, (uint8_t)value);
    }
}

uint8_t zxc_next_register(const zxc_next *next, uint8_t number) {
    return zxc_next_devices_read_register(next, number, (uint8_t)read_register(next, number));
}
