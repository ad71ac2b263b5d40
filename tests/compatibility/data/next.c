/* Written against the first release's <zxcosim/next.h>. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>
#include <zxcosim/next.h>
#include <zxcosim/quirks.h>

int main(void) {
    /* After the boot ROM's four bytes: NEXTREG $7F,$5A; LD A,$10; OUT ($FE),A; LD ($8000),A; HALT */
    static const uint8_t program[] = {0, 0, 0, 0, 0xED, 0x91, 0x7F, 0x5A, 0x3E, 0x10, 0xD3, 0xFE, 0x32, 0, 0x80, 0x76};
    const zxc_next_quirks quirks = ZXC_NEXT_QUIRKS_OF_CORE;
    zxc_next *next = malloc(zxc_next_size()), *snapshot = malloc(zxc_next_size());
    zxc_next_power_on(next, zxc_profile_named("next")->quirks, quirks);
    memcpy(zxc_next_sram(next), program, sizeof program);
    memcpy(snapshot, next, zxc_next_size());
    free(next);
    const zxc_next_outputs *out = NULL;
    for (unsigned tick = 0; tick < 2000; tick++) {
        const zxc_next_inputs in = {.lines =
                                        ZXC_NEXT_IN_AT_REST | (tick < ZXC_NEXT_RESET_TICKS ? ZXC_NEXT_IN_RESET : 0)};
        out = zxc_next_tick(snapshot, &in);
    }
    assert((out->lines & ZXC_NEXT_OUT_EAR) && zxc_next_register(snapshot, 0x7F) == 0x5A);
    assert(zxc_next_page(snapshot, 4)[0] == 0x10 && !zxc_next_page(snapshot, 224));
    free(snapshot);
    return 0;
}
