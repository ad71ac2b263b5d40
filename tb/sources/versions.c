#include "tb/sources/versions.h"

#include <string.h>

#include "rtl-bridge/compare/git.h"

/* "HASH", and " with uncommitted changes" if any of the paths has some. */
static char *current_revision(const char *const *paths) {
    g_autofree char *tree = paths && *paths ? zxc_git_tree_of(*paths) : NULL;
    g_autofree char *commit = tree ? zxc_git_commit(tree, "HEAD") : NULL;
    bool is_edited = false;
    for (; commit && *paths && !is_edited; paths++) {
        g_autofree char *path = g_canonicalize_filename(*paths, NULL);
        /* A list may name any file of the tree. */
        const bool is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
        g_autofree char *status = zxc_git(tree, NULL, "status", "--porcelain", is_folder ? "-unormal" : "-uno", "--",
                                          is_folder ? path : ".", NULL);
        is_edited = status && *status;
    }
    return commit ? g_strconcat(commit, is_edited ? " with uncommitted changes" : "", NULL) : NULL;
}

static void replace(char **field, char *text) {
    g_free(*field);
    *field = text;
}

void zxc_describe_versions(const zxc_sim_request *device, const zxc_version *own, const zxc_version *reference,
                           zxc_verdict *verdict) {
    if (device->paths && *device->paths)
        replace(&verdict->sources, own ? g_strdup(own->sources) : g_strjoinv(" ", (char **)device->paths));
    if (!reference)
        return;
    replace(&verdict->revision, own ? g_strdup(own->commit) : current_revision(device->paths));
    replace(&verdict->reference, g_strdup(reference->name));
    replace(&verdict->reference_revision,
            reference->commit ? g_strdup(reference->commit) : current_revision(reference->request.paths));
}

const char *zxc_place_text(zxc_hdl_line place, const zxc_version *version) {
    if (!place.file)
        return NULL;
    g_autofree char *here = g_get_current_dir(), *prefix = g_strconcat(here, "/", NULL);
    g_autofree char *file = version ? zxc_version_restore_paths(version, place.file) : g_strdup(place.file);
    return zxc_intern("%s:%u", file + (g_str_has_prefix(file, prefix) ? strlen(prefix) : 0), place.line);
}

void zxc_add_notes(zxc_verdict *verdict, const char *lines) {
    g_auto(GStrv) each = g_strsplit(lines, "\n", -1);
    for (char **line = each; *line; line++)
        if (**line)
            zxc_add_sorted(verdict->notes, *line);
}

void zxc_list_changes(const zxc_logic_diff *diff, const zxc_version *own, const zxc_version *reference,
                      zxc_verdict *verdict) {
    g_array_set_size(verdict->changes, 0);
    for (guint i = 0; i < diff->changes->len; i++) {
        const zxc_logic_change *from = &g_array_index(diff->changes, zxc_logic_change, i);
        g_autofree char *values = from->values && *from->values ? g_strjoinv(", ", from->values) : NULL;
        const zxc_change change = {.kind = zxc_interned(zxc_part_kind_name(from->kind)),
                                   .name = from->name,
                                   .state = zxc_interned(zxc_logic_state_name(from->state)),
                                   .old_name = from->old_name,
                                   .place = zxc_place_text(from->place[ZXC_NEWER], own),
                                   .old_place = zxc_place_text(from->place[ZXC_OLDER], reference),
                                   .how = zxc_interned(from->how),
                                   .values = zxc_interned(values),
                                   .origin = from->origin,
                                   .origin_place = zxc_place_text(from->origin_place, own)};
        g_array_append_val(verdict->changes, change);
    }
    if (diff->needs_unknown_one)
        zxc_add_sorted(verdict->notes, "the versions differ only where what is unknown (X, U, or a register with no "
                                       "initial value) is 1, so that is what it is taken to be");
}
