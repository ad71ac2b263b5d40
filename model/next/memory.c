#include "model/next/memory.h"

void zxc_memory_access(zxc_memory_controller *memory, const zxc_memory_inputs *in) {
    const unsigned kind = memory->place.kind;
    uint8_t *cell = zxc_memory_cell(&in->memories, &memory->place);
    memory->due = false;
    if (kind == ZXC_MEMORY_SRAM && in->reset)
        return;
    if (in->bus.strobes & ZXC_BUS_WR) {
        if (cell)
            *cell = in->bus.data;
        return;
    }
    memory->arriving = kind == ZXC_MEMORY_SRAM;
    memory->awaited = memory->arriving && !zxc_boot_rom_covers(&in->memories, in->bus.address);
    if (memory->arriving)
        memory->sram_output = *cell;
    memory->data =
        zxc_memory_or_boot_rom(&in->memories, in->bus.address, cell && !memory->arriving ? *cell : memory->sram_data);
    /* At 28 MHz only bank 7 has a port to itself that answers in time. */
    memory->wait = in->speed == ZXC_NEXT_28MHZ && (kind == ZXC_MEMORY_SRAM || kind == ZXC_MEMORY_BANK5);
}
