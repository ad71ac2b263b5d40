/* The DivMMC: a ROM and 128 KB of RAM that map themselves in at chosen fetches.
 *
 *   fetches, RETN, its NMI ---->+--------+--> mapped
 *   NextREGs $0A, $B8 to $BB -->| DivMMC |--> control
 *   port $E3 <----------------->+--------+--> active
 *
 * docs/next-timing.md states its behaviour. */
#pragma once

#include "model/next/bus.h"

/* Port $E3. */
enum { ZXC_DIVMMC_CONMEM = 0x80, ZXC_DIVMMC_MAPRAM = 0x40, ZXC_DIVMMC_BANK = 0x0F };

typedef struct {
    bool enabled;                               /* its port enable */
    bool automap;                               /* that, and NextREG $0A bit 4 */
    uint8_t restarts, always, instant, entries; /* NextREGs $B8 to $BB */
} zxc_divmmc_inputs;

/* All zeros is the state after a reset. */
typedef struct {
    uint8_t control; /* port $E3 */
    bool automapped;
    bool after_fetch; /* what `automapped` becomes when this fetch ends */
    bool button;      /* its NMI is on the way */
} zxc_divmmc;

static inline bool zxc_divmmc_mapped(const zxc_divmmc *divmmc, const zxc_divmmc_inputs *in) {
    return (divmmc->automapped || (divmmc->control & ZXC_DIVMMC_CONMEM)) && in->enabled;
}

static inline bool zxc_divmmc_active(const zxc_divmmc *divmmc) {
    return divmmc->automapped || divmmc->button;
}

/* MREQ falls in a fetch. `basic_rom` says whether it would otherwise reach the 48K BASIC ROM. */
void zxc_divmmc_start_fetch(zxc_divmmc *divmmc, const zxc_divmmc_inputs *in, uint16_t address, bool basic_rom);

/* MREQ rises. */
static inline void zxc_divmmc_end_cycle(zxc_divmmc *divmmc) {
    divmmc->automapped = divmmc->after_fetch;
    divmmc->button &= !divmmc->automapped;
}

void zxc_divmmc_write(zxc_divmmc *divmmc, uint8_t value);
/* NextREG $09 bit 3. */
void zxc_divmmc_clear_mapram(zxc_divmmc *divmmc);
void zxc_divmmc_take_nmi(zxc_divmmc *divmmc, const zxc_divmmc_inputs *in);
/* RETN, or the end of automapping. */
void zxc_divmmc_unmap(zxc_divmmc *divmmc);
