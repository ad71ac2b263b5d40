/* Power-on, reset, and the edges of a tick. machine.h describes a tick's phases, and docs/next-timing.md gives the
 * latencies. */
#include "model/next/machine.h"

#include <string.h>

#include "model/inlining.h"

enum { CLOCK_7_RISES = 0, CLOCK_7_FALLS = 2, TICKS_PER_PIXEL = 4 };
enum { VIDEO_LINES = ZXC_NEXT_OUT_HSYNC_N | ZXC_NEXT_OUT_VSYNC_N | ZXC_NEXT_OUT_CSYNC_N | ZXC_NEXT_OUT_BLANK_N };

/* What the clock and write phases leave for the settle phase. Each includes those before it. */
enum { REQUESTS_MOVED = 1, SERIAL_MOVED = 2, SETTINGS_MOVED = 4 };

static const zxc_pins IDLE_CPU = ZXC_CONTROLS;

void zxc_next_power_on(zxc_next *next, uint64_t cpu_quirks, zxc_next_quirks quirks) {
    static const uint8_t leave_boot_rom[] = {0xED, 0x91, ZXC_NR_MACHINE, 0xB0}; /* NEXTREG $03,$B0 */
    memset(next, 0, sizeof *next);
    memcpy(next->boot_rom, leave_boot_rom, sizeof leave_boot_rom);
    next->quirks = quirks;
    next->cpu_pins = IDLE_CPU;
    zxc_cpu_init(&next->cpu, cpu_quirks);
    zxc_next_registers_power_on(&next->registers, next->reg);
    zxc_video_power_on(&next->video);
    zxc_sound_power_on(&next->sound);
    zxc_uarts_power_on(&next->uarts, quirks & ZXC_NEXT_QUIRK_UART_RATE_PRESET);
    zxc_next_settle_settings(next);
    zxc_raster_power_on(&next->raster, &next->wires.raster);
    zxc_next_settle_settings(next);
}

/* These act before the edge at which RESET is high. */
static void reset(zxc_next *m) {
    zxc_next_registers_reset(&m->registers, m->reg, m->quirks);
    m->mode.no_contention = m->keys_cancelled = false;
    m->mode.expansion = zxc_next_expansion_mode(m);
    m->divmmc = (zxc_divmmc){0};
    m->multiface = (zxc_multiface){0};
    m->reti_decoder = (zxc_reti_decoder){0};
    m->interrupts = (zxc_interrupts){0};
    m->nmi = (zxc_nmi){0};
    m->nmi_return = (zxc_nmi_return){0};
    m->ctc = (zxc_ctc){0};
    m->raster.line_interrupt = m->raster.frame_interrupt = false;
    zxc_copper_reset(&m->copper);
    zxc_dma_reset(&m->dma);
    zxc_sound_reset(&m->sound);
    zxc_uarts_reset(&m->uarts);
    zxc_spi_master_reset(&m->spi);
    zxc_i2c_master_reset(&m->i2c);
}

/* The picture goes on during a reset, and its first edge still sees the old values. So these act after that edge. */
static void reset_picture(zxc_next *m) {
    m->port_fe = m->port_ff = 0;
    zxc_paging_reset(&m->paging);
    zxc_video_reset(&m->video);
}

static void take_inputs(zxc_next *m, const zxc_next_inputs *inputs) {
    if (m->in.lines & ZXC_NEXT_IN_RESET)
        reset_picture(m);
    m->in = *inputs;
    if (inputs->lines & ZXC_NEXT_IN_RESET)
        reset(m);
    zxc_next_settle_settings(m);
}

/* ---- Sample */

static bool card_answers(const zxc_next *m) {
    return m->memory.held.romcs && m->memory.place.part == ZXC_NEXT_PART_EXPANSION && !m->registers.boot_rom &&
           !(m->reg[ZXC_NR_EXPANSION] & ZXC_NR80_ROM_IN_SRAM);
}

static inline uint8_t data_offered(const zxc_next *m, unsigned half, bool eventful) {
    if (m->bus.strobes & ZXC_BUS_MREQ)
        return eventful && card_answers(m) ? zxc_expansion_data(&m->wires.expansion) : m->memory.data;
    if (eventful && m->nmi_return.diverted)
        return m->nmi_return.address[m->nmi_return.high];
    if (!(m->bus.strobes & ZXC_BUS_IORQ))
        return ZXC_NEXT_IDLE_DATA;
    bool from_device = m->io.unmodelled && !(m->bus.strobes & ZXC_BUS_M1);
    return from_device ? zxc_data_in(m->device_bus[half]) : zxc_next_port_data(m);
}

