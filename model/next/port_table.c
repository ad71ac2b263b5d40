/* What the documents say of each port. */
#include "model/next/ports.h"

static const struct {
    const char *name;
    zxc_next_part part;
    bool readable;
} descriptions[ZXC_PORT_COUNT] = {
    [ZXC_PORT_NEXTREG_SELECT] = {"$243B, NextREG select", ZXC_NEXT_PART_NEXTREG, true},
    [ZXC_PORT_NEXTREG_DATA] = {"$253B, NextREG data", ZXC_NEXT_PART_NEXTREG, true},
    [ZXC_PORT_LAYER2] = {"$123B, Layer 2 mapping", ZXC_NEXT_PART_PAGING, true},
    [ZXC_PORT_I2C_SCL] = {"$103B, I2C clock", ZXC_NEXT_PART_I2C, true},
    [ZXC_PORT_I2C_SDA] = {"$113B, I2C data", ZXC_NEXT_PART_I2C, true},
    [ZXC_PORT_UART_TX] = {"$133B, UART status", ZXC_NEXT_PART_UART, true},
    [ZXC_PORT_UART_RX] = {"$143B, UART receiver", ZXC_NEXT_PART_UART, true},
    [ZXC_PORT_UART_SELECT] = {"$153B, UART select", ZXC_NEXT_PART_UART, true},
    [ZXC_PORT_UART_FRAME] = {"$163B, UART frame", ZXC_NEXT_PART_UART, true},
    [ZXC_PORT_CTC] = {"$183B to $1F3B, CTC", ZXC_NEXT_PART_CTC, true},
    [ZXC_PORT_ULAPLUS_SELECT] = {"$BF3B, ULA+ select", ZXC_NEXT_PART_PALETTE, false},
    [ZXC_PORT_ULAPLUS_DATA] = {"$FF3B, ULA+ data", ZXC_NEXT_PART_PALETTE, true},
    [ZXC_PORT_SPRITE_SELECT] = {"$303B, sprite status", ZXC_NEXT_PART_SPRITES, true},
    [ZXC_PORT_SPRITE_ATTRIBUTE] = {"$57, sprite attributes", ZXC_NEXT_PART_SPRITES, false},
    [ZXC_PORT_SPRITE_PATTERN] = {"$5B, sprite patterns", ZXC_NEXT_PART_SPRITES, false},
    [ZXC_PORT_Z80_DMA] = {"$0B, Z80 DMA", ZXC_NEXT_PART_DMA, true},
    [ZXC_PORT_ZXN_DMA] = {"$6B, zxnDMA", ZXC_NEXT_PART_DMA, true},
    [ZXC_PORT_ULA] = {"$FE, keyboard and tape", ZXC_NEXT_PART_KEYBOARD, true},
    [ZXC_PORT_TIMEX] = {"$FF, Timex mode or floating bus", ZXC_NEXT_PART_PORTS, true},
    [ZXC_PORT_1FFD] = {"$1FFD, +3 paging", ZXC_NEXT_PART_PAGING, false},
    [ZXC_PORT_FDC_STATUS] = {"$2FFD, trapped disk status", ZXC_NEXT_PART_NMI, false},
    [ZXC_PORT_FDC_DATA] = {"$3FFD, trapped disk data", ZXC_NEXT_PART_NMI, false},
    [ZXC_PORT_PLUS3_FLOATING] = {"$0FFD, +3 floating bus", ZXC_NEXT_PART_FLOATING_BUS, true},
    [ZXC_PORT_7FFD] = {"$7FFD, 128K paging", ZXC_NEXT_PART_PAGING, false},
    [ZXC_PORT_DFFD] = {"$DFFD, Next paging", ZXC_NEXT_PART_PAGING, false},
    [ZXC_PORT_EFF7] = {"$EFF7, Pentagon paging", ZXC_NEXT_PART_PAGING, false},
    [ZXC_PORT_AY_INFO] = {"$BFF5, AY information", ZXC_NEXT_PART_AY, true},
    [ZXC_PORT_AY_SELECT] = {"$FFFD, AY register", ZXC_NEXT_PART_AY, true},
    [ZXC_PORT_AY_DATA] = {"$BFFD, AY data", ZXC_NEXT_PART_AY, true},
    [ZXC_PORT_SPI_SELECT] = {"$E7, SPI select", ZXC_NEXT_PART_SPI, false},
    [ZXC_PORT_SPI_DATA] = {"$EB, SPI data", ZXC_NEXT_PART_SPI, true},
    [ZXC_PORT_DIVMMC] = {"$E3, DivMMC control", ZXC_NEXT_PART_DIVMMC, true},
    [ZXC_PORT_MOUSE_X] = {"$FBDF, mouse X", ZXC_NEXT_PART_MOUSE, true},
    [ZXC_PORT_MOUSE_Y] = {"$FFDF, mouse Y", ZXC_NEXT_PART_MOUSE, true},
    [ZXC_PORT_MOUSE_BUTTONS] = {"$FADF, mouse buttons", ZXC_NEXT_PART_MOUSE, true},
    [ZXC_PORT_KEMPSTON1] = {"$1F, Kempston 1", ZXC_NEXT_PART_JOYSTICK, true},
    [ZXC_PORT_KEMPSTON2] = {"$37, Kempston 2", ZXC_NEXT_PART_JOYSTICK, true},
    [ZXC_PORT_MULTIFACE_ENABLE] = {"Multiface enable", ZXC_NEXT_PART_MULTIFACE, true},
    [ZXC_PORT_MULTIFACE_DISABLE] = {"Multiface disable", ZXC_NEXT_PART_MULTIFACE, false},
    [ZXC_PORT_DAC_A] = {"DAC A", ZXC_NEXT_PART_DAC, false},
    [ZXC_PORT_DAC_B] = {"DAC B", ZXC_NEXT_PART_DAC, false},
    [ZXC_PORT_DAC_C] = {"DAC C", ZXC_NEXT_PART_DAC, false},
    [ZXC_PORT_DAC_D] = {"DAC D", ZXC_NEXT_PART_DAC, false},
};

const char *zxc_next_port_name(zxc_next_port port) {
    return descriptions[port].name;
}

zxc_next_part zxc_next_port_part(zxc_next_port port) {
    return descriptions[port].part;
}

zxc_next_port zxc_first_readable_port(zxc_next_ports ports) {
    unsigned port = 0;
    while (port < ZXC_PORT_COUNT && !(descriptions[port].readable && (ports & ZXC_PORT_BIT(port))))
        port++;
    return (zxc_next_port)port;
}
