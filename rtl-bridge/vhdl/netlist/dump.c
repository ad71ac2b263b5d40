/* A module is a heading and then statements, in which a gate with one reader is written in that reader's place:
 *
 *     %9:$o{n13w8} := $mux2{i12} #($n=4) (
 *       .$s{p11}: %8:$o{n12w1} := \a{n2w8}[3],
 *       .$i0{p12}: %7:$o{n11w8} := 8'uh5a,
 *       .$i1{p13}: \b{n3w8})
 *     \y := %9:$o{n13w8}
 */
#include "rtl-bridge/vhdl/netlist/dump.h"

#include <stdlib.h>
#include <string.h>

enum { DEEPEST_NESTING = 10000 };

typedef struct {
    zxc_dump *dump;
    const char *at;
    GHashTable *nets; /* by GHDL's number */
    zxc_module *module;
    unsigned depth;
    bool failed;
} parser;

static void free_gate(void *data) {
    zxc_gate *gate = data;
    g_array_unref(gate->parameters);
    g_ptr_array_unref(gate->inputs);
    g_ptr_array_unref(gate->outputs);
    g_free(gate);
}

static void free_module(void *data) {
    zxc_module *module = data;
    g_ptr_array_unref(module->gates);
    g_ptr_array_unref(module->output_names);
    g_free(module);
}

void zxc_dump_free(zxc_dump *dump) {
    g_ptr_array_unref(dump->modules);
    g_ptr_array_unref(dump->nets);
    g_string_chunk_free(dump->names);
    g_free(dump);
}

static bool skip(parser *parse, const char *text) {
    bool found = !strncmp(parse->at, text, strlen(text));
    parse->at += found ? strlen(text) : 0;
    return found;
}

static void expect(parser *parse, const char *text) {
    parse->failed = parse->failed || !skip(parse, text);
}

static void skip_to(parser *parse, const char *stops) {
    parse->at += strcspn(parse->at, stops);
}

static guint32 take_number(parser *parse, int base) {
    char *end = NULL;
    guint32 number = (guint32)strtoul(parse->at, &end, base);
    parse->at = end;
    return number;
}

static const char *take_name(parser *parse, const char *stops) {
    g_autoptr(GString) name = g_string_new_len(parse->at, (gssize)strcspn(parse->at, stops));
    parse->at += name->len;
    g_string_replace(g_string_ascii_down(name), "\\", "", 0);
    return g_string_chunk_insert_const(parse->dump->names, name->str);
}

static zxc_gate *new_gate(parser *parse) {
    zxc_gate *gate = g_new(zxc_gate, 1);
    *gate = (zxc_gate){.name = "",
                       .kind = "",
                       .parameters = g_array_new(false, false, sizeof(guint32)),
                       .inputs = g_ptr_array_new(),
                       .outputs = g_ptr_array_new()};
    g_ptr_array_add(parse->module->gates, gate);
    return gate;
}

static zxc_net *new_net(parser *parse, const char *name, unsigned width) {
    zxc_net *net = g_new(zxc_net, 1);
    *net = (zxc_net){.width = width, .index = parse->module->net_count++, .name = name};
    g_ptr_array_add(parse->dump->nets, net);
    return net;
}

static void add_output(zxc_gate *gate, zxc_net *net) {
    net->gate = gate;
    net->output = gate->outputs->len;
    g_ptr_array_add(gate->outputs, net);
}

/* "gate:output{n12w8}", or "input{n12w8}" for one of the module's own. The net is named after the gate. */
static zxc_net *take_net(parser *parse) {
    const char *name = take_name(parse, ":{\n");
    bool is_port = !skip(parse, ":");
    skip_to(parse, "{\n");
    expect(parse, "{n");
    void *number = GUINT_TO_POINTER(take_number(parse, 10));
    expect(parse, "w");
    unsigned width = take_number(parse, 10);
    expect(parse, "}");
    const GPtrArray *ports = parse->module->ports->outputs;
    for (unsigned i = 0; is_port && i < ports->len; i++)
        if (((zxc_net *)ports->pdata[i])->name == name)
            return ports->pdata[i];
    if (!g_hash_table_contains(parse->nets, number))
        g_hash_table_insert(parse->nets, number, new_net(parse, name, width));
    return g_hash_table_lookup(parse->nets, number);
}

/* Whether the next mark in braces is a net's, and not a gate's. */
static bool is_at_net(const parser *parse) {
    return *parse->at == '?' || !strncmp(parse->at + strcspn(parse->at, "{ \n"), "{n", 2);
}

static void take_gate(parser *parse, zxc_gate *gate);

static zxc_net *take_driver(parser *parse) {
    zxc_net *net = skip(parse, "?") ? NULL : take_net(parse);
    if (net && skip(parse, " := ")) {
        zxc_gate *gate = new_gate(parse);
        add_output(gate, net);
        take_gate(parse, gate);
    }
    return net;
}

static void add_parameter(zxc_gate *gate, guint32 value) {
    g_array_append_val(gate->parameters, value);
}

static bool gives_z(const zxc_gate *gate) {
    bool has_pairs = zxc_gate_is(gate, "$const_ul32") || zxc_gate_is(gate, "$const_log");
    for (unsigned i = 0; has_pairs && i < gate->parameters->len; i += 2)
        if (zxc_gate_parameter(gate, i + 1) & ~zxc_gate_parameter(gate, i))
            return true;
    return zxc_gate_is(gate, "$const_z");
}

