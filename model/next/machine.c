/* The board's clocks, and the wiring between the CPU and the modules.
 *
 * In hardware every register at an edge sees the values from before it. Here the order of calls stands in for that:
 * a module that reads a value runs before the one that changes it. docs/next-timing.md gives the latencies. */
#include "model/next/machine.h"

#include <string.h>

#include "model/next/devices.h"

enum { STROBES_SHIFT = 24 /* of M1_N in zxc_pins */, NRC4_EXPANSION_INT = 0x80 };
enum { NEXTREG_DATA_PORT = 0x253B };
enum { NR02_SOFT_RESET = 0x01, NR02_HARD_RESET = 0x02 };

static const zxc_pins IDLE_CPU = ZXC_CONTROLS;

size_t zxc_next_size(void) {
    return sizeof(zxc_next);
}

/* The picture goes on during a reset, and its first edge still sees the old values. So these are reset a tick late. */
static void reset_picture(zxc_next *m) {
    m->port_fe = m->port_ff = 0;
    m->paging = (zxc_next_paging){0};
    zxc_video_reset(&m->video);
}

static void reset(zxc_next *m) {
    m->out.lines &= ~(uint32_t)(ZXC_NEXT_OUT_RESET_SOFT | ZXC_NEXT_OUT_RESET_HARD);
    m->contention.disabled = false;
    m->divmmc = (zxc_next_divmmc){0};
    m->multiface = (zxc_next_multiface){0};
    m->interrupts = (zxc_next_interrupts){0};
    m->nmi = (zxc_next_nmi){0};
    m->ctc = (zxc_next_ctc){0};
    zxc_next_registers_reset(m);
    zxc_next_update_enables(m);
    zxc_next_copper_reset(m);
    zxc_next_dma_reset(m);
    zxc_next_devices_reset(m);
}

void zxc_next_power_on(zxc_next *next, uint64_t cpu_quirks, zxc_next_quirks quirks) {
    memset(next, 0, sizeof *next);
    next->quirks = quirks;
    next->cpu_pins = IDLE_CPU;
    zxc_cpu_init(&next->cpu, cpu_quirks);
    zxc_next_registers_power_on(next);
    zxc_next_raster_power_on(next);
    zxc_next_devices_power_on(next);
}

/* The level of the CPU's clock after this tick's rising edge. */
static bool board_clock(zxc_next *m) {
    if (m->tick % 4 == 0) {
        if (!(m->out.lines & ZXC_NEXT_OUT_CLOCK_PHASE)) {
            m->slow_clock = true;
        } else if (!(m->out.lines & ZXC_NEXT_OUT_CONTEND)) {
            m->slow_clock = false;
        }
        m->board_speed = m->speed;
    }
    if (m->board_speed != m->speed) {
        return true;
    }
    switch (m->board_speed) {
    case ZXC_NEXT_3MHZ5: return m->slow_clock;
    case ZXC_NEXT_7MHZ: return m->tick % 4 < 2;
    case ZXC_NEXT_14MHZ: return m->tick % 2 == 0;
    default: return true;
    }
}

static uint8_t data_offered(const zxc_next *m, unsigned half) {
    if (m->nmi.diverted) {
        return m->reg[m->nmi.diverted];
    }
    if (m->bus.strobes & ZXC_BUS_MREQ) {
        return m->memory.data;
    }
    if (!(m->bus.strobes & ZXC_BUS_IORQ)) {
        return 0xFF;
    }
    if (m->bus.strobes & ZXC_BUS_M1) {
        return zxc_next_interrupt_vector(m);
    }
    if (m->io.lent) {
        return m->lent[half];
    }
    return zxc_next_io_unlatched(m) ? zxc_next_io_read(m) : m->io.read_value;
}

static zxc_pins cpu_inputs(const zxc_next *m, bool rising, unsigned half) {
    bool wait = m->memory.wait || m->contention.wait || zxc_next_bus_asks(m, ZXC_NEXT_IN_BUS_WAIT_N);
    bool interrupt =
        m->interrupts.pulse || (m->interrupts.requesting && zxc_next_chain_request(m) != ZXC_INTERRUPT_SOURCES) ||
        (zxc_next_bus_asks(m, ZXC_NEXT_IN_BUS_INT_N) && (m->reg[ZXC_NR_INTERRUPT_ENABLE] & NRC4_EXPANSION_INT));
    zxc_pins low = (wait ? ZXC_WAIT_N : 0) | (interrupt ? ZXC_INT_N : 0) | (m->dma.bus_request ? ZXC_BUSRQ_N : 0) |
                   (m->in.lines & ZXC_NEXT_IN_RESET ? ZXC_RESET_N : 0);
    if ((m->nmi.cause || m->registers.expansion_bus) && zxc_next_nmi_line(m)) {
        low |= ZXC_NMI_N;
    }
    return zxc_with_data_in((ZXC_INPUTS_IDLE & ~low) | (rising ? ZXC_CLK : 0), data_offered(m, half));
}

