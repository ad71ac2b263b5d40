// The CPU model, the machine model and the passive checker as SystemC modules. Ports have the types that
// `verilator --sc` gives them: bool for a pin and uint32_t for a bus. An optional port may be left unbound.
#pragma once

#include <climits>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <string>
#include <systemc>
#include <utility>
#include <vector>
#include <zxcosim/cpu.h>
#include <zxcosim/next.h>
#include <zxcosim/watch.h>

// Unbound, it reads as its value at rest.
template <typename Value>
struct zxc_sc_optional_in : sc_core::sc_port<sc_core::sc_signal_in_if<Value>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> {
    explicit zxc_sc_optional_in(const char *name, Value at_rest = Value())
        : sc_core::sc_port<sc_core::sc_signal_in_if<Value>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>(name), rest(at_rest) {
    }

    Value read() const {
        return this->size() > 0 ? (*this)->read() : rest;
    }

  private:
    Value rest;
};

template <typename Value>
struct zxc_sc_optional_out : sc_core::sc_port<sc_core::sc_signal_inout_if<Value>, 1, sc_core::SC_ZERO_OR_MORE_BOUND> {
    using sc_core::sc_port<sc_core::sc_signal_inout_if<Value>, 1, sc_core::SC_ZERO_OR_MORE_BOUND>::sc_port;

    void write(Value value) {
        if (this->size() > 0)
            (*this)->write(value);
    }
};

inline zxc_quirks zxc_sc_quirks_of(const char *profile) {
    const zxc_quirk_set *found = zxc_profile_named(profile);
    if (found == nullptr)
        SC_REPORT_ERROR("zxcosim", (std::string("there is no profile ") + profile).c_str());
    return found != nullptr ? found->quirks : 0;
}

// The inputs of a Z80.
struct zxc_sc_cpu_inputs {
    sc_core::sc_in<bool> clk{"clk"}, reset_n{"reset_n"};
    zxc_sc_optional_in<bool> wait_n{"wait_n", true}, int_n{"int_n", true}, nmi_n{"nmi_n", true},
        busrq_n{"busrq_n", true};
    sc_core::sc_in<uint32_t> d_in{"d_in"};

  protected:
    zxc_pins input_pins() const {
        const zxc_pins pins = (clk.read() ? ZXC_CLK : 0) | (reset_n.read() ? ZXC_RESET_N : 0) |
                              (wait_n.read() ? ZXC_WAIT_N : 0) | (int_n.read() ? ZXC_INT_N : 0) |
                              (nmi_n.read() ? ZXC_NMI_N : 0) | (busrq_n.read() ? ZXC_BUSRQ_N : 0);
        return zxc_with_data_in(pins, static_cast<uint8_t>(d_in.read()));
    }
};

// The outputs of a Z80.
struct zxc_sc_cpu_outputs {
    zxc_sc_optional_out<uint32_t> a{"a"}, d_out{"d_out"};
    zxc_sc_optional_out<bool> m1_n{"m1_n"}, mreq_n{"mreq_n"}, iorq_n{"iorq_n"}, rd_n{"rd_n"}, wr_n{"wr_n"};
    zxc_sc_optional_out<bool> rfsh_n{"rfsh_n"}, halt_n{"halt_n"}, busak_n{"busak_n"};

  protected:
    void show(zxc_pins pins) {
        a.write(zxc_address(pins));
        d_out.write(zxc_data_out(pins));
        m1_n.write((pins & ZXC_M1_N) != 0);
        mreq_n.write((pins & ZXC_MREQ_N) != 0);
        iorq_n.write((pins & ZXC_IORQ_N) != 0);
        rd_n.write((pins & ZXC_RD_N) != 0);
        wr_n.write((pins & ZXC_WR_N) != 0);
        rfsh_n.write((pins & ZXC_RFSH_N) != 0);
        halt_n.write((pins & ZXC_HALT_N) != 0);
        busak_n.write((pins & ZXC_BUSAK_N) != 0);
    }
};

// The CPU model, with the ports of the project's own z80n_cpu.
struct zxc_sc_cpu : sc_core::sc_module, zxc_sc_cpu_inputs, zxc_sc_cpu_outputs {
    zxc_sc_optional_out<bool> d_oe{"d_oe"}, nextreg_we{"nextreg_we"};
    zxc_sc_optional_out<uint32_t> nextreg_num{"nextreg_num"}, nextreg_value{"nextreg_value"};
    zxc_cpu state{};

    SC_HAS_PROCESS(zxc_sc_cpu);
    explicit zxc_sc_cpu(const sc_core::sc_module_name &name, const char *profile = "z80n") : sc_module(name) {
        zxc_cpu_init(&state, zxc_sc_quirks_of(profile));
        SC_METHOD(on_edge);
        sensitive << clk;
        dont_initialize();
    }