/* The CPU's inputs at an edge of its clock, in the first or the second half of a tick. */
static inline zxc_pins sample_cpu(zxc_next *m, bool rising, unsigned half, bool eventful) {
    zxc_pins low = m->wires.cpu_low | (m->memory.wait | m->contention.wait | m->io.wait ? ZXC_WAIT_N : 0) |
                   (m->dma.bus_request ? ZXC_BUSRQ_N : 0);
    zxc_pins in = zxc_with_data_in((ZXC_INPUTS_IDLE & ~low) | (rising ? ZXC_CLK : 0), data_offered(m, half, eventful));
    if (!rising && ((eventful && m->io.reading) || zxc_dma_reads_port(&m->dma)))
        zxc_next_latch_ports(m);
    return in;
}

/* A tick is eventful if a chip that mostly sleeps is awake, if RESET is high, or if the model follows a device. */
static inline zxc_pins with_taken_pins(const zxc_next *m, zxc_pins offered, unsigned half, bool eventful) {
    return eventful ? offered ^ ((offered ^ m->device_bus[half]) & m->taken) : offered;
}

/* What a tick brings for the chips that mostly sleep. */
typedef struct {
    unsigned io; /* ZXC_IO_ events */
    zxc_next_register_write from_cpu, due;
    zxc_interrupt_cpu_inputs cpu;
    unsigned hotkeys; /* that act */
    bool retn, nextreg_strobe;
} events;

static events sample_events(const zxc_next *m, bool cpu_rises) {
    unsigned opcode = zxc_reti_decoder_opcode(&m->reti_decoder, m->bus.strobes);
    events now = {
        .io = zxc_io_events(&m->io, m->bus.strobes),
        .due = zxc_next_registers_due(&m->registers),
        .cpu = {.rises = cpu_rises,
                .strobes = m->bus.strobes,
                .in_im2 = zxc_next_in_im2(m),
                .reti = opcode == ZXC_OPCODE_RETI,
                .returning = zxc_reti_decoder_returning(&m->reti_decoder)},
        .hotkeys = m->hotkeys.pressed,
        .retn = cpu_rises && opcode == ZXC_OPCODE_RETN,
        .nextreg_strobe = m->cpu_pins & ZXC_NEXTREG_WE,
    };
    if (now.nextreg_strobe && !m->nextreg_strobe)
        now.from_cpu = (zxc_next_register_write){true, zxc_nextreg_number(m->cpu_pins), zxc_data_out(m->cpu_pins)};
    else if (now.io & ZXC_IO_WRITE_STARTS)
        now.from_cpu = zxc_next_register_write_by_port(m);
    return now;
}

static unsigned nmi_bits_of(zxc_next_register_write write) {
    return zxc_bits_if(write.valid && write.number == ZXC_NR_RESET, write.value);
}

static zxc_io_trap trap_of(const zxc_next *m, unsigned io) {
    if (!(m->wires.addressed & (ZXC_PORT(FDC_DATA) | ZXC_PORT(FDC_STATUS))) || m->dma.holds_bus)
        return ZXC_TRAP_NONE;
    if (io & ZXC_IO_READ_STARTS)
        return m->wires.addressed & ZXC_PORT(FDC_DATA) ? ZXC_TRAP_DATA_READ : ZXC_TRAP_STATUS_READ;
    bool written = (io & ZXC_IO_WRITE_STARTS) && (zxc_ports_taking_write(m->wires.addressed) & ZXC_PORT(FDC_DATA));
    return written ? ZXC_TRAP_DATA_WRITE : ZXC_TRAP_NONE;
}

/* RETN ends the Multiface's turn, or else the DivMMC's, with no clock between. */
static zxc_nmi_inputs sample_nmi(const zxc_next *m, const events *now) {
    const unsigned enables = m->reg[ZXC_NR_PERIPHERAL2];
    bool multiface = zxc_multiface_active(&m->multiface);
    bool divmmc = zxc_divmmc_active(&m->divmmc) && (!now->retn || multiface);
    bool conmem = m->divmmc.control & ZXC_DIVMMC_CONMEM;
    unsigned allowed = zxc_bits_if((enables & ZXC_NR06_MULTIFACE_NMI) && !divmmc && !conmem, ZXC_NMI_MULTIFACE) |
                       zxc_bits_if((enables & ZXC_NR06_DIVMMC_NMI) && (!multiface || now->retn), ZXC_NMI_DIVMMC);
    return (zxc_nmi_inputs){
        .bus = m->bus,
        .cpu_rises = now->cpu.rises,
        .config_mode = m->registers.config_mode,
        .pressed =
            (uint8_t)(zxc_bits_if(now->hotkeys & ZXC_HOTKEY_MULTIFACE, ZXC_NMI_MULTIFACE) |
                      zxc_bits_if((now->hotkeys & ZXC_HOTKEY_DIVMMC) && m->wires.divmmc.enabled, ZXC_NMI_DIVMMC)),
        .written = (uint8_t)(nmi_bits_of(now->from_cpu) | nmi_bits_of(m->registers.from_copper)),
        .trap = (uint8_t)trap_of(m, now->io),
        .expansion = m->wires.expansion_nmi,
        .allowed = (uint8_t)(allowed | ZXC_NMI_EXPANSION),
        .holding =
            (uint8_t)(zxc_bits_if(m->multiface.button && !now->retn, ZXC_NMI_MULTIFACE) |
                      zxc_bits_if(divmmc, ZXC_NMI_DIVMMC) | zxc_bits_if(m->wires.expansion_nmi, ZXC_NMI_EXPANSION)),
    };
}

