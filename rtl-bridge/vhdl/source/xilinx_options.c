#include "rtl-bridge/vhdl/source/xilinx_options.h"

#include <jansson.h>
#include <string.h>
#include <zip.h>

#include "rtl-bridge/vhdl/source/data_files.h"
#include "support/text.h"

enum { LARGEST_XCI = 16 << 20 };

static void set_option(zxc_xilinx_options *options, const char *name, const char *value) {
    g_hash_table_insert(options->values, g_ascii_strdown(name, -1), g_strstrip(g_strdup(value)));
}

/* Vivado has written JSON since 2022.2. */
static void read_json(zxc_xilinx_options *options, const char *text) {
    json_t *root = json_loads(text, 0, NULL), *values = NULL;
    json_t *parameters =
        json_object_get(json_object_get(json_object_get(root, "ip_inst"), "parameters"), "component_parameters");
    const char *name = NULL;
    json_object_foreach(parameters, name, values) {
        const char *value = json_string_value(json_object_get(json_array_get(values, 0), "value"));
        if (value)
            set_option(options, name, value);
    }
    json_decref(root);
}

static void read_lines(zxc_xilinx_options *options, const char *text) {
    g_autoptr(GRegex) regex = g_regex_new("(?|^CSET\\s+(\\w+)\\s*=(.*)|referenceId=\"PARAM_VALUE\\.(\\w+)\">([^<]*))",
                                          G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_auto(GStrv) parts = g_match_info_fetch_all(match);
        set_option(options, parts[1], parts[2]);
    }
}

static char *read_container(const char *path, const char *core, GError **error) {
    g_autofree char *name = g_strconcat(core, ".xci", NULL);
    zip_t *archive = zip_open(path, ZIP_RDONLY, NULL);
    zip_file_t *member = archive ? zip_fopen(archive, name, ZIP_FL_NODIR | ZIP_FL_NOCASE) : NULL;
    g_autofree char *bytes = g_malloc(LARGEST_XCI);
    const zip_int64_t size = member ? zip_fread(member, bytes, LARGEST_XCI) : -1;
    if (member)
        zip_fclose(member);
    if (archive)
        zip_discard(archive);
    if (size >= 0)
        return zxc_decode_text(path, bytes, (size_t)size, error);
    zxc_fail(error, "%s is not a core container with %s in it", path, name);
    return NULL;
}

static char *find_file(const char *core, const char *wrapper, const GPtrArray *known) {
    static const char *const extensions[] = {".xco", ".xci", ".xcix"};
    for (size_t i = 0; wrapper && i < G_N_ELEMENTS(extensions); i++) {
        g_autofree char *name = g_strconcat(core, extensions[i], NULL);
        char *path = zxc_find_data_file(wrapper, name, NULL);
        if (path)
            return path;
    }
    for (guint i = 0; known && i < known->len; i++) {
        g_autofree char *name = g_path_get_basename(known->pdata[i]);
        for (size_t j = 0; g_ascii_strncasecmp(name, core, strlen(core)) == 0 && j < G_N_ELEMENTS(extensions); j++)
            if (g_ascii_strcasecmp(name + strlen(core), extensions[j]) == 0)
                return g_strdup(known->pdata[i]);
    }
    return NULL;
}

zxc_xilinx_options *zxc_xilinx_options_find(const char *core, const char *wrapper, const GPtrArray *known,
                                            GError **error) {
    g_autoptr(zxc_xilinx_options) options = g_new(zxc_xilinx_options, 1);
    *options = (zxc_xilinx_options){find_file(core, wrapper, known),
                                    g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free)};
    if (!options->path)
        return g_steal_pointer(&options);
    g_autofree char *text = zxc_has_extension(options->path, ".xcix") ? read_container(options->path, core, error)
                                                                      : zxc_read_data_file(options->path, error);
    if (!text)
        return NULL;
    (*g_strchug(text) == '{' ? read_json : read_lines)(options, text);
    if (g_hash_table_size(options->values) == 0 && !zxc_fail(error, "%s holds no options of a core", options->path))
        return NULL;
    return g_steal_pointer(&options);
}

void zxc_xilinx_options_free(zxc_xilinx_options *options) {
    if (!options)
        return;
    g_free(options->path);
    g_hash_table_unref(options->values);
    g_free(options);
}

const char *zxc_xilinx_option(const zxc_xilinx_options *options, const char *name, const char *otherwise) {
    const char *value = g_hash_table_lookup(options->values, name);
    return value ? value : otherwise;
}

bool zxc_xilinx_option_is(const zxc_xilinx_options *options, const char *name, const char *value) {
    return g_ascii_strcasecmp(zxc_xilinx_option(options, name, ""), value) == 0;
}
