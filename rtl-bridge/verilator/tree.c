#include "rtl-bridge/verilator/tree.h"

#include <string.h>

typedef struct {
    zxc_tree_visitor visit;
    void *context;
} visitor;

const char *zxc_tree_attribute(const zxc_tree_node *node, const char *name) {
    for (size_t i = 0; node->names[i]; i++)
        if (strcmp(node->names[i], name) == 0)
            return node->values[i];
    return "";
}

static void start_element(GMarkupParseContext *parser, const char *element, const char **names, const char **values,
                          gpointer data, GError **error) {
    (void)error;
    const visitor *user = data;
    const GSList *parents = g_markup_parse_context_get_element_stack(parser)->next;
    user->visit(&(zxc_tree_node){element, parents ? parents->data : "", names, values}, user->context);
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

static bool walk_xml(char *text, size_t size, visitor *user, GError **error) {
    static const GMarkupParser handlers = {.start_element = start_element};
    replace_unprintable(text, size);
    g_autoptr(GMarkupParseContext) parser = g_markup_parse_context_new(&handlers, 0, user, NULL);
    return g_markup_parse_context_parse(parser, text, (gssize)size, error) &&
           g_markup_parse_context_end_parse(parser, error);
}

/* Ends the string that opens at `*at`, undoes its escapes in place, and moves past it. NULL if it is not closed. */
static const char *take_string(char **at) {
    char *const start = *at + 1;
    char *from = start, *to = start;
    for (; *from != '"'; *to++ = *from++) {
        from += *from == '\\';
        if (!*from)
            return NULL;
    }
    *to = '\0';
    *at = from + 1;
    return start;
}

/* The objects that are open, and the attributes of the innermost if it has yet to be visited. */
typedef struct {
    GPtrArray *types, *names, *values;
} json_walk;

static void visit_object(const json_walk *walk, const visitor *user) {
    const guint depth = walk->types->len;
    if (walk->names->len == 0 || depth == 0)
        return;
    g_ptr_array_add(walk->names, NULL);
    zxc_tree_node node = {.parent_type = depth > 1 ? walk->types->pdata[depth - 2] : "",
                          .names = (const char **)walk->names->pdata,
                          .values = (const char **)walk->values->pdata};
    node.type = zxc_tree_attribute(&node, "type");
    walk->types->pdata[depth - 1] = (char *)node.type;
    user->visit(&node, user->context);
    g_ptr_array_set_size(walk->names, 0);
    g_ptr_array_set_size(walk->values, 0);
}

/* Jansson would refuse a long chain of conditions as too deep, and take gigabytes for a whole machine. Each node is an
 * object whose attributes come before the arrays of its children; only attributes that are strings are kept. */
static bool walk_json(char *at, const visitor *user, GError **error) {
    g_autoptr(GPtrArray) types = g_ptr_array_new();
    g_autoptr(GPtrArray) names = g_ptr_array_new();
    g_autoptr(GPtrArray) values = g_ptr_array_new();
    const json_walk walk = {types, names, values};
    const char *name = NULL;
    while (*(at += strcspn(at, "\"{}[,"))) {
        const char mark = *at;
        if (mark == '"') {
            const char *text = take_string(&at);
            if (!text)
                break;
            if (name) {
                g_ptr_array_add(names, (char *)name);
                g_ptr_array_add(values, (char *)text);
            }
            name = name ? NULL : text;
            continue;
        }
        at++;
        name = NULL;
        if (mark != ',')
            visit_object(&walk, user);
        if (mark == '{')
            g_ptr_array_add(types, (char *)"");
        if (mark == '}' && types->len <= 1)
            return true;
        if (mark == '}')
            g_ptr_array_set_size(types, (gint)types->len - 1);
    }
    return zxc_fail(error, "it is cut off");
}

bool zxc_tree_walk(const char *path, zxc_tree_visitor visit, void *context, GError **error) {
    g_autofree char *text = NULL;
    gsize size = 0;
    visitor user = {visit, context};
    if (g_file_get_contents(path, &text, &size, error) &&
        (text[0] == '{' ? walk_json(text, &user, error) : walk_xml(text, size, &user, error)))
        return true;
    g_prefix_error(error, "cannot read Verilator's description of the design: ");
    return false;
}
