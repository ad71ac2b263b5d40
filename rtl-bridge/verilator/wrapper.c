#include "rtl-bridge/verilator/wrapper.h"

#include <string.h>

#include "support/error.h"

bool zxc_check_verilog_parameters(const GPtrArray *parameters, GError **error) {
    static const char literal[] = "^(-?[0-9][0-9_]*(\\.[0-9]+)?|[0-9]*'s?[bodh][0-9a-f_]+|\"[^\"\\\\\\n]*\")\\z";
    for (guint i = 0; i < parameters->len; i++)
        if (!g_regex_match_simple(literal, strchr(parameters->pdata[i], '=') + 1, G_REGEX_CASELESS | G_REGEX_RAW, 0))
            return zxc_fail(error,
                            "the value in the parameter %s must be a Verilog number, or a string in double quotes",
                            (const char *)parameters->pdata[i]);
    return true;
}

static const zxc_port *port_at(const zxc_interface *interface, guint index) {
    return &g_array_index(interface->ports, zxc_port, index);
}

static bool can_float(const zxc_interface *interface, const zxc_port *port) {
    return interface->has_tristates && port->direction != ZXC_PORT_INPUT;
}

/* Port n becomes in_n, out_n and floating_n. An inout reaches the inner module as net_n instead of in_n. */
static void declare_module(GString *text, const zxc_interface *interface, bool is_inner) {
    g_string_append_printf(text, "module %s (", is_inner ? "zxc_pads" : ZXC_WRAPPER_MODULE);
    for (guint i = 0; i < interface->ports->len; i++) {
        const zxc_port *port = port_at(interface, i);
        const unsigned top_bit = port->width - 1;
        if (port->direction == ZXC_PORT_INOUT && is_inner)
            g_string_append_printf(text, "\n    inout wire [%u:0] net_%u,", top_bit, i);
        else if (port->direction != ZXC_PORT_OUTPUT)
            g_string_append_printf(text, "\n    input wire [%u:0] in_%u,", top_bit, i);
        if (port->direction != ZXC_PORT_INPUT)
            g_string_append_printf(text, "\n    output wire [%u:0] out_%u,", top_bit, i);
        if (can_float(interface, port))
            g_string_append_printf(text, "\n    output wire [%u:0] floating_%u,", top_bit, i);
    }
    if (interface->ports->len > 0)
        g_string_truncate(text, text->len - 1);
    g_string_append(text, ");\n");
}

/* A bit floats if one copy of it can be pulled up and another down. Verilator resolves tristates module by module, so
 * the copies see only the core's drivers, and not the testbench's in the module above. */
static void sense_floating(GString *text, const zxc_port *port, guint index) {
    const unsigned top_bit = port->width - 1;
    if (port->direction == ZXC_PORT_OUTPUT)
        g_string_append_printf(text, "  wire [%u:0] net_%u;\n", top_bit, index);
    g_string_append_printf(text, "  tri1 [%u:0] up_%u;\n  tri0 [%u:0] down_%u;\n", top_bit, index, top_bit, index);
    g_string_append_printf(text, "  assign up_%u = net_%u;\n  assign down_%u = net_%u;\n", index, index, index, index);
    g_string_append_printf(text, "  assign floating_%u = up_%u & ~down_%u;\n", index, index, index);
    g_string_append_printf(text, "  assign out_%u = down_%u;\n", index, index);
}

static void instantiate_core(GString *text, const zxc_interface *interface, const zxc_sources *sources) {
    g_string_append_printf(text, "  \\%s #(", sources->top);
    for (guint i = 0; i < sources->parameters->len; i++) {
        const char *setting = sources->parameters->pdata[i];
        const char *equals = strchr(setting, '=');
        g_string_append_printf(text, "%s.%.*s(%s)", i ? ", " : "", (int)(equals - setting), setting, equals + 1);
    }
    g_string_append(text, ") " ZXC_WRAPPED_INSTANCE " (");
    for (guint i = 0; i < interface->ports->len; i++) {
        const zxc_port *port = port_at(interface, i);
        const char *wire = can_float(interface, port) ? "net" : port->direction == ZXC_PORT_INPUT ? "in" : "out";
        g_string_append_printf(text, "%s\n    .\\%s (%s_%u)", i ? "," : "", port->name, wire, i);
    }
    g_string_append(text, ");\n");
}

char *zxc_wrapper_verilog(const zxc_interface *interface, const zxc_sources *sources) {
    GString *text = g_string_new("");
    declare_module(text, interface, true);
    for (guint i = 0; i < interface->ports->len; i++)
        if (can_float(interface, port_at(interface, i)))
            sense_floating(text, port_at(interface, i), i);
    instantiate_core(text, interface, sources);
    g_string_append(text, "endmodule\n\n");

    declare_module(text, interface, false);
    for (guint i = 0; i < interface->ports->len; i++)
        if (port_at(interface, i)->direction == ZXC_PORT_INOUT)
            g_string_append_printf(text, "  wire [%u:0] net_%u;\n  assign net_%u = in_%u & floating_%u;\n",
                                   port_at(interface, i)->width - 1, i, i, i, i);
    g_string_append(text, "  zxc_pads pads (.*);\nendmodule\n");
    return g_string_free(text, FALSE);
}

static void list_place(GString *text, bool exists, const char *kind, const char *name, guint index, unsigned width) {
    if (exists)
        g_string_append_printf(text, "ZXC_%s(%s_%u, %u)\n", kind, name, index, width);
    else
        g_string_append(text, "ZXC_ABSENT\n");
}

char *zxc_wrapper_port_list(const zxc_interface *interface) {
    GString *text = g_string_new("");
    for (guint i = 0; i < interface->ports->len; i++) {
        const zxc_port *port = port_at(interface, i);
        list_place(text, port->direction != ZXC_PORT_OUTPUT, "INPUT", "in", i, port->width);
        list_place(text, port->direction != ZXC_PORT_INPUT, "OUTPUT", "out", i, port->width);
        list_place(text, can_float(interface, port), "OUTPUT", "floating", i, port->width);
    }
    return g_string_free(text, FALSE);
}

char *zxc_wrapper_configuration(const zxc_sim_request *request, bool keeps_all) {
    GString *text = g_string_new("`verilator_config\n");
    if (keeps_all)
        g_string_append(text, "public_flat_rd -module \"*\" -var \"*\"\n");
    for (const char *const *path = request->exposed; path && *path; path++) {
        const char *dot = strrchr(*path, '.');
        g_autofree char *name = g_strescape(dot ? dot + 1 : *path, NULL);
        g_string_append_printf(text, "public_flat_rd -module \"*\" -var \"%s\"\n", name);
    }
    return g_string_free(text, FALSE);
}
