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

static void give_back(zxc_next_loader *loader) {
    for (size_t side = 0; side < G_N_ELEMENTS(loader->borrowed); side++) {
        if (loader->borrowed[side]) {
            *loader->borrowed[side] = loader->saved[side];
            loader->borrowed[side] = NULL;
        }
    }
}

void zxc_next_loader_clear(zxc_next_loader *loader) {
    give_back(loader);
    zxc_start_code_clear(&loader->start);
    *loader = (zxc_next_loader){0};
}

static bool is_code(const zxc_next_loader *loader, uint16_t address) {
    return address / ZXC_START_SLOT_SIZE != ZXC_START_DATA / ZXC_START_SLOT_SIZE &&
           address % ZXC_START_SLOT_SIZE < loader->start.code->len;
}

static uint8_t next_byte(zxc_next_loader *loader, uint16_t address) {
    const zxc_start_code *start = &loader->start;
    if (is_code(loader, address)) {
        loader->feeding = address % ZXC_START_SLOT_SIZE + 1U < start->code->len;
        return start->code->data[address % ZXC_START_SLOT_SIZE];
    }
    return loader->next_datum < start->data->len ? start->data->data[loader->next_datum++] : 0;
}

bool zxc_next_loader_feed(zxc_next_loader *loader, const zxc_next_outputs *out, zxc_pins bus, uint8_t *const *srams) {
    give_back(loader);
    if (!loader->feeding)
        return false;
    if ((out->lines & (ZXC_NEXT_OUT_RAM_REQUEST | ZXC_NEXT_OUT_RAM_WRITE)) == ZXC_NEXT_OUT_RAM_REQUEST &&
        (bus & ZXC_BUSAK_N)) {
        uint8_t byte = next_byte(loader, zxc_address(bus));
        for (size_t side = 0; side < ZXC_LOADER_SRAMS && srams[side]; side++) {
            loader->borrowed[side] = srams[side] + out->ram_address;
            loader->saved[side] = *loader->borrowed[side];
            *loader->borrowed[side] = byte;
        }
    }
    return true;
}

bool zxc_next_loader_feed_model(zxc_next_loader *loader, zxc_next *model) {
    const zxc_pins bus = model->bus.address | (model->dma.holds_bus ? 0 : ZXC_BUSAK_N);
    return zxc_next_loader_feed(loader, &model->out, bus, (uint8_t *const[]){model->sram, NULL});
}

uint8_t zxc_next_loader_peek(const zxc_next_loader *loader, const zxc_next *model, uint16_t address) {
    bool fed = loader->feeding && is_code(loader, address) && !model->registers.boot_rom;
    return fed ? loader->start.code->data[address % ZXC_START_SLOT_SIZE] : zxc_next_peek(model, address);
}
