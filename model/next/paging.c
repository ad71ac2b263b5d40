#include "model/next/paging.h"

#include "model/next/registers.h"

enum { NR8F_MODE = 0x03, MODE_PENTAGON_512 = 2, MODE_PENTAGON_1024 = 3 };
enum { BANK_BITS = 3 /* in port $7FFD */, PENTAGON_BANK_SHIFT = 6 };
enum { DFFD_BANK = 0x0F, DFFD_BITS = 0x5F };
enum { LAYOUT_SHIFT_1FFD = 1, LAYOUT_BITS = 0x03, PAGING_BITS_1FFD = 0x07 };
enum { EFF7_STANDARD = 0x04, EFF7_RAM_AT_ZERO = 0x08 };
enum { LAYER2_SET_OFFSET = 0x10, LAYER2_OFFSET = 0x07, LAYER2_BITS = 0xCF };
enum {
    NR8E_ROM_LOW = 0x01,
    NR8E_ROM_HIGH = 0x02,
    NR8E_ALL_RAM = 0x04,
    NR8E_CHANGE_BANK = 0x08,
    NR8E_BANK_SHIFT = 4,
    NR8E_HIGH_BANK_SHIFT = 7,
};
enum { QUARTERS = 4, BANK_AT_4000 = 5, BANK_AT_8000 = 2 };

void zxc_paging_reset(zxc_paging *paging) {
    *paging = (zxc_paging){.mode = paging->mode};
}

static bool pentagon_1024(const zxc_paging *paging) {
    return paging->mode == MODE_PENTAGON_1024 && !(paging->port_eff7 & EFF7_STANDARD);
}

bool zxc_paging_locked(const zxc_paging *paging) {
    return (paging->port_7ffd & ZXC_7FFD_LOCK) && !pentagon_1024(paging);
}

static unsigned top_bank(const zxc_paging *paging) {
    unsigned port = paging->port_7ffd;
    unsigned bank = port & ZXC_7FFD_BANK;
    unsigned pentagon_bits = port >> PENTAGON_BANK_SHIFT << BANK_BITS;
    if (pentagon_1024(paging))
        return bank | pentagon_bits | (port & ZXC_7FFD_LOCK);
    if (paging->mode == MODE_PENTAGON_512)
        return bank | pentagon_bits;
    return bank | (unsigned)(paging->port_dffd & DFFD_BANK) << BANK_BITS;
}

static unsigned all_ram_layout(const zxc_paging *paging) {
    return paging->port_1ffd >> LAYOUT_SHIFT_1FFD & LAYOUT_BITS;
}

static void map_bank(uint8_t *mmu, unsigned quarter, unsigned bank) {
    mmu[2 * quarter] = (uint8_t)(2 * bank);
    mmu[2 * quarter + 1] = (uint8_t)(2 * bank + 1);
}

/* Sets the MMU from the ports. The top 16 KB changes only with `change_bank`. */
static void apply(zxc_paging *paging, bool change_bank, uint8_t *mmu) {
    static const uint8_t all_ram_banks[][QUARTERS] = {{0, 1, 2, 3}, {4, 5, 6, 7}, {4, 5, 6, 3}, {4, 7, 6, 3}};
    bool was_all_ram = paging->all_ram;

    paging->all_ram = paging->port_1ffd & ZXC_1FFD_ALL_RAM;
    if (paging->all_ram) {
        for (unsigned quarter = 0; quarter < QUARTERS; quarter++)
            map_bank(mmu, quarter, all_ram_banks[all_ram_layout(paging)][quarter]);
        return;
    }
    if (paging->port_eff7 & EFF7_RAM_AT_ZERO)
        map_bank(mmu, 0, 0);
    else
        mmu[0] = mmu[1] = ZXC_NEXT_ROM_PAGE;
    if (was_all_ram) {
        map_bank(mmu, 1, BANK_AT_4000);
        map_bank(mmu, 2, BANK_AT_8000);
    }
    if (was_all_ram || change_bank)
        map_bank(mmu, 3, top_bank(paging));
}

