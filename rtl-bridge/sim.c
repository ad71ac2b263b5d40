#include "rtl-bridge/sim.h"
#include "rtl-bridge/sources/memory_images.h"

#include <string.h>

#include "rtl-bridge/backend.h"
#include "rtl-bridge/line_coverage.h"
#include "rtl-bridge/mixed/mixed.h"
#include "rtl-bridge/snapshot.h"
#include "rtl-bridge/tool_trial.h"
#include "support/error.h"
#include "support/interrupt.h"

struct zxc_design {
    zxc_sim_request request;
    zxc_sources *sources;
    zxc_translation translation; /* of a VHDL top */
    zxc_sources *translated_sources;
    zxc_sim_request verilator_request;
    zxc_backend_design backend;
    bool is_trial; /* of the tools, which therefore are not tried first */
};

struct zxc_sim {
    const zxc_design *design;
    zxc_backend_sim backend;
    zxc_evaluator evaluator;
    zxc_port *ports;
    size_t port_count;
    char *fault;
    /* For line coverage of VHDL: each branch that has been taken, from the exposed words that follow the ports. */
    uint32_t *taken;
};

static const char *const *copy_list(const char *const *list) {
    return (const char *const *)(list ? g_strdupv((char **)list) : g_new0(char *, 1));
}

static zxc_sim_request copy_request(const zxc_sim_request *request) {
    zxc_sim_request copy = *request;
    copy.paths = copy_list(request->paths);
    copy.includes = copy_list(request->includes);
    copy.defines = copy_list(request->defines);
    copy.parameters = copy_list(request->parameters);
    copy.exposed = copy_list(request->exposed);
    copy.moved = copy_list(request->moved);
    return copy;
}

static void clear_request(zxc_sim_request *request) {
    g_strfreev((char **)request->paths);
    g_strfreev((char **)request->includes);
    g_strfreev((char **)request->defines);
    g_strfreev((char **)request->parameters);
    g_strfreev((char **)request->exposed);
    g_strfreev((char **)request->moved);
}

static bool build_in_ghdl(zxc_design *design, GError **error) {
    if (design->request.systemc)
        return zxc_fail(error, "the SystemC kernel needs Verilator, and %s runs in GHDL's simulator",
                        design->request.top);
    design->request.simulator = ZXC_SIMULATOR_GHDL;
    return (design->is_trial || zxc_try_ghdl_simulator(error)) &&
           zxc_ghdl_build(design->sources, &design->request, &design->backend, error);
}

/* The VHDL's own errors come first, since they need no compiler. A GHDL that fails its trial leaves its simulator. */
static bool translate(zxc_design *design, GError **error) {
    zxc_translation *translation = &design->translation;
    if (!zxc_vhdl_translate(design->sources, &design->request, translation, error))
        return false;
    if (design->is_trial)
        return !translation->refusal || zxc_fail(error, "%s", translation->refusal);
    if (translation->refusal)
        return true;
    if (!zxc_try_verilator(&design->request, error))
        return false;
    g_autoptr(GError) failure = NULL;
    if (zxc_try_translation(&failure))
        return true;
    translation->refusal = g_strdup(failure->message);
    return !zxc_interrupted() || zxc_fail(error, "%s", failure->message);
}

static bool build_translated(zxc_design *design, GError **error) {
    zxc_translation *translation = &design->translation;
    if (!translate(design, error))
        return false;
    if (translation->refusal && design->request.line_coverage)
        return zxc_fail(error, "line coverage needs a translation, and %s cannot be translated: %s",
                        design->request.top, translation->refusal);
    if (translation->refusal) {
        g_string_append_printf(design->sources->notes,
                               "%s runs in GHDL's simulator, which is slow, because it cannot be translated: %s\n",
                               design->request.top, translation->refusal);
        return build_in_ghdl(design, error);
    }
    design->verilator_request = copy_request(&(zxc_sim_request){
        .paths = (const char *[]){translation->verilog, NULL},
        .top = translation->top,
        .exposed = (const char *const *)translation->exposed,
        .inner_waves = design->request.inner_waves,
        .x_is_zero = true,
        .keep_blocks = true,
        .systemc = design->request.systemc,
    });
    design->translated_sources = zxc_sources_find(&design->verilator_request, error);
    return design->translated_sources &&
           zxc_verilator_build(design->translated_sources, &design->verilator_request, &design->backend, error);
}

