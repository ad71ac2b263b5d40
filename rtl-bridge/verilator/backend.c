/* Verilator behind rtl-bridge/sim.h.
 *
 * Verilator has no X. A design that can make one is therefore built twice, with each X as 0 and as 1. Both run, and a
 * bit of an output on which the twins differ is unknown. */
#include "rtl-bridge/backend.h"

#include <dlfcn.h>
#include <string.h>
#include <unistd.h>

#include "rtl-bridge/cache.h"
#include "rtl-bridge/verilator/compile.h"
#include "rtl-bridge/verilator/shim/abi.h"
#include "rtl-bridge/verilator/state.h"
#include "rtl-bridge/verilator/verilate.h"
#include "rtl-bridge/verilator/watchdog.h"
#include "rtl-bridge/verilator/wrapper.h"
#include "support/output.h"

typedef struct {
    const zxc_sources *sources;
    const zxc_sim_request *request;
    zxc_interface *interface;
    const zxc_shim *shim, *twin_shim;
} verilated_design;

typedef struct {
    const verilated_design *design;
    void *instance, *twin;
    volatile uint32_t *activity;
    GArray *ports;   /* of zxc_port */
    GArray *signals; /* of zxc_inner_signal */
    GStringChunk *texts;
    bool (*eval)(void *instance), (*eval_twin)(void *twin);
    GArray *twinned_inputs, *twinned_outputs; /* of twinned_byte */
} verilated_sim;

/* One byte of a port's storage, in both twins. */
typedef struct {
    uint8_t *own, *twin, *unknown;
} twinned_byte;

static size_t storage_bytes(unsigned width) {
    return width <= 8 ? 1 : width <= 16 ? 2 : (width + 31) / 32 * sizeof(uint32_t);
}

static void find_unknown_bits(const verilated_sim *sim) {
    const twinned_byte *outputs = (const twinned_byte *)sim->twinned_outputs->data;
    for (const twinned_byte *byte = outputs, *end = outputs + sim->twinned_outputs->len; byte < end; byte++)
        *byte->unknown = *byte->twin ^ *byte->own;
}

static bool eval_twins(void *state) {
    const verilated_sim *sim = state;
    const twinned_byte *inputs = (const twinned_byte *)sim->twinned_inputs->data;
    for (const twinned_byte *byte = inputs, *end = inputs + sim->twinned_inputs->len; byte < end; byte++)
        *byte->twin = *byte->own;
    if (!sim->eval(sim->instance) || !sim->eval_twin(sim->twin))
        return false;
    find_unknown_bits(sim);
    return true;
}

static bool save(void *state, GByteArray *bytes, GError **error) {
    const verilated_sim *sim = state;
    return zxc_state_save(sim->design->shim, sim->instance, bytes, error) &&
           (!sim->twin || zxc_state_save(sim->design->twin_shim, sim->twin, bytes, error));
}

static bool restore(void *state, const uint8_t *bytes, GError **error) {
    const verilated_sim *sim = state;
    if (!zxc_state_restore(sim->design->shim, sim->instance, &bytes, error))
        return false;
    if (!sim->twin)
        return true;
    if (!zxc_state_restore(sim->design->twin_shim, sim->twin, &bytes, error))
        return false;
    find_unknown_bits(sim);
    return true;
}

static const char *fault(void *state) {
    verilated_sim *sim = state;
    const char *text = sim->design->shim->fault(sim->instance);
    if (!*text && sim->twin)
        text = sim->design->twin_shim->fault(sim->twin);
    g_autofree char *restored = zxc_sources_restore_paths(sim->design->sources, text);
    return g_string_chunk_insert(sim->texts, restored);
}

static void add_signal(void *state, const char *scope, const char *name, unsigned width, void *value) {
    verilated_sim *sim = state;
    const char *core = strstr(scope, "." ZXC_WRAPPED_INSTANCE);
    if (!core || strstr(name, "__V") || (name[0] == '_' && sim->design->request->keep_blocks))
        return;
    g_autofree char *path = g_strconcat(core + strlen("." ZXC_WRAPPED_INSTANCE), ".", name, NULL);
    const zxc_inner_signal signal = {g_string_chunk_insert(sim->texts, path + 1), width, value};
    g_array_append_val(sim->signals, signal);
}

