#include "rtl-bridge/sources/units.h"

#include <string.h>

#include "support/suggest.h"

enum { MAX_NAMES_SHOWN = 12 };

struct zxc_units {
    GPtrArray *files;
    /* From a name (an entity's in lower case) to the array of files that define it. */
    GHashTable *verilog, *vhdl;
};

static void add_definitions(GHashTable *table, const GPtrArray *names, zxc_hdl_file *file) {
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *name = file->is_vhdl ? g_ascii_strdown(names->pdata[i], -1) : g_strdup(names->pdata[i]);
        GPtrArray *files = g_hash_table_lookup(table, name);
        if (!files)
            g_hash_table_insert(table, g_steal_pointer(&name), files = g_ptr_array_new());
        if (files->len == 0 || files->pdata[files->len - 1] != file)
            g_ptr_array_add(files, file);
    }
}

zxc_units *zxc_units_new(zxc_collection *collection) {
    zxc_units *units = g_new0(zxc_units, 1);
    units->files = g_ptr_array_new();
    units->verilog = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    units->vhdl = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    for (guint i = 0; i < collection->files->len; i++) {
        zxc_hdl_file *file = collection->files->pdata[i];
        if (!zxc_hdl_file_read(file, NULL))
            continue;
        g_ptr_array_add(units->files, file);
        add_definitions(file->is_vhdl ? units->vhdl : units->verilog, file->scan->units, file);
        add_definitions(units->verilog, file->scan->packages, file);
    }
    return units;
}

void zxc_units_free(zxc_units *units) {
    g_ptr_array_unref(units->files);
    g_hash_table_unref(units->verilog);
    g_hash_table_unref(units->vhdl);
    g_free(units);
}

/* How many folders must be left and entered to get from one file to the other. */
static int distance(const char *from, const char *to) {
    while (*from && *from == *to) {
        from++;
        to++;
    }
    int steps = 0;
    for (; *from; from++)
        steps += *from == '/';
    for (; *to; to++)
        steps += *to == '/';
    return steps;
}

static bool is_named_after(const zxc_hdl_file *file, const char *name) {
    const char *base = strrchr(file->path, '/') + 1;
    return g_ascii_strncasecmp(base, name, strlen(name)) == 0 && base[strlen(name)] == '.';
}

/* Lower is better. With no user, the shallowest file is the nearest. */
static int rank(const zxc_hdl_file *file, const char *name, const zxc_hdl_file *user) {
    if (file == user)
        return -2;
    return file->is_named ? -1 : 2 * distance(user ? user->path : "/", file->path) + !is_named_after(file, name);
}

static zxc_hdl_file *choose(const GPtrArray *files, const char *name, const zxc_hdl_file *user, GString *notes,
                            GError **error) {
    zxc_hdl_file *best = files->pdata[0];
    for (guint i = 1; i < files->len; i++)
        if (rank(files->pdata[i], name, user) < rank(best, name, user))
            best = files->pdata[i];
    for (guint i = 0; i < files->len; i++) {
        const zxc_hdl_file *other = files->pdata[i];
        if (other == best || strcmp(other->text, best->text) == 0)
            continue;
        if (rank(other, name, user) == rank(best, name, user)) {
            zxc_fail(error, "%s is defined in both %s and %s; name just the one to use with --rtl", name, best->path,
                     other->path);
            return NULL;
        }
        if (rank(best, name, user) >= 0)
            g_string_append_printf(notes, "%s is taken from %s, not from %s\n", name, best->path, other->path);
    }
    return best;
}

bool zxc_units_find_verilog(const zxc_units *units, const char *name, const zxc_hdl_file *user, zxc_hdl_file **found,
                            GString *notes, GError **error) {
    const GPtrArray *files = g_hash_table_lookup(units->verilog, name);
    *found = files ? choose(files, name, user, notes, error) : NULL;
    return !files || *found;
}

/* Every unit's name, or only those that nothing instantiates. The array ends with NULL. */
static GPtrArray *list_names(const zxc_units *units, bool only_tops) {
    g_autoptr(GHashTable) passed_over = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; only_tops && i < units->files->len; i++) {
        GHashTableIter uses;
        g_hash_table_iter_init(&uses, ((zxc_hdl_file *)units->files->pdata[i])->scan->uses);
        for (gpointer name; g_hash_table_iter_next(&uses, &name, NULL);) {
            g_autofree char *lower = g_ascii_strdown(name, -1);
            const bool is_entity =
                !g_hash_table_contains(units->verilog, name) && g_hash_table_contains(units->vhdl, lower);
            g_hash_table_add(passed_over, g_strdup(is_entity ? lower : name));
        }
    }
    GPtrArray *names = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    for (guint i = 0; i < units->files->len; i++) {
        const zxc_hdl_file *file = units->files->pdata[i];
        for (guint j = 0; j < file->scan->units->len; j++) {
            char *name = file->scan->units->pdata[j];
            if (g_hash_table_add(passed_over, file->is_vhdl ? g_ascii_strdown(name, -1) : g_strdup(name)))
                g_ptr_array_add(names, name);
        }
    }
    return names;
}

static void explain_missing_top(const zxc_units *units, const char *wanted, GError **error) {
    g_autoptr(GPtrArray) all = list_names(units, false);
    g_autoptr(GPtrArray) tops = list_names(units, true);
    if (all->len == 0) {
        zxc_fail(error, "--rtl names no file with a Verilog module or a VHDL entity in it");
        return;
    }
    const char *near = wanted ? zxc_suggest(wanted, (const char *const *)all->pdata) : NULL;
    GPtrArray *shown = tops->len > 0 ? tops : all;
    const char *more = shown->len > MAX_NAMES_SHOWN ? " and more" : "";
    g_ptr_array_set_size(shown, (gint)MIN(shown->len, MAX_NAMES_SHOWN));
    g_autofree char *list = g_strjoinv(", ", (char **)shown->pdata);
    if (near)
        zxc_fail(error, "there is no module or entity named %s; did you mean %s?", wanted, near);
    else if (wanted)
        zxc_fail(error, "there is no module or entity named %s; the tops are %s%s", wanted, list, more);
    else
        zxc_fail(error, "say with --top which is the top: %s%s", list, more);
}

zxc_hdl_file *zxc_units_find_top(const zxc_units *units, const char *wanted, char **name, GString *notes,
                                 GError **error) {
    g_autoptr(GPtrArray) tops = wanted ? NULL : list_names(units, true);
    if (tops && tops->len == 1)
        wanted = tops->pdata[0];
    g_autoptr(GPtrArray) files = g_ptr_array_new();
    if (wanted) {
        g_autofree char *lower = g_ascii_strdown(wanted, -1);
        GPtrArray *found[] = {g_hash_table_lookup(units->verilog, wanted), g_hash_table_lookup(units->vhdl, lower)};
        for (size_t i = 0; i < G_N_ELEMENTS(found); i++)
            if (found[i])
                g_ptr_array_extend(files, found[i], NULL, NULL);
    }
    if (files->len == 0) {
        explain_missing_top(units, wanted, error);
        return NULL;
    }
    zxc_hdl_file *file = choose(files, wanted, NULL, notes, error);
    for (guint i = 0; file && file->is_vhdl && i < file->scan->units->len; i++)
        if (g_ascii_strcasecmp(file->scan->units->pdata[i], wanted) == 0)
            wanted = file->scan->units->pdata[i];
    *name = g_strdup(wanted);
    return file;
}