/* ---- Clock */

static bool port_is_contended(const zxc_next *m) {
    const zxc_next_ports always = ZXC_PORT(ULA) | ZXC_PORT(ULAPLUS_SELECT) | ZXC_PORT(ULAPLUS_DATA);
    const unsigned timing = m->wires.decoder.timing;
    return m->wires.addressed &
           (timing == ZXC_NEXT_128K || timing == ZXC_NEXT_PLUS3 ? always | ZXC_PORT(7FFD) : always);
}

static ZXC_NOINLINE void clock_dma(zxc_next *m, zxc_pins pins, zxc_pins offered) {
    const zxc_next_ports ports = m->wires.addressed;
    const bool waits_for_byte = m->memory.awaited && !(m->quirks & ZXC_NEXT_QUIRK_DMA_STALE_READ);
    const zxc_dma_inputs in = {
        .bus = m->bus,
        .select = ports & ZXC_PORT(Z80_DMA)   ? ZXC_DMA_Z80_PORT
                  : ports & ZXC_PORT(ZXN_DMA) ? ZXC_DMA_ZXN_PORT
                                              : ZXC_DMA_UNSELECTED,
        .data = waits_for_byte ? zxc_memory_fresh_data(&m->memory) : zxc_data_in(offered),
        .speed = m->speed,
        .wait = !(pins & ZXC_WAIT_N) || m->wires.spi_holds_dma,
        .held_back = m->wires.interrupt_holds_dma,
        .quirks = m->quirks,
    };
    if (pins & ZXC_CLK)
        zxc_dma_rise(&m->dma, &in);
    else
        zxc_dma_fall(&m->dma, &in);
}

static ZXC_NOINLINE void clock_spi(zxc_next *m) {
    const zxc_spi_master_inputs in = {
        .accessed = (m->wires.addressed & ZXC_PORT(SPI_DATA)) && (m->bus.strobes & (ZXC_BUS_RD | ZXC_BUS_WR)),
        .data = m->bus.strobes & ZXC_BUS_WR ? m->bus.data : ZXC_NEXT_IDLE_DATA,
        .card_miso = m->in.lines & ZXC_NEXT_IN_SD_MISO,
        .flash_miso = m->in.lines & ZXC_NEXT_IN_FLASH_MISO,
        .pi_miso = (m->wires.gpio.peripherals & ZXC_PI_SPI) && (zxc_next_gpio_levels(m) & ZXC_GPIO_SPI_MISO),
    };
    zxc_spi_master_rise(&m->spi, &in);
}

static ZXC_NOINLINE bool clock_bus_mode(zxc_next *m) {
    const zxc_bus_mode_inputs in = {.wanted = m->wires.wanted_mode,
                                    .strobes = m->bus.strobes,
                                    .dma_holds_bus = m->dma.holds_bus,
                                    .reset = m->in.lines & ZXC_NEXT_IN_RESET,
                                    .ula_column = m->wires.ula_column};
    return zxc_bus_mode_rise(&m->mode, &in);
}

/* The CPU, and the chips on its clock. */
static inline unsigned clock_cpu_rise(zxc_next *m, zxc_pins offered, bool eventful) {
    const zxc_pins in = with_taken_pins(m, offered, 0, eventful);
    unsigned moved = 0;
    const bool at_port = eventful && m->wires.addressed; /* an I/O cycle keeps its chip awake */
    zxc_contention_rise(&m->contention, m->bus.strobes & ZXC_BUS_MREQ, at_port && port_is_contended(m));
    zxc_reti_decoder_rise(&m->reti_decoder, m->bus.strobes, zxc_data_in(in));
    if (m->wires.mode_waits && clock_bus_mode(m))
        moved |= SETTINGS_MOVED;
    if (at_port || !zxc_dma_idle(&m->dma))
        clock_dma(m, in, offered);
    if (m->spi.started || (at_port && (m->wires.addressed & ZXC_PORT(SPI_DATA)))) {
        clock_spi(m);
        moved |= SERIAL_MOVED;
    }
    m->cpu_pins = zxc_cpu_edge(&m->cpu, in);
    m->began_instruction = !(m->cpu_pins & ZXC_M1_N) && zxc_cpu_at_boundary(&m->cpu);
    return moved;
}

