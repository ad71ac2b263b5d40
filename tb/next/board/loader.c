#include "tb/next/board/loader.h"

void zxc_next_loader_begin(zxc_next_loader *loader, zxc_start_code start) {
    zxc_next_loader_clear(loader);
    loader->start = start;
    loader->feeding = true;
}

void zxc_next_loader_start(zxc_next_loader *loader, const zxc_program *program) {
    zxc_next_loader_begin(loader, zxc_start_code_of(program));
}

void zxc_next_loader_restart(zxc_next_loader *loader) {
    zxc_registers registers = zxc_default_registers();
    zxc_next_loader_begin(loader, zxc_start_code_new());
    zxc_start_registers(&loader->start, &registers);
}

static void give_back(zxc_loader_side *side) {
    if (side->borrowed)
        *side->borrowed = side->saved;
    side->borrowed = NULL;
}

void zxc_next_loader_clear(zxc_next_loader *loader) {
    for (size_t side = 0; side < ZXC_LOADER_SRAMS; side++)
        give_back(&loader->sides[side]);
    zxc_start_code_clear(&loader->start);
    *loader = (zxc_next_loader){0};
}

static bool is_code(const zxc_next_loader *loader, uint16_t address) {
    return address / ZXC_START_SLOT_SIZE != ZXC_START_DATA / ZXC_START_SLOT_SIZE &&
           address % ZXC_START_SLOT_SIZE < loader->start.code->len;
}

static uint8_t next_byte(const zxc_next_loader *loader, zxc_loader_side *side, uint16_t address) {
    const zxc_start_code *start = &loader->start;
    if (is_code(loader, address)) {
        side->is_done = address % ZXC_START_SLOT_SIZE + 1U == start->code->len;
        return start->code->data[address % ZXC_START_SLOT_SIZE];
    }
    return side->next_datum < start->data->len ? start->data->data[side->next_datum++] : 0;
}

bool zxc_next_loader_feed(zxc_next_loader *loader, unsigned side, const zxc_next_outputs *out, zxc_pins bus,
                          uint8_t *sram) {
    zxc_loader_side *fed = &loader->sides[side];
    const bool reads = (out->lines & (ZXC_NEXT_OUT_RAM_REQUEST | ZXC_NEXT_OUT_RAM_WRITE)) == ZXC_NEXT_OUT_RAM_REQUEST &&
                       (bus & ZXC_BUSAK_N);
    /* A request that lasts several ticks is one read. */
    if (reads && fed->borrowed == sram + out->ram_address)
        return true;
    give_back(fed);
    if (fed->is_done || !loader->start.code)
        return false;
    if (reads) {
        fed->borrowed = sram + out->ram_address;
        fed->saved = *fed->borrowed;
        *fed->borrowed = next_byte(loader, fed, zxc_address(bus));
        loader->feeding = !loader->sides[0].is_done;
    }
    return true;
}

bool zxc_next_loader_feed_model(zxc_next_loader *loader, zxc_next *model) {
    const zxc_pins bus = model->bus.address | (model->dma.holds_bus ? 0 : ZXC_BUSAK_N);
    return zxc_next_loader_feed(loader, 0, &model->out, bus, model->sram);
}

uint8_t zxc_next_loader_peek(const zxc_next_loader *loader, const zxc_next *model, uint16_t address) {
    bool fed = loader->feeding && is_code(loader, address) && !model->registers.boot_rom;
    return fed ? loader->start.code->data[address % ZXC_START_SLOT_SIZE] : zxc_next_peek(model, address);
}
