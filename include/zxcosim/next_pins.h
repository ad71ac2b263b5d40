/* The pins of the whole ZX Spectrum Next, for one tick of its 28 MHz clock.
 *
 * The machine model and an RTL device take the same zxc_next_inputs and yield the same
 * zxc_next_outputs. Each stands on a board of its own, which behaves as follows.
 *
 * Ticks    Tick t, counted from 0 at power-on, is a rising edge of CLK_28 and then a falling
 *          one. The inputs are applied before the rising edge. Every clock starts low.
 * Clocks   CLK_14 rises when t % 2 is 0 and falls when it is 1. CLK_7 rises when t % 4 is 0 and
 *          falls when it is 2. The sound enable is high throughout ticks with t % 16 == 15.
 *          All clocks, the CPU's too, change in the same instant as CLK_28, so that every
 *          register sees the values from before the edge.
 * CPU      A divided clock follows the outputs as they stood before each rising edge. At a SPEED
 *          of 14 or 28 MHz it is CLK_14, and at 7 MHz CLK_7. At 3.5 MHz it changes only when
 *          t % 4 is 0: it rises if CLOCK_PHASE is 0, and falls if that is 1 and CONTEND is 0.
 *          The CPU gets that clock, or at 28 MHz CLK_28. From a change between those two, its
 *          clock stays high until the new one rises.
 * SRAM     2 MB. A request that stands before a rising edge is served at that edge, unless it is
 *          the CPU's and RESET is high. A read's byte reaches the port's data input just after
 *          the next rising edge, and stays until its next read. The CPU's port wins; a Layer 2
 *          request waits for the next free edge.
 * Reset    RESET is high for the first ZXC_NEXT_POWER_ON_TICKS ticks. If RESET_SOFT is high after
 *          tick t, it is high for ZXC_NEXT_SOFT_RESET_TICKS from t + 2. If VIDEO_TIMING changes
 *          in tick t, it is high for ZXC_NEXT_POWER_ON_TICKS - 1 from t + 3.
 * Boot     The boot ROM holds NEXTREG $03,$B0 at address 0 and then NOPs, so the machine goes on
 *          at SRAM address 4, in configuration mode with +3 timing.
 * Keys     The keyboard's columns follow the row lines and `keys` with no clock between.
 * Pull-ups Each I2C input is the AND of the machine's output and the input line given here.
 *          A GPIO input is the machine's output where that is enabled, else `gpio`. The FPGA's
 *          own DNA and ADC inputs are 0.
 * INT      While the expansion bus is on, the machine's INT comes back on the bus's INT input,
 *          just after the second rising edge that follows.
 */
#ifndef ZXCOSIM_NEXT_PINS_H
#define ZXCOSIM_NEXT_PINS_H

#include <stdint.h>
#include <zxcosim/pins.h>

#define ZXC_NEXT_SRAM_SIZE 0x200000u
#define ZXC_NEXT_TICKS_PER_SECOND 28000000u
#define ZXC_NEXT_RESET_TICKS 256u /* the model needs RESET for no longer than this */
#define ZXC_NEXT_POWER_ON_TICKS 1056u
#define ZXC_NEXT_SOFT_RESET_TICKS 1025u