static inline void clock_cpu_fall(zxc_next *m, zxc_pins offered, unsigned half, bool eventful) {
    const zxc_pins in = with_taken_pins(m, offered, half, eventful);
    if (m->reti_decoder.prefix)
        zxc_reti_decoder_fall(&m->reti_decoder, m->bus.strobes);
    if (m->dma.state != ZXC_DMA_IDLE)
        clock_dma(m, in, offered);
    m->cpu_pins = zxc_cpu_edge(&m->cpu, in);
}

static bool clock_i2s(zxc_next *m) {
    zxc_i2s_inputs in = m->wires.i2s;
    in.sound[0] = m->out.audio_left;
    in.sound[1] = m->out.audio_right;
    in.selected = m->registers.selected;
    return zxc_i2s_tick(&m->i2s, &in);
}

static ZXC_NOINLINE unsigned clock_sleepers(zxc_next *m, unsigned awake, const events *now) {
    const zxc_next_wires *wires = &m->wires;
    if ((awake & ZXC_AWAKE_NMI) || nmi_bits_of(now->from_cpu) || nmi_bits_of(now->due) || now->io) {
        const zxc_nmi_inputs in = sample_nmi(m, now);
        zxc_nmi_tick(&m->nmi, &in);
    }
    if ((awake & ZXC_AWAKE_REGISTERS) || now->from_cpu.valid)
        zxc_next_registers_tick(&m->registers, &(zxc_next_register_inputs){now->from_cpu, wires->copper_move});
    if (awake & ZXC_AWAKE_COPPER)
        zxc_copper_tick(&m->copper, &(zxc_copper_inputs){wires->line, wires->ula_column});
    if (awake & ZXC_AWAKE_CTC)
        zxc_ctc_tick(&m->ctc, &(zxc_ctc_inputs){m->quirks & ZXC_NEXT_QUIRK_CTC_ZERO_AT_START});
    if (awake & ZXC_AWAKE_INTERRUPTS)
        zxc_interrupts_tick(&m->interrupts, &wires->interrupts, &now->cpu);
    if (awake & ZXC_AWAKE_JOYSTICKS)
        zxc_joysticks_tick(&m->joysticks, &wires->joysticks);
    if (awake & ZXC_AWAKE_UARTS)
        zxc_uarts_tick(&m->uarts, &wires->uarts);
    if (awake & ZXC_AWAKE_EXPANSION)
        zxc_expansion_tick(&m->expansion, &wires->expansion, &m->bus, m->out.expansion);
    if (awake & ZXC_AWAKE_HOTKEYS)
        zxc_hotkeys_tick(&m->hotkeys, m->in.lines);
    m->nextreg_strobe = now->nextreg_strobe;
    if ((awake & ZXC_AWAKE_I2S) && clock_i2s(m))
        return SETTINGS_MOVED;
    return awake & ZXC_AWAKE_UARTS ? SERIAL_MOVED : REQUESTS_MOVED;
}

/* The raster and the video units are one pipeline: the units take the counters' new values. */
static inline unsigned clock_picture(zxc_next *m, unsigned phase) {
    zxc_video_inputs *in = &m->wires.video;
    unsigned moved = 0;
    if (phase == CLOCK_7_RISES) {
        const zxc_raster *raster = &m->raster;
        if (zxc_raster_clock(&m->raster, &m->wires.raster))
            moved = zxc_raster_at_line_start(raster) ? SETTINGS_MOVED : REQUESTS_MOVED;
        in->hc = raster->hc;
        in->vc = raster->vc;
        in->ula_column = raster->ula_column;
        in->ula_line = raster->ula_line;
        in->timing = raster->timing;
        in->hz60 = raster->hz60;
    } else if (phase == CLOCK_7_FALLS &&
               zxc_floating_bus_due(&m->floating_bus, m->wires.ula_column, m->wires.ula_line)) {
        const zxc_floating_bus_inputs floating = zxc_next_floating_bus_inputs(m);
        zxc_floating_bus_clock(&m->floating_bus, &floating);
    }
    in->phase = (uint8_t)phase;
    zxc_video_tick(&m->video, in, &(zxc_video_memories){m->sram, m->bank5, m->bank7});
    return moved;
}

