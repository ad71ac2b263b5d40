#include "tb/sources/next_sources.h"

#include <string.h>

static void run(zxc_source *source, void *steps, unsigned count, zxc_side side) {
    zxc_next_source *self = (zxc_next_source *)source;
    for (zxc_next_step *step = steps; count > 0; count--, step++) {
        if (self->model)
            zxc_next_tick(self->model, self->inputs);
        else
            zxc_machine_tick(self->machine, self->inputs, &self->outputs);
        for (unsigned half = 0; half < 2; half++) {
            self->bus = (self->out->bus[half] ^ self->bus) & ZXC_CLK ? self->out->bus[half] : self->bus;
            step->rows[side][ZXC_WORD_BUS + half] = self->bus;
        }
        zxc_pack_outputs(self->out, step->rows[side]);
    }
}

/* A saved state is the last outputs and the bus, and then the model's or the machine's own. */
enum { HEADER = sizeof(zxc_next_outputs) + sizeof(zxc_pins) };

static GBytes *save(zxc_source *source, GError **error) {
    zxc_next_source *self = (zxc_next_source *)source;
    g_autoptr(GBytes) own =
        self->model ? g_bytes_new_static(self->model, zxc_next_size()) : zxc_machine_save(self->machine, error);
    if (!own)
        return NULL;
    GByteArray *state = g_byte_array_sized_new((unsigned)(HEADER + g_bytes_get_size(own)));
    g_byte_array_append(state, (const uint8_t *)self->out, sizeof *self->out);
    g_byte_array_append(state, (const uint8_t *)&self->bus, sizeof self->bus);
    return g_byte_array_free_to_bytes(
        g_byte_array_append(state, g_bytes_get_data(own, NULL), (unsigned)g_bytes_get_size(own)));
}

static bool restore(zxc_source *source, GBytes *state, GError **error) {
    zxc_next_source *self = (zxc_next_source *)source;
    const uint8_t *bytes = g_bytes_get_data(state, NULL);
    g_autoptr(GBytes) own = g_bytes_new_from_bytes(state, HEADER, g_bytes_get_size(state) - HEADER);
    memcpy(&self->outputs, bytes, sizeof self->outputs);
    memcpy(&self->bus, bytes + sizeof self->outputs, sizeof self->bus);
    if (self->model)
        memcpy(self->model, bytes + HEADER, zxc_next_size());
    return self->model || zxc_machine_restore(self->machine, own, error);
}

static void close_source(zxc_source *source) {
    zxc_next_source *self = (zxc_next_source *)source;
    g_clear_pointer(&self->machine, zxc_machine_close);
    g_free(self->model);
    g_free(self);
}

static zxc_next_source *new_source(const zxc_next_inputs *inputs) {
    const zxc_next_source self = {.source = {run, save, restore, close_source, NULL}, .inputs = inputs};
    return g_memdup2(&self, sizeof self);
}

zxc_next_source *zxc_next_model_source(const zxc_next_inputs *inputs, zxc_quirks cpu_quirks, zxc_next_quirks quirks) {
    zxc_next_source *self = new_source(inputs);
    self->model = g_malloc(zxc_next_size());
    zxc_next_power_on(self->model, cpu_quirks, quirks);
    self->out = &self->model->out;
    self->sram = zxc_next_sram(self->model);
    return self;
}

zxc_next_source *zxc_next_rtl_source(const zxc_next_inputs *inputs, const zxc_attached_machine *attached,
                                     GError **error) {
    zxc_machine *machine = zxc_machine_power_on(attached, error);
    if (!machine)
        return NULL;
    zxc_next_source *self = new_source(inputs);
    self->machine = machine;
    self->source.sim = zxc_machine_sim(machine);
    self->out = &self->outputs;
    self->sram = zxc_machine_sram(machine);
    return self;
}
