#include "rtl-bridge/verilator/interface.h"

#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "rtl-bridge/verilator/tree.h"

enum { DECIMAL = 10, MAX_TYPE_CHAIN = 32 };

static const char file_name[] = "interface.json";

typedef struct {
    zxc_interface *interface;
    GPtrArray *port_types; /* each port's type id */
    GHashTable *widths;    /* from a vector type's id to its width */
    GHashTable *aliases;   /* from a typedef's or an enum's id to that of its base */
    unsigned modules_seen; /* the top comes first */
} tree_reader;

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

static bool is(const char *word, const char *wanted) {
    return g_ascii_strcasecmp(word, wanted) == 0;
}

static const char *attribute(const zxc_tree_node *node, const char *in_xml, const char *in_json) {
    const char *value = zxc_tree_attribute(node, in_xml);
    return *value ? value : zxc_tree_attribute(node, in_json);
}

static void add_port(tree_reader *reader, const zxc_tree_node *node) {
    const char *direction = attribute(node, "dir", "direction");
    if (!*direction || is(direction, "none"))
        return;
    const zxc_port port = {.name = g_strdup(zxc_tree_attribute(node, "name")),
                           .direction = is(direction, "input")    ? ZXC_PORT_INPUT
                                        : is(direction, "output") ? ZXC_PORT_OUTPUT
                                                                  : ZXC_PORT_INOUT};
    g_array_append_val(reader->interface->ports, port);
    g_ptr_array_add(reader->port_types, g_strdup(attribute(node, "dtype_id", "dtypep")));
    reader->interface->has_tristates |= port.direction == ZXC_PORT_INOUT;
}

static void add_vector_type(tree_reader *reader, const zxc_tree_node *node) {
    if (g_strv_contains((const char *[]){"real", "string", "event", "chandle", NULL}, zxc_tree_attribute(node, "name")))
        return;
    /* The JSON has both ends in one attribute, as in "7:0". */
    char *rest = NULL;
    const long left = strtol(attribute(node, "left", "range"), &rest, DECIMAL);
    const long right = strtol(*rest == ':' ? rest + 1 : zxc_tree_attribute(node, "right"), NULL, DECIMAL);
    g_hash_table_insert(reader->widths, g_strdup(attribute(node, "id", "addr")),
                        GUINT_TO_POINTER((guint)labs(left - right) + 1));
}

static void read_node(const zxc_tree_node *node, void *context) {
    tree_reader *reader = context;
    if (is(node->type, "const")) {
        const char *digits = strstr(zxc_tree_attribute(node, "name"), "'b");
        /* In a case item, z only means "any value". */
        reader->interface->has_tristates |= digits && strchr(digits, 'z') && !is(node->parent_type, "caseitem");
    } else if (is(node->type, "bufif1")) {
        reader->interface->has_tristates = true;
    } else if (is(node->type, "module")) {
        reader->modules_seen++;
    } else if (is(node->type, "var") && reader->modules_seen == 1 && is(node->parent_type, "module")) {
        add_port(reader, node);
    } else if (is(node->type, "basicdtype")) {
        add_vector_type(reader, node);
    } else if (is(node->type, "refdtype") || is(node->type, "enumdtype")) {
        const char *base = attribute(node, "sub_dtype_id", "refDTypep");
        g_hash_table_insert(reader->aliases, g_strdup(attribute(node, "id", "addr")), g_strdup(base));
    }
}

static unsigned width_of(const tree_reader *reader, const char *type) {
    for (int i = 0; i < MAX_TYPE_CHAIN && g_hash_table_contains(reader->aliases, type); i++)
        type = g_hash_table_lookup(reader->aliases, type);
    return GPOINTER_TO_UINT(g_hash_table_lookup(reader->widths, type));
}

zxc_interface *zxc_interface_from_tree(const char *path, GError **error) {
    g_autoptr(zxc_interface) interface = new_interface();
    g_autoptr(GPtrArray) port_types = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GHashTable) widths = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GHashTable) aliases = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    tree_reader reader = {interface, port_types, widths, aliases, 0};
    if (!zxc_tree_walk(path, read_node, &reader, error))
        return NULL;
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
