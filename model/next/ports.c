#include "model/next/ports.h"

#include <stddef.h>

enum { A14 = 0x4000, MULTIFACE_PORT_SIDE = 0x80, SOUNDRIVE2_D = 0xFB, SPECDRUM = 0xDF };

typedef struct {
    uint16_t mask, match;
    zxc_next_enable enable;
    zxc_next_ports ports;
} decoder;

static const decoder decoders[] = {
    {0x0001, 0x0000, ZXC_ENABLE_ALWAYS, ZXC_PORT(ULA)},
    {0x00FF, 0x00FF, ZXC_ENABLE_ALWAYS, ZXC_PORT(TIMEX)},
    {0x8003, 0x0001, ZXC_ENABLE_7FFD, ZXC_PORT(7FFD)},
    {0xF003, 0xD001, ZXC_ENABLE_DFFD, ZXC_PORT(DFFD)},
    {0xF003, 0x1001, ZXC_ENABLE_1FFD, ZXC_PORT(1FFD)},
    {0xF003, 0x2001, ZXC_ENABLE_ALWAYS, ZXC_PORT(FDC_STATUS)},
    {0xF003, 0x3001, ZXC_ENABLE_ALWAYS, ZXC_PORT(FDC_DATA)},
    {0xF0FF, 0xE0F7, ZXC_ENABLE_EFF7, ZXC_PORT(EFF7)},
    {0xF003, 0x0001, ZXC_ENABLE_PLUS3_FLOATING, ZXC_PORT(PLUS3_FLOATING)},
    {0xFFFF, 0x243B, ZXC_ENABLE_ALWAYS, ZXC_PORT(NEXTREG_SELECT)},
    {0xFFFF, 0x253B, ZXC_ENABLE_ALWAYS, ZXC_PORT(NEXTREG_DATA)},
    {0xFFFF, 0x103B, ZXC_ENABLE_I2C, ZXC_PORT(I2C_SCL)},
    {0xFFFF, 0x113B, ZXC_ENABLE_I2C, ZXC_PORT(I2C_SDA)},
    {0xFFFF, 0x123B, ZXC_ENABLE_LAYER2, ZXC_PORT(LAYER2)},
    {0xFFFF, 0x133B, ZXC_ENABLE_UART, ZXC_PORT(UART_TX)},
    {0xFFFF, 0x143B, ZXC_ENABLE_UART, ZXC_PORT(UART_RX)},
    {0xFFFF, 0x153B, ZXC_ENABLE_UART, ZXC_PORT(UART_SELECT)},
    {0xFFFF, 0x163B, ZXC_ENABLE_UART, ZXC_PORT(UART_FRAME)},
    {0xF8FF, 0x183B, ZXC_ENABLE_CTC, ZXC_PORT(CTC)},
    {0xFFFF, 0xBF3B, ZXC_ENABLE_ULAPLUS, ZXC_PORT(ULAPLUS_SELECT)},
    {0xFFFF, 0xFF3B, ZXC_ENABLE_ULAPLUS, ZXC_PORT(ULAPLUS_DATA)},
    {0x00FF, 0x000B, ZXC_ENABLE_Z80_DMA, ZXC_PORT(Z80_DMA)},
    {0x00FF, 0x006B, ZXC_ENABLE_ZXN_DMA, ZXC_PORT(ZXN_DMA)},
    {0xC007, 0xC005, ZXC_ENABLE_AY, ZXC_PORT(AY_SELECT)},
    {0xC007, 0x8005, ZXC_ENABLE_AY, ZXC_PORT(AY_DATA)},
    {0xC00F, 0x8005, ZXC_ENABLE_AY, ZXC_PORT(AY_INFO)},
    {0x00FF, 0x001F, ZXC_ENABLE_SOUNDRIVE1, ZXC_PORT(DAC_A)},
    {0x00FF, 0x000F, ZXC_ENABLE_SOUNDRIVE1, ZXC_PORT(DAC_B)},
    {0x00FF, 0x004F, ZXC_ENABLE_SOUNDRIVE1, ZXC_PORT(DAC_C)},
    {0x00FF, 0x005F, ZXC_ENABLE_SOUNDRIVE1, ZXC_PORT(DAC_D)},
    {0x00FF, 0x00F1, ZXC_ENABLE_SOUNDRIVE2, ZXC_PORT(DAC_A)},
    {0x00FF, 0x00F3, ZXC_ENABLE_SOUNDRIVE2, ZXC_PORT(DAC_B)},
    {0x00FF, 0x00F9, ZXC_ENABLE_SOUNDRIVE2, ZXC_PORT(DAC_C)},
    {0x00FF, 0x00FB, ZXC_ENABLE_SOUNDRIVE2, ZXC_PORT(DAC_D)},
    {0x00FF, 0x003F, ZXC_ENABLE_PROFI_COVOX, ZXC_PORT(DAC_A)},
    {0x00FF, 0x005F, ZXC_ENABLE_PROFI_COVOX, ZXC_PORT(DAC_D)},
    {0x00FF, 0x000F, ZXC_ENABLE_COVOX, ZXC_PORT(DAC_B)},
    {0x00FF, 0x004F, ZXC_ENABLE_COVOX, ZXC_PORT(DAC_C)},
    {0x00FF, 0x00FB, ZXC_ENABLE_PENTAGON_DAC, ZXC_PORT(DAC_A) | ZXC_PORT(DAC_D)},
    {0x00FF, 0x00B3, ZXC_ENABLE_GS_COVOX, ZXC_PORT(DAC_B) | ZXC_PORT(DAC_C)},
    {0x00FF, 0x00DF, ZXC_ENABLE_SPECDRUM, ZXC_PORT(DAC_A) | ZXC_PORT(DAC_D)},
    {0x00FF, 0x00E7, ZXC_ENABLE_SPI, ZXC_PORT(SPI_SELECT)},
    {0x00FF, 0x00EB, ZXC_ENABLE_SPI, ZXC_PORT(SPI_DATA)},
    {0x00FF, 0x00E3, ZXC_ENABLE_DIVMMC, ZXC_PORT(DIVMMC)},
    {0x0FFF, 0x0BDF, ZXC_ENABLE_MOUSE, ZXC_PORT(MOUSE_X)},
    {0x0FFF, 0x0FDF, ZXC_ENABLE_MOUSE, ZXC_PORT(MOUSE_Y)},
    {0x0FFF, 0x0ADF, ZXC_ENABLE_MOUSE, ZXC_PORT(MOUSE_BUTTONS)},
    {0x00FF, 0x001F, ZXC_ENABLE_KEMPSTON1, ZXC_PORT(KEMPSTON1)},
    {0x00FF, 0x0037, ZXC_ENABLE_KEMPSTON2, ZXC_PORT(KEMPSTON2)},
    {0xFFFF, 0x303B, ZXC_ENABLE_SPRITES, ZXC_PORT(SPRITE_SELECT)},
    {0x00FF, 0x0057, ZXC_ENABLE_SPRITES, ZXC_PORT(SPRITE_ATTRIBUTE)},
    {0x00FF, 0x005B, ZXC_ENABLE_SPRITES, ZXC_PORT(SPRITE_PATTERN)},
};

