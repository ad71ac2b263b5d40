/* Port decoding, and the I/O cycles of the machine's bus. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <zxcosim/next.h>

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

/* The I/O cycle in progress, or else the last one. */
typedef struct {
    zxc_next_ports ports; /* those that its address selects */
    uint16_t address;
    uint8_t written;
    uint8_t read_value;     /* latched at each falling edge of the CPU's clock */
    uint8_t register_value; /* of the selected NextREG, one tick ago */
    bool reading;           /* as the last rising edge of the 28 MHz clock saw the bus */
    bool writing;
    bool lent;        /* the read is of a part that the device lacks */
    uint32_t enables; /* the masks in force, by zxc_next_enable */
} zxc_next_io;

bool zxc_next_enabled(const zxc_next *m, zxc_next_enable enable);
void zxc_next_update_enables(zxc_next *m);
zxc_next_ports zxc_next_decode(const zxc_next *m, uint16_t address);

/* At a rising edge of the 28 MHz clock: starts or ends an I/O cycle if the bus has. */
void zxc_next_io_clock(zxc_next *m);
/* Else port $FF shows the floating bus. */
bool zxc_next_timex_readable(const zxc_next *m);
/* Most ports show the bus what they offered at the last falling edge of the CPU's clock. */
void zxc_next_io_latch(zxc_next *m);
bool zxc_next_io_unlatched(const zxc_next *m);
/* What the selected ports offer now. It has no side effect. */
uint8_t zxc_next_io_read(const zxc_next *m);

const char *zxc_next_port_name(zxc_next_port port);
/* Of the ports that the I/O cycle in m->io selects, the first that can be read; else ZXC_PORT_COUNT. */
zxc_next_port zxc_next_answering_port(const zxc_next *m);
/* The part whose state that read shows. */
zxc_next_part zxc_next_answering_part(const zxc_next *m);