/* ---- Write */

static bool page_is_contended(const zxc_next *m) {
    return m->wires.contended_slots >> m->bus.address / ZXC_NEXT_PAGE_SIZE & 1;
}

static void access_memory(zxc_next *m) {
    const zxc_memory_inputs in = {m->bus, m->speed, m->in.lines & ZXC_NEXT_IN_RESET, zxc_next_memories(m)};
    zxc_memory_access(&m->memory, &in);
    if (page_is_contended(m))
        m->floating_bus.last_contended = m->bus.strobes & ZXC_BUS_WR ? m->bus.data : zxc_memory_fresh_data(&m->memory);
    zxc_next_drive(m, ZXC_NEXT_OUT_RAM_REQUEST | ZXC_NEXT_OUT_RAM_WRITE, false);
}

static bool take_io_cycle(zxc_next *m, unsigned io, zxc_next_register_write due) {
    const bool waits = m->io.wait;
    if (m->io.writing)
        zxc_sound_hold_write(&m->sound, m->io.ports);
    if (io & ZXC_IO_READ_ENDS)
        zxc_uarts_end_read(&m->uarts, m->io.ports);
    zxc_io_tick(&m->io, &m->bus, m->wires.addressed);
    if (io & ZXC_IO_READ_STARTS)
        zxc_next_start_read(m);
    /* A write to the palette goes first. */
    if (m->io.reading && zxc_next_selects(m, ZXC_PORT_ULAPLUS_DATA)) {
        const bool is_busy = due.valid && zxc_video_writes_ulaplus_ram(&m->video, due.number);
        m->io.wait = waits && is_busy;
        if (!is_busy)
            m->io.video_value = zxc_video_read_port(&m->video, ZXC_VIDEO_PORT_ULAPLUS_DATA);
    }
    if (m->io.writing && zxc_next_selects(m, ZXC_PORT_ULA))
        return zxc_next_write_ula(m);
    return (io & ZXC_IO_WRITE_STARTS) && zxc_next_write_ports(m);
}

static void take_hotkeys(zxc_next *m, unsigned pressed) {
    enum { FIRST_ENABLE = 8 };
    const zxc_hotkey_inputs in = {
        .reset = m->in.lines & ZXC_NEXT_IN_RESET,
        .overlays = (uint8_t)(zxc_bits_if(m->divmmc.automapped, 1 << (ZXC_ENABLE_DIVMMC - FIRST_ENABLE)) |
                              zxc_bits_if(m->multiface.mapped, 1 << (ZXC_ENABLE_MULTIFACE - FIRST_ENABLE)))};
    zxc_hotkeys_act(pressed, &in, m->reg);
    m->registers.soft_resets += (pressed & ZXC_HOTKEY_SOFT_RESET) && !m->registers.config_mode;
}

/* A write to a NextREG comes last, so it wins over a hotkey. */
static ZXC_NOINLINE unsigned write_sleepers(zxc_next *m, unsigned awake, const events *now) {
    if (now->hotkeys)
        take_hotkeys(m, now->hotkeys);
    if (now->retn) {
        if (!zxc_multiface_active(&m->multiface))
            zxc_divmmc_unmap(&m->divmmc);
        zxc_multiface_retn(&m->multiface);
    }
    bool settings = (awake & ZXC_AWAKE_IO) && take_io_cycle(m, now->io, now->due);
    if (m->nmi.granted == ZXC_NMI_MULTIFACE)
        zxc_multiface_take_nmi(&m->multiface, &m->wires.multiface);
    else if (m->nmi.granted == ZXC_NMI_DIVMMC)
        zxc_divmmc_take_nmi(&m->divmmc, &m->wires.divmmc);
    if (now->due.valid)
        settings |= zxc_next_write_register(m, now->due.number, now->due.value);
    return zxc_bits_if(settings || now->hotkeys, SETTINGS_MOVED);
}

/* ---- Settle */

static inline void follow_memory_cycle(zxc_next *m) {
    if (!zxc_memory_follow(&m->memory, m->bus.strobes))
        return;
    zxc_memory_ask(&m->memory, &m->wires.map, zxc_next_overlay(m), &m->bus);
    if (m->memory.due && m->memory.place.kind == ZXC_MEMORY_SRAM) {
        m->out.lines |= ZXC_NEXT_OUT_RAM_REQUEST | zxc_bits_if(m->bus.strobes & ZXC_BUS_WR, ZXC_NEXT_OUT_RAM_WRITE);
        m->out.ram_address = m->memory.place.offset;
        m->out.ram_data = m->bus.data;
    }
}

