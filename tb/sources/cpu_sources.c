#include "tb/sources/cpu_sources.h"

#include <string.h>

#include "model/cpu/instructions.h"

enum { DI = 0xF3, EI = 0xFB, PREFIX_CB = 0xCB, PREFIX_DD = 0xDD, PREFIX_ED = 0xED, PREFIX_FD = 0xFD };

static void run_model(zxc_source *source, void *steps, unsigned count, zxc_side side) {
    zxc_cpu *model = &((zxc_cpu_source *)source)->model;
    for (zxc_step *step = steps; count > 0; count--, step++) {
        const zxc_pins inputs = step->pins[side] & ZXC_INPUTS;
        step->pins[side] = inputs | zxc_cpu_edge(model, inputs);
        step->position = zxc_cpu_position(model);
    }
}

static bool is_index_prefix(uint8_t byte) {
    return byte == PREFIX_DD || byte == PREFIX_FD;
}

static void take_byte(zxc_cpu_source *cpu, uint8_t byte) {
    zxc_position *at = &cpu->position;
    zxc_page page = ZXC_PAGE_BASE;
    uint8_t opcode = 0;
    const bool decoded = zxc_instruction_decode(at->bytes, at->length, &page, &opcode);
    if (at->length == 1 && is_index_prefix(at->bytes[0]) && (is_index_prefix(byte) || byte == PREFIX_ED))
        at->length = 0;
    if (at->length <
        (decoded ? zxc_instruction_length(page, opcode, zxc_profile_named("z80n")->quirks) : sizeof at->bytes))
        at->bytes[at->length++] = byte;
    if (at->length == 1 && (byte == DI || byte == EI))
        cpu->interrupts_enabled = byte == EI;
}

static void follow_pins(zxc_cpu_source *cpu, zxc_pins pins) {
    static const zxc_cycle_kind cycles[] = {[ZXC_BUS_READ] = ZXC_CYCLE_READ,
                                            [ZXC_BUS_WRITE] = ZXC_CYCLE_WRITE,
                                            [ZXC_BUS_IN] = ZXC_CYCLE_IN,
                                            [ZXC_BUS_OUT] = ZXC_CYCLE_OUT,
                                            [ZXC_BUS_ACKNOWLEDGE] = ZXC_CYCLE_INT_ACK};
    zxc_position *at = &cpu->position;
    const zxc_bus_kind kind = zxc_transfer_after(cpu->transfer, pins);
    if (kind != cpu->transfer && (cpu->transfer == ZXC_BUS_FETCH || cpu->transfer == ZXC_BUS_READ) &&
        at->activity == ZXC_ACTIVITY_INSTRUCTION)
        take_byte(cpu, zxc_data_in(pins));
    const uint8_t first = at->bytes[0];
    const bool prefixed = at->length == 1 && (is_index_prefix(first) || first == PREFIX_CB || first == PREFIX_ED);
    const bool m1_falls = cpu->last & ~pins & ZXC_M1_N;
    cpu->at_boundary = m1_falls && !prefixed;
    if ((pins & ZXC_CLK) && at->tstate < UINT8_MAX)
        at->tstate++;
    if (cpu->at_boundary)
        *at = (zxc_position){.activity = pins & ZXC_HALT_N ? ZXC_ACTIVITY_INSTRUCTION : ZXC_ACTIVITY_HALTED};
    if (m1_falls || (kind != cpu->transfer && kind >= ZXC_BUS_READ && kind <= ZXC_BUS_OUT)) {
        at->mcycle = (uint8_t)MIN(at->mcycle + 1, ZXC_MAX_CYCLES);
        at->tstate = m1_falls || kind == ZXC_BUS_READ ? 1 : 2;
        at->cycle = cycles[m1_falls ? ZXC_BUS_FETCH : kind];
    }
    if (at->mcycle == 1 && (cpu->at_boundary || (kind && kind != cpu->transfer)))
        at->address = zxc_address(pins);
    if (kind == ZXC_BUS_ACKNOWLEDGE) {
        at->activity = ZXC_ACTIVITY_INT;
        at->cycle = cycles[kind];
        cpu->interrupts_enabled = false;
    }
    cpu->transfer = kind;
    cpu->last = pins;
}

static void run_device(zxc_source *source, void *steps, unsigned count, zxc_side side) {
    zxc_cpu_source *cpu = (zxc_cpu_source *)source;
    zxc_device *device = cpu->device;
    const zxc_device_status *status = zxc_device_status_of(device);
    for (zxc_step *step = steps; count > 0; count--, step++) {
        if (!step->paused[side])
            step->pins[side] = zxc_device_edge(device, step->pins[side] & ZXC_INPUTS);
        step->unknown = status->unknown;
        if (G_UNLIKELY(side == ZXC_EXPECTED)) {
            follow_pins(cpu, step->pins[side]);
            step->position = cpu->position;
        }
    }
}

static GBytes *save(zxc_source *source, GError **error) {
    zxc_cpu_source *cpu = (zxc_cpu_source *)source;
    return cpu->device ? zxc_device_save(cpu->device, error) : g_bytes_new(&cpu->model, sizeof cpu->model);
}

static bool restore(zxc_source *source, GBytes *state, GError **error) {
    zxc_cpu_source *cpu = (zxc_cpu_source *)source;
    if (!cpu->device)
        memcpy(&cpu->model, g_bytes_get_data(state, NULL), sizeof cpu->model);
    return !cpu->device || zxc_device_restore(cpu->device, state, error);
}

void zxc_cpu_source_init(zxc_cpu_source *cpu, zxc_device *device, zxc_quirks quirks) {
    *cpu = (zxc_cpu_source){
        .source = {device ? run_device : run_model, save, restore, .sim = device ? zxc_device_sim(device) : NULL},
        .device = device};
    zxc_cpu_init(&cpu->model, quirks);
}

void zxc_cpu_source_resume(zxc_cpu_source *cpu, zxc_pins step, bool interrupts_enabled) {
    cpu->position = (zxc_position){0};
    cpu->last = ZXC_M1_N;
    cpu->transfer = ZXC_BUS_NONE;
    cpu->interrupts_enabled = interrupts_enabled;
    follow_pins(cpu, step);
}
