/* Where the shipping core contradicts its own documents. docs/next.md describes each. */
#pragma once

enum {
    ZXC_NEXT_QUIRK_USER_REGISTER_KEPT = 1 << 0,
    ZXC_NEXT_QUIRK_RESET_CAUSE_LATE = 1 << 1,
    ZXC_NEXT_QUIRK_TWO_VIDEO_TIMINGS = 1 << 2,
    ZXC_NEXT_QUIRK_SPRITES_GIVE_UP = 1 << 3,
    ZXC_NEXT_QUIRK_COUNT = 4
};

/* The name of the quirk with that bit number. */
const char *zxc_next_quirk_name(unsigned index);
