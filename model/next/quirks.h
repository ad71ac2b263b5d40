/* Where the shipping core contradicts its own documents. docs/next.md describes each. */
#pragma once

enum {
    ZXC_NEXT_QUIRK_USER_REGISTER_KEPT = 1 << 0,
    ZXC_NEXT_QUIRK_RESET_CAUSE_LATE = 1 << 1,
    ZXC_NEXT_QUIRK_TWO_VIDEO_TIMINGS = 1 << 2,
    ZXC_NEXT_QUIRK_SPRITES_GIVE_UP = 1 << 3,
    ZXC_NEXT_QUIRK_UART_RATE_PRESET = 1 << 4,
    ZXC_NEXT_QUIRK_UART_BREAK_UNSEEN = 1 << 5,
    ZXC_NEXT_QUIRK_PI_UART_BITS_SWAPPED = 1 << 6,
    ZXC_NEXT_QUIRK_SPI_SELECT_UNREADABLE = 1 << 7,
    ZXC_NEXT_QUIRK_SPI_CARD_SELECT_LOOSE = 1 << 8,
    ZXC_NEXT_QUIRK_MOUSE_BUTTONS_INVERTED = 1 << 9,
    ZXC_NEXT_QUIRK_CTC_ZERO_AT_START = 1 << 10,
    ZXC_NEXT_QUIRK_DMA_STALE_READ = 1 << 11,
    ZXC_NEXT_QUIRK_DMA_A_PRESCALER = 1 << 12,
    ZXC_NEXT_QUIRK_DMA_WR4_HANGS = 1 << 13,
    ZXC_NEXT_QUIRK_DMA_SPOILS_NMI_RETURN = 1 << 14,
    ZXC_NEXT_QUIRK_COUNT = 15
};

/* The name of the quirk with that bit number. */
const char *zxc_next_quirk_name(unsigned index);
