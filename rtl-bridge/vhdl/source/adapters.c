#include "rtl-bridge/vhdl/source/adapters.h"

#include "rtl-bridge/vhdl/source/stand_ins.h"

static bool is_type(const zxc_vhdl_file *file, const zxc_interface_item *port, const char *type) {
    return port && g_str_equal(zxc_interface_type(file, port), type);
}

/* The generic and port maps from the component at `keyword` to the entity; NULL if they need no adapter. */
static char *write_maps(const zxc_vhdl_file *file, unsigned keyword, const zxc_unit *entity) {
    g_autoptr(GArray) generics = zxc_interface_list(file, keyword, "generic"),
                      ports = zxc_interface_list(file, keyword, "port");
    g_autoptr(GArray) formals = zxc_interface_list(entity->file, entity->keyword, "port");
    g_autoptr(GString) text = g_string_new("");
    for (guint i = 0; i < generics->len; i++) {
        const char *name = g_array_index(generics, zxc_interface_item, i).name->text;
        g_string_append_printf(text, "%s%s => %s%s", i ? ", " : "generic map (", name, name,
                               i + 1 < generics->len ? "" : ") ");
    }
    bool is_needed = false;
    for (guint i = 0; i < ports->len; i++) {
        const zxc_interface_item *port = &g_array_index(ports, zxc_interface_item, i);
        const zxc_interface_item *formal = zxc_interface_find(formals, port->name->word);
        const bool narrows = is_type(file, port, "std_logic_vector") && is_type(entity->file, formal, "std_logic");
        const bool widens = is_type(file, port, "std_logic") && is_type(entity->file, formal, "std_logic_vector");
        g_string_append_printf(text, "%s%s%s => %s%s", i ? ", " : "port map (", port->name->text, widens ? "(0)" : "",
                               port->name->text, narrows ? "(0)" : "");
        is_needed |= narrows || widens;
    }
    return is_needed ? g_strconcat(text->str, ")", NULL) : NULL;
}

static bool is_declaration(const zxc_vhdl_file *file, unsigned index) {
    return zxc_tokens_match(file, index, "component ? is|generic|port") && !zxc_tokens_match(file, index - 1, ":");
}

static bool declares(const zxc_unit *unit, const char *name) {
    for (unsigned at = unit->is; at < unit->end; at++)
        if (is_declaration(unit->file, at) && g_str_equal(zxc_token_at(unit->file, at + 1)->word, name))
            return true;
    return false;
}

static void rename_component(zxc_unit *unit, const char *name, const char *new_name) {
    for (unsigned at = unit->is; at < unit->end; at++)
        if (g_str_equal(zxc_token_at(unit->file, at)->word, name) &&
            (zxc_tokens_match(unit->file, at - 1, "component") ||
             zxc_tokens_match(unit->file, at - 1, ": ? generic|port")))
            zxc_unit_replace(unit, at, at + 1, new_name);
}

static void adapt(zxc_vhdl_design *design, const zxc_unit *declarer, unsigned keyword, guint unit_count) {
    const char *name = zxc_token_at(declarer->file, keyword + 1)->word;
    const zxc_unit *entity = zxc_vhdl_design_chosen(design, ZXC_UNIT_ENTITY, name);
    g_autofree char *maps = entity ? write_maps(declarer->file, keyword, entity) : NULL;
    if (!maps)
        return;
    g_autofree char *new_name = g_strdup_printf("zxc_adapter_%u", design->units->len);
    g_autofree char *architecture = g_strdup_printf("begin\nadapted : entity work.%s %s;\n", name, maps);
    g_autofree char *text = zxc_entity_for_component(declarer, keyword, new_name, "", architecture);
    g_autofree char *path = g_strdup_printf("(adapter for %s)", name);
    for (guint i = 0; i < unit_count; i++) {
        zxc_unit *unit = design->units->pdata[i];
        if (unit == declarer || (declarer->kind == ZXC_UNIT_PACKAGE && !declares(unit, name)))
            rename_component(unit, name, new_name);
    }
    zxc_vhdl_design_append(design, path, text);
}

void zxc_adapt_components(zxc_vhdl_design *design) {
    const guint count = design->units->len;
    for (guint i = 0; i < count; i++) {
        const zxc_unit *unit = design->units->pdata[i];
        for (unsigned at = unit->is; at < unit->end; at++)
            if (is_declaration(unit->file, at))
                adapt(design, unit, at, count);
    }
}