/* Settings that would upset a bus cycle wait for the gap between two. */
static void adopt_settings(zxc_next *m) {
    bool in_cycle = (m->bus.strobes & (ZXC_BUS_MREQ | ZXC_BUS_IORQ | ZXC_BUS_M1)) || m->dma.holds_bus;
    if (in_cycle && !(m->in.lines & ZXC_NEXT_IN_RESET)) {
        return;
    }
    bool expansion_bus = m->reg[ZXC_NR_EXPANSION] & ZXC_NR80_ENABLE;
    m->speed = expansion_bus ? ZXC_NEXT_3MHZ5 : m->reg[ZXC_NR_SPEED];
    m->out.lines = (m->out.lines & ~(uint32_t)ZXC_NEXT_OUT_SPEED) | m->speed;
    if (m->raster.ula_column >= ZXC_NEXT_SCREEN_WIDTH) {
        m->contention.disabled = m->reg[ZXC_NR_PERIPHERAL3] & ZXC_NR08_NO_CONTENTION;
    }
    if (expansion_bus != m->registers.expansion_bus) {
        m->registers.expansion_bus = expansion_bus;
        zxc_next_update_enables(m);
    }
}

static void drive_bus(zxc_next *m) {
    zxc_next_dma *dma = &m->dma;
    unsigned before = m->bus.strobes;
    dma->holds_bus = !(m->cpu_pins & ZXC_BUSAK_N);
    if (dma->holds_bus) {
        m->bus = (zxc_next_bus){dma->address, dma->data, dma->strobes};
    } else {
        m->bus = (zxc_next_bus){zxc_address(m->cpu_pins), zxc_data_out(m->cpu_pins),
                                ~m->cpu_pins >> STROBES_SHIFT & ZXC_BUS_ALL};
        if (m->nmi.state || m->nmi.return_in_registers || m->registers.expansion_bus) {
            zxc_next_nmi_divert(m);
        }
    }
    unsigned changed = before ^ m->bus.strobes;
    if (changed & m->bus.strobes & ZXC_BUS_MREQ) {
        zxc_next_memory_start(m);
        if (m->bus.strobes & ZXC_BUS_M1) {
            zxc_next_divmmc_start_fetch(m);
            zxc_next_multiface_start_fetch(m);
        }
    } else if (changed & ZXC_BUS_MREQ) {
        zxc_next_divmmc_end_fetch(m);
    }
    if (changed) {
        zxc_next_memory_follow(m);
    }
    /* The ULA+ palette takes a tick to answer. */
    if (changed && zxc_next_strobed(m, ZXC_BUS_IORQ | ZXC_BUS_RD)) {
        m->memory.wait = (zxc_next_decode(m, m->bus.address) & ZXC_PORT_BIT(ZXC_PORT_ULAPLUS_DATA)) &&
                         zxc_video_ulaplus_shows_palette(&m->video);
    }
}

/* What the CPU's clock drives besides the CPU. */
static void clock_cpu_side(zxc_next *m, zxc_pins in) {
    bool rising = in & ZXC_CLK;
    if (rising) {
        zxc_next_contention_clock(m);
        zxc_next_dma_rise(m, zxc_data_in(in));
        zxc_next_interrupts_clock(m, zxc_data_in(in));
        if (m->nmi.cause || m->nmi.state) {
            zxc_next_nmi_clock(m);
        }
        adopt_settings(m);
    } else {
        if (m->io.reading || zxc_next_dma_reads_port(&m->dma)) {
            zxc_next_io_latch(m);
        }
        zxc_next_dma_fall(m, zxc_data_in(in), !(in & ZXC_WAIT_N) || m->spi.holds_dma);
        zxc_next_interrupts_watch_mode(m);
    }
    zxc_next_devices_cpu_edge(m, rising);
}

/* Returns the step. */
static zxc_pins clock_cpu(zxc_next *m, zxc_pins in) {
    m->cpu_clock = in & ZXC_CLK;
    m->cpu_pins = zxc_cpu_edge(&m->cpu, in);
    if (m->cpu_clock) {
        m->began_instruction = !(m->cpu_pins & ZXC_M1_N) && zxc_cpu_at_boundary(&m->cpu);
    }
    if (!(in & ZXC_RESET_N)) {
        m->cpu_pins = IDLE_CPU;
    }
    drive_bus(m);
    return in | m->bus.address | (zxc_pins)m->bus.data << ZXC_D_OUT_SHIFT |
           (zxc_pins)(~m->bus.strobes & ZXC_BUS_ALL) << STROBES_SHIFT | (m->cpu_pins & ZXC_BUSAK_N);
}

