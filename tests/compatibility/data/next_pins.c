/* Written against the first release's <zxcosim/next_pins.h>. */
#include <assert.h>
#include <zxcosim/next_pins.h>

static const uint32_t inputs[] = {
    ZXC_NEXT_IN_RESET,     ZXC_NEXT_IN_EAR,         ZXC_NEXT_IN_UART0_RX,         ZXC_NEXT_IN_UART0_CTS_N,
    ZXC_NEXT_IN_SD_MISO,   ZXC_NEXT_IN_FLASH_MISO,  ZXC_NEXT_IN_I2C_SCL,          ZXC_NEXT_IN_I2C_SDA,
    ZXC_NEXT_IN_ESP_GPIO0, ZXC_NEXT_IN_ESP_GPIO2,   ZXC_NEXT_IN_BUS_WAIT_N,       ZXC_NEXT_IN_BUS_INT_N,
    ZXC_NEXT_IN_BUS_NMI_N, ZXC_NEXT_IN_BUS_BUSRQ_N, ZXC_NEXT_IN_BUTTON_MULTIFACE, ZXC_NEXT_IN_BUTTON_DIVMMC};
static const uint32_t outputs[] = {ZXC_NEXT_OUT_CONTEND,    ZXC_NEXT_OUT_CLOCK_PHASE,      ZXC_NEXT_OUT_RESET_SOFT,
                                   ZXC_NEXT_OUT_RESET_HARD, ZXC_NEXT_OUT_RESET_PERIPHERAL, ZXC_NEXT_OUT_RAM_REQUEST,
                                   ZXC_NEXT_OUT_RAM_WRITE,  ZXC_NEXT_OUT_HSYNC_N,          ZXC_NEXT_OUT_VSYNC_N,
                                   ZXC_NEXT_OUT_CSYNC_N,    ZXC_NEXT_OUT_BLANK_N,          ZXC_NEXT_OUT_EAR,
                                   ZXC_NEXT_OUT_MIC,        ZXC_NEXT_OUT_UART0_TX,         ZXC_NEXT_OUT_UART0_RTR_N,
                                   ZXC_NEXT_OUT_SPI_SCK,    ZXC_NEXT_OUT_SPI_MOSI,         ZXC_NEXT_OUT_SPI_SD0_N,
                                   ZXC_NEXT_OUT_SPI_SD1_N,  ZXC_NEXT_OUT_SPI_FLASH_N,      ZXC_NEXT_OUT_I2C_SCL,
                                   ZXC_NEXT_OUT_I2C_SDA,    ZXC_NEXT_OUT_JOYSTICK_IO_MODE, ZXC_NEXT_OUT_JOYSTICK_PIN7,
                                   ZXC_NEXT_OUT_KEYS_CANCEL};
static const zxc_next_part parts[] = {
    ZXC_NEXT_PART_CPU,          ZXC_NEXT_PART_PORTS,     ZXC_NEXT_PART_NEXTREG, ZXC_NEXT_PART_PAGING,
    ZXC_NEXT_PART_DIVMMC,       ZXC_NEXT_PART_MULTIFACE, ZXC_NEXT_PART_RASTER,  ZXC_NEXT_PART_CONTENTION,
    ZXC_NEXT_PART_FLOATING_BUS, ZXC_NEXT_PART_SPEED,     ZXC_NEXT_PART_DMA,     ZXC_NEXT_PART_CTC,
    ZXC_NEXT_PART_IM2,          ZXC_NEXT_PART_NMI,       ZXC_NEXT_PART_COPPER,  ZXC_NEXT_PART_UART,
    ZXC_NEXT_PART_SPI,          ZXC_NEXT_PART_I2C,       ZXC_NEXT_PART_GPIO,    ZXC_NEXT_PART_KEYBOARD,
    ZXC_NEXT_PART_JOYSTICK,     ZXC_NEXT_PART_MOUSE,     ZXC_NEXT_PART_SYNC,    ZXC_NEXT_PART_ULA,
    ZXC_NEXT_PART_PALETTE,      ZXC_NEXT_PART_LORES,     ZXC_NEXT_PART_LAYER2,  ZXC_NEXT_PART_TILEMAP,
    ZXC_NEXT_PART_SPRITES,      ZXC_NEXT_PART_MIXER,     ZXC_NEXT_PART_BEEPER,  ZXC_NEXT_PART_AY,
    ZXC_NEXT_PART_DAC};

static_assert(ZXC_NEXT_SRAM_SIZE == 2 << 20 && ZXC_NEXT_TICKS_PER_SECOND == 28000000 && ZXC_NEXT_RESET_TICKS == 256,
              "the board");
static_assert(ZXC_NEXT_OUT_SPEED >> ZXC_NEXT_OUT_SPEED_SHIFT == 3 && ZXC_NEXT_IN_AT_REST == 0x3FF4, "lines");

int main(void) {
    for (unsigned i = 0; i < sizeof inputs / sizeof *inputs; i++)
        assert(inputs[i] == 1U << i);
    for (unsigned i = 0; i < sizeof outputs / sizeof *outputs; i++)
        assert(outputs[i] == 4U << i);
    const zxc_next_parts all = ZXC_NEXT_ALL_PARTS;
    for (unsigned i = 0; i < sizeof parts / sizeof *parts; i++)
        assert(parts[i] == i && i < ZXC_NEXT_PART_COUNT && (all & ZXC_NEXT_PART_BIT(parts[i])));
    /* A new member must come last, so that these keep their meaning. */
    const zxc_next_inputs in = {1, 2, {3}, 4, {5, 6}, 7, 8, 9, 10};
    assert(in.lines == 1 && in.gpio == 2 && in.keys[0] == 3 && in.extended_keys == 4 && in.joystick[1] == 6);
    assert(in.mouse_x == 7 && in.mouse_y == 8 && in.mouse_buttons == 9 && in.mouse_wheel == 10);
    const zxc_next_outputs out = {{1, 2}, 3, 4, 5, 6, 7, 8, 9, 10};
    assert(out.bus[1] == 2 && out.lines == 3 && out.ram_address == 4 && out.gpio == 5 && out.gpio_enable == 6);
    assert(out.rgb == 7 && out.audio_left == 8 && out.audio_right == 9 && out.ram_data == 10);
    return 0;
}
