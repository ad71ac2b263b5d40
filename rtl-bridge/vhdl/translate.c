/* VHDL -> scratch copies -> GHDL's netlist -> a graph -> Verilog. */
#include "rtl-bridge/vhdl/translate.h"

#include "rtl-bridge/cache.h"
#include "rtl-bridge/line_coverage.h"
#include "rtl-bridge/vhdl/ghdl.h"
#include "rtl-bridge/vhdl/load.h"
#include "rtl-bridge/vhdl/netlist/flatten.h"
#include "rtl-bridge/vhdl/netlist/locations.h"
#include "rtl-bridge/vhdl/netlist/rewrite.h"
#include "rtl-bridge/vhdl/netlist/taken.h"
#include "rtl-bridge/vhdl/source/branches.h"
#include "rtl-bridge/vhdl/source/inner_signals.h"
#include "rtl-bridge/vhdl/source/repairs.h"
#include "rtl-bridge/vhdl/verilog/module.h"
#include "support/process.h"

#include <string.h>
#include <sys/stat.h>

#define VERILOG_FILE "translation.v"
#define NETLIST_FILE "netlist.txt"
#define LOCATIONS_FILE "locations.txt"
#define RESULT_FILE "result.ini"
#define RESULT "result"

enum { MOST_REPAIR_ROUNDS = 50, GHDL_SECONDS = 1200, NUMBERS_IN_A_BRANCH = sizeof(zxc_branch) / sizeof(int) };

typedef struct {
    const zxc_sources *sources;
    const zxc_sim_request *request; /* NULL: keep the netlist, and write no Verilog */
    const char *folder;
    GKeyFile *result; /* standard; refusal; lengths: pairs of a unit and a token at which two lengths differ */
    GArray *lengths;
    GArray *branches; /* of zxc_branch, for line coverage; else NULL */
} translator;

static bool run_ghdl(const translator *t, const zxc_vhdl_design *design, const char *command, const char *standard,
                     zxc_process *ghdl, GError **error) {
    g_autoptr(GStrvBuilder) words = zxc_ghdl_command(design, command, standard);
    g_strv_builder_add_many(words, "-e", design->top->name, NULL);
    g_auto(GStrv) argv = g_strv_builder_end(words);
    g_autofree char *progress = g_strdup_printf("translating %s", t->sources->top);
    ghdl->argv = (const char *const *)argv;
    ghdl->folder = t->folder;
    ghdl->package = "ghdl";
    ghdl->progress = progress;
    ghdl->timeout_seconds = GHDL_SECONDS;
    g_string_truncate(ghdl->out, 0);
    g_string_truncate(ghdl->err, 0);
    return zxc_ghdl_write_copies(design, t->folder, error) && zxc_process_run(ghdl, error);
}

static bool repair(translator *t, zxc_vhdl_design *design, const char *output) {
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    g_autofree unsigned *tokens = g_new0(unsigned, g_strv_length(lines) + 1);
    zxc_ghdl_message message;
    /* Each repair moves the columns, so all places are looked up first. */
    for (unsigned i = 0; lines[i]; i++)
        if (zxc_ghdl_parse_error(design, lines[i], &message))
            tokens[i] = zxc_unit_token_at(design->units->pdata[message.unit], message.line, message.column);
    bool repaired = false;
    for (unsigned i = 0; lines[i]; i++) {
        if (!zxc_ghdl_parse_error(design, lines[i], &message))
            continue;
        zxc_unit *unit = design->units->pdata[message.unit];
        if (!strstr(message.text, "operands don't have the same length")) {
            repaired |= zxc_repair_static_operator(unit, message.text);
        } else if (zxc_repair_unequal_lengths(unit, tokens[i])) {
            g_array_append_vals(t->lengths, (int[]){(int)message.unit, (int)tokens[i]}, 2);
            repaired = true;
        }
    }
    return repaired;
}

/* GHDL's passes for memories (-dm) and for indexing and rotation (-de) go wrong, and are turned off. A variable that
 * several processes write needs the first half of the memory pass. */
static char *synthesis_command(const zxc_vhdl_design *design, const char *form) {
    return g_strconcat("--synth --out=", form, " --latches --no-formal -de ",
                       zxc_has_shared_variable(design) ? "-dm2" : "-dm", NULL);
}