static bool list_goes_on(parser *parse) {
    if (!parse->failed && skip(parse, ","))
        return true;
    expect(parse, ")");
    return false;
}

static void take_instance(parser *parse, zxc_gate *gate) {
    gate->kind = take_name(parse, "{\n");
    gate->id = skip(parse, "{i") ? take_number(parse, 10) : 0;
    skip_to(parse, "}\n");
    expect(parse, "}");
    if (skip(parse, "(* ") && strstr(parse->at, " *)"))
        parse->at = strstr(parse->at, " *)") + strlen(" *)");
    for (bool more = skip(parse, " #("); more; more = list_goes_on(parse)) {
        skip(parse, " ");
        size_t name_length = strcspn(parse->at, "=,)\n");
        parse->at += parse->at[name_length] == '=' ? name_length + 1 : 0;
        add_parameter(gate, take_number(parse, 10));
        skip_to(parse, ",)\n");
    }
    for (bool more = skip(parse, " ("); more; more = list_goes_on(parse)) {
        parse->at += strspn(parse->at, " \n");
        if (skip(parse, ".")) {
            skip_to(parse, " \n");
            expect(parse, " ");
        }
        g_ptr_array_add(gate->inputs, take_driver(parse));
    }
    parse->module->has_z |= gives_z(gate);
}

static void take_gate(parser *parse, zxc_gate *gate) {
    gate->name = gate->outputs->len ? ((zxc_net *)gate->outputs->pdata[0])->name : "";
    parse->failed = parse->failed || parse->depth == DEEPEST_NESTING;
    if (parse->failed)
        return;
    parse->depth++;
    if (g_ascii_isdigit(*parse->at)) {
        gate->kind = "$const_ub32";
        take_number(parse, 10);
        expect(parse, "'uh");
        add_parameter(gate, g_ascii_isxdigit(*parse->at) ? take_number(parse, 16) : 0);
    } else if (is_at_net(parse)) {
        gate->kind = "$extract";
        g_ptr_array_add(gate->inputs, take_driver(parse));
        expect(parse, "[");
        guint32 offset = take_number(parse, 10);
        add_parameter(gate, skip(parse, ":") ? take_number(parse, 10) : offset);
        expect(parse, "]");
    } else {
        take_instance(parse, gate);
    }
    parse->depth--;
}

static void take_statement(parser *parse) {
    if (parse->at[strcspn(parse->at, "{ \n")] == ' ') {
        skip_to(parse, " ");
        expect(parse, " := ");
        g_ptr_array_add(parse->module->ports->inputs, take_driver(parse));
        return;
    }
    zxc_gate *gate = new_gate(parse);
    bool several = skip(parse, "(");
    for (bool more = several || is_at_net(parse); more && !parse->failed; more = skip(parse, ", "))
        add_output(gate, take_net(parse));
    if (gate->outputs->len)
        expect(parse, several ? ") := " : " := ");
    take_gate(parse, gate);
}

static void take_module(parser *parse) {
    skip_to(parse, "\\$\n");
    if (*parse->at != '\\')
        return;
    zxc_module *module = g_new(zxc_module, 1);
    *module = (zxc_module){.name = take_name(parse, "\n"),
                           .gates = g_ptr_array_new_with_free_func(free_gate),
                           .output_names = g_ptr_array_new()};
    g_ptr_array_add(parse->dump->modules, module);
    parse->module = module;
    module->ports = new_gate(parse);
}

static void take_line(parser *parse) {
    if (skip(parse, "module ")) {
        take_module(parse);
    } else if (!parse->module || skip(parse, "parameter ") || *parse->at == '\n') {
        return;
    } else if (skip(parse, "input ")) {
        const char *name = take_name(parse, "[;\n");
        unsigned width = skip(parse, "[?") ? 0 : skip(parse, "[") ? take_number(parse, 10) + 1 : 1;
        add_output(parse->module->ports, new_net(parse, name, width));
    } else if (skip(parse, "output ")) {
        g_ptr_array_add(parse->module->output_names, (void *)take_name(parse, "[;\n"));
    } else {
        take_statement(parse);
    }
}

zxc_dump *zxc_dump_parse(const char *text, GError **error) {
    g_autoptr(zxc_dump) dump = g_new(zxc_dump, 1);
    *dump = (zxc_dump){NULL, g_ptr_array_new_with_free_func(free_module), g_ptr_array_new_with_free_func(g_free),
                       g_string_chunk_new(4096)};
    g_autoptr(GHashTable) nets = g_hash_table_new(NULL, NULL);
    parser parse = {.dump = dump, .at = text, .nets = nets};
    while (!parse.failed && *(parse.at += strspn(parse.at, " \n"))) {
        take_line(&parse);
        skip_to(&parse, "\n");
    }
    dump->top = dump->modules->len ? dump->modules->pdata[0] : NULL;
    bool whole = !parse.failed && dump->top && !zxc_is_black_box(dump->top);
    for (unsigned i = 0; whole && i < dump->nets->len; i++)
        whole = ((zxc_net *)dump->nets->pdata[i])->gate != NULL;
    if (!whole) {
        zxc_fail(error, "GHDL's netlist is not in the form that GHDL 2 to 5 write");
        return NULL;
    }
    return g_steal_pointer(&dump);
}

const zxc_module *zxc_dump_module(const zxc_dump *dump, const char *name) {
    for (unsigned i = 0; *name != '$' && i < dump->modules->len; i++) {
        const zxc_module *module = dump->modules->pdata[i];
        if (module->name == name)
            return module;
    }
    return NULL;
}