void zxc_paging_write_port(zxc_paging *paging, zxc_next_ports ports, uint8_t value, uint8_t mmu[ZXC_MMU_SLOTS]) {
    bool unlocked = !zxc_paging_locked(paging);
    if (ports & ZXC_PORT(LAYER2)) {
        if (value & LAYER2_SET_OFFSET)
            paging->layer2_offset = value & LAYER2_OFFSET;
        else
            paging->port_123b = value & LAYER2_BITS;
        return;
    }
    if (ports & ZXC_PORT(EFF7))
        paging->port_eff7 = value & (EFF7_STANDARD | EFF7_RAM_AT_ZERO);
    else if (unlocked && (ports & ZXC_PORT(1FFD)))
        paging->port_1ffd = value;
    else if (unlocked && (ports & ZXC_PORT(7FFD)))
        paging->port_7ffd = value;
    else if (unlocked && (ports & ZXC_PORT(DFFD)))
        paging->port_dffd = value & DFFD_BITS;
    else
        return;
    apply(paging, true, mmu);
}

static void write_mapping(zxc_paging *paging, uint8_t value) {
    if (value & NR8E_CHANGE_BANK) {
        zxc_next_set_bits(&paging->port_7ffd, ZXC_7FFD_BANK, value >> NR8E_BANK_SHIFT);
        zxc_next_set_bits(&paging->port_dffd, DFFD_BANK, value >> NR8E_HIGH_BANK_SHIFT);
    }
    if (!(value & NR8E_ALL_RAM))
        zxc_next_set_bits(&paging->port_7ffd, ZXC_7FFD_ROM, zxc_bits_if(value & NR8E_ROM_LOW, ZXC_7FFD_ROM));
    zxc_next_set_bits(&paging->port_1ffd, PAGING_BITS_1FFD,
                      (unsigned)(value & LAYOUT_BITS) << LAYOUT_SHIFT_1FFD |
                          zxc_bits_if(value & NR8E_ALL_RAM, ZXC_1FFD_ALL_RAM));
}

void zxc_paging_write_register(zxc_paging *paging, uint8_t number, uint8_t value, uint8_t mmu[ZXC_MMU_SLOTS]) {
    switch (number) {
    case ZXC_NR_PERIPHERAL3:
        zxc_next_set_bits(&paging->port_7ffd, zxc_bits_if(value & ZXC_NR08_UNLOCK, ZXC_7FFD_LOCK), 0);
        break;
    case ZXC_NR_DISPLAY:
        zxc_next_set_bits(&paging->port_7ffd, ZXC_7FFD_SHADOW_SCREEN,
                          zxc_bits_if(value & ZXC_NR69_SHADOW_SCREEN, UINT8_MAX));
        zxc_next_set_bits(&paging->port_123b, ZXC_123B_VISIBLE, zxc_bits_if(value & ZXC_NR69_LAYER2, UINT8_MAX));
        break;
    case ZXC_NR_PAGING:
        write_mapping(paging, value);
        apply(paging, value & NR8E_CHANGE_BANK, mmu);
        break;
    case ZXC_NR_PAGING_MODE:
        paging->mode = value & NR8F_MODE;
        apply(paging, true, mmu);
        break;
    default: break;
    }
}

uint8_t zxc_paging_read_register(const zxc_paging *paging) {
    unsigned value = (unsigned)paging->port_dffd << NR8E_HIGH_BANK_SHIFT |
                     (unsigned)(paging->port_7ffd & ZXC_7FFD_BANK) << NR8E_BANK_SHIFT | NR8E_CHANGE_BANK;
    if (paging->port_1ffd & ZXC_1FFD_ALL_RAM)
        return (uint8_t)(value | NR8E_ALL_RAM | all_ram_layout(paging));
    return (uint8_t)(value | zxc_bits_if(paging->port_1ffd & ZXC_1FFD_ROM, NR8E_ROM_HIGH) |
                     zxc_bits_if(paging->port_7ffd & ZXC_7FFD_ROM, NR8E_ROM_LOW));
}
