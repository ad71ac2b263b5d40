/* ISE's .xise and Vivado's .xpr, both XML. Only what goes into synthesis is taken. */
#include <string.h>

#include "rtl-bridge/sources/collect.h"

typedef struct {
    zxc_collection *collection;
    char *folder, *name; /* the project's; its name has no extension */
    bool is_project;
    enum { OTHER_SET, DESIGN_SET, BLOCK_SET } set; /* Vivado's */
    char *file;                                    /* the one whose element is open */
    bool has_uses, is_synthesised, is_disabled;
} project;

typedef struct {
    const char **names, **values;
} attributes;

static const char *attribute(attributes all, const char *wanted) {
    for (; *all.names; all.names++, all.values++)
        if (strcmp(*all.names, wanted) == 0)
            return *all.values;
    return "";
}

static char *locate(const project *in, const char *name) {
    static const char *const variables[][2] = {
        {"$PSRCDIR", ".srcs"}, {"$PGENDIR", ".gen"}, {"$PIPUSERFILESDIR", ".ip_user_files"}};
    for (size_t i = 0; i < G_N_ELEMENTS(variables); i++) {
        if (g_str_has_prefix(name, variables[i][0])) {
            g_autofree char *path = g_strconcat(in->name, variables[i][1], name + strlen(variables[i][0]), NULL);
            return zxc_windows_path(in->folder, path);
        }
    }
    return zxc_windows_path(in->folder, name + (g_str_has_prefix(name, "$PPRDIR/") ? strlen("$PPRDIR/") : 0));
}

static void add_include_folder(const project *in, const char *name) {
    g_autofree char *folder = locate(in, name), *moved = zxc_moved_path(in->collection->moved, folder);
    zxc_collect_include_folder(in->collection, moved, NULL);
}

static void set_top(const project *in, const char *name) {
    g_free(in->collection->top);
    in->collection->top = g_strdup(name);
}

static void take_ise_property(const project *in, const char *name, const char *value) {
    const bool is_folders = strcmp(name, "Verilog Include Directories") == 0;
    g_auto(GStrv) items = g_strsplit_set(value, is_folders ? "|" : "| ", -1);
    if (strcmp(name, "Implementation Top") == 0 && g_strv_length(items) > 1)
        set_top(in, items[1]);
    for (char **item = items; *item; item++)
        if (**item && is_folders)
            add_include_folder(in, g_strstrip(*item));
        else if (**item && strcmp(name, "Verilog Macros") == 0)
            g_ptr_array_add(in->collection->defines, g_strdup(*item));
        else if (**item && strcmp(name, "Generics, Parameters") == 0)
            g_ptr_array_add(in->collection->top_parameters, g_strdup(*item));
}

static void take_vivado_setting(const project *in, const char *element, const char *name, const char *value) {
    if (strcmp(element, "Define") == 0)
        g_ptr_array_add(in->collection->defines, *value ? g_strconcat(name, "=", value, NULL) : g_strdup(name));
    else if (strcmp(element, "Generic") == 0)
        g_ptr_array_add(in->collection->top_parameters, g_strconcat(name, "=", value, NULL));
    else if (strcmp(element, "Option") == 0 && strcmp(name, "TopModule") == 0)
        set_top(in, value);
    else if (strcmp(element, "Option") == 0 && strcmp(name, "VerilogDir") == 0)
        add_include_folder(in, value);
}

static void open_file(project *in, const char *name) {
    g_free(in->file);
    in->file = locate(in, name);
    in->has_uses = in->is_synthesised = in->is_disabled = false;
}

static void start_element(GMarkupParseContext *context, const char *element, const char **names, const char **values,
                          gpointer data, GError **error) {
    (void)context, (void)error;
    project *in = data;
    const attributes all = {names, values};
    const char *name = attribute(all, "Name"), *value = attribute(all, "Val");
    if (g_ascii_strcasecmp(element, "project") == 0) {
        in->is_project = true;
    } else if (strcmp(element, "file") == 0) {
        open_file(in, attribute(all, "xil_pn:name"));
    } else if (strcmp(element, "association") == 0) {
        in->has_uses = true;
        in->is_synthesised |= strcmp(attribute(all, "xil_pn:name"), "Implementation") == 0;
    } else if (strcmp(element, "property") == 0) {
        take_ise_property(in, attribute(all, "xil_pn:name"), attribute(all, "xil_pn:value"));
    } else if (strcmp(element, "FileSet") == 0) {
        const char *type = attribute(all, "Type");
        in->set = strcmp(type, "DesignSrcs") == 0 ? DESIGN_SET : strcmp(type, "BlockSrcs") == 0 ? BLOCK_SET : OTHER_SET;
    } else if (strcmp(element, "File") == 0 && in->set != OTHER_SET) {
        open_file(in, attribute(all, "Path"));
    } else if (strcmp(element, "Attr") == 0) {
        in->has_uses |= strcmp(name, "UsedIn") == 0;
        in->is_synthesised |= strcmp(name, "UsedIn") == 0 && strcmp(value, "synthesis") == 0;
        in->is_disabled |= strcmp(name, "UserDisabled") == 0 && strcmp(value, "1") == 0;
    } else if (in->set == DESIGN_SET) {
        take_vivado_setting(in, element, name, value);
    }
}

static void end_element(GMarkupParseContext *context, const char *element, gpointer data, GError **error) {
    (void)context;
    project *in = data;
    if (strcmp(element, "FileSet") == 0)
        in->set = OTHER_SET;
    g_autofree char *file = g_ascii_strcasecmp(element, "file") == 0 ? g_steal_pointer(&in->file) : NULL;
    if (file && (in->is_synthesised || !in->has_uses) && !in->is_disabled)
        zxc_collect_member(in->collection, file, error);
}

bool zxc_parse_xilinx_project(zxc_collection *collection, const char *path, const char *text, GError **error) {
    static const GMarkupParser handlers = {.start_element = start_element, .end_element = end_element};
    g_autofree char *folder = g_path_get_dirname(path), *name = g_path_get_basename(path);
    if (strrchr(name, '.'))
        *strrchr(name, '.') = '\0';
    project in = {.collection = collection, .folder = folder, .name = name};
    g_autoptr(GMarkupParseContext) parser = g_markup_parse_context_new(&handlers, 0, &in, NULL);
    g_autoptr(GError) problem = NULL;
    if (g_markup_parse_context_parse(parser, text, -1, &problem))
        g_markup_parse_context_end_parse(parser, &problem);
    g_free(in.file);
    if (problem)
        return zxc_fail(error, "cannot read the project %s: %s", path, problem->message);
    return in.is_project || zxc_fail(error, "%s is not a project of ISE or Vivado", path);
}