static bool synthesise(translator *t, zxc_vhdl_design *design, const char *standard, zxc_process *ghdl,
                       GError **error) {
    g_autofree char *command = synthesis_command(design, "raw");
    for (unsigned round = 0; round < MOST_REPAIR_ROUNDS; round++) {
        if (!run_ghdl(t, design, command, standard, ghdl, error))
            return false;
        if (!ghdl->status || !repair(t, design, ghdl->err->str))
            break;
    }
    return true;
}

/* The netlist has a port "bus.ready" for each field of a record, which becomes bus_ready. */
static void add_port(GArray *ports, const zxc_interface_item *item, const char *name, const zxc_net *net) {
    size_t length = strlen(item->name->word);
    if (net && net->width && !strncmp(name, item->name->word, length) && (!name[length] || name[length] == '.')) {
        char *spelling = g_strdelimit(g_strconcat(item->name->text, name + length, NULL), ".", '_');
        g_array_append_val(ports, ((zxc_module_port){spelling, name, item->direction, net->width}));
    }
}

static void clear_port(void *port) {
    g_free(((zxc_module_port *)port)->name);
}

static bool list_ports(const zxc_unit *entity, const zxc_module *top, GArray *ports, GError **error) {
    g_autoptr(GArray) items = zxc_interface_list(entity->file, entity->keyword, "port");
    g_array_set_clear_func(ports, clear_port);
    for (unsigned i = 0; i < items->len; i++) {
        const zxc_interface_item *item = &g_array_index(items, zxc_interface_item, i);
        unsigned before = ports->len;
        for (unsigned input = 0; input < top->ports->outputs->len; input++) {
            const zxc_net *net = top->ports->outputs->pdata[input];
            add_port(ports, item, net->name, net);
        }
        for (unsigned output = 0; output < top->output_names->len; output++)
            add_port(ports, item, top->output_names->pdata[output], zxc_gate_input(top->ports, output));
        if (ports->len == before || !g_str_is_ascii(item->name->text))
            return zxc_fail(error, "the port %s has no bits, or an unusual name", item->name->text);
    }
    return true;
}

static void note_widths(const translator *t, const GArray *ports, const zxc_graph *graph) {
    g_autoptr(GArray) widths = g_array_new(false, false, sizeof(int));
    for (unsigned i = 0; i < ports->len; i++)
        g_array_append_vals(widths, &g_array_index(ports, zxc_module_port, i).width, 1);
    for (const char *const *name = t->request->exposed; name && *name; name++)
        for (unsigned i = 0; i < graph->signals->len; i++)
            if (g_ascii_strcasecmp(g_array_index(graph->signals, zxc_net_tap, i).name, *name) == 0)
                g_array_append_vals(widths, &g_array_index(graph->signals, zxc_net_tap, i).value->width, 1);
    if (widths->len)
        g_key_file_set_integer_list(t->result, RESULT, "widths", (int *)(void *)widths->data, widths->len);
}

/* The request's exposed signals, and then the words of line coverage. */
static char **list_exposed(const translator *t, zxc_graph *graph) {
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    if (t->request->exposed)
        g_strv_builder_addv(names, (const char **)t->request->exposed);
    if (t->branches)
        zxc_gather_taken(graph, t->branches, names);
    if (t->branches && t->branches->len)
        g_key_file_set_integer_list(t->result, RESULT, "branches", (int *)(void *)t->branches->data,
                                    t->branches->len * NUMBERS_IN_A_BRANCH);
    return g_strv_builder_end(names);
}

static char *write_verilog(const translator *t, const zxc_vhdl_design *design, const char *netlist, GError **error) {
    g_autoptr(zxc_dump) dump = zxc_dump_parse(netlist, error);
    g_autoptr(GArray) ports = g_array_new(false, false, sizeof(zxc_module_port));
    if (!dump || !list_ports(design->top, dump->top, ports, error))
        return NULL;
    g_autoptr(zxc_graph) graph = zxc_flatten(dump, t->request->exposed, t->request->inner_waves, error);
    if (!graph)
        return NULL;
    zxc_graph_fold_registers(graph);
    if (!zxc_graph_find_memories(graph, error))
        return NULL;
    /* The fast form counts on being the whole design. */
    const bool plain = zxc_wants_plain_build() || t->sources->module;
    note_widths(t, ports, graph);
    g_auto(GStrv) exposed = list_exposed(t, graph);
    if (!plain)
        zxc_graph_nest_conditions(graph);
    return zxc_write_module(graph,
                            &(zxc_module_request){t->sources->module ? t->sources->module : t->sources->top, ports,
                                                  (const char *const *)exposed, t->request->inner_waves, plain});
}

