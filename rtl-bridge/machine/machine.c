#include "rtl-bridge/machine/machine.h"

#include "rtl-bridge/machine/attach.h"
#include "rtl-bridge/machine/wiring.h"

#include <string.h>

enum { SPEED_3MHZ5, SPEED_7MHZ, SPEED_14MHZ, SPEED_28MHZ };
enum { FROM_DIVIDER, FROM_28MHZ, FROM_NEITHER };
enum { NO_PORT, CPU_PORT, LAYER2_PORT };
enum { KEY_COLUMNS = 0x1F, GPIO_PINS = 0x0FFFFFFF, SOUND_PERIOD = 16 };

struct zxc_machine {
    zxc_sim *sim;
    zxc_evaluator evaluator;
    zxc_machine_wiring wire;
    zxc_next_parts parts;
    /* A snapshot holds the rest as plain bytes, so no pointer may follow. */
    uint64_t adapted[ZXC_MOST_MACHINE_TERMINALS]; /* the adapters' values, only on their way to or from a snapshot */
    bool has_left_reset;
    zxc_next_inputs inputs;
    unsigned tick;
    bool divided_clock;
    uint8_t clock_source;         /* of the CPU */
    bool int_leaves, int_returns; /* the machine's INT, in the board's registers to and from the expansion bus */
    uint8_t layer2_served;
    uint8_t reading_for, read_byte; /* the SRAM's port and its byte, on their way through the board's register */
    uint8_t key_rows;               /* those for which the columns were worked out */
    bool unsettled;                 /* an input has changed since the last eval */
    bool failed;
    uint8_t sram[ZXC_NEXT_SRAM_SIZE];
};

static void eval(zxc_machine *m) {
    if (m->wire.input_adapters)
        zxc_machine_drive_adapters(&m->wire);
    if (!m->failed && !m->evaluator.eval(m->evaluator.state)) {
        m->failed = true;
        zxc_sim_failed(m->sim);
    }
    if (m->wire.all_adapters > m->wire.input_adapters)
        zxc_machine_read_adapters(&m->wire);
    m->unsettled = false;
}

static const uint8_t *line(const zxc_machine *m, uint32_t mask) {
    return m->wire.lines[__builtin_ctz(mask)];
}

static void set_byte(zxc_machine *m, uint8_t *port, unsigned value) {
    m->unsettled |= *port != value && port != (uint8_t *)&m->wire.spare_input;
    *port = (uint8_t)value;
}

static void scan_keys(zxc_machine *m) {
    unsigned pressed = 0;
    m->key_rows = *m->wire.key_rows;
    for (unsigned row = 0; row < sizeof m->inputs.keys; row++)
        pressed |= m->key_rows >> row & 1 ? 0 : m->inputs.keys[row];
    set_byte(m, m->wire.key_columns, ~pressed & KEY_COLUMNS);
}

/* The inputs that the board derives from outputs, with no clock between. */
static void loop_back(zxc_machine *m) {
    const zxc_machine_wiring *wire = &m->wire;
    if (*wire->key_rows != m->key_rows)
        scan_keys(m);
    set_byte(m, wire->scl_in, *line(m, ZXC_NEXT_OUT_I2C_SCL) && (m->inputs.lines & ZXC_NEXT_IN_I2C_SCL));
    set_byte(m, wire->sda_in, *line(m, ZXC_NEXT_OUT_I2C_SDA) && (m->inputs.lines & ZXC_NEXT_IN_I2C_SDA));
    uint32_t gpio = (*wire->gpio_out & *wire->gpio_enable) | (m->inputs.gpio & ~*wire->gpio_enable & GPIO_PINS);
    m->unsettled |= *wire->gpio_in != gpio && wire->gpio_in != (uint32_t *)(void *)&wire->spare_input;
    *wire->gpio_in = gpio;
}

static bool bus_int_level(const zxc_machine *m) {
    return (m->inputs.lines & ZXC_NEXT_IN_BUS_INT_N) && !m->int_returns;
}