/* Bits of zxc_next_inputs.lines: the level on the wire. */
enum {
    ZXC_NEXT_IN_RESET = 1 << 0, /* active high */
    ZXC_NEXT_IN_EAR = 1 << 1,
    ZXC_NEXT_IN_UART0_RX = 1 << 2,
    ZXC_NEXT_IN_UART0_CTS_N = 1 << 3,
    ZXC_NEXT_IN_SD_MISO = 1 << 4,
    ZXC_NEXT_IN_FLASH_MISO = 1 << 5,
    ZXC_NEXT_IN_I2C_SCL = 1 << 6,
    ZXC_NEXT_IN_I2C_SDA = 1 << 7,
    ZXC_NEXT_IN_ESP_GPIO0 = 1 << 8,
    ZXC_NEXT_IN_ESP_GPIO2 = 1 << 9,
    /* The expansion bus's requests to the CPU. */
    ZXC_NEXT_IN_BUS_WAIT_N = 1 << 10,
    ZXC_NEXT_IN_BUS_INT_N = 1 << 11,
    ZXC_NEXT_IN_BUS_NMI_N = 1 << 12,
    ZXC_NEXT_IN_BUS_BUSRQ_N = 1 << 13,
    /* The two NMI buttons, active high. Each is also its function key, F9 and F10. */
    ZXC_NEXT_IN_BUTTON_MULTIFACE = 1 << 14,
    ZXC_NEXT_IN_BUTTON_DIVMMC = 1 << 15,
    /* A card on the expansion bus takes the ROM's place, or the ULA's port; both are active high. */
    ZXC_NEXT_IN_BUS_ROMCS = 1 << 16,
    ZXC_NEXT_IN_BUS_IORQULA = 1 << 17,
    /* 8 bits, set where the card pulls a data line low. */
    ZXC_NEXT_IN_BUS_DATA_LOW_SHIFT = 18,
    ZXC_NEXT_IN_BUS_DATA_LOW = 0xFF << ZXC_NEXT_IN_BUS_DATA_LOW_SHIFT,
    /* 4 bits: the number of the function key that is down, from 1 to 8, or else 0. */
    ZXC_NEXT_IN_FUNCTION_KEY_SHIFT = 26,
    ZXC_NEXT_IN_FUNCTION_KEY = 0xF << ZXC_NEXT_IN_FUNCTION_KEY_SHIFT,

    ZXC_NEXT_IN_AT_REST = ZXC_NEXT_IN_UART0_RX | ZXC_NEXT_IN_SD_MISO | ZXC_NEXT_IN_FLASH_MISO | ZXC_NEXT_IN_I2C_SCL |
                          ZXC_NEXT_IN_I2C_SDA | ZXC_NEXT_IN_ESP_GPIO0 | ZXC_NEXT_IN_ESP_GPIO2 | ZXC_NEXT_IN_BUS_WAIT_N |
                          ZXC_NEXT_IN_BUS_INT_N | ZXC_NEXT_IN_BUS_NMI_N | ZXC_NEXT_IN_BUS_BUSRQ_N,
};

/* With nothing pressed or attached, `lines` is ZXC_NEXT_IN_AT_REST and the rest is 0. */
typedef struct {
    uint32_t lines;
    uint32_t gpio;          /* the Raspberry Pi's 28 pins */
    uint8_t keys[8];        /* row 0 is A8; bits 4:0, 1 = pressed */
    uint16_t extended_keys; /* as the core's i_KBD_EXTENDED_KEYS, 1 = pressed */
    uint16_t joystick[2];   /* left, right; from bit 11: MODE X Z Y START A C B U D L R */
    uint8_t mouse_x;
    uint8_t mouse_y;
    uint8_t mouse_buttons; /* from bit 2: middle, right, left; 1 = pressed */
    uint8_t mouse_wheel;   /* 4 bits */
} zxc_next_inputs;

/* Bits of zxc_next_outputs.lines: the level on the wire. */
enum {
    ZXC_NEXT_OUT_SPEED_SHIFT = 0, /* 2 bits: 3.5, 7, 14 or 28 MHz */
    ZXC_NEXT_OUT_SPEED = 3 << ZXC_NEXT_OUT_SPEED_SHIFT,
    ZXC_NEXT_OUT_CONTEND = 1 << 2,
    ZXC_NEXT_OUT_CLOCK_PHASE = 1 << 3,
    ZXC_NEXT_OUT_RESET_SOFT = 1 << 4,
    ZXC_NEXT_OUT_RESET_HARD = 1 << 5,
    ZXC_NEXT_OUT_RESET_PERIPHERAL = 1 << 6,
    ZXC_NEXT_OUT_RAM_REQUEST = 1 << 7, /* the CPU's SRAM port */
    ZXC_NEXT_OUT_RAM_WRITE = 1 << 8,   /* counts only with RAM_REQUEST */
    ZXC_NEXT_OUT_HSYNC_N = 1 << 9,
    ZXC_NEXT_OUT_VSYNC_N = 1 << 10,
    ZXC_NEXT_OUT_CSYNC_N = 1 << 11,
    ZXC_NEXT_OUT_BLANK_N = 1 << 12,
    ZXC_NEXT_OUT_EAR = 1 << 13,
    ZXC_NEXT_OUT_MIC = 1 << 14,
    ZXC_NEXT_OUT_UART0_TX = 1 << 15,
    ZXC_NEXT_OUT_UART0_RTR_N = 1 << 16,
    ZXC_NEXT_OUT_SPI_SCK = 1 << 17,
    ZXC_NEXT_OUT_SPI_MOSI = 1 << 18,
    ZXC_NEXT_OUT_SPI_SD0_N = 1 << 19,
    ZXC_NEXT_OUT_SPI_SD1_N = 1 << 20,
    ZXC_NEXT_OUT_SPI_FLASH_N = 1 << 21,
    ZXC_NEXT_OUT_I2C_SCL = 1 << 22, /* 0 pulls the line low */
    ZXC_NEXT_OUT_I2C_SDA = 1 << 23,
    ZXC_NEXT_OUT_JOYSTICK_IO_MODE = 1 << 24,
    ZXC_NEXT_OUT_JOYSTICK_PIN7 = 1 << 25,
    ZXC_NEXT_OUT_KEYS_CANCEL = 1 << 26,
    ZXC_NEXT_OUT_VIDEO_TIMING_SHIFT = 27, /* 3 bits: NextREG $11 */
    ZXC_NEXT_OUT_VIDEO_TIMING = 7 << ZXC_NEXT_OUT_VIDEO_TIMING_SHIFT,
};

