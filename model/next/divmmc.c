#include "model/next/machine.h"

enum { NR0A_AUTOMAP = 0x10, LAST_RESTART = 0x38 };

/* NextREG $BB. */
enum {
    TRAP_NMI_DELAYED = 0x01,
    TRAP_NMI_INSTANT = 0x02,
    TRAP_04C6 = 0x04,
    TRAP_0562 = 0x08,
    TRAP_04D7 = 0x10,
    TRAP_056A = 0x20,
    TRAP_EXIT = 0x40,
    TRAP_TRDOS = 0x80,
};

typedef enum { STAY, MAP_NOW, MAP_AFTER, UNMAP_AFTER } action;

static bool automap_enabled(const zxc_next *m) {
    return (m->reg[ZXC_NR_PERIPHERAL5] & NR0A_AUTOMAP) && zxc_next_enabled(m, ZXC_ENABLE_DIVMMC);
}

bool zxc_next_divmmc_mapped(const zxc_next *m) {
    return (m->divmmc.automapped || (m->divmmc.control & ZXC_DIVMMC_CONMEM)) && zxc_next_enabled(m, ZXC_ENABLE_DIVMMC);
}

void zxc_next_divmmc_write_port(zxc_next *m, uint8_t value) {
    unsigned sticky = m->divmmc.control & ZXC_DIVMMC_MAPRAM;
    m->divmmc.control = (uint8_t)(sticky | (value & (ZXC_DIVMMC_CONMEM | ZXC_DIVMMC_MAPRAM | ZXC_DIVMMC_BANK)));
}

static action at_restart(const zxc_next *m, unsigned restart) {
    unsigned bit = 1U << restart;
    if (!(m->reg[ZXC_NR_DIVMMC_RESTARTS] & bit) ||
        !((m->reg[ZXC_NR_DIVMMC_ALWAYS] & bit) || zxc_next_basic_rom_visible(m))) {
        return STAY;
    }
    return m->reg[ZXC_NR_DIVMMC_INSTANT] & bit ? MAP_NOW : MAP_AFTER;
}

static action at_fetch(const zxc_next *m, uint16_t address) {
    unsigned traps = m->reg[ZXC_NR_DIVMMC_TRAPS];
    if (address <= LAST_RESTART && address % 8 == 0) {
        return at_restart(m, address / 8U);
    }
    if (address == ZXC_NEXT_NMI_ADDRESS && m->divmmc.button) {
        if (traps & TRAP_NMI_INSTANT) {
            return MAP_NOW;
        }
        return traps & TRAP_NMI_DELAYED ? MAP_AFTER : STAY;
    }
    if (address >= 0x1FF8 && address <= 0x1FFF && (traps & TRAP_EXIT)) {
        return UNMAP_AFTER;
    }
    if (address >> 8 == 0x3D && (traps & TRAP_TRDOS)) {
        return zxc_next_basic_rom_visible(m) ? MAP_NOW : STAY;
    }
    bool tape = (address == 0x04C6 && (traps & TRAP_04C6)) || (address == 0x0562 && (traps & TRAP_0562)) ||
                (address == 0x04D7 && (traps & TRAP_04D7)) || (address == 0x056A && (traps & TRAP_056A));
    return tape && zxc_next_basic_rom_visible(m) ? MAP_AFTER : STAY;
}

void zxc_next_divmmc_start_fetch(zxc_next *m) {
    zxc_next_divmmc *divmmc = &m->divmmc;
    if (!automap_enabled(m) || zxc_next_multiface_mapped(m)) {
        return;
    }
    action next = at_fetch(m, m->bus.address);
    if (next != STAY) {
        divmmc->after_fetch = next != UNMAP_AFTER;
    }
    if (next == MAP_NOW) {
        divmmc->automapped = true;
    }
}

void zxc_next_divmmc_end_fetch(zxc_next *m) {
    m->divmmc.automapped = m->divmmc.after_fetch;
    if (m->divmmc.automapped) {
        m->divmmc.button = false;
    }
}

void zxc_next_divmmc_unmap(zxc_next *m) {
    m->divmmc = (zxc_next_divmmc){.control = m->divmmc.control};
}

void zxc_next_divmmc_check_enable(zxc_next *m) {
    if (!automap_enabled(m)) {
        zxc_next_divmmc_unmap(m);
    }
}
