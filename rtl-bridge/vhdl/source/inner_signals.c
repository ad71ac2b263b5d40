#include "rtl-bridge/vhdl/source/inner_signals.h"

#include <string.h>

#include "rtl-bridge/vhdl/source/outline.h"

zxc_unit *zxc_architecture_of(const zxc_vhdl_design *design, const char *path) {
    g_auto(GStrv) labels = g_strsplit(path, ".", -1);
    zxc_unit *body = zxc_vhdl_design_chosen(design, ZXC_UNIT_ARCHITECTURE, design->top->name);
    for (char **label = labels; body && label[0] && label[1]; label++) {
        g_autoptr(zxc_outline) outline = zxc_outline_vhdl(design, body->name, body->file->path);
        body = NULL;
        for (guint i = 0; outline && i < outline->instances->len; i++) {
            const zxc_instance *instance = &g_array_index(outline->instances, zxc_instance, i);
            if (g_ascii_strcasecmp(instance->label, *label) == 0)
                body = zxc_vhdl_design_chosen(design, ZXC_UNIT_ARCHITECTURE, instance->unit);
        }
    }
    return body;
}

void zxc_add_statement(zxc_unit *architecture, const char *statement) {
    unsigned last_end = architecture->end - 1;
    while (last_end > architecture->is && !zxc_tokens_match(architecture->file, last_end, "end"))
        last_end--;
    zxc_unit_prepend(architecture, last_end, statement);
}

/* The attribute is declared in a block of its own, because the design may have a `keep` of another type. */
void zxc_keep_signals(zxc_vhdl_design *design, const char *const *paths) {
    for (unsigned i = 0; paths && paths[i]; i++) {
        const char *name = strrchr(paths[i], '.') ? strrchr(paths[i], '.') + 1 : paths[i];
        zxc_unit *body = zxc_architecture_of(design, paths[i]);
        g_autoptr(zxc_outline) outline = body ? zxc_outline_vhdl(design, body->name, body->file->path) : NULL;
        if (!outline || !zxc_outline_lists(outline, outline->signals, name))
            continue;
        g_autofree char *block =
            g_strdup_printf("zxc_keep_%u : block attribute keep : boolean; signal zxc_kept : boolean; "
                            "attribute keep of zxc_kept : signal is true; "
                            "begin zxc_kept <= %s = %s; end block;",
                            i, name, name);
        zxc_add_statement(body, block);
    }
}