  private:
    void start_of_simulation() override {
        show(ZXC_CONTROLS);
    }

    void on_edge() {
        has_risen = has_risen || clk.read();
        if (!has_risen)
            return;
        const zxc_pins pins = zxc_cpu_edge(&state, input_pins());
        show(pins);
        d_oe.write((pins & ZXC_D_OE) != 0);
        nextreg_we.write((pins & ZXC_NEXTREG_WE) != 0);
        nextreg_num.write(zxc_nextreg_number(pins));
        nextreg_value.write(zxc_data_out(pins));
    }

    bool has_risen = false;
};

// Watches a CPU. At the first divergence it prints the report and stops the simulation. Return finish() from sc_main.
struct zxc_sc_checker : sc_core::sc_module, zxc_sc_cpu_inputs {
    sc_core::sc_in<uint32_t> a{"a"}, d_out{"d_out"};
    sc_core::sc_in<bool> m1_n{"m1_n"}, mreq_n{"mreq_n"}, iorq_n{"iorq_n"}, rd_n{"rd_n"}, wr_n{"wr_n"};
    // One that is unbound is left out of the comparison, and the verdict says so.
    zxc_sc_optional_in<bool> rfsh_n{"rfsh_n", true}, halt_n{"halt_n", true}, busak_n{"busak_n", true};

    // The arguments are those of zxc_watch_new.
    SC_HAS_PROCESS(zxc_sc_checker);
    explicit zxc_sc_checker(const sc_core::sc_module_name &name, std::string profile_name = "z80n",
                            std::string level_name = "edge", std::string wave_folder = "zxcosim-out")
        : sc_module(name), profile(std::move(profile_name)), level(std::move(level_name)),
          folder(std::move(wave_folder)) {
        SC_METHOD(on_change);
        sensitive << clk << reset_n << wait_n << int_n << nmi_n << busrq_n << d_in << a << d_out;
        sensitive << m1_n << mreq_n << iorq_n << rd_n << wr_n << rfsh_n << halt_n << busak_n;
    }

    zxc_sc_checker(const zxc_sc_checker &) = delete;
    zxc_sc_checker &operator=(const zxc_sc_checker &) = delete;

    ~zxc_sc_checker() override {
        zxc_watch_free(watch);
    }

    // Prints the verdict, once, and returns its status: 0 agreed, 1 diverged, 2 nothing was compared.
    int finish() {
        begin();
        const bool is_new = *zxc_watch_report(watch) == '\0';
        const int status = zxc_watch_finish(watch);
        if (is_new)
            std::fputs(zxc_watch_report(watch), stdout);
        return status;
    }

  private:
    void begin() {
        if (watch != nullptr)
            return;
        std::string left_out = "d_oe,a_oe,strobe_oe,nextreg_we";
        for (const auto *port : {&rfsh_n, &halt_n, &busak_n})
            if (port->size() == 0)
                left_out += std::string(",") + port->basename();
        watch = zxc_watch_new(profile.c_str(), level.c_str(), left_out.c_str(), folder.c_str());
    }

    zxc_pins output_pins() const {
        return (a.read() & ZXC_A) | (zxc_pins{d_out.read()} << ZXC_D_OUT_SHIFT & ZXC_D_OUT) |
               (m1_n.read() ? ZXC_M1_N : 0) | (mreq_n.read() ? ZXC_MREQ_N : 0) | (iorq_n.read() ? ZXC_IORQ_N : 0) |
               (rd_n.read() ? ZXC_RD_N : 0) | (wr_n.read() ? ZXC_WR_N : 0) | (rfsh_n.read() ? ZXC_RFSH_N : 0) |
               (halt_n.read() ? ZXC_HALT_N : 0) | (busak_n.read() ? ZXC_BUSAK_N : 0);
    }

    // An edge is judged at the next one. Values are taken from the end of the instant before an edge, so it does not
    // matter in which delta cycle the clock arrives.
    void on_change() {
        begin();
        if (sc_core::sc_time_stamp() != latest_time)
            before = latest;
        latest_time = sc_core::sc_time_stamp();
        latest = input_pins() | output_pins();
        if (!clk.event() || latest_time == sc_core::SC_ZERO_TIME)
            return;
        if (edge_time != sc_core::SC_ZERO_TIME &&
            !zxc_watch_edge(watch, edge_inputs | (before & ZXC_OUTPUTS), 0, picoseconds(edge_time))) {
            finish();
            sc_core::sc_stop();
        }
        edge_inputs = (before & ZXC_INPUTS & ~ZXC_CLK) | (latest & ZXC_CLK);
        edge_time = latest_time;
    }