static const zxc_inner_signal *watch(void *state, size_t *count) {
    const verilated_sim *sim = state;
    *count = sim->design->request->inner_waves ? sim->signals->len : 0;
    return (const zxc_inner_signal *)sim->signals->data;
}

static bool write_coverage(void *state, const char *path, GError **error) {
    verilated_sim *sim = state;
    g_autoptr(zxc_output) output = zxc_output_open(path, error);
    if (!output)
        return false;
    g_autofree char *raw_path = g_strconcat(zxc_output_temporary_path(output), ".raw", NULL);
    g_autofree char *raw = NULL;
    const bool written = sim->design->shim->write_coverage(sim->instance, raw_path)
                             ? g_file_get_contents(raw_path, &raw, NULL, error)
                             : zxc_fail(error, "cannot write %s: %s", path, fault(sim));
    unlink(raw_path);
    if (!written)
        return false;
    g_autofree char *restored = zxc_sources_restore_paths(sim->design->sources, raw);
    fputs(restored, zxc_output_stream(output));
    return zxc_output_commit(g_steal_pointer(&output), error);
}

static void close_sim(void *state) {
    verilated_sim *sim = state;
    sim->design->shim->destroy(sim->instance);
    if (sim->twin)
        sim->design->twin_shim->destroy(sim->twin);
    zxc_watchdog_remove(sim->activity);
    for (guint i = 0; i < sim->ports->len; i++)
        g_free(g_array_index(sim->ports, zxc_port, i).unknown);
    g_array_unref(sim->ports);
    g_array_unref(sim->signals);
    g_array_unref(sim->twinned_inputs);
    g_array_unref(sim->twinned_outputs);
    g_string_chunk_free(sim->texts);
    g_free(sim);
}

static void add_twinned(GArray *bytes, unsigned width, uint8_t *own, uint8_t *twin, uint8_t *unknown) {
    for (size_t i = 0; own && i < storage_bytes(width); i++) {
        const twinned_byte byte = {own + i, twin + i, unknown ? unknown + i : NULL};
        g_array_append_val(bytes, byte);
    }
}

static void add_ports(verilated_sim *sim) {
    const GArray *declared = sim->design->interface->ports;
    void *const *storage = sim->design->shim->storage(sim->instance);
    for (guint i = 0; i < declared->len; i++, storage += ZXC_SHIM_PLACES) {
        zxc_port port = g_array_index(declared, zxc_port, i);
        port.in = storage[ZXC_SHIM_IN];
        port.out = storage[ZXC_SHIM_OUT];
        port.floating = storage[ZXC_SHIM_FLOATING];
        port.unknown = sim->twin && port.out ? g_malloc0(storage_bytes(port.width)) : NULL;
        g_array_append_val(sim->ports, port);
        if (!sim->twin)
            continue;
        void *const *twin = sim->design->twin_shim->storage(sim->twin) + i * ZXC_SHIM_PLACES;
        add_twinned(sim->twinned_inputs, port.width, port.in, twin[ZXC_SHIM_IN], NULL);
        add_twinned(sim->twinned_outputs, port.width, port.out, twin[ZXC_SHIM_OUT], port.unknown);
    }
}

static bool expose(verilated_sim *sim, const char *name, GError **error) {
    for (guint i = 0; i < sim->signals->len; i++) {
        const zxc_inner_signal *signal = &g_array_index(sim->signals, zxc_inner_signal, i);
        if (strcmp(signal->name, name) == 0) {
            const zxc_port port = {name, ZXC_PORT_INNER, signal->width, .out = (void *)signal->value};
            g_array_append_val(sim->ports, port);
            return true;
        }
    }
    return zxc_fail(error, "%s has no inner signal %s, by which the testbench watches it", sim->design->sources->top,
                    name);
}