static ZXC_NOINLINE void tell_divmmc(zxc_next *m, bool rom_is_known) {
    if ((m->bus.strobes & ZXC_BUS_M1) && !m->multiface.mapped)
        zxc_divmmc_start_fetch(&m->divmmc, &m->wires.divmmc, m->bus.address,
                               rom_is_known && zxc_map_shows_basic(&m->wires.map, &m->memory.held));
}

static inline void start_memory_cycle(zxc_next *m) {
    const uint16_t address = m->bus.address;
    zxc_memory_start(&m->memory, &m->wires.map, address, m->speed);
    if (!(m->bus.strobes & ZXC_BUS_M1) || address >= ZXC_NEXT_ROM_END)
        return;
    if (m->wires.divmmc.automap)
        tell_divmmc(m, !(m->awake & ZXC_AWAKE_EXPANSION));
    zxc_multiface_start_fetch(&m->multiface, address);
}

/* Only when the cycle's delay is over is it known whose ROM the CPU reaches. */
static void take_romcs(zxc_next *m) {
    m->memory.held.romcs = zxc_expansion_takes_rom(&m->wires.expansion);
    tell_divmmc(m, true);
}

static ZXC_NOINLINE void follow_io_cycle(zxc_next *m) {
    m->wires.addressed = m->bus.strobes & ZXC_BUS_IORQ ? zxc_decode_port(&m->wires.decoder, m->bus.address) : 0;
    /* The ULA+ palette takes a tick to answer. */
    m->io.wait = (m->bus.strobes & ZXC_BUS_RD) && (m->wires.addressed & ZXC_PORT(ULAPLUS_DATA)) &&
                 zxc_video_ulaplus_shows_palette(&m->video);
    m->awake |= ZXC_AWAKE_IO;
}

/* Returns true if it has kept MREQ from memory. */
static ZXC_NOINLINE bool divert_nmi_return(zxc_next *m) {
    const zxc_nmi_return_inputs in = {m->bus, zxc_cpu_position(&m->cpu),
                                      m->wires.interrupts.control & ZXC_NRC0_STACKLESS_NMI};
    zxc_nmi_return_follow(&m->nmi_return, &in);
    if (m->nmi_return.diverted)
        m->bus.strobes &= (uint8_t)~ZXC_BUS_MREQ;
    return m->nmi_return.diverted;
}

/* After an edge of the CPU's clock. Returns the step. */
static inline zxc_pins settle_bus(zxc_next *m, zxc_pins in, bool eventful) {
    const unsigned before = m->bus.strobes;
    if (eventful && !(in & ZXC_RESET_N))
        m->cpu_pins = IDLE_CPU;
    const zxc_pins pins = m->cpu_pins;
    zxc_pins shown = pins & (ZXC_A | ZXC_D_OUT | ZXC_CONTROLS);
    m->cpu_clock = in & ZXC_CLK;
    m->dma.holds_bus = !(pins & ZXC_BUSAK_N);
    if (m->dma.holds_bus) {
        m->bus = m->dma.bus;
        m->bus.strobes |= (uint8_t)zxc_bits_if(!(pins & ZXC_HALT_N), ZXC_BUS_HALT);
        shown = zxc_pins_of_bus(m->bus);
        if (eventful && (m->quirks & ZXC_NEXT_QUIRK_DMA_SPOILS_NMI_RETURN))
            zxc_nmi_return_follow_dma(&m->nmi_return, &m->bus);
    } else {
        m->bus = (zxc_next_bus){zxc_address(pins), zxc_data_out(pins), ~pins >> ZXC_STROBES_SHIFT & ZXC_BUS_ALL};
        if (eventful && (m->awake & ZXC_AWAKE_NMI_RETURN) && divert_nmi_return(m))
            shown |= ZXC_MREQ_N;
    }
    const unsigned strobes = m->bus.strobes;
    if (before != strobes) {
        if (strobes & ~before & ZXC_BUS_MREQ)
            start_memory_cycle(m);
        else if (before & ~strobes & ZXC_BUS_MREQ)
            zxc_divmmc_end_cycle(&m->divmmc);
        follow_memory_cycle(m);
        if ((before | strobes) & ZXC_BUS_IORQ)
            follow_io_cycle(m);
    }
    if (pins & ZXC_NEXTREG_WE)
        m->awake |= ZXC_AWAKE_IO;
    return in | shown;
}

