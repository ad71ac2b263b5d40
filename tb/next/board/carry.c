#include "tb/next/board/carry.h"

#include <string.h>

#include "tb/next/board/loader.h"

enum { TICKS_IN_A_COLUMN = 4, MOST_TICKS = 8000000 /* twice the longest load */ };

/* False if the code loses its way, which a copper list or a DMA that changes the paging could make it do. */
static bool rehearse(zxc_next *copy, const zxc_next *model, uint64_t cpu_quirks, unsigned delay) {
    zxc_next_loader loader = {0};
    zxc_next_inputs inputs = {0};
    zxc_next_power_on(copy, cpu_quirks, model->quirks);
    memcpy(copy->sram, model->sram, sizeof copy->sram);
    zxc_next_loader_begin(&loader, zxc_start_code_of_state(model, delay));
    uint16_t pc = zxc_state_registers(model).pc;
    bool arrived = false;
    for (unsigned tick = 0; tick < MOST_TICKS && !arrived; tick++) {
        inputs.lines = ZXC_NEXT_IN_AT_REST | (tick < ZXC_NEXT_POWER_ON_TICKS ? ZXC_NEXT_IN_RESET : 0);
        zxc_next_tick(copy, &inputs);
        arrived = !zxc_next_loader_feed_model(&loader, copy) && copy->began_instruction;
    }
    zxc_next_loader_clear(&loader);
    return arrived && zxc_cpu_registers(&copy->cpu).pc == pc;
}

static unsigned ticks_into_frame(const zxc_raster *raster, unsigned line, unsigned column) {
    return (line * (raster->frame.last_column + 1U) + column) * TICKS_IN_A_COLUMN;
}

/* Those that show the raster, the input pins or the interrupts' status move by themselves. */
static bool holds_still(unsigned number) {
    static const uint8_t moving[] = {0x10, 0x1E, 0x1F, 0x20, 0x98, 0x99, 0x9A, 0x9B,
                                     0xA9, 0xB0, 0xB1, 0xB2, 0xC8, 0xC9, 0xCA};
    return !memchr(moving, (int)number, sizeof moving);
}

static void list_losses(const zxc_next *model, const zxc_next *copy, GString *lost) {
    bool vital = false;
    const char *obstacle = zxc_state_obstacle(model, &vital);
    g_string_append(lost, "WZ, the sprites' status, and the phase of the AYs, the CTC, the copper and FLASH");
    if (obstacle)
        g_string_append_printf(lost, "; %s", obstacle);
    if (model->multiface.visible)
        g_string_append(lost, "; that the Multiface's ports are visible");
    for (unsigned number = 0; number < ZXC_NR_COUNT; number++) {
        unsigned was = zxc_next_register(model, (uint8_t)number), is = zxc_next_register(copy, (uint8_t)number);
        if (was != is && holds_still(number))
            g_string_append_printf(lost, "; NextREG $%02X, which reads $%02X for $%02X", number, is, was);
    }
}

bool zxc_carry_state(const zxc_next *model, uint64_t cpu_quirks, zxc_start_code *code, GString *lost, GError **error) {
    const zxc_raster *raster = &model->raster;
    g_autofree zxc_next *copy = g_malloc(zxc_next_size());
    unsigned frame = ticks_into_frame(raster, raster->frame.last_line + 1U, 0);
    /* A copper list needs a frame to find its place again. */
    bool copper_runs = zxc_next_register(model, ZXC_NR_COPPER_CONTROL) >> ZXC_COPPER_MODE_SHIFT;
    unsigned delay = copper_runs ? frame / ZXC_START_DELAY_TICKS : 1;
    bool arrives = rehearse(copy, model, cpu_quirks, delay);
    unsigned early = frame + ticks_into_frame(raster, raster->vc, raster->hc) -
                     ticks_into_frame(raster, copy->raster.vc, copy->raster.hc);
    delay += early % frame / ZXC_START_DELAY_TICKS;
    if (!arrives || !rehearse(copy, model, cpu_quirks, delay))
        return zxc_fail(error, "the state cannot be loaded: the copper, the DMA or an interrupt upsets the loader");
    list_losses(model, copy, lost);
    *code = zxc_start_code_of_state(model, delay);
    return true;
}
