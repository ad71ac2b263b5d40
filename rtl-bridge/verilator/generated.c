#include "rtl-bridge/verilator/generated.h"

#include <string.h>

static const char *const variables[][2] = {
    [ZXC_GENERATED_HOT] = {"VM_CLASSES_FAST", "VM_SUPPORT_FAST"},
    [ZXC_GENERATED_COLD] = {"VM_CLASSES_SLOW", "VM_SUPPORT_SLOW"},
    [ZXC_GENERATED_RUNTIME] = {"VM_GLOBAL_FAST", "VM_GLOBAL_SLOW"},
};

static char *read_file(const char *folder, const char *name, GError **error) {
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    g_file_get_contents(path, &text, NULL, error);
    return text;
}

/* A list is a line that names a variable, and then one indented line for each file. */
char **zxc_generated_files(const char *folder, zxc_generated_kind kind, GError **error) {
    g_autofree char *makefile = read_file(folder, "Vdesign_classes.mk", error);
    if (!makefile)
        return NULL;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    bool is_in_list = false;
    for (char *rest = makefile, *line; (line = strsep(&rest, "\n"));) {
        if (!g_ascii_isspace(line[0])) {
            is_in_list = g_str_has_prefix(line, variables[kind][0]) || g_str_has_prefix(line, variables[kind][1]);
        } else if (is_in_list && *g_strstrip(g_strdelimit(line, "\\", ' '))) {
            g_autofree char *name = g_strconcat(line, ".cpp", NULL);
            g_strv_builder_add(names, name);
        }
    }
    return g_strv_builder_end(names);
}

/* The makefile's list stands for any file that only `other` has. */
bool zxc_generated_equal(const char *folder, const char *other) {
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));) {
        if (!g_str_has_suffix(name, ".cpp") && !g_str_has_suffix(name, ".h") && !g_str_has_suffix(name, "_classes.mk"))
            continue;
        g_autofree char *text = read_file(folder, name, NULL);
        g_autofree char *other_text = read_file(other, name, NULL);
        if (!text || g_strcmp0(text, other_text) != 0)
            return false;
    }
    return entries != NULL;
}
