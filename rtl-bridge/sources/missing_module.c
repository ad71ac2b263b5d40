#include "rtl-bridge/sources/missing_module.h"

#include <string.h>

#include "rtl-bridge/sources/outline.h"

static void draft_list(GString *text, const GArray *connections, const char *before, const char *after) {
    for (guint i = 0; i < connections->len; i++) {
        const char *name = g_array_index(connections, zxc_connection, i).formal;
        g_string_append_printf(text, "\n    %s%s%s%s", before, name ? name : "?", after,
                               i + 1 < connections->len ? "," : "");
    }
}

static void draft(GString *text, const zxc_instance *instance) {
    g_string_append_printf(text,
                           "\nAdd the file of %s with --rtl. If it is a vendor's part, it needs a stand-in.\n"
                           "Save this as %s.v, complete it, and add --rtl %s.v:\n\nmodule %s ",
                           instance->unit, instance->unit, instance->unit, instance->unit);
    if (instance->parameters->len) {
        draft_list(g_string_append(text, "#("), instance->parameters, "parameter ", " = 0");
        g_string_append(text, ") ");
    }
    draft_list(g_string_append_c(text, '('), instance->ports, "? ", "");
    g_string_append(text, ");\n  // its behaviour goes here\nendmodule");
}

void zxc_draft_missing_module(const zxc_sources *sources, const char *log, GString *message) {
    g_auto(GStrv) parts = g_regex_split_simple("Cannot find file containing module: '([^']+)'", log, G_REGEX_RAW, 0);
    for (guint i = 0; g_strv_length(parts) > 1 && i < sources->verilog->len; i++) {
        g_autoptr(zxc_outline) outline =
            zxc_outline_verilog(((const zxc_verilog_copy *)sources->verilog->pdata[i])->text, NULL);
        for (guint j = 0; j < outline->instances->len; j++) {
            if (strcmp(g_array_index(outline->instances, zxc_instance, j).unit, parts[1]) == 0) {
                draft(message, &g_array_index(outline->instances, zxc_instance, j));
                return;
            }
        }
    }
}