    static uint64_t picoseconds(const sc_core::sc_time &time) {
        constexpr double in_a_second = 1e12;
        return static_cast<uint64_t>(std::llround(time.to_seconds() * in_a_second));
    }

    std::string profile, level, folder;
    zxc_watch *watch = nullptr;
    zxc_pins latest = 0, before = 0, edge_inputs = 0;
    sc_core::sc_time latest_time, edge_time;
};

// The whole Next on its board, as next_pins.h describes it. The CPU's bus changes on both edges of clk_28, and the
// other outputs on its falling edge. The module holds its own reset for the first ZXC_NEXT_RESET_TICKS ticks.
struct zxc_sc_next : sc_core::sc_module, zxc_sc_cpu_outputs {
    sc_core::sc_in<bool> clk_28{"clk_28"};
    zxc_sc_optional_in<bool> reset{"reset"}, ear_in{"ear_in"}, uart0_rx{"uart0_rx", true}, uart0_cts_n{"uart0_cts_n"};
    zxc_sc_optional_in<bool> sd_miso{"sd_miso", true}, flash_miso{"flash_miso", true};
    zxc_sc_optional_in<bool> i2c_scl_in{"i2c_scl_in", true}, i2c_sda_in{"i2c_sda_in", true};
    zxc_sc_optional_in<bool> esp_gpio0{"esp_gpio0", true}, esp_gpio2{"esp_gpio2", true};
    zxc_sc_optional_in<bool> bus_wait_n{"bus_wait_n", true}, bus_int_n{"bus_int_n", true};
    zxc_sc_optional_in<bool> bus_nmi_n{"bus_nmi_n", true}, bus_busrq_n{"bus_busrq_n", true};
    zxc_sc_optional_in<bool> button_multiface{"button_multiface"}, button_divmmc{"button_divmmc"};
    zxc_sc_optional_in<uint64_t> keys{"keys"}; // a byte for each row, row 0 lowest
    zxc_sc_optional_in<uint32_t> extended_keys{"extended_keys"}, gpio_in{"gpio_in"};
    zxc_sc_optional_in<uint32_t> joystick_left{"joystick_left"}, joystick_right{"joystick_right"};
    zxc_sc_optional_in<uint32_t> mouse_x{"mouse_x"}, mouse_y{"mouse_y"};
    zxc_sc_optional_in<uint32_t> mouse_buttons{"mouse_buttons"}, mouse_wheel{"mouse_wheel"};

    zxc_sc_optional_out<bool> cpu_clk{"cpu_clk"};
    zxc_sc_optional_out<bool> hsync_n{"hsync_n"}, vsync_n{"vsync_n"}, csync_n{"csync_n"}, blank_n{"blank_n"};
    zxc_sc_optional_out<bool> ear{"ear"}, mic{"mic"}, uart0_tx{"uart0_tx"}, uart0_rtr_n{"uart0_rtr_n"};
    zxc_sc_optional_out<bool> spi_sck{"spi_sck"}, spi_mosi{"spi_mosi"}, spi_flash_n{"spi_flash_n"};
    zxc_sc_optional_out<bool> spi_sd0_n{"spi_sd0_n"}, spi_sd1_n{"spi_sd1_n"}, i2c_scl{"i2c_scl"}, i2c_sda{"i2c_sda"};
    zxc_sc_optional_out<uint32_t> rgb{"rgb"}, audio_left{"audio_left"}, audio_right{"audio_right"};
    zxc_sc_optional_out<uint32_t> gpio{"gpio"}, gpio_enable{"gpio_enable"};
    zxc_sc_optional_out<uint32_t> lines{"lines"}; // all the ZXC_NEXT_OUT_ bits

    SC_HAS_PROCESS(zxc_sc_next);
    explicit zxc_sc_next(const sc_core::sc_module_name &name, const char *profile = "next")
        : sc_module(name), storage(zxc_next_size() / sizeof(std::max_align_t) + 1) {
        zxc_next_power_on(state(), zxc_sc_quirks_of(profile), ZXC_NEXT_QUIRKS_OF_CORE);
        SC_METHOD(on_edge);
        sensitive << clk_28;
        dont_initialize();
    }

    // For zxc_next_sram and the other functions of next.h.
    zxc_next *state() {
        return reinterpret_cast<zxc_next *>(storage.data());
    }