/* Some registers act on the write as it waits at the file's door, a tick before it is stored. */
static void announce_write(zxc_next *m) {
    const zxc_next_registers *registers = &m->registers;
    const zxc_next_register_write *write =
        registers->from_copper.waiting ? &registers->from_copper : &registers->from_cpu;
    if (write->number == ZXC_NR_RAISE_INTERRUPT) {
        m->interrupts.forced = zxc_next_forced_sources(write->value);
    } else if (write->number == ZXC_NR_RESET) {
        zxc_next_drive(m, ZXC_NEXT_OUT_RESET_SOFT, write->value & NR02_SOFT_RESET);
        m->registers.soft_resets += write->value & NR02_SOFT_RESET;
        zxc_next_drive(m, ZXC_NEXT_OUT_RESET_HARD, write->value & NR02_HARD_RESET);
    }
}

static void clock_bus_side(zxc_next *m) {
    m->memory.wait = false;
    if (m->io.reading || m->io.writing || (m->bus.strobes & ZXC_BUS_IORQ)) {
        zxc_next_io_clock(m);
    }
    bool nextreg = m->cpu_pins & ZXC_NEXTREG_WE;
    if (nextreg && !m->nextreg_strobe) {
        zxc_next_queue_write(m, zxc_nextreg_number(m->cpu_pins), zxc_data_out(m->cpu_pins));
    }
    m->nextreg_strobe = nextreg;
    if (m->memory.due) {
        zxc_next_memory_access(m);
    }
}

static void rising_edge(zxc_next *m) {
    bool level = board_clock(m);
    bool cpu_edge = level != m->cpu_clock;
    zxc_pins in = level ? ZXC_CLK : 0;
    zxc_next_register_write write = {0};
    zxc_next_nmi_state nmi_state = m->nmi.state;

    if (cpu_edge) {
        in = cpu_inputs(m, level, 0);
        clock_cpu_side(m, in);
    }
    if (m->bus.address == NEXTREG_DATA_PORT || (m->dma.bus_request && m->dma.from == NEXTREG_DATA_PORT)) {
        m->io.register_value = zxc_next_register(m, m->registers.selected);
    }
    if (m->registers.from_cpu.waiting || m->registers.from_copper.waiting) {
        write = zxc_next_due_write(m);
        m->out.lines &= ~(uint32_t)(ZXC_NEXT_OUT_RESET_SOFT | ZXC_NEXT_OUT_RESET_HARD);
    }
    if (m->interrupts.levels != m->interrupts.levels_before || m->interrupts.forced) {
        zxc_next_interrupts_latch(m);
    }

    if (m->copper.mode || m->reg[ZXC_NR_COPPER_CONTROL] >> ZXC_COPPER_MODE_SHIFT) {
        zxc_next_copper_clock(m);
    }
    zxc_next_joystick_clock(m);
    if (m->ctc.used) {
        zxc_next_ctc_clock(m);
    }
    if (m->tick % 4 == 2) {
        zxc_next_floating_clock(m);
    } else if (m->tick % 4 == 0) {
        zxc_next_raster_clock(m);
        zxc_next_drive(m, ZXC_NEXT_OUT_CLOCK_PHASE, m->raster.ula_column % 2);
    }
    zxc_next_devices_tick(m);
    clock_bus_side(m);
    if (m->nmi.cause | m->nmi.asked | m->nmi.buttons | (m->in.lines ^ ZXC_NEXT_IN_AT_REST)) {
        zxc_next_nmi_latch(m, nmi_state);
    }
    bool delay_ends = m->memory.delay && --m->memory.delay == 0;
    m->out.bus[0] = cpu_edge ? clock_cpu(m, in) : in;
    if (delay_ends) {
        zxc_next_memory_follow(m);
    }
    if (write.waiting) {
        zxc_next_write_register(m, write.number, write.value);
    }
    if (m->registers.from_cpu.waiting || m->registers.from_copper.waiting) {
        announce_write(m);
    }
}

static void falling_edge(zxc_next *m) {
    m->out.bus[1] = m->out.bus[0] & ZXC_CLK;
    if (m->board_speed == ZXC_NEXT_28MHZ && m->speed == ZXC_NEXT_28MHZ) {
        zxc_pins in = cpu_inputs(m, false, 1);
        clock_cpu_side(m, in);
        m->out.bus[1] = clock_cpu(m, in);
    }
    if (m->interrupts.pulse || m->interrupts.levels != m->interrupts.levels_before || m->interrupts.forced) {
        zxc_next_interrupts_pulse(m);
    }
}

const zxc_next_outputs *zxc_next_tick(zxc_next *next, const zxc_next_inputs *inputs) {
    if (next->in.lines & ZXC_NEXT_IN_RESET) {
        reset_picture(next);
    }
    next->in = *inputs;
    if (inputs->lines & ZXC_NEXT_IN_RESET) {
        reset(next);
    }
    rising_edge(next);
    falling_edge(next);
    zxc_next_contention_settle(next);
    next->tick++;
    return &next->out;
}
