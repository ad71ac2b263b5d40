#include "rtl-bridge/verilator/interface.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "support/error.h"

enum { DECIMAL = 10, MAX_TYPE_CHAIN = 32 };

static const char file_name[] = "interface.json";

typedef struct {
    zxc_interface *interface;
    GPtrArray *port_types; /* each port's type id */
    GHashTable *widths;    /* from a vector type's id to its width */
    GHashTable *aliases;   /* from a typedef's or an enum's id to that of its base */
    bool is_in_top;
} xml_reader;

static void clear_port(gpointer port) {
    g_free((char *)((zxc_port *)port)->name);
}

static zxc_interface *new_interface(void) {
    zxc_interface *interface = g_new0(zxc_interface, 1);
    interface->ports = g_array_new(FALSE, TRUE, sizeof(zxc_port));
    g_array_set_clear_func(interface->ports, clear_port);
    return interface;
}

void zxc_interface_free(zxc_interface *interface) {
    if (!interface)
        return;
    g_array_unref(interface->ports);
    g_free(interface);
}

static const char *attribute(const char **names, const char **values, const char *wanted) {
    for (; *names; names++, values++)
        if (strcmp(*names, wanted) == 0)
            return *values;
    return "";
}

static void add_port(xml_reader *reader, const char **names, const char **values) {
    const char *direction = attribute(names, values, "dir");
    if (!*direction)
        return;
    const zxc_port port = {.name = g_strdup(attribute(names, values, "name")),
                           .direction = strcmp(direction, "input") == 0    ? ZXC_PORT_INPUT
                                        : strcmp(direction, "output") == 0 ? ZXC_PORT_OUTPUT
                                                                           : ZXC_PORT_INOUT};
    g_array_append_val(reader->interface->ports, port);
    g_ptr_array_add(reader->port_types, g_strdup(attribute(names, values, "dtype_id")));
    reader->interface->has_tristates |= port.direction == ZXC_PORT_INOUT;
}

static void add_vector_type(xml_reader *reader, const char **names, const char **values) {
    if (g_strv_contains((const char *[]){"real", "string", "event", "chandle", NULL}, attribute(names, values, "name")))
        return;
    const long left = strtol(attribute(names, values, "left"), NULL, DECIMAL);
    const long right = strtol(attribute(names, values, "right"), NULL, DECIMAL);
    g_hash_table_insert(reader->widths, g_strdup(attribute(names, values, "id")),
                        GUINT_TO_POINTER((guint)labs(left - right) + 1));
}

static void start_element(GMarkupParseContext *context, const char *element, const char **names, const char **values,
                          gpointer data, GError **error) {
    (void)error;
    xml_reader *reader = data;
    const GSList *parents = g_markup_parse_context_get_element_stack(context)->next;
    const char *parent = parents ? parents->data : "";
    if (strcmp(element, "const") == 0) {
        const char *digits = strstr(attribute(names, values, "name"), "'b");
        /* In a case item, z only means "any value". */
        reader->interface->has_tristates |= digits && strchr(digits, 'z') && strcmp(parent, "caseitem") != 0;
    } else if (strcmp(element, "bufif1") == 0) {
        reader->interface->has_tristates = true;
    } else if (strcmp(element, "module") == 0) {
        reader->is_in_top = *attribute(names, values, "topModule");
    } else if (strcmp(element, "var") == 0 && reader->is_in_top && strcmp(parent, "module") == 0) {
        add_port(reader, names, values);
    } else if (strcmp(element, "basicdtype") == 0) {
        add_vector_type(reader, names, values);
    } else if (strcmp(element, "refdtype") == 0 || strcmp(element, "enumdtype") == 0) {
        g_hash_table_insert(reader->aliases, g_strdup(attribute(names, values, "id")),
                            g_strdup(attribute(names, values, "sub_dtype_id")));
    }
}