static zxc_next_ports multiface_ports(const zxc_port_decoder_inputs *in, uint8_t low) {
    static const uint8_t enable_port[] = {0x3F, 0xBF, 0x9F, 0x9F};
    if (!zxc_port_enabled(in, ZXC_ENABLE_MULTIFACE))
        return 0;
    if (low == enable_port[in->multiface])
        return ZXC_PORT(MULTIFACE_ENABLE);
    return low == (enable_port[in->multiface] ^ MULTIFACE_PORT_SIDE) ? ZXC_PORT(MULTIFACE_DISABLE) : 0;
}

/* The ports that another port, or the display timing, takes this address from. */
static zxc_next_ports overruled(const zxc_port_decoder_inputs *in, uint16_t address, zxc_next_ports ports) {
    bool plus3 = in->timing == ZXC_NEXT_PLUS3;
    zxc_next_ports lost = plus3 ? 0 : ZXC_PORT(PLUS3_FLOATING);
    if ((plus3 && !(address & A14)) || (ports & ZXC_PORT(1FFD)))
        lost |= ZXC_PORT(7FFD);
    if (!in->io_traps)
        lost |= ZXC_PORT(FDC_STATUS) | ZXC_PORT(FDC_DATA);
    if ((uint8_t)address == SOUNDRIVE2_D && zxc_port_enabled(in, ZXC_ENABLE_SOUNDRIVE2))
        lost |= ZXC_PORT(DAC_A);
    return lost;
}

zxc_next_ports zxc_decode_port(const zxc_port_decoder_inputs *in, uint16_t address) {
    zxc_next_ports ports = multiface_ports(in, (uint8_t)address);
    for (size_t i = 0; i < sizeof decoders / sizeof *decoders; i++)
        if ((address & decoders[i].mask) == decoders[i].match && zxc_port_enabled(in, decoders[i].enable))
            ports |= decoders[i].ports;
    if ((uint8_t)address == SPECDRUM && zxc_port_enabled(in, ZXC_ENABLE_KEMPSTON1) &&
        zxc_port_enabled(in, ZXC_ENABLE_SPECDRUM) && !zxc_port_enabled(in, ZXC_ENABLE_MOUSE))
        ports |= ZXC_PORT(KEMPSTON1);
    return ports & ~overruled(in, address, ports);
}

/* Two ports win a write from the partly decoded ones that they overlap. */
zxc_next_ports zxc_ports_taking_write(zxc_next_ports ports) {
    if (ports & (ZXC_PORT(DAC_A) | ZXC_PORT(DAC_C)))
        ports &= ~(ZXC_PORT(7FFD) | ZXC_PORT(DFFD) | ZXC_PORT(1FFD) | ZXC_PORT(FDC_DATA));
    return ports & ZXC_PORT(DFFD) ? ports & ~ZXC_PORT(AY_SELECT) : ports;
}