static bool open_sim(void *state, zxc_backend_sim *backend, GError **error) {
    const verilated_design *design = state;
    volatile uint32_t *activity = zxc_watchdog_add(error);
    if (!activity)
        return false;
    verilated_sim *sim = g_new(verilated_sim, 1);
    *sim = (verilated_sim){.design = design,
                           .instance = design->shim->create(activity),
                           .twin = design->twin_shim ? design->twin_shim->create(activity) : NULL,
                           .activity = activity,
                           .ports = g_array_new(FALSE, FALSE, sizeof(zxc_port)),
                           .signals = g_array_new(FALSE, FALSE, sizeof(zxc_inner_signal)),
                           .texts = g_string_chunk_new(BUFSIZ),
                           .eval = design->shim->eval,
                           .eval_twin = design->twin_shim ? design->twin_shim->eval : NULL,
                           .twinned_inputs = g_array_new(FALSE, FALSE, sizeof(twinned_byte)),
                           .twinned_outputs = g_array_new(FALSE, FALSE, sizeof(twinned_byte))};
    add_ports(sim);
    design->shim->visit_signals(sim->instance, add_signal, sim);
    for (const char *const *name = design->request->exposed; name && *name; name++) {
        if (!expose(sim, *name, error)) {
            close_sim(sim);
            return false;
        }
    }
    *backend = (zxc_backend_sim){.state = sim,
                                 .ports = (const zxc_port *)sim->ports->data,
                                 .port_count = sim->ports->len,
                                 .eval = sim->twin ? eval_twins : sim->eval,
                                 .eval_state = sim->twin ? sim : sim->instance,
                                 .fault = fault,
                                 .close = close_sim,
                                 .watch = watch,
                                 .write_coverage = design->request->line_coverage ? write_coverage : NULL,
                                 .save = save,
                                 .restore = restore};
    return true;
}

static void free_design(void *state) {
    verilated_design *design = state;
    zxc_interface_free(design->interface);
    g_free(design);
}

static bool build(const char *folder, const verilated_design *design, bool savable, GError **error) {
    return zxc_verilate(folder, design->sources, design->request, savable, error) &&
           zxc_compile_design(folder, design->sources->top, design->request, savable, error);
}

/* For a design that it cannot save, Verilator refuses --savable, or writes code for it that does not compile. */
static bool build_entry(const char *folder, void *context, GError **error) {
    const verilated_design *design = context;
    if (design->request->systemc || design->request->line_coverage)
        return build(folder, design, false, error);
    g_autoptr(GError) refusal = NULL;
    if (build(folder, design, true, &refusal))
        return true;
    if (g_regex_match_simple("--savable|Verilated(Des|S)erialize", refusal->message, G_REGEX_RAW, 0))
        return build(folder, design, false, error);
    g_propagate_error(error, g_steal_pointer(&refusal));
    return false;
}

/* The library stays loaded: Verilator's runtime leaves thread-local objects behind. */
static const zxc_shim *load_shim(const char *folder, const char *name, GError **error) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    const zxc_shim *shim = library ? dlsym(library, ZXC_SHIM_SYMBOL) : NULL;
    if (!shim)
        zxc_fail(error, "cannot load the built design: %s; remove %s, or set ZXCOSIM_CACHE to another folder",
                 dlerror(), folder);
    return shim;
}

bool zxc_verilator_build(const zxc_sources *sources, const zxc_sim_request *request, zxc_backend_design *backend,
                         GError **error) {
    verilated_design design = {.sources = sources, .request = request};
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    if (!zxc_compile_key(key, request->systemc, error) || !zxc_verilate_key(key, sources, request, error))
        return false;
    g_autofree char *folder = zxc_cache_entry("verilated", key, build_entry, &design, error);
    design.shim = folder ? load_shim(folder, ZXC_LIBRARY_NAME, error) : NULL;
    design.interface = design.shim ? zxc_interface_load(folder, error) : NULL;
    if (!design.interface)
        return false;
    if (design.interface->has_x && !(design.twin_shim = load_shim(folder, ZXC_TWIN_LIBRARY_NAME, error))) {
        zxc_interface_free(design.interface);
        return false;
    }
    *backend = (zxc_backend_design){.state = g_memdup2(&design, sizeof design),
                                    .folder = g_steal_pointer(&folder),
                                    .latch_free = !design.interface->has_latches,
                                    .can_save = design.shim->save != NULL,
                                    .open = open_sim,
                                    .free = free_design};
    return true;
}
