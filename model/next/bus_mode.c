#include "model/next/bus_mode.h"

bool zxc_bus_mode_rise(zxc_bus_mode *mode, const zxc_bus_mode_inputs *in) {
    const zxc_bus_mode before = *mode;
    bool in_cycle = (in->strobes & (ZXC_BUS_MREQ | ZXC_BUS_IORQ | ZXC_BUS_M1)) || in->dma_holds_bus;
    if (in_cycle && !in->reset)
        return false;
    *mode = in->wanted;
    if (in->ula_column < ZXC_NEXT_SCREEN_WIDTH)
        mode->no_contention = before.no_contention;
    return !zxc_bus_mode_equal(mode, &before);
}