static inline void settle_picture(zxc_next *m, unsigned phase) {
    const zxc_video_output *video = &m->video.out;
    if (phase % 2)
        return;
    m->out.rgb = video->rgb;
    if (phase != CLOCK_7_RISES)
        return;
    m->out.board = (m->out.board & ~ZXC_NEXT_BOARD_HDMI_PIXEL) | (video->hdmi_pixel ? ZXC_NEXT_BOARD_HDMI_PIXEL : 0);
    m->wires.line = m->raster.line;
    m->wires.ula_column = m->raster.ula_column;
    m->wires.ula_line = m->raster.ula_line;
    m->out.lines =
        (m->out.lines & ~(uint32_t)(VIDEO_LINES | ZXC_NEXT_OUT_CLOCK_PHASE)) |
        zxc_bits_if(video->hsync_n, ZXC_NEXT_OUT_HSYNC_N) | zxc_bits_if(video->vsync_n, ZXC_NEXT_OUT_VSYNC_N) |
        zxc_bits_if(video->csync_n, ZXC_NEXT_OUT_CSYNC_N) | zxc_bits_if(video->blank_n, ZXC_NEXT_OUT_BLANK_N) |
        zxc_bits_if(m->raster.ula_column % 2, ZXC_NEXT_OUT_CLOCK_PHASE);
}

static ZXC_NOINLINE void settle_contention(zxc_next *m) {
    const zxc_contention_inputs in = {.enabled = m->speed == ZXC_NEXT_3MHZ5 && !m->wires.mode.no_contention,
                                      .mreq = m->bus.strobes & ZXC_BUS_MREQ,
                                      .shared_page = page_is_contended(m),
                                      .shared_port = port_is_contended(m),
                                      .timing = m->raster.timing,
                                      .ula_column = m->raster.ula_column,
                                      .ula_line = m->raster.ula_line};
    zxc_contention_settle(&m->contention, &in);
    zxc_next_drive(m, ZXC_NEXT_OUT_CONTEND, m->contention.hold_clock);
}

static inline bool contention_may_change(const zxc_next *m) {
    return m->contention.wait || m->contention.hold_clock ||
           (m->speed == ZXC_NEXT_3MHZ5 && (page_is_contended(m) || m->wires.addressed));
}

/* ---- The edges of the 28 MHz clock */

typedef enum { CPU_RESTS, CPU_RISES, CPU_FALLS } cpu_edge;

static inline cpu_edge edge_to(const zxc_next *m, bool level) {
    return level == m->cpu_clock ? CPU_RESTS : level ? CPU_RISES : CPU_FALLS;
}

/* `awake` is 0 unless the tick is eventful. Returns true if more than the picture and the sound may have moved. */
static inline bool rising_edge(zxc_next *m, unsigned phase, cpu_edge edge, bool eventful, unsigned awake) {
    const uint8_t tick = (uint8_t)(m->tick / TICKS_PER_PIXEL * TICKS_PER_PIXEL + phase);

    /* Sample. */
    const zxc_pins in = edge != CPU_RESTS ? sample_cpu(m, edge == CPU_RISES, 0, eventful) : m->cpu_clock ? ZXC_CLK : 0;
    if (m->bus.address == ZXC_NEXTREG_DATA_ADDRESS || (m->dma.bus_request && m->dma.from == ZXC_NEXTREG_DATA_ADDRESS))
        m->io.register_value = zxc_next_register(m, m->registers.selected);
    const events now = eventful ? sample_events(m, edge == CPU_RISES) : (events){0};

    /* Clock. */
    unsigned moved = eventful ? clock_sleepers(m, awake, &now) : 0;
    if (edge == CPU_RISES)
        moved |= clock_cpu_rise(m, in, eventful);
    else if (edge == CPU_FALLS)
        clock_cpu_fall(m, in, 0, eventful);
    moved |= clock_picture(m, phase);
    const bool sound_due = zxc_sound_due(&m->sound, tick);
    if (sound_due)
        zxc_sound_tick(&m->sound, &m->wires.sound, tick);
    const bool memory_busy = !zxc_memory_idle(&m->memory);
    const bool delay_ends = memory_busy && zxc_memory_tick(&m->memory);

    /* Write. */
    if (memory_busy && m->memory.due)
        access_memory(m);
    if (eventful)
        moved |= write_sleepers(m, awake, &now);

    /* Settle. A memory cycle that starts now still finds the old map on the wires. */
    m->out.bus[0] = edge != CPU_RESTS ? settle_bus(m, in, eventful) : in;
    if (delay_ends && eventful && (awake & ZXC_AWAKE_EXPANSION))
        take_romcs(m);
    if (delay_ends)
        follow_memory_cycle(m);
    if (sound_due) {
        m->out.audio_left = m->sound.left;
        m->out.audio_right = m->sound.right;
    }
    settle_picture(m, phase);
    if (moved >= SETTINGS_MOVED)
        zxc_next_settle_settings(m);
    else if (moved >= SERIAL_MOVED)
        zxc_next_settle_serial(m);
    else if (moved)
        zxc_next_settle_requests(m);
    return edge != CPU_RESTS || eventful || phase == CLOCK_7_RISES;
}

