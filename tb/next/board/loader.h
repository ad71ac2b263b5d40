/* Brings both sides from reset to a program's first fetch, with no back door but the SRAM.
 *
 * Registers, ports and the screen banks lie inside the device, so a short Z80 program sets them. It has no place in
 * memory: each of its bytes is put wherever the CPU is about to read, and taken away after. So it works under any
 * paging, and leaves the memory as the program gave it. */
#pragma once

#include "model/next/machine.h"
#include "tb/next/board/start_code.h"

enum { ZXC_LOADER_SRAMS = 3 }; /* the model's, the device's, and that of a reference in RTL */

/* Each side is fed when and where it asks, so that one whose request comes at another tick or address still loads. */
typedef struct {
    size_t next_datum;
    bool is_done;
    uint8_t *borrowed; /* in its SRAM */
    uint8_t saved;
} zxc_loader_side;

typedef struct {
    zxc_start_code start;
    bool feeding; /* the first side, which is the reference */
    zxc_loader_side sides[ZXC_LOADER_SRAMS];
} zxc_next_loader;

/* The loader takes the code over. */
void zxc_next_loader_begin(zxc_next_loader *loader, zxc_start_code start);
void zxc_next_loader_start(zxc_next_loader *loader, const zxc_program *program);
/* After a later reset, which leaves most of the CPU's registers undefined. */
void zxc_next_loader_restart(zxc_next_loader *loader);
void zxc_next_loader_clear(zxc_next_loader *loader);

/* After each tick, with one side's pins and SRAM. Returns false once that side's CPU has the last byte. */
bool zxc_next_loader_feed(zxc_next_loader *loader, unsigned side, const zxc_next_outputs *out, zxc_pins bus,
                          uint8_t *sram);
/* The same for a model that runs alone. */
bool zxc_next_loader_feed_model(zxc_next_loader *loader, zxc_next *model);
/* What the CPU would read at that address. */
uint8_t zxc_next_loader_peek(const zxc_next_loader *loader, const zxc_next *model, uint16_t address);
