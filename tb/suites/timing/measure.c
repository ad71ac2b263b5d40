/* Each row is a run of its own: a reset, the registers, and the instruction. A cycle lasts from its start to that of
 * the next. M1 marks the start of a fetch; for the other cycles it is worked out from the strobe. */
#include "tb/suites/timing/measure.h"

#include "support/interrupt.h"
#include "support/progress.h"

enum { RESET_EDGES = 32, PATIENCE = 1024, DATA = 0x10 };

typedef struct setting {
    uint8_t flags;
    uint16_t bc;
} setting;

/* Between them these give both outcomes of each condition, counter and block. A never equals the data. */
static const setting settings[] = {{0x00, 0x0202}, {0xFF, 0x0001}, {0xFF, 0x0101}};

/* The T-state of its cycle, from 0, in which the chip makes each transfer's last strobe active. */
static const int strobe_tstates[ZXC_BUS_KINDS] = {[ZXC_BUS_WRITE] = 1, [ZXC_BUS_IN] = 1, [ZXC_BUS_OUT] = 1};

static const zxc_cycle_kind cycle_kinds[ZXC_BUS_KINDS] = {
    [ZXC_BUS_FETCH] = ZXC_CYCLE_FETCH, [ZXC_BUS_READ] = ZXC_CYCLE_READ, [ZXC_BUS_WRITE] = ZXC_CYCLE_WRITE,
    [ZXC_BUS_IN] = ZXC_CYCLE_IN,       [ZXC_BUS_OUT] = ZXC_CYCLE_OUT,   [ZXC_BUS_ACKNOWLEDGE] = ZXC_CYCLE_INT_ACK,
};

static bool load(zxc_fed_cpu *cpu, const setting *s, zxc_feeding feeding) {
    const zxc_registers registers = {.af = 0x5500 | s->flags,
                                     .bc = s->bc,
                                     .de = 0x5000,
                                     .hl = 0x6000,
                                     .ix = 0x7000,
                                     .iy = 0x7800,
                                     .sp = 0x9000,
                                     .pc = 0x8000};
    zxc_script script;
    zxc_script_load(&script, &registers, feeding);
    zxc_feed_reset(cpu, RESET_EDGES);
    return zxc_feed(cpu, &script, true) == script.count && zxc_feed_to_fetch(cpu, false);
}

/* The CPU has just made the rising edge that begins the instruction. */
static zxc_cycles time_instruction(zxc_fed_cpu *cpu, const zxc_timing_row *row) {
    uint8_t bytes[ZXC_MAX_INSTRUCTION_BYTES];
    unsigned fetches = row->page == ZXC_PAGE_BASE ? 1 : 2, given = 0;
    unsigned opcode_bytes = zxc_instruction_encode(row->page, row->opcode, bytes);
    opcode_bytes = row->page >= ZXC_PAGE_DDCB ? ZXC_MAX_INSTRUCTION_BYTES : opcode_bytes;
    zxc_cycles cycles = {0};
    zxc_bus_kind transfer = ZXC_BUS_NONE;
    int m1_fell = 0, began = 0;
    for (int edge = 1; edge < PATIENCE; edge++) {
        zxc_pins before = cpu->pins, inputs = (before & ZXC_INPUTS) ^ ZXC_CLK;
        cpu->pins = cpu->model ? zxc_cpu_edge(cpu->model, inputs) | inputs : zxc_device_edge(cpu->device, inputs);
        m1_fell = before & ~cpu->pins & ZXC_M1_N ? edge / 2 : m1_fell;
        zxc_bus_kind last = transfer;
        transfer = zxc_transfer_after(last, cpu->pins);
        if (transfer == last || transfer == ZXC_BUS_NONE)
            continue;
        int start = cpu->pins & ZXC_M1_N ? MAX(edge / 2 - strobe_tstates[transfer], began) : m1_fell;
        if (cycles.count > 0)
            cycles.of[cycles.count - 1].tstates = (unsigned)MAX(start - began, 0);
        if (transfer == ZXC_BUS_FETCH && fetches-- == 0)
            return cycles;
        if (cycles.count == ZXC_TIMING_MOST_CYCLES)
            break;
        began = start;
        cycles.of[cycles.count++].kind = cycle_kinds[transfer];
        cpu->pins = zxc_with_data_in(cpu->pins, given < opcode_bytes ? bytes[given++] : DATA);
    }
    return (zxc_cycles){0};
}

/* The model is loaded once for each setting, and copied. */
typedef struct loaded_models {
    zxc_cpu cpus[G_N_ELEMENTS(settings)];
    zxc_pins pins[G_N_ELEMENTS(settings)];
} loaded_models;

static void load_models(loaded_models *models, zxc_quirks quirks) {
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        zxc_cpu_init(&models->cpus[i], quirks);
        zxc_fed_cpu cpu = {.model = &models->cpus[i]};
        load(&cpu, &settings[i], (zxc_feeding){0});
        models->pins[i] = cpu.pins;
    }
}

