/* The DivMMC: a ROM and 128 KB of RAM that map themselves in at chosen fetches. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

enum { ZXC_DIVMMC_CONMEM = 0x80, ZXC_DIVMMC_MAPRAM = 0x40, ZXC_DIVMMC_BANK = 0x0F };

typedef struct {
    uint8_t control; /* port $E3 */
    bool automapped;
    bool after_fetch; /* what `automapped` becomes when this fetch ends */
    bool button;      /* its NMI is on the way */
} zxc_next_divmmc;

bool zxc_next_divmmc_mapped(const zxc_next *m);
void zxc_next_divmmc_write_port(zxc_next *m, uint8_t value);
void zxc_next_divmmc_start_fetch(zxc_next *m);
void zxc_next_divmmc_end_fetch(zxc_next *m);
/* For RETN. */
void zxc_next_divmmc_unmap(zxc_next *m);
/* Unmaps it if a NextREG has turned automapping off. */
void zxc_next_divmmc_check_enable(zxc_next *m);