static void apply_inputs(zxc_machine *m, const zxc_next_inputs *in) {
    enum { F9_SHIFT = 8, JOYSTICK_BITS = 0xFFF, BUTTON_BITS = 7, WHEEL_BITS = 0xF };
    const zxc_machine_wiring *wire = &m->wire;
    m->has_left_reset |= (m->inputs.lines & ~in->lines & ZXC_NEXT_IN_RESET) != 0;
    m->inputs = *in;
    *wire->first_reset = (in->lines & ZXC_NEXT_IN_RESET) && !m->has_left_reset;
    *wire->reset = !!(in->lines & ZXC_NEXT_IN_RESET);
    *wire->ear = !!(in->lines & ZXC_NEXT_IN_EAR);
    *wire->uart_rx = !!(in->lines & ZXC_NEXT_IN_UART0_RX);
    *wire->uart_cts_n = !!(in->lines & ZXC_NEXT_IN_UART0_CTS_N);
    *wire->sd_miso = !!(in->lines & ZXC_NEXT_IN_SD_MISO);
    *wire->flash_miso = !!(in->lines & ZXC_NEXT_IN_FLASH_MISO);
    *wire->esp_gpio = (uint8_t)(!!(in->lines & ZXC_NEXT_IN_ESP_GPIO2) << 2 | !!(in->lines & ZXC_NEXT_IN_ESP_GPIO0));
    *wire->bus_data = (uint8_t) ~(in->lines >> ZXC_NEXT_IN_BUS_DATA_LOW_SHIFT);
    *wire->bus_romcs = !!(in->lines & ZXC_NEXT_IN_BUS_ROMCS);
    *wire->bus_iorqula = !!(in->lines & ZXC_NEXT_IN_BUS_IORQULA);
    *wire->bus_wait_n = !!(in->lines & ZXC_NEXT_IN_BUS_WAIT_N);
    *wire->bus_int_n = bus_int_level(m);
    *wire->bus_nmi_n = !!(in->lines & ZXC_NEXT_IN_BUS_NMI_N);
    *wire->bus_busrq_n = !!(in->lines & ZXC_NEXT_IN_BUS_BUSRQ_N);
    uint8_t buttons =
        (uint8_t)(!!(in->lines & ZXC_NEXT_IN_BUTTON_DIVMMC) << 1 | !!(in->lines & ZXC_NEXT_IN_BUTTON_MULTIFACE));
    *wire->buttons = buttons;
    const unsigned function_key = (in->lines & ZXC_NEXT_IN_FUNCTION_KEY) >> ZXC_NEXT_IN_FUNCTION_KEY_SHIFT;
    *wire->function_keys = (uint16_t)(buttons << F9_SHIFT | (uint8_t)(1U << function_key >> 1));
    *wire->extended_keys = in->extended_keys;
    *wire->joystick_left = in->joystick[0] & JOYSTICK_BITS;
    *wire->joystick_right = in->joystick[1] & JOYSTICK_BITS;
    *wire->mouse_x = in->mouse_x;
    *wire->mouse_y = in->mouse_y;
    *wire->mouse_buttons = in->mouse_buttons & BUTTON_BITS;
    *wire->mouse_wheel = in->mouse_wheel & WHEEL_BITS;
    scan_keys(m);
    loop_back(m);
    m->unsettled = true;
}

static zxc_pins cpu_inputs(const zxc_machine_wiring *wire) {
    return zxc_with_data_in(*wire->wait_n * ZXC_WAIT_N | *wire->int_n * ZXC_INT_N | *wire->nmi_n * ZXC_NMI_N |
                                *wire->busrq_n * ZXC_BUSRQ_N | (*wire->cpu_reset ? 0 : ZXC_RESET_N),
                            *wire->cpu_data_in);
}

static zxc_pins cpu_outputs(const zxc_machine_wiring *wire) {
    return *wire->cpu_address | (zxc_pins)*wire->cpu_data_out << ZXC_D_OUT_SHIFT | *wire->m1_n * ZXC_M1_N |
           *wire->mreq_n * ZXC_MREQ_N | *wire->iorq_n * ZXC_IORQ_N | *wire->rd_n * ZXC_RD_N | *wire->wr_n * ZXC_WR_N |
           *wire->rfsh_n * ZXC_RFSH_N | *wire->halt_n * ZXC_HALT_N | *wire->busak_n * ZXC_BUSAK_N;
}

/* Call it before setting any other clock. Returns the step's first half; finish_edge gives the rest. */
static zxc_pins prepare_edge(zxc_machine *m, uint8_t cpu_clock) {
    bool changes = cpu_clock != *m->wire.clock_cpu;
    if (changes && m->unsettled)
        eval(m);
    *m->wire.clock_cpu = cpu_clock;
    return cpu_clock * ZXC_CLK | cpu_inputs(&m->wire);
}

static zxc_pins finish_edge(zxc_machine *m, uint8_t level) {
    *m->wire.clock_28 = level;
    *m->wire.clock_28_n = !level;
    eval(m);
    loop_back(m);
    return cpu_outputs(&m->wire);
}