/* Names the VHDL in the Verilog, so that whatever is recorded of one translation holds for that VHDL alone. */
static char *sign(const zxc_vhdl_design *design, const char *verilog) {
    g_autoptr(GChecksum) sum = g_checksum_new(G_CHECKSUM_SHA256);
    for (unsigned u = 0; u < design->units->len; u++) {
        const zxc_unit *unit = design->units->pdata[u];
        for (unsigned i = unit->first; i < unit->end; i++)
            zxc_cache_key_add_text(sum, zxc_token_at(unit->file, i)->word);
    }
    return g_strdup_printf("// Translated by zxcosim from VHDL with the hash %.32s.\n%s", g_checksum_get_string(sum),
                           verilog);
}

static bool take_netlist(translator *t, const zxc_vhdl_design *design, const char *netlist, GError **error) {
    g_autoptr(GError) problem = NULL;
    g_autofree char *verilog = write_verilog(t, design, netlist, &problem);
    if (verilog) {
        g_autofree char *path = g_build_filename(t->folder, VERILOG_FILE, NULL);
        g_autofree char *text = sign(design, verilog);
        return g_file_set_contents(path, text, -1, error);
    }
    g_autofree char *reason = zxc_ghdl_explain(design, problem->message);
    g_key_file_set_string(t->result, RESULT, "refusal", reason);
    return problem->code != ZXC_ERROR_MISSING_PART || zxc_fail(error, "%s", reason);
}

static bool keep_text(const translator *t, const char *name, const GString *text, GError **error) {
    g_autofree char *path = g_build_filename(t->folder, name, NULL);
    return g_file_set_contents_full(path, text->str, (gssize)text->len, G_FILE_SET_CONTENTS_NONE, DEFFILEMODE, error);
}

static bool keep_netlist(const translator *t, const zxc_vhdl_design *design, const char *standard, zxc_process *ghdl,
                         GError **error) {
    g_autofree char *command = synthesis_command(design, "dump");
    return keep_text(t, NETLIST_FILE, ghdl->out, error) && run_ghdl(t, design, command, standard, ghdl, error) &&
           keep_text(t, LOCATIONS_FILE, ghdl->out, error);
}

/* How far GHDL got before its first error, to tell which standard the design was written to. */
static guint64 distance_to_error(const zxc_vhdl_design *design, const char *output) {
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    zxc_ghdl_message message;
    for (char **line = lines; *line; line++)
        if (zxc_ghdl_parse_error(design, *line, &message))
            return (guint64)message.unit << 32 | message.line;
    return G_MAXUINT64;
}

typedef struct {
    char *message;
    guint64 distance;
} compile_error;

/* Sets the result's standard if the design is sound under this one; else keeps the error that lies furthest in. */
static bool try_standard(translator *t, const char *standard, compile_error *furthest, GError **error) {
    g_autoptr(GString) out = g_string_new(NULL), err = g_string_new(NULL);
    zxc_process ghdl = {.out = out, .err = err};
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_load(t->sources, NULL, error);
    if (!design)
        return false;
    g_autofree char *release = zxc_ghdl_release(error);
    if (!release)
        return false;
    g_array_set_size(t->lengths, 0);
    g_autoptr(GArray) branches = t->request && t->request->line_coverage ? zxc_mark_branches(design) : NULL;
    t->branches = branches;
    zxc_keep_signals(design, t->request ? t->request->exposed : NULL);
    /* GHDL 3 has mended the fault, and GHDL 5 can crash on the repair. */
    zxc_repair_for_synthesis(design, strverscmp(release, "GHDL 3") < 0);
    if (!synthesise(t, design, standard, &ghdl, error))
        return false;
    if (!ghdl.status) {
        g_key_file_set_string(t->result, RESULT, "standard", standard);
        return t->request ? take_netlist(t, design, out->str, error) : keep_netlist(t, design, standard, &ghdl, error);
    }
    g_autofree char *refusal = zxc_ghdl_explain(design, g_string_append(err, out->str)->str);
    g_autoptr(zxc_vhdl_design) untouched = zxc_vhdl_load(t->sources, NULL, error);
    if (!untouched || !run_ghdl(t, untouched, "-c", standard, &ghdl, error))
        return false;
    if (!ghdl.status) {
        g_key_file_set_string(t->result, RESULT, "standard", standard);
        g_key_file_set_string(t->result, RESULT, "refusal", refusal);
    } else if (!furthest->message || distance_to_error(untouched, err->str) > furthest->distance) {
        g_free(furthest->message);
        furthest->distance = distance_to_error(untouched, err->str);
        furthest->message = zxc_ghdl_explain(untouched, g_string_append(err, out->str)->str);
    }
    return true;
}