static unsigned width_of(const xml_reader *reader, const char *type) {
    for (int i = 0; i < MAX_TYPE_CHAIN && g_hash_table_contains(reader->aliases, type); i++)
        type = g_hash_table_lookup(reader->aliases, type);
    return GPOINTER_TO_UINT(g_hash_table_lookup(reader->widths, type));
}

/* Verilator writes the bytes of a string as it finds them, and the parser takes only text. */
static void replace_unprintable(char *text, size_t size) {
    for (size_t i = 0; i < size; i++) {
        if (!g_ascii_isprint(text[i]) && text[i] != '\n')
            text[i] = '?';
        if (text[i] == '&' && text[i + 1] == '#')
            text[i] = '?';
    }
}

zxc_interface *zxc_interface_from_xml(const char *path, GError **error) {
    g_autofree char *text = NULL;
    gsize size = 0;
    if (!g_file_get_contents(path, &text, &size, error))
        return NULL;
    replace_unprintable(text, size);
    g_autoptr(zxc_interface) interface = new_interface();
    g_autoptr(GPtrArray) port_types = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) widths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) aliases = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    xml_reader reader = {interface, port_types, widths, aliases, false};
    static const GMarkupParser handlers = {.start_element = start_element};
    g_autoptr(GMarkupParseContext) parser = g_markup_parse_context_new(&handlers, 0, &reader, NULL);
    if (!g_markup_parse_context_parse(parser, text, (gssize)size, error) ||
        !g_markup_parse_context_end_parse(parser, error)) {
        g_prefix_error(error, "cannot read Verilator's description of the design: ");
        return NULL;
    }
    for (guint i = interface->ports->len; i-- > 0;) {
        zxc_port *port = &g_array_index(interface->ports, zxc_port, i);
        port->width = width_of(&reader, port_types->pdata[i]);
        if (port->width == 0)
            g_array_remove_index(interface->ports, i);
    }
    return g_steal_pointer(&interface);
}

bool zxc_interface_save(const zxc_interface *interface, const char *folder, GError **error) {
    json_t *ports = json_array();
    for (guint i = 0; i < interface->ports->len; i++) {
        const zxc_port *port = &g_array_index(interface->ports, zxc_port, i);
        json_array_append_new(ports, json_pack("[sii]", port->name, (int)port->direction, (int)port->width));
    }
    json_t *root = json_pack("{so sb sb sb}", "ports", ports, "tristates", interface->has_tristates, "latches",
                             interface->has_latches, "x", interface->has_x);
    g_autofree char *path = g_build_filename(folder, file_name, NULL);
    const bool saved = json_dump_file(root, path, 0) == 0 || zxc_fail_errno(error, "cannot write %s", path);
    json_decref(root);
    return saved;
}

zxc_interface *zxc_interface_load(const char *folder, GError **error) {
    g_autofree char *path = g_build_filename(folder, file_name, NULL);
    json_t *root = json_load_file(path, 0, NULL);
    const json_t *ports = json_object_get(root, "ports");
    if (!ports) {
        json_decref(root);
        zxc_fail(error, "the cached build is damaged; remove %s", folder);
        return NULL;
    }
    zxc_interface *interface = new_interface();
    interface->has_tristates = json_is_true(json_object_get(root, "tristates"));
    interface->has_latches = json_is_true(json_object_get(root, "latches"));
    interface->has_x = json_is_true(json_object_get(root, "x"));
    for (size_t i = 0; i < json_array_size(ports); i++) {
        const json_t *fields = json_array_get(ports, i);
        const zxc_port port = {.name = g_strdup(json_string_value(json_array_get(fields, 0))),
                               .direction = (zxc_port_direction)json_integer_value(json_array_get(fields, 1)),
                               .width = (unsigned)json_integer_value(json_array_get(fields, 2))};
        g_array_append_val(interface->ports, port);
    }
    json_decref(root);
    return interface;
}