typedef struct {
    /* The machine's bus at the rising and at the falling edge of CLK_28, each as a step: the CPU
     * clock's new level; WAIT, INT, NMI, BUSRQ and RESET as the CPU saw them just before the
     * edge; the other pins after it. While the DMA holds the bus, the address, data and strobes
     * are the DMA's. The data is the byte being written if WR is low after the edge, and else
     * the byte offered to the reader just before the edge. Only a step in which CLK changes
     * counts. */
    zxc_pins bus[2];

    /* All that follows is as it stands at the end of the tick. */
    uint32_t lines;
    uint32_t ram_address; /* 21 bits; counts only with RAM_REQUEST */
    uint32_t gpio;        /* 0 where the pin is not enabled */
    uint32_t gpio_enable;
    uint16_t rgb; /* RRRGGGBBB */
    uint16_t audio_left;
    uint16_t audio_right;
    uint8_t ram_data; /* counts only with RAM_REQUEST and RAM_WRITE */

    /* The expansion bus: A, D_OUT (0 unless WR is low), the controls and INT_N, and the bits below.
     * While the bus is off, all but CLOCK_ON and NO_DEBOUNCE are 0. */
    zxc_pins expansion;

    /* What the machine tells the rest of the board: the ZXC_NEXT_BOARD_ fields below. */
    uint64_t board;
} zxc_next_outputs;

#define ZXC_NEXT_EXPANSION_ON ZXC_PIN(32)
#define ZXC_NEXT_EXPANSION_CLOCK_ON ZXC_PIN(33)
#define ZXC_NEXT_EXPANSION_NO_DEBOUNCE ZXC_PIN(34)
#define ZXC_NEXT_EXPANSION_IEO ZXC_PIN(35)

