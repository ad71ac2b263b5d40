/* The port decoder. It has no state.
 *
 *   address ------------------------->+---------+
 *   NextREGs $82 to $89, $D8 -------->| decoder |--> the set of ports that the address selects
 *   display timing, Multiface type -->+---------+
 */
#pragma once

#include <zxcosim/next_pins.h>

#include "model/next/bus.h"

typedef enum {
    ZXC_PORT_NEXTREG_SELECT,
    ZXC_PORT_NEXTREG_DATA,
    ZXC_PORT_LAYER2,
    ZXC_PORT_I2C_SCL,
    ZXC_PORT_I2C_SDA,
    ZXC_PORT_UART_TX,
    ZXC_PORT_UART_RX,
    ZXC_PORT_UART_SELECT,
    ZXC_PORT_UART_FRAME,
    ZXC_PORT_CTC,
    ZXC_PORT_ULAPLUS_SELECT,
    ZXC_PORT_ULAPLUS_DATA,
    ZXC_PORT_SPRITE_SELECT,
    ZXC_PORT_SPRITE_ATTRIBUTE,
    ZXC_PORT_SPRITE_PATTERN,
    ZXC_PORT_Z80_DMA,
    ZXC_PORT_ZXN_DMA,
    ZXC_PORT_ULA,
    ZXC_PORT_TIMEX,
    ZXC_PORT_1FFD,
    ZXC_PORT_FDC_STATUS,
    ZXC_PORT_FDC_DATA,
    ZXC_PORT_PLUS3_FLOATING,
    ZXC_PORT_7FFD,
    ZXC_PORT_DFFD,
    ZXC_PORT_EFF7,
    ZXC_PORT_AY_INFO, /* lies within AY_DATA, and selects it too */
    ZXC_PORT_AY_SELECT,
    ZXC_PORT_AY_DATA,
    ZXC_PORT_SPI_SELECT,
    ZXC_PORT_SPI_DATA,
    ZXC_PORT_DIVMMC,
    ZXC_PORT_MOUSE_X,
    ZXC_PORT_MOUSE_Y,
    ZXC_PORT_MOUSE_BUTTONS,
    ZXC_PORT_KEMPSTON1,
    ZXC_PORT_KEMPSTON2,
    ZXC_PORT_MULTIFACE_ENABLE,
    ZXC_PORT_MULTIFACE_DISABLE,
    ZXC_PORT_DAC_A,
    ZXC_PORT_DAC_B,
    ZXC_PORT_DAC_C,
    ZXC_PORT_DAC_D,
    ZXC_PORT_COUNT
} zxc_next_port;

/* A set of ports: decoding is partial, so one address can select several. */
typedef uint64_t zxc_next_ports;
#define ZXC_PORT_BIT(port) ((zxc_next_ports)1 << (port))
#define ZXC_PORT(name) ZXC_PORT_BIT(ZXC_PORT_##name)

/* Bits of NextREGs $82 to $85 and $86 to $89. */
typedef enum {
    ZXC_ENABLE_TIMEX,
    ZXC_ENABLE_7FFD,
    ZXC_ENABLE_DFFD,
    ZXC_ENABLE_1FFD,
    ZXC_ENABLE_PLUS3_FLOATING,
    ZXC_ENABLE_ZXN_DMA,
    ZXC_ENABLE_KEMPSTON1,
    ZXC_ENABLE_KEMPSTON2,
    ZXC_ENABLE_DIVMMC,
    ZXC_ENABLE_MULTIFACE,
    ZXC_ENABLE_I2C,
    ZXC_ENABLE_SPI,
    ZXC_ENABLE_UART,
    ZXC_ENABLE_MOUSE,
    ZXC_ENABLE_SPRITES,
    ZXC_ENABLE_LAYER2,
    ZXC_ENABLE_AY,
    ZXC_ENABLE_SOUNDRIVE1,
    ZXC_ENABLE_SOUNDRIVE2,
    ZXC_ENABLE_PROFI_COVOX,
    ZXC_ENABLE_COVOX,
    ZXC_ENABLE_PENTAGON_DAC,
    ZXC_ENABLE_GS_COVOX,
    ZXC_ENABLE_SPECDRUM,
    ZXC_ENABLE_ULAPLUS,
    ZXC_ENABLE_Z80_DMA,
    ZXC_ENABLE_EFF7,
    ZXC_ENABLE_CTC,
    ZXC_ENABLE_ALWAYS
} zxc_next_enable;

enum { ZXC_NEXTREG_DATA_ADDRESS = 0x253B };

typedef struct {
    uint32_t enables;  /* the masks in force, by zxc_next_enable */
    uint8_t timing;    /* zxc_next_model */
    uint8_t multiface; /* zxc_multiface_type */
    bool io_traps;
} zxc_port_decoder_inputs;

static inline bool zxc_port_enabled(const zxc_port_decoder_inputs *in, zxc_next_enable enable) {
    return enable == ZXC_ENABLE_ALWAYS || (in->enables >> enable & 1);
}

zxc_next_ports zxc_decode_port(const zxc_port_decoder_inputs *in, uint16_t address);
/* Of the ports that an address selects, those that take a write. */
zxc_next_ports zxc_ports_taking_write(zxc_next_ports ports);

/* port_table.c describes each port. */
const char *zxc_next_port_name(zxc_next_port port);
zxc_next_part zxc_next_port_part(zxc_next_port port);
/* The first of a set that can be read; else ZXC_PORT_COUNT. */
zxc_next_port zxc_first_readable_port(zxc_next_ports ports);