static bool build_verilog(zxc_design *design, GError **error) {
    zxc_sim_request *request = &design->verilator_request;
    *request = copy_request(&design->request);
    return (design->is_trial || zxc_try_verilator(request, error)) &&
           zxc_mix_languages(design->sources, request, (char **)request->exposed, error) &&
           zxc_verilator_build(design->sources, request, &design->backend, error);
}

static bool build(zxc_design *design, GError **error) {
    const bool wants_ghdl = design->request.simulator == ZXC_SIMULATOR_GHDL;
    if (!design->sources->top_is_vhdl && wants_ghdl)
        return zxc_fail(error, "GHDL simulates only VHDL, and %s is Verilog", design->request.top);
    if (!design->sources->top_is_vhdl)
        return build_verilog(design, error);
    return wants_ghdl ? build_in_ghdl(design, error) : build_translated(design, error);
}

static zxc_design *new_design(const zxc_sim_request *request, bool is_trial, GError **error) {
    g_autoptr(zxc_design) design = g_new0(zxc_design, 1);
    design->is_trial = is_trial;
    design->request = copy_request(request);
    design->sources = zxc_sources_find(request, error);
    if (!design->sources)
        return NULL;
    design->request.top = design->sources->top;
    return build(design, error) ? g_steal_pointer(&design) : NULL;
}

zxc_design *zxc_design_build(const zxc_sim_request *request, GError **error) {
    return new_design(request, false, error);
}

zxc_design *zxc_design_build_untried(const zxc_sim_request *request, GError **error) {
    return new_design(request, true, error);
}

void zxc_design_free(zxc_design *design) {
    if (!design)
        return;
    if (design->backend.free)
        design->backend.free(design->backend.state);
    g_free(design->backend.folder);
    clear_request(&design->request);
    clear_request(&design->verilator_request);
    zxc_sources_free(design->sources);
    zxc_sources_free(design->translated_sources);
    zxc_translation_clear(&design->translation);
    g_free(design);
}

const zxc_sim_request *zxc_design_request(const zxc_design *design) {
    return &design->request;
}

bool zxc_design_is_translated(const zxc_design *design) {
    return design->translated_sources != NULL;
}

const char *zxc_design_folder(const zxc_design *design) {
    return design->backend.folder;
}

char *zxc_design_digest_images(const zxc_design *design) {
    return zxc_digest_memory_images(design->sources);
}

const char *zxc_design_notes(const zxc_design *design) {
    return design->sources->notes->str;
}

bool zxc_design_defaults_high(const zxc_design *design, const char *input) {
    g_autofree char *name = g_strconcat(design->sources->top, ".", input, NULL);
    g_autofree char *lower = g_ascii_strdown(name, -1);
    return g_hash_table_contains(design->sources->high_inputs, lower);
}

bool zxc_design_is_latch_free(const zxc_design *design) {
    return design->backend.latch_free;
}

static bool eval_and_note_branches(void *state) {
    zxc_sim *sim = state;
    if (!sim->backend.eval(sim->backend.eval_state))
        return false;
    for (size_t i = sim->port_count; i < sim->backend.port_count; i++)
        sim->taken[i - sim->port_count] |= *(const uint32_t *)sim->ports[i].out;
    return true;
}

zxc_sim *zxc_sim_open(const zxc_design *design, GError **error) {
    zxc_backend_sim backend = {0};
    if (!design->backend.open(design->backend.state, &backend, error))
        return NULL;
    zxc_sim *sim = g_new0(zxc_sim, 1);
    sim->design = design;
    sim->backend = backend;
    if (!backend.eval_state)
        sim->backend.eval_state = backend.state;
    sim->evaluator = (zxc_evaluator){backend.eval, sim->backend.eval_state};
    sim->port_count = backend.port_count;
    if (design->translation.branches) {
        const unsigned words = zxc_branch_words(design->translation.branches);
        sim->port_count -= words;
        sim->taken = g_new0(uint32_t, words + 1);
        sim->evaluator = (zxc_evaluator){eval_and_note_branches, sim};
    }
    sim->ports = g_memdup2(backend.ports, backend.port_count * sizeof *backend.ports);
    /* A translation may have renamed the exposed signals. */
    const char *const *exposed = design->request.exposed;
    for (size_t i = 0; i < backend.port_count && *exposed; i++)
        if (sim->ports[i].direction == ZXC_PORT_INNER && design->request.simulator == ZXC_SIMULATOR_VERILATOR)
            sim->ports[i].name = *exposed++;
    return sim;
}

