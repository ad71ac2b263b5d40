#include "model/next/machine.h"

enum {
    MODE_PENTAGON_512 = 2,
    MODE_PENTAGON_1024 = 3,
    EFF7_STANDARD = 0x04,
    EFF7_RAM_AT_ZERO = 0x08,
    LAYER2_SET_OFFSET = 0x10,
    NR8E_CHANGE_BANK = 0x08,
    NR8E_ALL_RAM = 0x04,
};

static bool pentagon_1024(const zxc_next *m) {
    return m->reg[ZXC_NR_PAGING_MODE] == MODE_PENTAGON_1024 && !(m->paging.port_eff7 & EFF7_STANDARD);
}

bool zxc_next_paging_locked(const zxc_next *m) {
    return (m->paging.port_7ffd & ZXC_7FFD_LOCK) && !pentagon_1024(m);
}

static unsigned top_bank(const zxc_next *m) {
    unsigned port = m->paging.port_7ffd;
    unsigned bank = port & ZXC_7FFD_BANK;
    unsigned pentagon_bits = port >> 6 << 3;
    if (pentagon_1024(m)) {
        return bank | pentagon_bits | (port & ZXC_7FFD_LOCK);
    }
    if (m->reg[ZXC_NR_PAGING_MODE] == MODE_PENTAGON_512) {
        return bank | pentagon_bits;
    }
    return bank | (m->paging.port_dffd & 0x0FU) << 3;
}

static void map_bank(zxc_next *m, unsigned quarter, unsigned bank) {
    m->reg[ZXC_NR_MMU0 + 2 * quarter] = (uint8_t)(2 * bank);
    m->reg[ZXC_NR_MMU0 + 2 * quarter + 1] = (uint8_t)(2 * bank + 1);
}

void zxc_next_paging_apply(zxc_next *m, bool change_bank) {
    static const uint8_t all_ram_banks[4][4] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {4, 5, 6, 3}, {4, 7, 6, 3}};
    zxc_next_paging *paging = &m->paging;
    bool was_all_ram = paging->all_ram;

    paging->all_ram = paging->port_1ffd & ZXC_1FFD_ALL_RAM;
    if (paging->all_ram) {
        for (unsigned quarter = 0; quarter < 4; quarter++) {
            map_bank(m, quarter, all_ram_banks[paging->port_1ffd >> 1 & 3][quarter]);
        }
        return;
    }
    if (paging->port_eff7 & EFF7_RAM_AT_ZERO) {
        map_bank(m, 0, 0);
    } else {
        m->reg[ZXC_NR_MMU0] = m->reg[ZXC_NR_MMU0 + 1] = ZXC_NEXT_ROM_PAGE;
    }
    if (was_all_ram) {
        map_bank(m, 1, 5);
        map_bank(m, 2, 2);
    }
    if (was_all_ram || change_bank) {
        map_bank(m, 3, top_bank(m));
    }
}

static void write_layer2_port(zxc_next_paging *paging, uint8_t value) {
    if (value & LAYER2_SET_OFFSET) {
        paging->layer2_offset = value & 7;
    } else {
        paging->port_123b = value & 0xCF;
    }
}

void zxc_next_paging_write_port(zxc_next *m) {
    zxc_next_paging *paging = &m->paging;
    uint8_t value = m->io.written;
    bool unlocked = !zxc_next_paging_locked(m);

    if (zxc_next_selects(m, ZXC_PORT_LAYER2)) {
        write_layer2_port(paging, value);
        return;
    }
    if (zxc_next_selects(m, ZXC_PORT_EFF7)) {
        paging->port_eff7 = value & (EFF7_STANDARD | EFF7_RAM_AT_ZERO);
    } else if (unlocked && zxc_next_selects(m, ZXC_PORT_1FFD)) {
        paging->port_1ffd = value;
    } else if (unlocked && zxc_next_selects(m, ZXC_PORT_7FFD)) {
        paging->port_7ffd = value;
    } else if (unlocked && zxc_next_selects(m, ZXC_PORT_DFFD)) {
        paging->port_dffd = value & 0x5F;
    } else {
        return;
    }
    zxc_next_paging_apply(m, true);
}

void zxc_next_paging_write_register(zxc_next *m, uint8_t value) {
    zxc_next_paging *paging = &m->paging;
    if (value & NR8E_CHANGE_BANK) {
        zxc_next_set_bits(&paging->port_7ffd, ZXC_7FFD_BANK, value >> 4);
        zxc_next_set_bits(&paging->port_dffd, 0x0F, value >> 7);
    }
    if (!(value & NR8E_ALL_RAM)) {
        zxc_next_set_bits(&paging->port_7ffd, ZXC_7FFD_ROM, (unsigned)value << 4);
    }
    zxc_next_set_bits(&paging->port_1ffd, 0x07, (value & 3U) << 1 | (value >> 2 & 1U));
    zxc_next_paging_apply(m, value & NR8E_CHANGE_BANK);
}

uint8_t zxc_next_paging_read_register(const zxc_next *m) {
    const zxc_next_paging *paging = &m->paging;
    unsigned value = (paging->port_dffd & 1U) << 7 | (paging->port_7ffd & 7U) << 4;
    if (paging->port_1ffd & ZXC_1FFD_ALL_RAM) {
        value |= NR8E_ALL_RAM | (paging->port_1ffd >> 1 & 3U);
    } else {
        value |= (paging->port_1ffd >> 1 & 2U) | (paging->port_7ffd >> 4 & 1U);
    }
    return (uint8_t)(value | NR8E_CHANGE_BANK);
}
