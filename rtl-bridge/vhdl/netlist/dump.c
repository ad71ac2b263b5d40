#include "rtl-bridge/vhdl/netlist/dump.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    zxc_dump *dump;
    GHashTable *nets; /* by GHDL's number */
    zxc_module *module;
    zxc_gate *gate;
    const char *place;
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
    g_hash_table_unref(dump->modules);
    g_ptr_array_unref(dump->nets);
    g_string_chunk_free(dump->names);
    g_free(dump);
}

/* The text up to the first of `stops`, without backslashes. */
static const char *take_name(parser *parse, const char *text, const char *stops) {
    g_autoptr(GString) name = g_string_new_len(text, (gssize)strcspn(text, stops));
    g_string_replace(g_string_ascii_down(name), "\\", "", 0);
    return g_string_chunk_insert_const(parse->dump->names, name->str);
}

/* `mark` is at "{n12w8}". */
static zxc_net *take_net(parser *parse, const char *mark) {
    char *end = NULL;
    void *number = GSIZE_TO_POINTER(strtoul(mark + 2, &end, 10));
    zxc_net *net = g_hash_table_lookup(parse->nets, number);
    if (!net) {
        net = g_new0(zxc_net, 1);
        net->width = *end == 'w' ? (unsigned)strtoul(end + 1, NULL, 10) : 0;
        net->index = parse->module->net_count++;
        g_ptr_array_add(parse->dump->nets, net);
        g_hash_table_insert(parse->nets, number, net);
    }
    return net;
}

static void take_module(parser *parse, const char *text) {
    const char *name = strchr(text, '\\');
    parse->gate = NULL;
    parse->module = NULL;
    if (name) {
        zxc_module *module = g_new0(zxc_module, 1);
        module->name = take_name(parse, name, "");
        module->gates = g_ptr_array_new_with_free_func(free_gate);
        module->output_names = g_ptr_array_new();
        /* A black box is listed once for each set of generics. */
        if (g_hash_table_contains(parse->dump->modules, module->name)) {
            free_module(module);
            return;
        }
        g_hash_table_insert(parse->dump->modules, (void *)module->name, module);
        parse->dump->top = parse->dump->top ? parse->dump->top : module;
        parse->module = module;
    }
}

static void take_gate(parser *parse, const char *text) {
    const char *kind = strstr(text, "}: ");
    if (!kind || g_str_equal(kind, "}: $top")) {
        parse->module = NULL;
        return;
    }
    zxc_gate *gate = g_new0(zxc_gate, 1);
    gate->name = take_name(parse, text, "{");
    gate->kind = take_name(parse, kind + strlen("}: "), "");
    gate->place = parse->place;
    gate->parameters = g_array_new(false, false, sizeof(guint32));
    gate->inputs = g_ptr_array_new();
    gate->outputs = g_ptr_array_new();
    if (!parse->module->gates->len) {
        parse->module->ports = gate;
    }
    g_ptr_array_add(parse->module->gates, gate);
    parse->module->has_z |=
        zxc_gate_is(gate, "$const_z") || zxc_gate_is(gate, "$const_ul32") || zxc_gate_is(gate, "$const_log");
    parse->gate = gate;
    parse->place = "";
}

static void take_parameters(zxc_gate *gate, const char *text) {
    while (*text) {
        size_t length = strcspn(text, " ");
        const char *equals = memchr(text, '=', length);
        guint32 value = (guint32)strtoul(equals ? equals + 1 : text, NULL, 10);
        g_array_append_val(gate->parameters, value);
        text += length + (text[length] == ' ');
    }
}

static void take_outputs(parser *parse, const char *text) {
    for (const char *mark = NULL; (mark = strstr(text, "{n")); text = mark + 1) {
        zxc_net *net = take_net(parse, mark);
        const char *dot = g_strrstr_len(text, mark - text, ".");
        net->name = take_name(parse, dot ? dot + 1 : text, "{");
        net->gate = parse->gate;
        net->output = parse->gate->outputs->len;
        g_ptr_array_add(parse->gate->outputs, net);
    }
}

static const char *after(const char *line, const char *word) {
    return strncmp(line, word, strlen(word)) ? NULL : line + strlen(word);
}

static void take_line(parser *parse, const char *line) {
    const char *text = NULL;
    if ((text = after(line, "module "))) {
        take_module(parse, text);
    } else if (!parse->module) {
        return;
    } else if ((text = after(line, "# "))) {
        parse->place = g_string_chunk_insert_const(parse->dump->names, text);
    } else if ((text = after(line, "instance "))) {
        take_gate(parse, text);
    } else if (!parse->gate) {
        if ((text = after(line, "output "))) {
            g_ptr_array_add(parse->module->output_names, (void *)take_name(parse, text, "[;"));
        }
    } else if ((text = after(line, "parameters "))) {
        take_parameters(parse->gate, text);
    } else if ((text = after(line, "input "))) {
        const char *mark = strstr(text, "{n");
        g_ptr_array_add(parse->gate->inputs, mark ? take_net(parse, mark) : NULL);
    } else if ((text = after(line, "outputs "))) {
        take_outputs(parse, text);
    }
}

zxc_dump *zxc_dump_parse(const char *text, GError **error) {
    g_autoptr(zxc_dump) dump = g_new0(zxc_dump, 1);
    dump->modules = g_hash_table_new_full(g_str_hash, g_str_equal, NULL, free_module);
    dump->nets = g_ptr_array_new_with_free_func(g_free);
    dump->names = g_string_chunk_new(4096);
    g_autoptr(GHashTable) nets = g_hash_table_new(NULL, NULL);
    parser parse = {.dump = dump, .nets = nets, .place = ""};
    g_autofree char *copy = g_strdup(text);
    char *rest = copy;
    for (char *line = NULL; (line = strsep(&rest, "\n"));) {
        while (*line == ' ') {
            line++;
        }
        take_line(&parse, line);
    }
    bool whole = dump->top && dump->top->ports && dump->top->ports->inputs->len == dump->top->output_names->len;
    for (unsigned i = 0; whole && i < dump->nets->len; i++) {
        whole = ((zxc_net *)dump->nets->pdata[i])->gate != NULL;
    }
    if (!whole) {
        zxc_fail(error, "GHDL's netlist is not in the form that GHDL 2.0 writes");
        return NULL;
    }
    return g_steal_pointer(&dump);
}
