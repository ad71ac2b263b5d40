#include "rtl-bridge/vhdl/source/stand_ins.h"

#include <string.h>

#include "rtl-bridge/vhdl/source/data_files.h"
#include "rtl-bridge/vhdl/source/xilinx_memory.h"
#include "support/folder.h"

#define CONTEXT "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n"

static const struct {
    const char *name;
    const char *package; /* the vendor's, which declares it as a component */
} parts[] = {{"altsyncram", "altera_mf_components"},
             {"altdpram", "altera_mf_components"},
             {"bufg", "vcomponents"},
             {"ram16x1d", "vcomponents"},
             {"zxc_memory", NULL},
             {"zxc_contents", NULL},
             {"zxc_register", NULL},
             {"zxc_intel_register", NULL},
             {"zxc_block_ram", NULL},
             {"zxc_distributed_ram", NULL}};

bool zxc_is_vendor_unit(const char *name) {
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++)
        if (strcmp(parts[i].name, name) == 0 || g_strcmp0(parts[i].package, name) == 0)
            return true;
    return false;
}

static char *read_part(const char *name, GError **error) {
    g_autofree char *file = g_strconcat("vendor_parts/", name, ".vhd", NULL), *path = zxc_data_path(file, error);
    return path ? zxc_read_data_file(path, error) : NULL;
}

/* The generics and ports of the entity or component whose heading begins at `keyword`, on one line. */
static char *interface_text(const zxc_vhdl_file *file, unsigned keyword) {
    const unsigned first = keyword + 2 + zxc_tokens_match(file, keyword + 2, "is");
    return zxc_tokens_text(file, first, zxc_tokens_find(file, first, file->tokens->len, "end"));
}

char *zxc_vendor_unit(const char *name, GError **error) {
    g_autoptr(GString) components = g_string_new("");
    for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
        if (g_strcmp0(parts[i].package, name) != 0)
            continue;
        g_autofree char *text = read_part(parts[i].name, error);
        if (!text)
            return NULL;
        g_autoptr(zxc_vhdl_file) file = zxc_vhdl_file_new("", text);
        g_autofree char *interface = interface_text(file, zxc_tokens_find(file, 0, file->tokens->len, "entity"));
        g_string_append_printf(components, "component %s %s end component;\n", parts[i].name, interface);
    }
    return components->len ? g_strdup_printf(CONTEXT "package %s is\n%send;\n", name, components->str)
                           : read_part(name, error);
}

/* The ports' types may come from any of the user's packages that the component's declaration can see. */
static GString *begin_stand_in(const zxc_unit *unit) {
    GString *text = g_string_new(ZXC_STAND_IN_MARK "\n" CONTEXT);
    for (unsigned i = 0; i < unit->keyword; i++)
        if (zxc_tokens_match(unit->file, i, "use work . ? . all"))
            g_string_append_printf(text, "use work.%s.all;\n", zxc_token_at(unit->file, i + 3)->text);
    if (unit->kind == ZXC_UNIT_PACKAGE)
        g_string_append_printf(text, "use work.%s.all;\n", unit->name);
    return text;
}

char *zxc_entity_for_component(const zxc_unit *unit, unsigned keyword, const char *name, const char *uses,
                               const char *architecture) {
    g_autofree char *interface = interface_text(unit->file, keyword);
    GString *text = begin_stand_in(unit);
    g_string_append_printf(text, "entity %s is %s end;\n%sarchitecture stand_in of %s is\n%send;\n", name, interface,
                           uses, name, architecture);
    return g_string_free(text, FALSE);
}

bool zxc_ram_stand_in(const zxc_vhdl_design *design, const zxc_unit *unit, unsigned keyword, const char *wrapper,
                      char **text, GError **error) {
    g_autofree char *architecture = NULL;
    *text = NULL;
    if (!zxc_xilinx_memory(design, unit->file, keyword, wrapper, &architecture, error))
        return false;
    if (architecture)
        *text = zxc_entity_for_component(unit, keyword, zxc_token_at(unit->file, keyword + 1)->text,
                                         "use work.zxc_memory.all;\n", architecture);
    return true;
}

static void draft_list(GString *text, const char *which, const GPtrArray *lines) {
    for (guint i = 0; i < lines->len; i++) {
        if (i == 0)
            g_string_append_printf(text, "    %s (\n", which);
        g_string_append_printf(text, "        %s%s\n", (const char *)lines->pdata[i], i + 1 < lines->len ? ";" : ");");
    }
}

static void list_declared(const zxc_vhdl_file *file, unsigned keyword, const char *which, GPtrArray *lines) {
    g_autoptr(GArray) items = zxc_interface_list(file, keyword, which);
    for (guint i = 0; i < items->len; i++) {
        const zxc_interface_item *item = &g_array_index(items, zxc_interface_item, i);
        if (i == 0 || item[-1].declaration != item->declaration)
            g_ptr_array_add(lines, zxc_tokens_text(file, item->declaration, item->end));
    }
}

/* An instantiation gives the names alone. */
static void list_mapped(const zxc_vhdl_file *file, unsigned name, const char *which, GPtrArray *lines) {
    const unsigned end = zxc_tokens_find(file, name, file->tokens->len, ";");
    const unsigned bracket = zxc_tokens_find(file, name, end, which) + 2;
    const unsigned close = bracket < end ? zxc_token_at(file, bracket)->partner : 0;
    for (unsigned at = bracket + 1; at < close; at = zxc_tokens_find(file, at, close, ",") + 1)
        if (zxc_tokens_match(file, at, "? =>"))
            g_ptr_array_add(lines, g_strconcat(zxc_token_at(file, at)->text, " : ?", NULL));
}

char *zxc_draft_stand_in(const zxc_unit *unit, unsigned at) {
    const bool is_declared = zxc_tokens_match(unit->file, at, "component");
    const char *name = zxc_token_at(unit->file, at + is_declared)->text;
    GString *text = begin_stand_in(unit);
    g_string_append_printf(text, "\nentity %s is\n", name);
    for (const char *const *which = (const char *[]){"generic", "port", NULL}; *which; which++) {
        g_autoptr(GPtrArray) lines = g_ptr_array_new_with_free_func(g_free);
        (is_declared ? list_declared : list_mapped)(unit->file, at, *which, lines);
        draft_list(text, *which, lines);
    }
    g_string_append_printf(text, "end;\n\narchitecture stand_in of %s is\nbegin\n    -- its behaviour goes here\nend;",
                           name);
    return g_string_free(text, FALSE);
}