  private:
    uint32_t input_lines() const {
        const std::pair<bool, uint32_t> levels[] = {
            {reset.read() || ticks < ZXC_NEXT_RESET_TICKS, ZXC_NEXT_IN_RESET},
            {ear_in.read(), ZXC_NEXT_IN_EAR},
            {uart0_rx.read(), ZXC_NEXT_IN_UART0_RX},
            {uart0_cts_n.read(), ZXC_NEXT_IN_UART0_CTS_N},
            {sd_miso.read(), ZXC_NEXT_IN_SD_MISO},
            {flash_miso.read(), ZXC_NEXT_IN_FLASH_MISO},
            {i2c_scl_in.read(), ZXC_NEXT_IN_I2C_SCL},
            {i2c_sda_in.read(), ZXC_NEXT_IN_I2C_SDA},
            {esp_gpio0.read(), ZXC_NEXT_IN_ESP_GPIO0},
            {esp_gpio2.read(), ZXC_NEXT_IN_ESP_GPIO2},
            {bus_wait_n.read(), ZXC_NEXT_IN_BUS_WAIT_N},
            {bus_int_n.read(), ZXC_NEXT_IN_BUS_INT_N},
            {bus_nmi_n.read(), ZXC_NEXT_IN_BUS_NMI_N},
            {bus_busrq_n.read(), ZXC_NEXT_IN_BUS_BUSRQ_N},
            {button_multiface.read(), ZXC_NEXT_IN_BUTTON_MULTIFACE},
            {button_divmmc.read(), ZXC_NEXT_IN_BUTTON_DIVMMC},
        };
        uint32_t word = 0;
        for (const auto &level : levels)
            word |= level.first ? level.second : 0;
        return word;
    }

    zxc_next_inputs inputs() const {
        zxc_next_inputs in{};
        in.lines = input_lines();
        in.gpio = gpio_in.read();
        for (std::size_t row = 0; row < sizeof in.keys; row++)
            in.keys[row] = static_cast<uint8_t>(keys.read() >> (row * CHAR_BIT));
        in.extended_keys = static_cast<uint16_t>(extended_keys.read());
        in.joystick[0] = static_cast<uint16_t>(joystick_left.read());
        in.joystick[1] = static_cast<uint16_t>(joystick_right.read());
        in.mouse_x = static_cast<uint8_t>(mouse_x.read());
        in.mouse_y = static_cast<uint8_t>(mouse_y.read());
        in.mouse_buttons = static_cast<uint8_t>(mouse_buttons.read());
        in.mouse_wheel = static_cast<uint8_t>(mouse_wheel.read());
        return in;
    }

    void show_end_of_tick() {
        const std::pair<zxc_sc_optional_out<bool> *, uint32_t> pins[] = {
            {&hsync_n, ZXC_NEXT_OUT_HSYNC_N},
            {&vsync_n, ZXC_NEXT_OUT_VSYNC_N},
            {&csync_n, ZXC_NEXT_OUT_CSYNC_N},
            {&blank_n, ZXC_NEXT_OUT_BLANK_N},
            {&ear, ZXC_NEXT_OUT_EAR},
            {&mic, ZXC_NEXT_OUT_MIC},
            {&uart0_tx, ZXC_NEXT_OUT_UART0_TX},
            {&uart0_rtr_n, ZXC_NEXT_OUT_UART0_RTR_N},
            {&spi_sck, ZXC_NEXT_OUT_SPI_SCK},
            {&spi_mosi, ZXC_NEXT_OUT_SPI_MOSI},
            {&spi_flash_n, ZXC_NEXT_OUT_SPI_FLASH_N},
            {&spi_sd0_n, ZXC_NEXT_OUT_SPI_SD0_N},
            {&spi_sd1_n, ZXC_NEXT_OUT_SPI_SD1_N},
            {&i2c_scl, ZXC_NEXT_OUT_I2C_SCL},
            {&i2c_sda, ZXC_NEXT_OUT_I2C_SDA},
        };
        for (const auto &pin : pins)
            pin.first->write((out->lines & pin.second) != 0);
        lines.write(out->lines);
        rgb.write(out->rgb);
        audio_left.write(out->audio_left);
        audio_right.write(out->audio_right);
        gpio.write(out->gpio);
        gpio_enable.write(out->gpio_enable);
    }

    void on_edge() {
        const bool rises = clk_28.read();
        if (rises) {
            const zxc_next_inputs in = inputs();
            out = zxc_next_tick(state(), &in);
            ticks++;
        }
        if (out == nullptr)
            return;
        const zxc_pins bus = out->bus[rises ? 0 : 1];
        if (((bus ^ last_bus) & ZXC_CLK) != 0) {
            cpu_clk.write((bus & ZXC_CLK) != 0);
            show(bus);
        }
        last_bus = bus;
        if (!rises)
            show_end_of_tick();
    }

    std::vector<std::max_align_t> storage;
    const zxc_next_outputs *out = nullptr;
    zxc_pins last_bus = 0;
    uint64_t ticks = 0;
};
