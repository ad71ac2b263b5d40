#include "rtl-bridge/machine/wiring.h"

#include "support/error.h"

#include <string.h>

#define AT(member) offsetof(zxc_machine_wiring, member)
#define LINE(mask) (AT(lines) + __builtin_ctz(mask) * sizeof(uint8_t *))

enum { REQUIRED = -1, OPTIONAL = -2 };

static const struct {
    const char *name;
    zxc_port_direction direction;
    unsigned width;
    size_t place;
    int part; /* that a design without the port lacks */
} ports[] = {
    {"i_CLK_28", ZXC_PORT_INPUT, 1, AT(clock_28), REQUIRED},
    {"i_CLK_28_n", ZXC_PORT_INPUT, 1, AT(clock_28_n), OPTIONAL},
    {"i_CLK_14", ZXC_PORT_INPUT, 1, AT(clock_14), OPTIONAL},
    {"i_CLK_7", ZXC_PORT_INPUT, 1, AT(clock_7), OPTIONAL},
    {"i_CLK_CPU", ZXC_PORT_INPUT, 1, AT(clock_cpu), REQUIRED},
    {"i_CLK_PSG_EN", ZXC_PORT_INPUT, 1, AT(sound_enable), ZXC_NEXT_PART_AY},
    {"i_RESET", ZXC_PORT_INPUT, 1, AT(reset), REQUIRED},
    {"i_AUDIO_EAR", ZXC_PORT_INPUT, 1, AT(ear), OPTIONAL},
    {"i_UART0_RX", ZXC_PORT_INPUT, 1, AT(uart_rx), ZXC_NEXT_PART_UART},
    {"i_UART0_CTS_n", ZXC_PORT_INPUT, 1, AT(uart_cts_n), OPTIONAL},
    {"i_SPI_SD_MISO", ZXC_PORT_INPUT, 1, AT(sd_miso), ZXC_NEXT_PART_SPI},
    {"i_SPI_FLASH_MISO", ZXC_PORT_INPUT, 1, AT(flash_miso), OPTIONAL},
    {"i_I2C_SCL_n", ZXC_PORT_INPUT, 1, AT(scl_in), ZXC_NEXT_PART_I2C},
    {"i_I2C_SDA_n", ZXC_PORT_INPUT, 1, AT(sda_in), ZXC_NEXT_PART_I2C},
    {"i_ESP_GPIO_20", ZXC_PORT_INPUT, 3, AT(esp_gpio), OPTIONAL},
    {"i_BUS_DI", ZXC_PORT_INPUT, 8, AT(bus_data), OPTIONAL},
    {"i_BUS_WAIT_n", ZXC_PORT_INPUT, 1, AT(bus_wait_n), OPTIONAL},
    {"i_BUS_INT_n", ZXC_PORT_INPUT, 1, AT(bus_int_n), OPTIONAL},
    {"i_BUS_NMI_n", ZXC_PORT_INPUT, 1, AT(bus_nmi_n), OPTIONAL},
    {"i_BUS_BUSREQ_n", ZXC_PORT_INPUT, 1, AT(bus_busrq_n), OPTIONAL},
    {"i_SPKEY_BUTTONS", ZXC_PORT_INPUT, 2, AT(buttons), OPTIONAL},
    {"i_SPKEY_FUNCTION", ZXC_PORT_INPUT, 10, AT(function_keys), OPTIONAL},
    {"i_KBD_COL", ZXC_PORT_INPUT, 5, AT(key_columns), ZXC_NEXT_PART_KEYBOARD},
    {"i_KBD_EXTENDED_KEYS", ZXC_PORT_INPUT, 16, AT(extended_keys), OPTIONAL},
    {"i_MOUSE_X", ZXC_PORT_INPUT, 8, AT(mouse_x), ZXC_NEXT_PART_MOUSE},
    {"i_MOUSE_Y", ZXC_PORT_INPUT, 8, AT(mouse_y), ZXC_NEXT_PART_MOUSE},
    {"i_MOUSE_BUTTON", ZXC_PORT_INPUT, 3, AT(mouse_buttons), OPTIONAL},
    {"i_MOUSE_WHEEL", ZXC_PORT_INPUT, 4, AT(mouse_wheel), OPTIONAL},
    {"i_JOY_LEFT", ZXC_PORT_INPUT, 12, AT(joystick_left), ZXC_NEXT_PART_JOYSTICK},
    {"i_JOY_RIGHT", ZXC_PORT_INPUT, 12, AT(joystick_right), ZXC_NEXT_PART_JOYSTICK},
    {"i_GPIO", ZXC_PORT_INPUT, 28, AT(gpio_in), ZXC_NEXT_PART_GPIO},
    {"i_RAM_A_DI", ZXC_PORT_INPUT, 8, AT(cpu_ram_in), REQUIRED},
    {"i_RAM_B_DI", ZXC_PORT_INPUT, 8, AT(layer2_ram_in), ZXC_NEXT_PART_LAYER2},
    {"o_CPU_SPEED", ZXC_PORT_OUTPUT, 2, AT(speed), REQUIRED},
    {"o_KBD_ROW", ZXC_PORT_OUTPUT, 8, AT(key_rows), ZXC_NEXT_PART_KEYBOARD},
    {"o_RAM_A_ADDR", ZXC_PORT_OUTPUT, 21, AT(cpu_ram_address), REQUIRED},
    {"o_RAM_A_DO", ZXC_PORT_OUTPUT, 8, AT(cpu_ram_out), REQUIRED},
    {"o_RAM_B_ADDR", ZXC_PORT_OUTPUT, 21, AT(layer2_ram_address), ZXC_NEXT_PART_LAYER2},
    {"o_RAM_B_REQ_T", ZXC_PORT_OUTPUT, 1, AT(layer2_toggle), ZXC_NEXT_PART_LAYER2},
    {"o_RGB", ZXC_PORT_OUTPUT, 9, AT(rgb), ZXC_NEXT_PART_ULA},
    {"o_AUDIO_L", ZXC_PORT_OUTPUT, 13, AT(audio_left), ZXC_NEXT_PART_BEEPER},
    {"o_AUDIO_R", ZXC_PORT_OUTPUT, 13, AT(audio_right), ZXC_NEXT_PART_BEEPER},
    {"o_GPIO", ZXC_PORT_OUTPUT, 28, AT(gpio_out), ZXC_NEXT_PART_GPIO},
    {"o_GPIO_EN", ZXC_PORT_OUTPUT, 28, AT(gpio_enable), ZXC_NEXT_PART_GPIO},
    {"o_ZXC_PARTS", ZXC_PORT_OUTPUT, 64, AT(declared_parts), OPTIONAL},
    {"o_CPU_CONTEND", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_CONTEND), REQUIRED},
    {"o_CPU_CLK_LSB", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_CLOCK_PHASE), REQUIRED},
    {"o_RESET_SOFT", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_RESET_SOFT), OPTIONAL},
    {"o_RESET_HARD", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_RESET_HARD), OPTIONAL},
    {"o_RESET_PERIPHERAL", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_RESET_PERIPHERAL), OPTIONAL},
    {"o_RAM_A_REQ", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_RAM_REQUEST), REQUIRED},
    {"o_RAM_A_RD_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_RAM_WRITE), REQUIRED},
    {"o_RGB_HS_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_HSYNC_N), ZXC_NEXT_PART_SYNC},
    {"o_RGB_VS_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_VSYNC_N), ZXC_NEXT_PART_SYNC},
    {"o_RGB_CS_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_CSYNC_N), OPTIONAL},
    {"o_RGB_BK_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_BLANK_N), OPTIONAL},
    {"o_AUDIO_EAR", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_EAR), OPTIONAL},
    {"o_AUDIO_MIC", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_MIC), OPTIONAL},
    {"o_UART0_TX", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_UART0_TX), ZXC_NEXT_PART_UART},
    {"o_UART0_RTR_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_UART0_RTR_N), OPTIONAL},
    {"o_SPI_SCK", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_SPI_SCK), ZXC_NEXT_PART_SPI},
    {"o_SPI_MOSI", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_SPI_MOSI), ZXC_NEXT_PART_SPI},
    {"o_SPI_SS_SD0_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_SPI_SD0_N), OPTIONAL},
    {"o_SPI_SS_SD1_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_SPI_SD1_N), OPTIONAL},
    {"o_SPI_SS_FLASH_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_SPI_FLASH_N), OPTIONAL},
    {"o_I2C_SCL_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_I2C_SCL), ZXC_NEXT_PART_I2C},
    {"o_I2C_SDA_n", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_I2C_SDA), ZXC_NEXT_PART_I2C},
    {"o_JOY_IO_MODE_EN", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_JOYSTICK_IO_MODE), OPTIONAL},
    {"o_JOY_IO_MODE_PIN_7", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_JOYSTICK_PIN7), OPTIONAL},
    {"o_KBD_CANCEL", ZXC_PORT_OUTPUT, 1, LINE(ZXC_NEXT_OUT_KEYS_CANCEL), OPTIONAL},
    {"cpu_a", ZXC_PORT_INNER, 16, AT(cpu_address), REQUIRED},
    {"cpu_di", ZXC_PORT_INNER, 8, AT(cpu_data_in), REQUIRED},
    {"cpu_do", ZXC_PORT_INNER, 8, AT(cpu_data_out), REQUIRED},
    {"cpu_m1_n", ZXC_PORT_INNER, 1, AT(m1_n), REQUIRED},
    {"cpu_mreq_n", ZXC_PORT_INNER, 1, AT(mreq_n), REQUIRED},
    {"cpu_iorq_n", ZXC_PORT_INNER, 1, AT(iorq_n), REQUIRED},
    {"cpu_rd_n", ZXC_PORT_INNER, 1, AT(rd_n), REQUIRED},
    {"cpu_wr_n", ZXC_PORT_INNER, 1, AT(wr_n), REQUIRED},
    {"cpu_rfsh_n", ZXC_PORT_INNER, 1, AT(rfsh_n), REQUIRED},
    {"cpu_halt_n", ZXC_PORT_INNER, 1, AT(halt_n), REQUIRED},
    {"z80_busak_n", ZXC_PORT_INNER, 1, AT(busak_n), REQUIRED},
    {"z80_wait_n", ZXC_PORT_INNER, 1, AT(wait_n), REQUIRED},
    {"z80_int_n", ZXC_PORT_INNER, 1, AT(int_n), REQUIRED},
    {"z80_nmi_n", ZXC_PORT_INNER, 1, AT(nmi_n), REQUIRED},
    {"z80_busrq_n", ZXC_PORT_INNER, 1, AT(busrq_n), REQUIRED},
    {"reset", ZXC_PORT_INNER, 1, AT(cpu_reset), REQUIRED},
};

char **zxc_machine_inner_signals(void) {
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (size_t i = 0; i < G_N_ELEMENTS(ports); i++) {
        if (ports[i].direction == ZXC_PORT_INNER) {
            g_strv_builder_add(names, ports[i].name);
        }
    }
    return g_strv_builder_end(names);
}

bool zxc_machine_wire(zxc_machine_wiring *wiring, const zxc_sim *sim, const char *top, GError **error) {
    *wiring = (zxc_machine_wiring){.declares_parts = zxc_sim_port(sim, "o_ZXC_PARTS") != NULL};
    for (size_t bit = 0; bit < ZXC_MACHINE_LINES; bit++) {
        wiring->lines[bit] = (uint8_t *)&wiring->spare_output;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(ports); i++) {
        const zxc_port *port = zxc_sim_port(sim, ports[i].name);
        bool is_input = ports[i].direction == ZXC_PORT_INPUT;
        void *storage = is_input ? &wiring->spare_input : &wiring->spare_output;
        if (port && (port->direction != ports[i].direction || port->width != ports[i].width)) {
            return zxc_fail(error, "%s of %s must be %s %u bit%s wide, as in the Next's zxnext", port->name, top,
                            is_input ? "an input" : "an output", ports[i].width, ports[i].width == 1 ? "" : "s");
        }
        if (port && port->unknown && g_str_has_suffix(ports[i].name, "_n")) {
            wiring->active_low[wiring->active_low_count++] = port;
        }
        if (port) {
            storage = is_input ? port->in : port->out;
        } else if (ports[i].part == REQUIRED) {
            return zxc_fail(error, "%s has no port %s: a machine needs the ports of the Next's zxnext", top,
                            ports[i].name);
        } else if (ports[i].part != OPTIONAL) {
            wiring->lacking |= ZXC_NEXT_PART_BIT(ports[i].part);
        }
        memcpy((char *)wiring + ports[i].place, &storage, sizeof storage);
    }
    return true;
}