/* Returns true if the CPU's clock falls too. */
static inline bool falling_edge(zxc_next *m, bool eventful, bool moved) {
    const bool falls = eventful && (m->taken & ZXC_CLK) ? m->cpu_clock && !(m->device_bus[1] & ZXC_CLK)
                                                        : zxc_cpu_clock_falls(&m->clock, m->speed);
    m->out.bus[1] = m->out.bus[0] & ZXC_CLK;
    if (falls) {
        const zxc_pins in = sample_cpu(m, false, 1, eventful);
        clock_cpu_fall(m, in, 1, eventful);
        m->out.bus[1] = settle_bus(m, in, eventful);
    }
    if (moved && (m->awake & ZXC_AWAKE_INTERRUPTS)) {
        zxc_interrupts_fall(&m->interrupts, &m->wires.interrupts, zxc_next_in_im2(m));
        zxc_next_settle_int(m);
    }
    return falls;
}

static inline const zxc_next_outputs *whole_tick(zxc_next *m, unsigned phase, cpu_edge edge, bool eventful,
                                                 unsigned awake) {
    bool moved = rising_edge(m, phase, edge, eventful, awake);
    moved |= falling_edge(m, eventful, moved);
    if (moved && contention_may_change(m))
        settle_contention(m);
    if (moved && (m->awake & ZXC_AWAKE_EXPANSION))
        zxc_next_settle_expansion(m);
    m->tick++;
    return &m->out;
}

static ZXC_NOINLINE ZXC_FLATTEN const zxc_next_outputs *any_tick(zxc_next *m, cpu_edge edge, unsigned awake) {
    if (m->taken & ZXC_CLK)
        edge = edge_to(m, m->device_bus[0] & ZXC_CLK);
    return whole_tick(m, m->tick % TICKS_PER_PIXEL, edge, true, awake);
}

static inline cpu_edge next_cpu_edge(zxc_next *m, unsigned phase) {
    const zxc_cpu_clock_inputs clock = {(uint8_t)phase, m->speed, m->out.lines & ZXC_NEXT_OUT_CLOCK_PHASE,
                                        m->out.lines & ZXC_NEXT_OUT_CONTEND};
    return edge_to(m, zxc_cpu_clock_tick(&m->clock, &clock));
}

static inline unsigned wake_chips(zxc_next *m) {
    return m->awake | zxc_bits_if(!zxc_ctc_sleep(&m->ctc), ZXC_AWAKE_CTC);
}

static inline bool may_be_retn(const zxc_next *m) {
    return m->reti_decoder.prefix && m->reti_decoder.byte == (uint8_t)ZXC_OPCODE_RETN;
}

/* The compiler makes a copy of the tick for each phase and each edge, with no test for what that copy lacks. */
static inline const zxc_next_outputs *tick_in_phase(zxc_next *m, unsigned phase) {
    const cpu_edge edge = next_cpu_edge(m, phase);
    const unsigned awake = wake_chips(m);
    if (awake || m->taken || (edge == CPU_RISES && may_be_retn(m)))
        return any_tick(m, edge, awake);
    if (edge == CPU_RESTS)
        return whole_tick(m, phase, CPU_RESTS, false, 0);
    return edge == CPU_RISES ? whole_tick(m, phase, CPU_RISES, false, 0) : whole_tick(m, phase, CPU_FALLS, false, 0);
}

static ZXC_NOINLINE const zxc_next_outputs *tick_with_new_inputs(zxc_next *m, const zxc_next_inputs *inputs) {
    take_inputs(m, inputs);
    return any_tick(m, next_cpu_edge(m, m->tick % TICKS_PER_PIXEL), wake_chips(m));
}

ZXC_FLATTEN const zxc_next_outputs *zxc_next_tick(zxc_next *next, const zxc_next_inputs *inputs) {
    enum { INPUT_BYTES = offsetof(zxc_next_inputs, mouse_wheel) + sizeof inputs->mouse_wheel };
    if ((inputs->lines & ZXC_NEXT_IN_RESET) || memcmp(inputs, &next->in, INPUT_BYTES) != 0)
        return tick_with_new_inputs(next, inputs);
    switch (next->tick % TICKS_PER_PIXEL) {
    case 0: return tick_in_phase(next, 0);
    case 1: return tick_in_phase(next, 1);
    case 2: return tick_in_phase(next, 2);
    default: return tick_in_phase(next, 3);
    }
}
