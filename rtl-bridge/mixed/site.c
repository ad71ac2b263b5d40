#include "rtl-bridge/mixed/site.h"

#include <string.h>

#include "rtl-bridge/mixed/values.h"
#include "support/error.h"

#define REPORT_MARK "zxc_report "

static const zxc_formal *formal_at(const GArray *formals, guint index) {
    return &g_array_index(formals, zxc_formal, index);
}

static const zxc_formal *formal_of(const GArray *formals, const zxc_interface_item *item) {
    for (guint i = 0; i < formals->len; i++)
        if (formal_at(formals, i)->item == item)
            return formal_at(formals, i);
    return NULL;
}

static void add_formal(zxc_site *site, GArray *formals, const char *name, const zxc_interface_item *item,
                       bool is_open) {
    if (!formal_of(formals, item))
        g_array_append_val(formals, ((zxc_formal){g_string_chunk_insert(site->names, name), item, is_open}));
}

static bool match(zxc_site *site, const GArray *connections, const GArray *items, const char *kind, GArray *formals,
                  GError **error) {
    for (guint i = 0; i < connections->len; i++) {
        const zxc_connection *each = &g_array_index(connections, zxc_connection, i);
        if (!each->formal && i >= items->len)
            return zxc_fail(error, "%s: the entity %s has only %u %ss", site->place, site->entity->name, items->len,
                            kind);
        const zxc_interface_item *item =
            each->formal ? zxc_interface_find(items, each->formal) : &g_array_index(items, zxc_interface_item, i);
        if (!item)
            return zxc_fail(error, "%s: the entity %s has no %s %s", site->place, site->entity->name, kind,
                            each->formal);
        add_formal(site, formals, each->formal ? each->formal : item->name->text, item, each->is_open);
    }
    return true;
}

static void clear_variant(gpointer data) {
    zxc_variant *variant = data;
    g_strfreev(variant->values);
    g_free(variant->module);
    g_free(variant->widths);
}

zxc_site *zxc_site_new(const zxc_instance *instance, const zxc_unit *entity, unsigned number, const char *file,
                       unsigned line, GError **error) {
    zxc_site *site = g_new(zxc_site, 1);
    *site = (zxc_site){.module = g_strdup_printf("zxc_site_%u", number),
                       .label = g_strdup(instance->label),
                       .place = g_strdup_printf("%s:%u", file, line),
                       .file = file,
                       .entity = entity,
                       .entity_ports = zxc_interface_list(entity->file, entity->keyword, "port"),
                       .entity_generics = zxc_interface_list(entity->file, entity->keyword, "generic"),
                       .ports = g_array_new(FALSE, FALSE, sizeof(zxc_formal)),
                       .generics = g_array_new(FALSE, FALSE, sizeof(zxc_formal)),
                       .names = g_string_chunk_new(1),
                       .exposed = g_ptr_array_new_null_terminated(1, g_free, TRUE),
                       .variants = g_array_new(FALSE, FALSE, sizeof(zxc_variant))};
    g_array_set_clear_func(site->variants, clear_variant);
    if (!match(site, instance->ports, site->entity_ports, "port", site->ports, error) ||
        !match(site, instance->parameters, site->entity_generics, "generic", site->generics, error)) {
        zxc_site_free(site);
        return NULL;
    }
    for (guint i = 0; instance->connects_all && i < site->entity_ports->len; i++) {
        const zxc_interface_item *item = &g_array_index(site->entity_ports, zxc_interface_item, i);
        add_formal(site, site->ports, item->name->text, item, false);
    }
    return site;
}

void zxc_site_free(void *data) {
    zxc_site *site = data;
    g_free(site->module);
    g_free(site->label);
    g_free(site->place);
    g_array_unref(site->entity_ports);
    g_array_unref(site->entity_generics);
    g_array_unref(site->ports);
    g_array_unref(site->generics);
    g_string_chunk_free(site->names);
    g_ptr_array_unref(site->exposed);
    g_array_unref(site->variants);
    g_free(site);
}

static const zxc_variant *variant_at(const zxc_site *site, guint index) {
    return &g_array_index(site->variants, zxc_variant, index);
}

/* A report is the mark, the module's name, and each value after a bar. The log also quotes the line that makes it. */
bool zxc_site_read_reports(zxc_site *site, const char *log, GError **error) {
    g_autofree char *mark = g_strconcat(": " REPORT_MARK, site->module, "|", NULL);
    for (const char *at = log; (at = strstr(at, mark));) {
        at += strlen(mark);
        g_autofree char *line = g_strndup(at, strcspn(at, "\n"));
        g_auto(GStrv) values = g_strsplit(line, "|", -1);
        if (g_strv_length(values) != (site->generics->len ? site->generics->len + 1 : 0))
            return zxc_fail(error, "%s: a string for a generic cannot hold a bar or a line break", site->place);
        bool is_new = true;
        for (guint i = 0; i < site->variants->len; i++)
            is_new &= !g_strv_equal((const char *const *)variant_at(site, i)->values, (const char *const *)values);
        if (is_new)
            g_array_append_val(site->variants, ((zxc_variant){.values = g_steal_pointer(&values)}));
    }
    return true;
}

GPtrArray *zxc_site_settings(const zxc_site *site, const zxc_variant *variant) {
    GPtrArray *settings = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < site->generics->len; i++) {
        const zxc_formal *generic = formal_at(site->generics, i);
        g_autofree char *value = zxc_value_in_vhdl(site->entity->file, generic->item, variant->values[i]);
        if (!generic->is_open)
            g_ptr_array_add(settings, g_strconcat(generic->item->name->text, "=", value, NULL));
    }
    return settings;
}

