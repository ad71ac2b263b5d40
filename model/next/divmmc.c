#include "model/next/divmmc.h"

#include <stddef.h>

enum { RESTART_SPACING = 8, LAST_RESTART = 0x38 };

typedef enum { STAY, MAP_NOW, MAP_AFTER, UNMAP_AFTER } action;
typedef enum { ALWAYS, IN_BASIC, AFTER_NMI } condition;

/* The entry points of NextREG $BB. The first that applies wins. */
static const struct {
    uint16_t first, last;
    uint8_t enable;
    condition when;
    action then;
} entries[] = {
    {ZXC_NEXT_NMI_ADDRESS, ZXC_NEXT_NMI_ADDRESS, 1 << 1, AFTER_NMI, MAP_NOW},
    {ZXC_NEXT_NMI_ADDRESS, ZXC_NEXT_NMI_ADDRESS, 1 << 0, AFTER_NMI, MAP_AFTER},
    {0x04C6, 0x04C6, 1 << 2, IN_BASIC, MAP_AFTER}, /* the ROM's tape routines */
    {0x0562, 0x0562, 1 << 3, IN_BASIC, MAP_AFTER},
    {0x04D7, 0x04D7, 1 << 4, IN_BASIC, MAP_AFTER},
    {0x056A, 0x056A, 1 << 5, IN_BASIC, MAP_AFTER},
    {0x1FF8, 0x1FFF, 1 << 6, ALWAYS, UNMAP_AFTER},
    {0x3D00, 0x3DFF, 1 << 7, IN_BASIC, MAP_NOW}, /* TR-DOS */
};

static action at_restart(const zxc_divmmc_inputs *in, unsigned bit, bool basic_rom) {
    if (!(in->restarts & bit) || !((in->always & bit) || basic_rom))
        return STAY;
    return in->instant & bit ? MAP_NOW : MAP_AFTER;
}

static action at_fetch(const zxc_divmmc *divmmc, const zxc_divmmc_inputs *in, uint16_t address, bool basic_rom) {
    const bool holds[] = {[ALWAYS] = true, [IN_BASIC] = basic_rom, [AFTER_NMI] = divmmc->button};
    if (address <= LAST_RESTART && address % RESTART_SPACING == 0)
        return at_restart(in, 1U << address / RESTART_SPACING, basic_rom);
    for (size_t i = 0; i < sizeof entries / sizeof *entries; i++)
        if (address >= entries[i].first && address <= entries[i].last && (in->entries & entries[i].enable) &&
            holds[entries[i].when])
            return entries[i].then;
    return STAY;
}

void zxc_divmmc_start_fetch(zxc_divmmc *divmmc, const zxc_divmmc_inputs *in, uint16_t address, bool basic_rom) {
    action next = in->automap ? at_fetch(divmmc, in, address, basic_rom) : STAY;
    if (next != STAY)
        divmmc->after_fetch = next != UNMAP_AFTER;
    divmmc->automapped |= next == MAP_NOW;
}

void zxc_divmmc_write(zxc_divmmc *divmmc, uint8_t value) {
    unsigned sticky = divmmc->control & ZXC_DIVMMC_MAPRAM;
    divmmc->control = (uint8_t)(sticky | (value & (ZXC_DIVMMC_CONMEM | ZXC_DIVMMC_MAPRAM | ZXC_DIVMMC_BANK)));
}

void zxc_divmmc_clear_mapram(zxc_divmmc *divmmc) {
    zxc_next_set_bits(&divmmc->control, ZXC_DIVMMC_MAPRAM, 0);
}

void zxc_divmmc_take_nmi(zxc_divmmc *divmmc, const zxc_divmmc_inputs *in) {
    divmmc->button = in->automap;
}

void zxc_divmmc_unmap(zxc_divmmc *divmmc) {
    *divmmc = (zxc_divmmc){.control = divmmc->control};
}