void zxc_sim_close(zxc_sim *sim) {
    if (!sim)
        return;
    sim->backend.close(sim->backend.state);
    g_free(sim->ports);
    g_free(sim->taken);
    g_free(sim->fault);
    g_free(sim);
}

const zxc_port *zxc_sim_ports(const zxc_sim *sim, size_t *count) {
    *count = sim->port_count;
    return sim->ports;
}

const zxc_port *zxc_sim_port(const zxc_sim *sim, const char *name) {
    const zxc_port *in_other_case = NULL;
    for (size_t i = 0; i < sim->port_count; i++) {
        if (strcmp(sim->ports[i].name, name) == 0)
            return &sim->ports[i];
        if (!in_other_case && g_ascii_strcasecmp(sim->ports[i].name, name) == 0)
            in_other_case = &sim->ports[i];
    }
    return in_other_case;
}

bool zxc_sim_eval(zxc_sim *sim) {
    if (G_LIKELY(!sim->fault && sim->evaluator.eval(sim->evaluator.state)))
        return true;
    zxc_sim_failed(sim);
    return false;
}

zxc_evaluator zxc_sim_evaluator(const zxc_sim *sim) {
    return sim->evaluator;
}

void zxc_sim_failed(zxc_sim *sim) {
    if (!sim->fault)
        sim->fault = g_strdup(sim->backend.fault(sim->backend.state));
}

const char *zxc_sim_fault(const zxc_sim *sim) {
    return sim->fault;
}

bool zxc_design_can_save(const zxc_design *design, GError **error) {
    const zxc_sim_request *request = &design->request;
    const char *reason = request->simulator == ZXC_SIMULATOR_GHDL ? "it runs in GHDL's simulator"
                         : request->systemc                       ? "it runs under SystemC"
                         : request->line_coverage
                             ? "it is built for line coverage"
                             : "Verilator cannot save all that it holds, such as a class or a queue";
    return design->backend.can_save || zxc_fail(error, "the state of %s cannot be saved: %s", request->top, reason);
}

GBytes *zxc_sim_save(zxc_sim *sim, const void *extra, size_t extra_size, GError **error) {
    if (!zxc_design_can_save(sim->design, error))
        return NULL;
    if (sim->fault) {
        zxc_fail(error, "the state of %s cannot be saved: %s", sim->design->request.top, sim->fault);
        return NULL;
    }
    g_autoptr(GByteArray) state = g_byte_array_new();
    if (!sim->backend.save(sim->backend.state, state, error))
        return NULL;
    return zxc_snapshot_pack(zxc_design_folder(sim->design),
                             &(zxc_snapshot_parts){state->data, state->len, extra, extra_size});
}

bool zxc_sim_restore(zxc_sim *sim, GBytes *snapshot, void *extra, size_t extra_size, GError **error) {
    /* A fault leaves an eval half done, and Verilator's snapshots do not hold the triggers that were then pending. */
    if (sim->fault)
        return zxc_fail(error, "the state of %s cannot be restored: %s", sim->design->request.top, sim->fault);
    zxc_snapshot_parts parts = {.extra_size = extra_size};
    if (!zxc_design_can_save(sim->design, error) ||
        !zxc_snapshot_unpack(snapshot, zxc_design_folder(sim->design), &parts, error) ||
        !sim->backend.restore(sim->backend.state, parts.state, error))
        return false;
    if (extra_size > 0)
        memcpy(extra, parts.extra, extra_size);
    return true;
}

const zxc_inner_signal *zxc_sim_watch(zxc_sim *sim, size_t *count) {
    *count = 0;
    return sim->backend.watch ? sim->backend.watch(sim->backend.state, count) : NULL;
}

bool zxc_sim_write_coverage(zxc_sim *sim, const char *path, GError **error) {
    if (sim->taken)
        return zxc_write_taken(sim->design->translation.branches, sim->taken, path, error);
    if (!sim->backend.write_coverage)
        return zxc_fail(error, sim->design->request.line_coverage ? "GHDL's simulator gives no line coverage"
                                                                  : "this design was not built for line coverage");
    return sim->backend.write_coverage(sim->backend.state, path, error);
}