/* Makes the access that is asked for before a rising edge. */
static void access_sram(zxc_machine *m) {
    const zxc_machine_wiring *wire = &m->wire;
    m->reading_for = NO_PORT;
    if (*line(m, ZXC_NEXT_OUT_RAM_REQUEST)) {
        if (m->inputs.lines & ZXC_NEXT_IN_RESET)
            return;
        if (*line(m, ZXC_NEXT_OUT_RAM_WRITE)) {
            m->sram[*wire->cpu_ram_address] = *wire->cpu_ram_out;
        } else {
            m->reading_for = CPU_PORT;
            m->read_byte = m->sram[*wire->cpu_ram_address];
        }
    } else if (*wire->layer2_toggle != m->layer2_served) {
        m->layer2_served = *wire->layer2_toggle;
        m->reading_for = LAYER2_PORT;
        m->read_byte = m->sram[*wire->layer2_ram_address];
    }
}

/* The level of the CPU's clock after this rising edge. */
static bool next_cpu_clock(zxc_machine *m) {
    const unsigned speed = *m->wire.speed;
    const bool was_high = m->divided_clock;
    if (speed != SPEED_3MHZ5)
        m->divided_clock = speed == SPEED_7MHZ ? m->tick % 4 < 2 : m->tick % 2 == 0;
    else if (m->tick % 4 == 0)
        m->divided_clock = !*line(m, ZXC_NEXT_OUT_CLOCK_PHASE) || (was_high && *line(m, ZXC_NEXT_OUT_CONTEND));
    if (speed == SPEED_28MHZ)
        m->clock_source = FROM_28MHZ;
    else if (m->clock_source != FROM_DIVIDER)
        m->clock_source = m->divided_clock && !was_high ? FROM_DIVIDER : FROM_NEITHER;
    return m->clock_source != FROM_DIVIDER || m->divided_clock;
}

static zxc_pins rising_edge(zxc_machine *m) {
    const zxc_machine_wiring *wire = &m->wire;
    const uint8_t port = m->reading_for, byte = m->read_byte;
    zxc_pins step = prepare_edge(m, next_cpu_clock(m));
    access_sram(m);
    const bool int_moves = m->int_returns != m->int_leaves;
    m->int_returns = m->int_leaves;
    m->int_leaves = *wire->expansion.on && !*wire->expansion.int_n;
    *wire->clock_7 = m->tick % 4 < 2;
    *wire->clock_14 = m->tick % 2 == 0;
    *wire->sound_enable = m->tick % SOUND_PERIOD == SOUND_PERIOD - 1;
    step |= finish_edge(m, 1);
    if (int_moves)
        set_byte(m, wire->bus_int_n, bus_int_level(m));
    if (port == CPU_PORT)
        set_byte(m, wire->cpu_ram_in, byte);
    else if (port == LAYER2_PORT)
        *wire->layer2_ram_in = byte;
    return step;
}

static zxc_pins falling_edge(zxc_machine *m) {
    bool falls = m->clock_source == FROM_28MHZ && *m->wire.speed == SPEED_28MHZ;
    zxc_pins step = prepare_edge(m, !falls && *m->wire.clock_cpu);
    return step | finish_edge(m, 0);
}

static zxc_pins expansion_pins(const zxc_machine_wiring *wire) {
    const zxc_pins settings = *wire->expansion.clock_on * ZXC_NEXT_EXPANSION_CLOCK_ON |
                              *wire->expansion.no_debounce * ZXC_NEXT_EXPANSION_NO_DEBOUNCE;
    if (!*wire->expansion.on)
        return settings;
    return settings | ZXC_NEXT_EXPANSION_ON | *wire->expansion.address |
           (*wire->expansion.wr_n ? 0 : (zxc_pins)*wire->expansion.data << ZXC_D_OUT_SHIFT) |
           *wire->expansion.m1_n * ZXC_M1_N | *wire->expansion.mreq_n * ZXC_MREQ_N |
           *wire->expansion.iorq_n * ZXC_IORQ_N | *wire->expansion.rd_n * ZXC_RD_N | *wire->expansion.wr_n * ZXC_WR_N |
           *wire->expansion.rfsh_n * ZXC_RFSH_N | *wire->expansion.halt_n * ZXC_HALT_N |
           *wire->expansion.busak_n * ZXC_BUSAK_N | *wire->expansion.int_n * ZXC_INT_N |
           *wire->expansion.ieo * ZXC_NEXT_EXPANSION_IEO;
}

