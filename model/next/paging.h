/* The paging ports, which all work by rewriting the eight MMU registers. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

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
} zxc_next_paging;

bool zxc_next_paging_locked(const zxc_next *m);
/* Takes the I/O write in m->io. */
void zxc_next_paging_write_port(zxc_next *m);
/* NextREG $8E. */
void zxc_next_paging_write_register(zxc_next *m, uint8_t value);
uint8_t zxc_next_paging_read_register(const zxc_next *m);
/* Sets the MMU from the ports. The top 16 KB changes only with `change_bank`. */
void zxc_next_paging_apply(zxc_next *m, bool change_bank);