/* The generic's value as an expression that can be printed and compared. */
static void append_value(GString *text, const zxc_site *site, const zxc_formal *generic) {
    const bool is_real = zxc_generic_kind(site->entity->file, generic->item) == ZXC_GENERIC_REAL;
    g_string_append_printf(text, is_real ? "$realtobits(1.0 * \\%s )" : "\\%s ", generic->name);
}

static bool is_string(const zxc_site *site, guint generic) {
    return zxc_generic_kind(site->entity->file, formal_at(site->generics, generic)->item) == ZXC_GENERIC_STRING;
}

static void write_report(GString *text, const zxc_site *site) {
    g_string_append_printf(text, "if (1) begin : zxc_reporter\n$warning(\"" REPORT_MARK "%s|", site->module);
    for (guint i = 0; i < site->generics->len; i++)
        g_string_append(text, is_string(site, i) ? "%0s|" : "%b|");
    g_string_append_c(text, '"');
    for (guint i = 0; i < site->generics->len; i++)
        append_value(g_string_append(text, ", "), site, formal_at(site->generics, i));
    g_string_append(text, ");\nend\n");
}

static void write_choice(GString *text, const zxc_site *site) {
    g_string_append(text, "localparam int zxc_variant =");
    for (guint v = 0; v + 1 < site->variants->len; v++) {
        for (guint i = 0; i < site->generics->len; i++) {
            const char *value = variant_at(site, v)->values[i];
            g_autofree char *escaped = g_strescape(value, NULL);
            append_value(g_string_append(text, i ? " && " : " "), site, formal_at(site->generics, i));
            if (is_string(site, i))
                g_string_append_printf(text, "== \"%s\"", escaped);
            else
                g_string_append_printf(text, "=== %zu'b%s", strlen(value), value);
        }
        g_string_append_printf(text, " ? %u :", v);
    }
    g_string_append_printf(text, " %u;\n", site->variants->len - 1);
}

/* `index` is in zxc_variant.widths. */
static void write_range(GString *text, const zxc_site *site, guint index) {
    g_string_append(text, " [(");
    for (guint v = 0; v < site->variants->len; v++)
        g_string_append_printf(text, "zxc_variant == %u ? %d : ", v, variant_at(site, v)->widths[index] - 1);
    g_string_append(text, "0):0] ");
}

static bool write_instance(GString *text, const zxc_site *site, guint variant, GError **error) {
    g_string_append_printf(text, "if (zxc_variant == %u) begin : zxc_variant_%u\n%s vhdl (", variant, variant,
                           variant_at(site, variant)->module);
    for (guint i = 0; i < site->entity_ports->len; i++) {
        const zxc_interface_item *item = &g_array_index(site->entity_ports, zxc_interface_item, i);
        const zxc_formal *port = formal_of(site->ports, item);
        g_autofree char *actual = port && !port->is_open              ? g_strconcat("\\", port->name, " ", NULL)
                                  : item->direction == ZXC_PORT_INPUT ? zxc_default_in_verilog(site->entity->file, item)
                                                                      : g_strdup("");
        if (!actual)
            return zxc_fail(error, "%s: connect the input %s, since its default in VHDL is not a plain literal",
                            site->place, item->name->text);
        g_string_append_printf(text, "%s.\\%s (%s)", i ? ", " : "", item->name->text, actual);
    }
    g_string_append(text, ");\n");
    for (guint i = 0; i < site->exposed->len; i++)
        g_string_append_printf(text, "assign zxc_inner_%u = vhdl.zxc_exposed_%u;\n", i, i);
    g_string_append(text, "end\n");
    return true;
}

char *zxc_site_module(const zxc_site *site, GError **error) {
    static const char *const directions[] = {
        [ZXC_PORT_INPUT] = "input", [ZXC_PORT_OUTPUT] = "output", [ZXC_PORT_INOUT] = "inout"};
    g_autoptr(GString) text = g_string_new("");
    g_string_append_printf(text, "/* verilator coverage_off */\nmodule %s (", site->module);
    for (guint i = 0; i < site->ports->len; i++)
        g_string_append_printf(text, "%s\\%s ", i ? ", " : "", formal_at(site->ports, i)->name);
    g_string_append(text, ");\n");
    for (guint i = 0; i < site->generics->len; i++)
        g_string_append_printf(text, "parameter \\%s = 0;\n", formal_at(site->generics, i)->name);
    (site->variants->len ? write_choice : write_report)(text, site);
    for (guint i = 0; i < site->ports->len; i++) {
        const zxc_formal *port = formal_at(site->ports, i);
        g_string_append_printf(text, "%s wire", directions[port->item->direction]);
        write_range(text, site, (guint)(port->item - &g_array_index(site->entity_ports, zxc_interface_item, 0)));
        g_string_append_printf(text, "\\%s ;\n", port->name);
    }
    for (guint i = 0; i < site->exposed->len; i++) {
        write_range(g_string_append(text, "wire"), site, site->entity_ports->len + i);
        g_string_append_printf(text, "zxc_inner_%u;\n", i);
    }
    for (guint variant = 0; variant < site->variants->len; variant++)
        if (!write_instance(text, site, variant, error))
            return NULL;
    return g_strconcat(text->str, "endmodule\n", NULL);
}
