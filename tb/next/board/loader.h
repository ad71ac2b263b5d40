/* Brings both sides from reset to a program's first fetch, with no back door but the SRAM.
 *
 * Registers, ports and the screen banks lie inside the device, so a short Z80 program sets them. It has no place in
 * memory: each of its bytes is put wherever the CPU is about to read, and taken away after. So it works under any
 * paging, and leaves the memory as the program gave it. */
#pragma once

#include "model/next/machine.h"
#include "tb/next/board/start_code.h"

typedef struct {
    zxc_start_code start;
    size_t next_datum;
    bool feeding;
    uint8_t *borrowed[2]; /* in each side's SRAM */
    uint8_t saved[2];
} zxc_next_loader;

/* The loader takes the code over. */
void zxc_next_loader_begin(zxc_next_loader *loader, zxc_start_code start);
void zxc_next_loader_start(zxc_next_loader *loader, const zxc_program *program);
/* After a later reset, which leaves most of the CPU's registers undefined. */
void zxc_next_loader_restart(zxc_next_loader *loader);
void zxc_next_loader_clear(zxc_next_loader *loader);

/* After each tick. The device's SRAM may be NULL. Returns false once the CPU has the last byte. */
bool zxc_next_loader_feed(zxc_next_loader *loader, zxc_next *model, uint8_t *device_sram);
/* What the CPU would read at that address. */
uint8_t zxc_next_loader_peek(const zxc_next_loader *loader, const zxc_next *model, uint16_t address);
