#include "model/next/quirks.h"

const char *zxc_next_quirk_name(unsigned index) {
    static const char *const names[ZXC_NEXT_QUIRK_COUNT] = {
        "user-register-kept",    "reset-cause-late",       "two-video-timings",     "sprites-give-up",
        "uart-rate-preset",      "uart-break-unseen",      "pi-uart-bits-swapped",  "spi-select-unreadable",
        "spi-card-select-loose", "mouse-buttons-inverted", "ctc-zero-at-start",     "dma-stale-read",
        "dma-a-prescaler",       "dma-wr4-hangs",          "dma-spoils-nmi-return",
    };
    return names[index];
}
