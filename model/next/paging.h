/* The paging ports, which all work by rewriting the eight MMU registers.
 *
 *   ports $7FFD, $DFFD, $1FFD, $EFF7 -->+--------+--> the MMU's registers
 *   port $123B <----------------------->| paging |--> the ports' values, for the ROM and Layer 2
 *   NextREGs $8E and $8F <------------->+--------+--> locked
 */
#pragma once

#include "model/next/ports.h"

enum { ZXC_MMU_SLOTS = 8, ZXC_NEXT_ROM_PAGE = 255 };
enum {
    ZXC_7FFD_BANK = 0x07,
    ZXC_7FFD_SHADOW_SCREEN = 0x08,
    ZXC_7FFD_ROM = 0x10,
    ZXC_7FFD_LOCK = 0x20,
    ZXC_1FFD_ALL_RAM = 0x01,
    ZXC_1FFD_ROM = 0x04,
    ZXC_123B_WRITE = 0x01,
    ZXC_123B_VISIBLE = 0x02,
    ZXC_123B_READ = 0x04,
    ZXC_123B_SHADOW = 0x08,
    ZXC_123B_THIRD_SHIFT = 6,
};

typedef struct {
    uint8_t port_7ffd, port_dffd, port_1ffd, port_eff7, port_123b;
    uint8_t layer2_offset;
    bool all_ram; /* the MMU was last set for it */
    uint8_t mode; /* NextREG $8F, which a reset keeps */
} zxc_paging;

void zxc_paging_reset(zxc_paging *paging);
bool zxc_paging_locked(const zxc_paging *paging);
/* An I/O write to a set of ports, of which it ignores those that are not its own. */
void zxc_paging_write_port(zxc_paging *paging, zxc_next_ports ports, uint8_t value, uint8_t mmu[ZXC_MMU_SLOTS]);
/* NextREGs $8E and $8F, and its bits of $08 and $69. */
void zxc_paging_write_register(zxc_paging *paging, uint8_t number, uint8_t value, uint8_t mmu[ZXC_MMU_SLOTS]);
/* NextREG $8E. */
uint8_t zxc_paging_read_register(const zxc_paging *paging);
