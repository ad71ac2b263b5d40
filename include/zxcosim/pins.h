/* The Z80's pins in one word. Each bit is the level on the wire, so a pin whose name ends in _N is active at 0.
 *
 *              +-----------+
 *       CLK -->|           |--> A, A_OE
 *   RESET_N -->|           |--> D_OUT, D_OE
 *    WAIT_N -->|           |--> MREQ_N, IORQ_N, RD_N, WR_N, STROBE_OE
 *     INT_N -->|   Z80N    |--> M1_N, RFSH_N
 *     NMI_N -->|           |--> HALT_N, BUSAK_N
 *   BUSRQ_N -->|           |--> NEXTREG_WE, NEXTREG_NUM
 *      D_IN -->|           |
 *              +-----------+
 *
 * A step is the word for one clock edge: CLK's new level, the other inputs as they stood just before the edge, and
 * the outputs after it. */
#pragma once

#include <stdint.h>

typedef uint64_t zxc_pins;

#define ZXC_PIN(bit) (UINT64_C(1) << (bit))

#define ZXC_A UINT64_C(0xFFFF)
/* Counts while D_OE is high. While NEXTREG_WE is high it carries the register's new value. */
#define ZXC_D_OUT_SHIFT 16
#define ZXC_D_OUT (UINT64_C(0xFF) << ZXC_D_OUT_SHIFT)
#define ZXC_M1_N ZXC_PIN(24)
#define ZXC_MREQ_N ZXC_PIN(25)
#define ZXC_IORQ_N ZXC_PIN(26)
#define ZXC_RD_N ZXC_PIN(27)
#define ZXC_WR_N ZXC_PIN(28)
#define ZXC_RFSH_N ZXC_PIN(29)
#define ZXC_HALT_N ZXC_PIN(30)
#define ZXC_BUSAK_N ZXC_PIN(31)
/* High while the CPU drives the data bus, the address bus, and the four strobes. Floating strobes read 1. */
#define ZXC_D_OE ZXC_PIN(32)
#define ZXC_A_OE ZXC_PIN(33)
#define ZXC_STROBE_OE ZXC_PIN(34)
#define ZXC_NEXTREG_WE ZXC_PIN(35)
/* Counts while NEXTREG_WE is high. */
#define ZXC_NEXTREG_NUM_SHIFT 40
#define ZXC_NEXTREG_NUM (UINT64_C(0xFF) << ZXC_NEXTREG_NUM_SHIFT)

#define ZXC_CLK ZXC_PIN(48)
#define ZXC_RESET_N ZXC_PIN(49)
#define ZXC_WAIT_N ZXC_PIN(50)
#define ZXC_INT_N ZXC_PIN(51)
#define ZXC_NMI_N ZXC_PIN(52)
#define ZXC_BUSRQ_N ZXC_PIN(53)
#define ZXC_D_IN_SHIFT 56
#define ZXC_D_IN (UINT64_C(0xFF) << ZXC_D_IN_SHIFT)

#define ZXC_STROBES (ZXC_MREQ_N | ZXC_IORQ_N | ZXC_RD_N | ZXC_WR_N)
#define ZXC_CONTROLS (ZXC_STROBES | ZXC_M1_N | ZXC_RFSH_N | ZXC_HALT_N | ZXC_BUSAK_N)
#define ZXC_OUTPUTS \
    (ZXC_A | ZXC_D_OUT | ZXC_CONTROLS | ZXC_D_OE | ZXC_A_OE | ZXC_STROBE_OE | ZXC_NEXTREG_WE | ZXC_NEXTREG_NUM)
/* The inputs when nothing is asked of the CPU. */
#define ZXC_INPUTS_IDLE (ZXC_RESET_N | ZXC_WAIT_N | ZXC_INT_N | ZXC_NMI_N | ZXC_BUSRQ_N)
#define ZXC_INPUTS (ZXC_CLK | ZXC_INPUTS_IDLE | ZXC_D_IN)

static inline uint16_t zxc_address(zxc_pins pins) {
    return (uint16_t)pins;
}

static inline uint8_t zxc_data_out(zxc_pins pins) {
    return (uint8_t)(pins >> ZXC_D_OUT_SHIFT);
}

static inline uint8_t zxc_data_in(zxc_pins pins) {
    return (uint8_t)(pins >> ZXC_D_IN_SHIFT);
}

static inline uint8_t zxc_nextreg_number(zxc_pins pins) {
    return (uint8_t)(pins >> ZXC_NEXTREG_NUM_SHIFT);
}

static inline zxc_pins zxc_with_data_in(zxc_pins pins, uint8_t data) {
    return (pins & ~ZXC_D_IN) | (zxc_pins)data << ZXC_D_IN_SHIFT;
}
