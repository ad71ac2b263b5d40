/* An attachment bound to the storage of one running machine. A terminal that is one whole port points at that port's
 * storage, one that the device lacks at spare storage, and any other at an adapter's. */
#pragma once

#include "rtl-bridge/machine/terminals.h"
#include "rtl-bridge/ports/tap.h"

enum { ZXC_MACHINE_LINES = 27 };

/* The fields of zxc_next_outputs.board that fit a byte, each of which is a port. */
/* clang-format off */
#define ZXC_EACH_BOARD_PORT(DO) \
    DO(KEYMAP_DATA) DO(KEYMAP_WE) DO(JOYMAP_WE) DO(FLASH_BOOT) DO(CORE_ID) DO(JOY_LEFT_TYPE) DO(JOY_RIGHT_TYPE) \
    DO(PS2_MODE) DO(MOUSE_CONTROL) DO(VIDEO_50_60) DO(VIDEO_SCANLINES) DO(VIDEO_SCANDOUBLE) DO(MACHINE_TIMING) \
    DO(HDMI_RESET) DO(HDMI_PIXEL) DO(HDMI_LOCK) DO(AUDIO_HDMI_AUDIO_EN) DO(AUDIO_SPEAKER_EN) \
    DO(AUDIO_SPEAKER_EXCL) DO(ESP_GPIO_0) DO(ESP_GPIO_0_EN)
/* clang-format on */

/* Stands between the board and a terminal that is inverted, narrower, or made of several ports or parts of them. */
typedef struct {
    union {
        uint8_t byte;
        uint16_t half;
        uint32_t word;
        uint64_t whole;
    } value;
    unsigned width;
    bool is_active_low; /* one that is U or X in GHDL's simulator is not active, so it reads 1 */
    const zxc_tap *taps, *taps_end;
} zxc_machine_adapter;

typedef struct {
    uint8_t *clock_28, *clock_28_n, *clock_14, *clock_7, *clock_cpu, *sound_enable;
    uint8_t *first_reset; /* RESET, but only the first time, at power-on */
    uint8_t *reset, *ear, *uart_rx, *uart_cts_n, *sd_miso, *flash_miso, *scl_in, *sda_in, *esp_gpio;
    uint8_t *bus_data, *bus_wait_n, *bus_int_n, *bus_nmi_n, *bus_busrq_n, *bus_romcs, *bus_iorqula;
    uint8_t *buttons, *key_columns, *mouse_x, *mouse_y, *mouse_buttons, *mouse_wheel;
    uint16_t *function_keys, *extended_keys, *joystick_left, *joystick_right;
    uint32_t *gpio_in;
    uint8_t *cpu_ram_in, *layer2_ram_in;

    uint8_t *speed, *video_timing, *key_rows, *cpu_ram_out, *layer2_toggle;
    uint16_t *rgb, *audio_left, *audio_right;
    uint32_t *cpu_ram_address, *layer2_ram_address, *gpio_out, *gpio_enable;
    uint64_t *declared_parts;
    uint8_t *lines[ZXC_MACHINE_LINES]; /* by bit of zxc_next_outputs.lines, but for the speed */

    struct {
        uint16_t *address;
        uint8_t *data, *m1_n, *mreq_n, *iorq_n, *rd_n, *wr_n, *rfsh_n, *halt_n, *busak_n, *int_n;
        uint8_t *on, *clock_on, *no_debounce, *ieo;
    } expansion;

#define ZXC_POINTER(name) uint8_t *name;
    struct {
        uint16_t *KEYMAP_ADDR;
        ZXC_EACH_BOARD_PORT(ZXC_POINTER)
    } board;
#undef ZXC_POINTER

    uint16_t *cpu_address;
    uint8_t *cpu_data_in, *cpu_data_out;
    uint8_t *m1_n, *mreq_n, *iorq_n, *rd_n, *wr_n, *rfsh_n, *halt_n, *busak_n;
    uint8_t *wait_n, *int_n, *nmi_n, *busrq_n, *cpu_reset;

    zxc_machine_adapter adapters[ZXC_MOST_MACHINE_TERMINALS]; /* those of inputs come first */
    unsigned input_adapters, all_adapters;
    zxc_tap *taps;
    uint64_t spare_input, spare_output;
    uint8_t spare_high; /* for the active-low outputs */
} zxc_machine_wiring;

/* Also sets the tied inputs. The wiring must not move afterwards. */
bool zxc_machine_wire(zxc_machine_wiring *wiring, const zxc_attachment *attachment, const zxc_sim *sim, GError **error);
void zxc_machine_unwire(zxc_machine_wiring *wiring);

/* If there are adapters, the first must come before each eval, and the second after it. */
void zxc_machine_drive_adapters(const zxc_machine_wiring *wiring);
void zxc_machine_read_adapters(zxc_machine_wiring *wiring);