static bool build(const char *folder, void *context, GError **error) {
    static const char *const standards[] = {"93c", "08"};
    translator *t = context;
    t->folder = folder;
    compile_error furthest = {0};
    bool ok = true, sound = false;
    for (size_t i = 0; ok && !sound && i < G_N_ELEMENTS(standards); i++) {
        ok = try_standard(t, standards[i], &furthest, error);
        sound = g_key_file_has_key(t->result, RESULT, "standard", NULL);
    }
    g_autofree char *message = furthest.message;
    if (!ok || !sound)
        return ok && zxc_fail(error, "GHDL cannot compile %s:\n%s", t->sources->top, message);
    if (t->lengths->len)
        g_key_file_set_integer_list(t->result, RESULT, "lengths", (int *)(void *)t->lengths->data, t->lengths->len);
    g_autofree char *path = g_build_filename(folder, RESULT_FILE, NULL);
    return g_key_file_save_to_file(t->result, path, error);
}

/* The cache entry, whose result is loaded into `result`. `key` already holds the design. */
static char *find_entry(const zxc_sources *sources, const zxc_sim_request *request, GChecksum *key, GKeyFile *result,
                        GError **error) {
    zxc_cache_key_add_text(key, ZXC_TRANSLATOR);
    zxc_cache_key_add_text(key, sources->top);
    zxc_cache_key_add_text(key, sources->module ? sources->module : "");
    zxc_cache_key_add_text(key, zxc_wants_plain_build() ? "plain" : "fast");
    zxc_cache_key_add_text(key, !request ? "netlist" : request->inner_waves ? "all signals" : "ports");
    zxc_cache_key_add_text(key, request && request->line_coverage ? "branches" : "");
    for (size_t i = 0; request && request->exposed && request->exposed[i]; i++)
        zxc_cache_key_add_text(key, request->exposed[i]);
    g_autoptr(GArray) lengths = g_array_new(false, false, sizeof(int));
    translator t = {.sources = sources, .request = request, .result = result, .lengths = lengths};
    g_autofree char *folder = zxc_cache_entry("vhdl", key, build, &t, error);
    g_autoptr(zxc_vhdl_design) failed = folder ? NULL : zxc_vhdl_load(sources, NULL, NULL);
    if (failed)
        zxc_vhdl_design_explain_missing(failed, error);
    g_autofree char *path = folder ? g_build_filename(folder, RESULT_FILE, NULL) : NULL;
    return path && g_key_file_load_from_file(result, path, G_KEY_FILE_NONE, error) ? g_steal_pointer(&folder) : NULL;
}

void zxc_translation_clear(zxc_translation *translation) {
    g_free(translation->verilog);
    g_free(translation->top);
    g_strfreev(translation->exposed);
    g_free(translation->refusal);
    g_free(translation->widths);
    g_clear_pointer(&translation->branches, g_ptr_array_unref);
}

