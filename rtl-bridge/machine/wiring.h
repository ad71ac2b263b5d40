/* Where each of a machine's ports is stored. One that the design lacks points at spare storage. */
#pragma once

#include "rtl-bridge/sim.h"

#include <zxcosim/next_pins.h>

enum { ZXC_MACHINE_LINES = 27, ZXC_MACHINE_ACTIVE_LOW = 32 };

typedef struct {
    uint8_t *clock_28, *clock_28_n, *clock_14, *clock_7, *clock_cpu, *sound_enable;
    uint8_t *reset, *ear, *uart_rx, *uart_cts_n, *sd_miso, *flash_miso, *scl_in, *sda_in, *esp_gpio;
    uint8_t *bus_data, *bus_wait_n, *bus_int_n, *bus_nmi_n, *bus_busrq_n;
    uint8_t *buttons, *key_columns, *mouse_x, *mouse_y, *mouse_buttons, *mouse_wheel;
    uint16_t *function_keys, *extended_keys, *joystick_left, *joystick_right;
    uint32_t *gpio_in;
    uint8_t *cpu_ram_in, *layer2_ram_in;

    uint8_t *speed, *key_rows, *cpu_ram_out, *layer2_toggle;
    uint16_t *rgb, *audio_left, *audio_right;
    uint32_t *cpu_ram_address, *layer2_ram_address, *gpio_out, *gpio_enable;
    uint64_t *declared_parts;
    uint8_t *lines[ZXC_MACHINE_LINES]; /* by bit of zxc_next_outputs.lines, but for the speed */

    uint16_t *cpu_address;
    uint8_t *cpu_data_in, *cpu_data_out;
    uint8_t *m1_n, *mreq_n, *iorq_n, *rd_n, *wr_n, *rfsh_n, *halt_n, *busak_n;
    uint8_t *wait_n, *int_n, *nmi_n, *busrq_n, *cpu_reset;

    /* In GHDL's simulator, the active-low signals: one that is U or X is not active, so it must read 1. */
    const zxc_port *active_low[ZXC_MACHINE_ACTIVE_LOW];
    unsigned active_low_count;

    zxc_next_parts lacking;
    bool declares_parts;
    uint64_t spare_input, spare_output;
} zxc_machine_wiring;

/* The inner signals, for a request's `exposed`. The caller frees them with g_strfreev. */
char **zxc_machine_inner_signals(void);

/* The wiring must not move afterwards. */
bool zxc_machine_wire(zxc_machine_wiring *wiring, const zxc_sim *sim, const char *top, GError **error);
