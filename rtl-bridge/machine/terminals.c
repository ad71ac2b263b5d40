#include "rtl-bridge/machine/terminals.h"

#include "rtl-bridge/machine/wiring.h"

#define AT(member) offsetof(zxc_machine_wiring, member)
#define LINE(name) (AT(lines) + __builtin_ctz(ZXC_NEXT_OUT_##name) * sizeof(uint8_t *))
#define PART(name) ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_##name)

/* clang-format off */
#define MEMBER(type, member, bits) {offsetof(type, member), sizeof ((type *)0)->member, bits}
#define NOTHING {0, 0, 0}
/* clang-format on */
#define IN(member) MEMBER(zxc_next_inputs, member, UINT64_MAX)
#define OUT(member) MEMBER(zxc_next_outputs, member, UINT64_MAX)
#define IN_LINE(name) MEMBER(zxc_next_inputs, lines, ZXC_NEXT_IN_##name)
#define OUT_LINE(name) MEMBER(zxc_next_outputs, lines, ZXC_NEXT_OUT_##name)
#define EXPANSION(name) MEMBER(zxc_next_outputs, expansion, ZXC_##name)
#define BOARD(name)                                          \
    {"o_" #name,                                             \
     ZXC_PORT_OUTPUT,                                        \
     __builtin_popcountll(ZXC_NEXT_BOARD_##name),            \
     AT(board.name),                                         \
     MEMBER(zxc_next_outputs, board, ZXC_NEXT_BOARD_##name), \
     0,                                                      \
     ZXC_MACHINE_LOW_BITS | ZXC_MACHINE_BOARD_CONTROL,       \
     0},
#define BUS(name) MEMBER(zxc_next_outputs, bus[0], ZXC_##name)

const zxc_machine_terminal zxc_machine_terminal_table[] = {
    {"i_CLK_28", ZXC_PORT_INPUT, 1, AT(clock_28), NOTHING, 0, ZXC_MACHINE_REQUIRED, 0},
    {"i_CLK_28_n", ZXC_PORT_INPUT, 1, AT(clock_28_n), NOTHING, 0, 0, 0},
    {"i_CLK_14", ZXC_PORT_INPUT, 1, AT(clock_14), NOTHING, 0, 0, 0},
    {"i_CLK_7", ZXC_PORT_INPUT, 1, AT(clock_7), NOTHING, 0, 0, 0},
    {"i_CLK_CPU", ZXC_PORT_INPUT, 1, AT(clock_cpu), NOTHING, 0, ZXC_MACHINE_REQUIRED, 0},
    {"i_CLK_PSG_EN", ZXC_PORT_INPUT, 1, AT(sound_enable), NOTHING, PART(AY), 0, 0},
    {"i_RESET", ZXC_PORT_INPUT, 1, AT(reset), IN_LINE(RESET), 0, ZXC_MACHINE_REQUIRED, 0},
    {"i_RESET_HARD", ZXC_PORT_INPUT, 1, AT(first_reset), NOTHING, 0, ZXC_MACHINE_UNUSUAL, 0},
    {"i_AUDIO_EAR", ZXC_PORT_INPUT, 1, AT(ear), IN_LINE(EAR), 0, 0, 0},
    {"i_UART0_RX", ZXC_PORT_INPUT, 1, AT(uart_rx), IN_LINE(UART0_RX), PART(UART), 0, 0},
    {"i_UART0_CTS_n", ZXC_PORT_INPUT, 1, AT(uart_cts_n), IN_LINE(UART0_CTS_N), PART(UART), 0, 0},
    {"i_SPI_SD_MISO", ZXC_PORT_INPUT, 1, AT(sd_miso), IN_LINE(SD_MISO), PART(SPI), 0, 0},
    {"i_SPI_FLASH_MISO", ZXC_PORT_INPUT, 1, AT(flash_miso), IN_LINE(FLASH_MISO), PART(SPI), 0, 0},
    {"i_I2C_SCL_n", ZXC_PORT_INPUT, 1, AT(scl_in), IN_LINE(I2C_SCL), PART(I2C), ZXC_MACHINE_AS_WIRED, 0},
    {"i_I2C_SDA_n", ZXC_PORT_INPUT, 1, AT(sda_in), IN_LINE(I2C_SDA), PART(I2C), ZXC_MACHINE_AS_WIRED, 0},
    {"i_ESP_GPIO_20", ZXC_PORT_INPUT, 3, AT(esp_gpio), IN_LINE(ESP_GPIO0 | ZXC_NEXT_IN_ESP_GPIO2), 0, ZXC_MACHINE_WHOLE,
     0},
    {"i_BUS_DI", ZXC_PORT_INPUT, 8, AT(bus_data), IN_LINE(BUS_DATA_LOW), PART(EXPANSION),
     ZXC_MACHINE_ESSENTIAL | ZXC_MACHINE_WHOLE, 0},
    {"i_BUS_ROMCS_n", ZXC_PORT_INPUT, 1, AT(bus_romcs), IN_LINE(BUS_ROMCS), PART(EXPANSION), ZXC_MACHINE_AS_WIRED, 0},
    {"i_BUS_IORQULA_n", ZXC_PORT_INPUT, 1, AT(bus_iorqula), IN_LINE(BUS_IORQULA), PART(EXPANSION), ZXC_MACHINE_AS_WIRED,
     0},
    {"i_BUS_WAIT_n", ZXC_PORT_INPUT, 1, AT(bus_wait_n), IN_LINE(BUS_WAIT_N), 0, 0, 0},
    {"i_BUS_INT_n", ZXC_PORT_INPUT, 1, AT(bus_int_n), IN_LINE(BUS_INT_N), 0, 0, 0},
    {"i_BUS_NMI_n", ZXC_PORT_INPUT, 1, AT(bus_nmi_n), IN_LINE(BUS_NMI_N), 0, 0, 0},
    {"i_BUS_BUSREQ_n", ZXC_PORT_INPUT, 1, AT(bus_busrq_n), IN_LINE(BUS_BUSRQ_N), 0, 0, 0},
    {"i_SPKEY_BUTTONS", ZXC_PORT_INPUT, 2, AT(buttons), IN_LINE(BUTTON_MULTIFACE | ZXC_NEXT_IN_BUTTON_DIVMMC), 0,
     ZXC_MACHINE_WHOLE, 0},
    {"i_SPKEY_FUNCTION", ZXC_PORT_INPUT, 10, AT(function_keys),
     IN_LINE(BUTTON_MULTIFACE | ZXC_NEXT_IN_BUTTON_DIVMMC | ZXC_NEXT_IN_FUNCTION_KEY), 0, ZXC_MACHINE_WHOLE, 0},
    {"i_KBD_COL", ZXC_PORT_INPUT, 5, AT(key_columns), IN(keys[0]), PART(KEYBOARD),
     ZXC_MACHINE_ESSENTIAL | ZXC_MACHINE_LOW_BITS, 0},
    {"i_KBD_EXTENDED_KEYS", ZXC_PORT_INPUT, 16, AT(extended_keys), IN(extended_keys), PART(KEYBOARD),
     ZXC_MACHINE_LOW_BITS, 0},
    {"i_MOUSE_X", ZXC_PORT_INPUT, 8, AT(mouse_x), IN(mouse_x), PART(MOUSE), ZXC_MACHINE_LOW_BITS, 0},
    {"i_MOUSE_Y", ZXC_PORT_INPUT, 8, AT(mouse_y), IN(mouse_y), PART(MOUSE), ZXC_MACHINE_LOW_BITS, 0},
    {"i_MOUSE_BUTTON", ZXC_PORT_INPUT, 3, AT(mouse_buttons), IN(mouse_buttons), PART(MOUSE), ZXC_MACHINE_LOW_BITS, 0},
    {"i_MOUSE_WHEEL", ZXC_PORT_INPUT, 4, AT(mouse_wheel), IN(mouse_wheel), PART(MOUSE), ZXC_MACHINE_LOW_BITS, 0},
    {"i_JOY_LEFT", ZXC_PORT_INPUT, 12, AT(joystick_left), IN(joystick[0]), PART(JOYSTICK), ZXC_MACHINE_LOW_BITS, 0},
    {"i_JOY_RIGHT", ZXC_PORT_INPUT, 12, AT(joystick_right), IN(joystick[1]), PART(JOYSTICK), ZXC_MACHINE_LOW_BITS, 0},
    {"i_GPIO", ZXC_PORT_INPUT, 28, AT(gpio_in), IN(gpio), PART(GPIO), ZXC_MACHINE_LOW_BITS, 0},
    {"i_RAM_A_DI", ZXC_PORT_INPUT, 8, AT(cpu_ram_in), NOTHING, 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_WHOLE, 0},
    {"i_RAM_B_DI", ZXC_PORT_INPUT, 8, AT(layer2_ram_in), NOTHING, PART(LAYER2),
     ZXC_MACHINE_ESSENTIAL | ZXC_MACHINE_WHOLE, 0},
    {"o_CPU_SPEED", ZXC_PORT_OUTPUT, 2, AT(speed), OUT_LINE(SPEED), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_LOW_BITS, 0},
    {"o_CPU_CONTEND", ZXC_PORT_OUTPUT, 1, LINE(CONTEND), OUT_LINE(CONTEND), 0, ZXC_MACHINE_REQUIRED, 0},
    {"o_CPU_CLK_LSB", ZXC_PORT_OUTPUT, 1, LINE(CLOCK_PHASE), OUT_LINE(CLOCK_PHASE), 0, ZXC_MACHINE_REQUIRED, 0},
    {"o_RESET_SOFT", ZXC_PORT_OUTPUT, 1, LINE(RESET_SOFT), OUT_LINE(RESET_SOFT), 0, 0, 0},
    {"o_RESET_HARD", ZXC_PORT_OUTPUT, 1, LINE(RESET_HARD), OUT_LINE(RESET_HARD), 0, 0, 0},
    {"o_RESET_PERIPHERAL", ZXC_PORT_OUTPUT, 1, LINE(RESET_PERIPHERAL), OUT_LINE(RESET_PERIPHERAL), 0, 0, 0},
    {"o_VIDEO_MODE", ZXC_PORT_OUTPUT, 3, AT(video_timing), OUT_LINE(VIDEO_TIMING), 0, ZXC_MACHINE_LOW_BITS, 0},
    {"o_RAM_A_ADDR", ZXC_PORT_OUTPUT, 21, AT(cpu_ram_address), OUT(ram_address), 0,
     ZXC_MACHINE_REQUIRED | ZXC_MACHINE_LOW_BITS, 0},
    {"o_RAM_A_DO", ZXC_PORT_OUTPUT, 8, AT(cpu_ram_out), OUT(ram_data), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_WHOLE, 0},
    {"o_RAM_A_REQ", ZXC_PORT_OUTPUT, 1, LINE(RAM_REQUEST), OUT_LINE(RAM_REQUEST), 0, ZXC_MACHINE_REQUIRED, 0},
    {"o_RAM_A_RD_n", ZXC_PORT_OUTPUT, 1, LINE(RAM_WRITE), OUT_LINE(RAM_WRITE), 0, ZXC_MACHINE_REQUIRED, 0},
    {"o_RAM_B_ADDR", ZXC_PORT_OUTPUT, 21, AT(layer2_ram_address), NOTHING, PART(LAYER2),
     ZXC_MACHINE_ESSENTIAL | ZXC_MACHINE_LOW_BITS, 0},
    {"o_RAM_B_REQ_T", ZXC_PORT_OUTPUT, 1, AT(layer2_toggle), NOTHING, PART(LAYER2), ZXC_MACHINE_ESSENTIAL, 0},
    {"o_RGB", ZXC_PORT_OUTPUT, 9, AT(rgb), OUT(rgb), PART(ULA), 0, 0},
    {"o_RGB_HS_n", ZXC_PORT_OUTPUT, 1, LINE(HSYNC_N), OUT_LINE(HSYNC_N), PART(SYNC) | PART(ULA), 0, 0},
    {"o_RGB_VS_n", ZXC_PORT_OUTPUT, 1, LINE(VSYNC_N), OUT_LINE(VSYNC_N), PART(SYNC) | PART(ULA), 0, 0},
    {"o_RGB_CS_n", ZXC_PORT_OUTPUT, 1, LINE(CSYNC_N), OUT_LINE(CSYNC_N), PART(SYNC) | PART(ULA), 0, 0},
    {"o_RGB_BK_n", ZXC_PORT_OUTPUT, 1, LINE(BLANK_N), OUT_LINE(BLANK_N), PART(SYNC) | PART(ULA), 0, 0},
    {"o_AUDIO_L", ZXC_PORT_OUTPUT, 13, AT(audio_left), OUT(audio_left), PART(BEEPER), 0, 0},
    {"o_AUDIO_R", ZXC_PORT_OUTPUT, 13, AT(audio_right), OUT(audio_right), PART(BEEPER), 0, 0},
    {"o_AUDIO_EAR", ZXC_PORT_OUTPUT, 1, LINE(EAR), OUT_LINE(EAR), PART(BEEPER), 0, 0},
    {"o_AUDIO_MIC", ZXC_PORT_OUTPUT, 1, LINE(MIC), OUT_LINE(MIC), PART(BEEPER), 0, 0},
    {"o_UART0_TX", ZXC_PORT_OUTPUT, 1, LINE(UART0_TX), OUT_LINE(UART0_TX), PART(UART), 0, 0},
    {"o_UART0_RTR_n", ZXC_PORT_OUTPUT, 1, LINE(UART0_RTR_N), OUT_LINE(UART0_RTR_N), PART(UART), 0, 0},
    {"o_SPI_SCK", ZXC_PORT_OUTPUT, 1, LINE(SPI_SCK), OUT_LINE(SPI_SCK), PART(SPI), 0, 0},
    {"o_SPI_MOSI", ZXC_PORT_OUTPUT, 1, LINE(SPI_MOSI), OUT_LINE(SPI_MOSI), PART(SPI), 0, 0},
    {"o_SPI_SS_SD0_n", ZXC_PORT_OUTPUT, 1, LINE(SPI_SD0_N), OUT_LINE(SPI_SD0_N), PART(SPI), 0, 0},
    {"o_SPI_SS_SD1_n", ZXC_PORT_OUTPUT, 1, LINE(SPI_SD1_N), OUT_LINE(SPI_SD1_N), PART(SPI), 0, 0},
    {"o_SPI_SS_FLASH_n", ZXC_PORT_OUTPUT, 1, LINE(SPI_FLASH_N), OUT_LINE(SPI_FLASH_N), PART(SPI), 0, 0},
    {"o_I2C_SCL_n", ZXC_PORT_OUTPUT, 1, LINE(I2C_SCL), OUT_LINE(I2C_SCL), PART(I2C), ZXC_MACHINE_AS_WIRED, 0},
    {"o_I2C_SDA_n", ZXC_PORT_OUTPUT, 1, LINE(I2C_SDA), OUT_LINE(I2C_SDA), PART(I2C), ZXC_MACHINE_AS_WIRED, 0},
    {"o_JOY_IO_MODE_EN", ZXC_PORT_OUTPUT, 1, LINE(JOYSTICK_IO_MODE), OUT_LINE(JOYSTICK_IO_MODE), PART(JOYSTICK), 0, 0},
    {"o_JOY_IO_MODE_PIN_7", ZXC_PORT_OUTPUT, 1, LINE(JOYSTICK_PIN7), OUT_LINE(JOYSTICK_PIN7), PART(JOYSTICK), 0, 0},
    {"o_KBD_ROW", ZXC_PORT_OUTPUT, 8, AT(key_rows), NOTHING, PART(KEYBOARD), ZXC_MACHINE_ESSENTIAL | ZXC_MACHINE_WHOLE,
     0},
    {"o_KBD_CANCEL", ZXC_PORT_OUTPUT, 1, LINE(KEYS_CANCEL), OUT_LINE(KEYS_CANCEL), PART(KEYBOARD), 0, 0},
    {"o_GPIO", ZXC_PORT_OUTPUT, 28, AT(gpio_out), OUT(gpio), PART(GPIO), ZXC_MACHINE_LOW_BITS, 0},
    {"o_GPIO_EN", ZXC_PORT_OUTPUT, 28, AT(gpio_enable), OUT(gpio_enable), PART(GPIO), ZXC_MACHINE_LOW_BITS, 0},
    {"o_BUS_ADDR", ZXC_PORT_OUTPUT, 16, AT(expansion.address), EXPANSION(A), PART(EXPANSION), ZXC_MACHINE_LOW_BITS, 0},
    {"o_BUS_DO", ZXC_PORT_OUTPUT, 8, AT(expansion.data), EXPANSION(D_OUT), PART(EXPANSION), ZXC_MACHINE_LOW_BITS, 0},
    {"o_BUS_M1_n", ZXC_PORT_OUTPUT, 1, AT(expansion.m1_n), EXPANSION(M1_N), PART(EXPANSION), 0, 0},
    {"o_BUS_MREQ_n", ZXC_PORT_OUTPUT, 1, AT(expansion.mreq_n), EXPANSION(MREQ_N), PART(EXPANSION), 0, 0},
    {"o_BUS_IORQ_n", ZXC_PORT_OUTPUT, 1, AT(expansion.iorq_n), EXPANSION(IORQ_N), PART(EXPANSION), 0, 0},
    {"o_BUS_RD_n", ZXC_PORT_OUTPUT, 1, AT(expansion.rd_n), EXPANSION(RD_N), PART(EXPANSION), 0, 0},
    {"o_BUS_WR_n", ZXC_PORT_OUTPUT, 1, AT(expansion.wr_n), EXPANSION(WR_N), PART(EXPANSION), ZXC_MACHINE_ESSENTIAL, 0},
    {"o_BUS_RFSH_n", ZXC_PORT_OUTPUT, 1, AT(expansion.rfsh_n), EXPANSION(RFSH_N), PART(EXPANSION), 0, 0},
    {"o_BUS_HALT_n", ZXC_PORT_OUTPUT, 1, AT(expansion.halt_n), EXPANSION(HALT_N), PART(EXPANSION), 0, 0},
    {"o_BUS_BUSAK_n", ZXC_PORT_OUTPUT, 1, AT(expansion.busak_n), EXPANSION(BUSAK_N), PART(EXPANSION), 0, 0},
    {"o_BUS_INT_n", ZXC_PORT_OUTPUT, 1, AT(expansion.int_n), EXPANSION(INT_N), PART(EXPANSION), ZXC_MACHINE_ESSENTIAL,
     0},
    {"o_BUS_EN", ZXC_PORT_OUTPUT, 1, AT(expansion.on), EXPANSION(NEXT_EXPANSION_ON), PART(EXPANSION),
     ZXC_MACHINE_ESSENTIAL, 0},
    {"o_BUS_CLKEN", ZXC_PORT_OUTPUT, 1, AT(expansion.clock_on), EXPANSION(NEXT_EXPANSION_CLOCK_ON), PART(EXPANSION), 0,
     0},
    {"o_BUS_NMI_DEBOUNCE_DISABLE", ZXC_PORT_OUTPUT, 1, AT(expansion.no_debounce), EXPANSION(NEXT_EXPANSION_NO_DEBOUNCE),
     PART(EXPANSION), 0, 0},
    {"o_BUS_IEO", ZXC_PORT_OUTPUT, 1, AT(expansion.ieo), EXPANSION(NEXT_EXPANSION_IEO), PART(EXPANSION), 0, 0},
    /* clang-format off */
    BOARD(KEYMAP_ADDR)
    ZXC_EACH_BOARD_PORT(BOARD)
    /* clang-format on */
    {"o_ZXC_PARTS", ZXC_PORT_OUTPUT, 64, AT(declared_parts), NOTHING, 0, ZXC_MACHINE_UNUSUAL | ZXC_MACHINE_LOW_BITS, 0},
    {"cpu_a", ZXC_PORT_INNER, 16, AT(cpu_address), BUS(A), 0,
     ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED | ZXC_MACHINE_WHOLE, ZXC_ROLE_ADDRESS},
    {"cpu_di", ZXC_PORT_INNER, 8, AT(cpu_data_in), BUS(D_IN), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_WHOLE,
     ZXC_ROLE_DATA_IN},
    {"cpu_do", ZXC_PORT_INNER, 8, AT(cpu_data_out), BUS(D_OUT), 0,
     ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED | ZXC_MACHINE_WHOLE, ZXC_ROLE_DATA_OUT},
    {"cpu_m1_n", ZXC_PORT_INNER, 1, AT(m1_n), BUS(M1_N), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED, ZXC_ROLE_M1},
    {"cpu_mreq_n", ZXC_PORT_INNER, 1, AT(mreq_n), BUS(MREQ_N), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED,
     ZXC_ROLE_MREQ},
    {"cpu_iorq_n", ZXC_PORT_INNER, 1, AT(iorq_n), BUS(IORQ_N), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED,
     ZXC_ROLE_IORQ},
    {"cpu_rd_n", ZXC_PORT_INNER, 1, AT(rd_n), BUS(RD_N), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED, ZXC_ROLE_RD},
    {"cpu_wr_n", ZXC_PORT_INNER, 1, AT(wr_n), BUS(WR_N), 0, ZXC_MACHINE_REQUIRED | ZXC_MACHINE_SHARED, ZXC_ROLE_WR},
    {"cpu_rfsh_n", ZXC_PORT_INNER, 1, AT(rfsh_n), BUS(RFSH_N), 0, ZXC_MACHINE_SHARED, ZXC_ROLE_RFSH},
    {"cpu_halt_n", ZXC_PORT_INNER, 1, AT(halt_n), BUS(HALT_N), 0, 0, ZXC_ROLE_HALT},
    {"z80_busak_n", ZXC_PORT_INNER, 1, AT(busak_n), BUS(BUSAK_N), 0, 0, ZXC_ROLE_BUSAK},
    {"z80_wait_n", ZXC_PORT_INNER, 1, AT(wait_n), BUS(WAIT_N), 0, 0, ZXC_ROLE_WAIT},
    {"z80_int_n", ZXC_PORT_INNER, 1, AT(int_n), BUS(INT_N), 0, 0, ZXC_ROLE_INT},
    {"z80_nmi_n", ZXC_PORT_INNER, 1, AT(nmi_n), BUS(NMI_N), 0, 0, ZXC_ROLE_NMI},
    {"z80_busrq_n", ZXC_PORT_INNER, 1, AT(busrq_n), BUS(BUSRQ_N), 0, 0, ZXC_ROLE_BUSRQ},
    {"reset", ZXC_PORT_INNER, 1, AT(cpu_reset), BUS(RESET_N), 0, 0, ZXC_ROLE_RESET},
};

G_STATIC_ASSERT(G_N_ELEMENTS(zxc_machine_terminal_table) <= ZXC_MOST_MACHINE_TERMINALS);

static zxc_terminal_shape shape(unsigned terminal) {
    const zxc_machine_terminal *each = &zxc_machine_terminal_table[terminal];
    return (zxc_terminal_shape){each->name, each->direction, each->width, each->flags & ZXC_MACHINE_REQUIRED,
                                !(each->flags & ZXC_MACHINE_WHOLE)};
}

const zxc_terminal_set zxc_machine_terminals = {"machine", G_N_ELEMENTS(zxc_machine_terminal_table), shape, true};