static GPtrArray *read_branches(GKeyFile *result, const zxc_vhdl_design *design) {
    static const char *const kinds[ZXC_BRANCH_KINDS] = {"if", "elsif", "else", "when"};
    gsize count = 0;
    g_autofree int *numbers = g_key_file_get_integer_list(result, RESULT, "branches", &count, NULL);
    GPtrArray *points = g_ptr_array_new_with_free_func(zxc_coverage_point_free);
    for (gsize i = 0; i + NUMBERS_IN_A_BRANCH <= count; i += NUMBERS_IN_A_BRANCH) {
        const zxc_branch *branch = (const zxc_branch *)(numbers + i);
        const zxc_unit *unit = design->units->pdata[(unsigned)branch->unit % design->units->len];
        const zxc_coverage_point point = {g_strdup(unit->file->path), (unsigned)branch->line, (unsigned)branch->column,
                                          g_strdup(kinds[(unsigned)branch->kind % ZXC_BRANCH_KINDS]), 0};
        g_ptr_array_add(points, g_memdup2(&point, sizeof point));
    }
    return points;
}

bool zxc_vhdl_translate(const zxc_sources *sources, const zxc_sim_request *request, zxc_translation *translation,
                        GError **error) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    g_autoptr(GKeyFile) result = g_key_file_new();
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_load(sources, key, error);
    g_autofree char *folder = design ? find_entry(sources, request, key, result, error) : NULL;
    if (!folder)
        return false;
    *translation = (zxc_translation){.refusal = g_key_file_get_string(result, RESULT, "refusal", NULL)};
    if (!translation->refusal) {
        unsigned count = request->exposed ? g_strv_length((char **)request->exposed) : 0;
        translation->branches = request->line_coverage ? read_branches(result, design) : NULL;
        count += translation->branches ? zxc_branch_words(translation->branches) : 0;
        translation->verilog = g_build_filename(folder, VERILOG_FILE, NULL);
        translation->top = g_strdup(sources->top);
        translation->widths = g_key_file_get_integer_list(result, RESULT, "widths", &translation->width_count, NULL);
        translation->exposed = g_new0(char *, count + 1);
        for (unsigned i = 0; i < count; i++)
            translation->exposed[i] = g_strdup_printf("zxc_exposed_%u", i);
    }
    return true;
}

zxc_vhdl_design *zxc_vhdl_load_legal(const zxc_sources *sources, const zxc_sim_request *request, GChecksum *key,
                                     char **standard, GError **error) {
    g_autoptr(GKeyFile) result = g_key_file_new();
    g_autoptr(zxc_vhdl_design) design = zxc_vhdl_load(sources, key, error);
    g_autoptr(GChecksum) own_key = g_checksum_copy(key);
    g_autofree char *folder = design ? find_entry(sources, request, own_key, result, error) : NULL;
    if (!folder || !(*standard = g_key_file_get_string(result, RESULT, "standard", error)))
        return NULL;
    gsize count = 0;
    g_autofree int *lengths = g_key_file_get_integer_list(result, RESULT, "lengths", &count, NULL);
    for (gsize i = 0; i + 1 < count && (unsigned)lengths[i] < design->units->len; i += 2)
        zxc_repair_unequal_lengths(design->units->pdata[lengths[i]], (unsigned)lengths[i + 1]);
    return g_steal_pointer(&design);
}

static char *read_kept(const char *folder, const char *name, GError **error) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    return g_file_get_contents(path, &text, NULL, error) ? text : NULL;
}

zxc_dump *zxc_vhdl_netlist(const zxc_sources *sources, zxc_vhdl_design **design, GError **error) {
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    g_autoptr(GKeyFile) result = g_key_file_new();
    g_autoptr(zxc_vhdl_design) loaded = zxc_vhdl_load(sources, key, error);
    g_autofree char *folder = loaded ? find_entry(sources, NULL, key, result, error) : NULL;
    g_autofree char *refusal = folder ? g_key_file_get_string(result, RESULT, "refusal", NULL) : NULL;
    if (refusal)
        zxc_fail(error, "GHDL cannot synthesise %s: %s", sources->top, refusal);
    g_autofree char *netlist = folder && !refusal ? read_kept(folder, NETLIST_FILE, error) : NULL;
    g_autofree char *listing = netlist ? read_kept(folder, LOCATIONS_FILE, error) : NULL;
    zxc_dump *dump = listing ? zxc_dump_parse(netlist, error) : NULL;
    if (dump) {
        zxc_dump_locate(dump, listing);
        *design = g_steal_pointer(&loaded);
    }
    return dump;
}