/* The setting that makes the model take the row's way through the instruction, and the cycles that it then makes. */
static const setting *time_model(const loaded_models *models, const zxc_timing_row *row, zxc_cycles *cycles) {
    const setting *best = NULL;
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        zxc_cpu model = models->cpus[i];
        zxc_cycles made = time_instruction(&(zxc_fed_cpu){.model = &model, .pins = models->pins[i]}, row);
        unsigned total = zxc_cycles_total(&made);
        if (!best || (row->is_short ? total < zxc_cycles_total(cycles) : total > zxc_cycles_total(cycles))) {
            best = &settings[i];
            *cycles = made;
        }
    }
    return best;
}

zxc_timing_table *zxc_timing_measure_model(zxc_quirks quirks) {
    loaded_models models;
    load_models(&models, quirks);
    zxc_timing_table *table = zxc_timing_of_model(quirks);
    table->measured = true;
    for (unsigned i = 0; i < table->rows->len; i++)
        time_model(&models, zxc_timing_at(table, i), &zxc_timing_at(table, i)->cycles);
    return table;
}

/* Whether most cycles of a kind seem to start a T-state after the model's (1), or before (-1). */
static int usual_delay(const zxc_timing_table *device, const zxc_timing_table *model, zxc_cycle_kind kind) {
    unsigned early = 0, late = 0, all = 0;
    for (unsigned row = 0; row < device->rows->len; row++) {
        const zxc_cycles *made = &zxc_timing_at(device, row)->cycles, *due = &zxc_timing_at(model, row)->cycles;
        int delay = 0;
        for (unsigned i = 0; i < MIN(made->count, due->count) && made->of[i].kind == due->of[i].kind; i++) {
            all += made->of[i].kind == kind;
            early += made->of[i].kind == kind && delay == -1;
            late += made->of[i].kind == kind && delay == 1;
            delay += (int)made->of[i].tstates - (int)due->of[i].tstates;
        }
    }
    return (late > all / 2) - (early > all / 2);
}

/* A core that uses one clock edge may move a kind of strobe to the T-state next door. Its cycles have not moved. */
static void allow_for_strobe_style(zxc_timing_table *device, const zxc_timing_table *model) {
    int delays[ZXC_CYCLE_INT_ACK + 1] = {0};
    for (zxc_cycle_kind kind = ZXC_CYCLE_READ; kind <= ZXC_CYCLE_OUT; kind++)
        delays[kind] = usual_delay(device, model, kind);
    for (unsigned row = 0; row < device->rows->len; row++) {
        zxc_cycles *cycles = &zxc_timing_at(device, row)->cycles;
        for (unsigned i = 1; i < cycles->count; i++) {
            zxc_machine_cycle *cycle = &cycles->of[i];
            int shift = CLAMP(delays[cycle->kind], -(int)cycle->tstates, (int)cycle[-1].tstates);
            cycle[-1].tstates = (unsigned)((int)cycle[-1].tstates - shift);
            cycle->tstates = (unsigned)((int)cycle->tstates + shift);
        }
    }
}

static bool measure_row(const zxc_terms *terms, zxc_fed_cpu *cpu, const loaded_models *models, zxc_timing_row *row,
                        GError **error) {
    const setting *s = time_model(models, row, &row->cycles);
    bool loaded = load(cpu, s, terms->feeding);
    row->cycles = loaded ? time_instruction(cpu, row) : (zxc_cycles){0};
    const char *fault = zxc_device_status_of(terms->device)->fault;
    if (fault || !loaded) {
        return zxc_fail(error, "cannot time %s: %s", zxc_timing_opcode(row).text,
                        fault ? fault : "the core did not load its registers after a reset");
    }
    return !zxc_interrupted() || zxc_fail(error, "interrupted");
}

zxc_timing_table *zxc_timing_measure_device(const zxc_terms *terms, const zxc_timing_table *model, GError **error) {
    loaded_models models;
    load_models(&models, model->quirks);
    g_autoptr(zxc_timing_table) table = zxc_timing_new(model->quirks, true);
    g_array_append_vals(table->rows, model->rows->data, model->rows->len);
    zxc_progress progress = zxc_progress_start("timing", table->rows->len, "opcodes");
    zxc_fed_cpu cpu = {.device = terms->device};
    bool done = true;
    for (unsigned i = 0; done && i < table->rows->len; i++) {
        zxc_progress_update(&progress, i);
        done = measure_row(terms, &cpu, &models, zxc_timing_at(table, i), error);
    }
    zxc_progress_end(&progress);
    if (done && terms->level != ZXC_LEVEL_EDGE)
        allow_for_strobe_style(table, model);
    return done ? g_steal_pointer(&table) : NULL;
}