static uint64_t board_pins(const zxc_machine_wiring *wire) {
#define ADD_FIELD(name) pins |= zxc_next_board_value(ZXC_NEXT_BOARD_##name, *wire->board.name);
    uint64_t pins = 0;
    ADD_FIELD(KEYMAP_ADDR)
    ZXC_EACH_BOARD_PORT(ADD_FIELD)
#undef ADD_FIELD
    const bool is_written = pins & (ZXC_NEXT_BOARD_KEYMAP_WE | ZXC_NEXT_BOARD_JOYMAP_WE);
    return is_written ? pins : pins & ~(ZXC_NEXT_BOARD_KEYMAP_ADDR | ZXC_NEXT_BOARD_KEYMAP_DATA);
}

static void read_outputs(const zxc_machine_wiring *wire, zxc_next_outputs *out) {
    uint32_t lines = (uint32_t)*wire->speed << ZXC_NEXT_OUT_SPEED_SHIFT;
    lines |= (uint32_t)*wire->video_timing << ZXC_NEXT_OUT_VIDEO_TIMING_SHIFT;
#pragma GCC unroll 32
    for (unsigned bit = 0; bit < ZXC_MACHINE_LINES; bit++)
        lines |= (uint32_t)*wire->lines[bit] << bit;
    out->lines = lines;
    out->ram_address = *wire->cpu_ram_address;
    out->ram_data = *wire->cpu_ram_out;
    out->gpio_enable = *wire->gpio_enable;
    out->gpio = *wire->gpio_out & *wire->gpio_enable;
    out->expansion = expansion_pins(wire);
    out->board = board_pins(wire);
    out->rgb = *wire->rgb;
    out->audio_left = *wire->audio_left;
    out->audio_right = *wire->audio_right;
}

bool zxc_machine_tick(zxc_machine *m, const zxc_next_inputs *inputs, zxc_next_outputs *outputs) {
    if (memcmp(inputs, &m->inputs, offsetof(zxc_next_inputs, mouse_wheel) + sizeof inputs->mouse_wheel) != 0) {
        apply_inputs(m, inputs);
        eval(m);
    }
    outputs->bus[0] = rising_edge(m);
    outputs->bus[1] = falling_edge(m);
    read_outputs(&m->wire, outputs);
    m->tick++;
    return !m->failed;
}

zxc_machine *zxc_machine_open_as(const zxc_design *design, const zxc_attachment *attachment, GError **error) {
    g_autoptr(zxc_machine) m = g_new0(zxc_machine, 1);
    m->sim = zxc_sim_open(design, error);
    if (!m->sim || !zxc_machine_wire(&m->wire, attachment, m->sim, error))
        return NULL;
    m->evaluator = zxc_sim_evaluator(m->sim);
    *m->wire.clock_28_n = 1;
    apply_inputs(m, &(zxc_next_inputs){.lines = ZXC_NEXT_IN_AT_REST});
    eval(m);
    loop_back(m);
    m->layer2_served = *m->wire.layer2_toggle;
    const bool declares_parts = m->wire.declared_parts != &m->wire.spare_output;
    m->parts = (declares_parts ? *m->wire.declared_parts : UINT64_MAX) & zxc_machine_wired_parts(attachment);
    return g_steal_pointer(&m);
}

void zxc_machine_close(zxc_machine *m) {
    if (m && m->sim) {
        zxc_machine_unwire(&m->wire);
        zxc_sim_close(m->sim);
    }
    g_free(m);
}

enum { SAVED_FROM = offsetof(zxc_machine, adapted), SAVED_SIZE = sizeof(zxc_machine) - SAVED_FROM };

GBytes *zxc_machine_save(zxc_machine *m, GError **error) {
    for (unsigned i = 0; i < m->wire.all_adapters; i++)
        m->adapted[i] = m->wire.adapters[i].value.whole;
    return zxc_sim_save(m->sim, (uint8_t *)m + SAVED_FROM, SAVED_SIZE, error);
}

bool zxc_machine_restore(zxc_machine *m, GBytes *snapshot, GError **error) {
    if (!zxc_sim_restore(m->sim, snapshot, (uint8_t *)m + SAVED_FROM, SAVED_SIZE, error))
        return false;
    for (unsigned i = 0; i < m->wire.all_adapters; i++)
        m->wire.adapters[i].value.whole = m->adapted[i];
    return true;
}

zxc_sim *zxc_machine_sim(const zxc_machine *m) {
    return m->sim;
}

uint8_t *zxc_machine_sram(zxc_machine *m) {
    return m->sram;
}

zxc_next_parts zxc_machine_parts(const zxc_machine *m) {
    return m->parts;
}
