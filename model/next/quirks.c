#include "model/next/quirks.h"

const char *zxc_next_quirk_name(unsigned index) {
    static const char *const names[ZXC_NEXT_QUIRK_COUNT] = {"user-register-kept", "reset-cause-late",
                                                            "two-video-timings", "sprites-give-up"};
    return names[index];
}