/* Fields of zxc_next_outputs.board. Each has the name and the value of one of the core's ports. */
#define ZXC_NEXT_BOARD_FIELD(shift, width) (((UINT64_C(1) << (width)) - 1) << (shift))
#define ZXC_NEXT_BOARD_KEYMAP_ADDR ZXC_NEXT_BOARD_FIELD(0, 9) /* this and the data are 0 unless a map is written */
#define ZXC_NEXT_BOARD_KEYMAP_DATA ZXC_NEXT_BOARD_FIELD(9, 8)
#define ZXC_NEXT_BOARD_KEYMAP_WE ZXC_NEXT_BOARD_FIELD(17, 1)
#define ZXC_NEXT_BOARD_JOYMAP_WE ZXC_NEXT_BOARD_FIELD(18, 1)
#define ZXC_NEXT_BOARD_FLASH_BOOT ZXC_NEXT_BOARD_FIELD(19, 1)
#define ZXC_NEXT_BOARD_CORE_ID ZXC_NEXT_BOARD_FIELD(20, 5)
#define ZXC_NEXT_BOARD_JOY_LEFT_TYPE ZXC_NEXT_BOARD_FIELD(25, 3)
#define ZXC_NEXT_BOARD_JOY_RIGHT_TYPE ZXC_NEXT_BOARD_FIELD(28, 3)
#define ZXC_NEXT_BOARD_PS2_MODE ZXC_NEXT_BOARD_FIELD(31, 1)
#define ZXC_NEXT_BOARD_MOUSE_CONTROL ZXC_NEXT_BOARD_FIELD(32, 3)
#define ZXC_NEXT_BOARD_VIDEO_50_60 ZXC_NEXT_BOARD_FIELD(35, 1)
#define ZXC_NEXT_BOARD_VIDEO_SCANLINES ZXC_NEXT_BOARD_FIELD(36, 2)
#define ZXC_NEXT_BOARD_VIDEO_SCANDOUBLE ZXC_NEXT_BOARD_FIELD(38, 1)
#define ZXC_NEXT_BOARD_MACHINE_TIMING ZXC_NEXT_BOARD_FIELD(39, 3)
#define ZXC_NEXT_BOARD_HDMI_RESET ZXC_NEXT_BOARD_FIELD(42, 1)
#define ZXC_NEXT_BOARD_HDMI_PIXEL ZXC_NEXT_BOARD_FIELD(43, 1)
#define ZXC_NEXT_BOARD_HDMI_LOCK ZXC_NEXT_BOARD_FIELD(44, 1)
#define ZXC_NEXT_BOARD_AUDIO_HDMI_AUDIO_EN ZXC_NEXT_BOARD_FIELD(45, 1)
#define ZXC_NEXT_BOARD_AUDIO_SPEAKER_EN ZXC_NEXT_BOARD_FIELD(46, 1)
#define ZXC_NEXT_BOARD_AUDIO_SPEAKER_EXCL ZXC_NEXT_BOARD_FIELD(47, 1)
#define ZXC_NEXT_BOARD_ESP_GPIO_0 ZXC_NEXT_BOARD_FIELD(48, 1)
#define ZXC_NEXT_BOARD_ESP_GPIO_0_EN ZXC_NEXT_BOARD_FIELD(49, 1)

/* A value in the place of such a field, and 0 elsewhere. */
static inline uint64_t zxc_next_board_value(uint64_t field, unsigned value) {
    return value * (field & (~field + 1)) & field;
}

/* The parts of the machine. A device says which it lacks, and a finding names one. */
typedef enum {
    ZXC_NEXT_PART_CPU,
    ZXC_NEXT_PART_PORTS,
    ZXC_NEXT_PART_NEXTREG,
    ZXC_NEXT_PART_PAGING,
    ZXC_NEXT_PART_DIVMMC,
    ZXC_NEXT_PART_MULTIFACE,
    ZXC_NEXT_PART_RASTER,
    ZXC_NEXT_PART_CONTENTION,
    ZXC_NEXT_PART_FLOATING_BUS,
    ZXC_NEXT_PART_SPEED,
    ZXC_NEXT_PART_DMA,
    ZXC_NEXT_PART_CTC,
    ZXC_NEXT_PART_IM2,
    ZXC_NEXT_PART_NMI,
    ZXC_NEXT_PART_COPPER,
    ZXC_NEXT_PART_UART,
    ZXC_NEXT_PART_SPI,
    ZXC_NEXT_PART_I2C,
    ZXC_NEXT_PART_GPIO,
    ZXC_NEXT_PART_KEYBOARD,
    ZXC_NEXT_PART_JOYSTICK,
    ZXC_NEXT_PART_MOUSE,
    ZXC_NEXT_PART_SYNC,
    ZXC_NEXT_PART_ULA,
    ZXC_NEXT_PART_PALETTE,
    ZXC_NEXT_PART_LORES,
    ZXC_NEXT_PART_LAYER2,
    ZXC_NEXT_PART_TILEMAP,
    ZXC_NEXT_PART_SPRITES,
    ZXC_NEXT_PART_MIXER, /* of the video layers: order, transparency, stencil and blending */
    ZXC_NEXT_PART_BEEPER,
    ZXC_NEXT_PART_AY,
    ZXC_NEXT_PART_DAC,
    ZXC_NEXT_PART_EXPANSION,
    ZXC_NEXT_PART_COUNT
} zxc_next_part;

/* A set of parts. */
typedef uint64_t zxc_next_parts;
#define ZXC_NEXT_PART_BIT(part) ((zxc_next_parts)1 << (part))
#define ZXC_NEXT_ALL_PARTS (ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_COUNT) - 1)

#endif
