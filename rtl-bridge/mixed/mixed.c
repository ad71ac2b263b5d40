#include "rtl-bridge/mixed/mixed.h"

#include <string.h>

#include "rtl-bridge/backend.h"
#include "rtl-bridge/mixed/site.h"
#include "rtl-bridge/sources/verilog_set.h"
#include "rtl-bridge/tool_trial.h"
#include "rtl-bridge/verilator/verilate.h"
#include "rtl-bridge/vhdl/load.h"
#include "rtl-bridge/vhdl/source/stand_ins.h"

typedef struct {
    zxc_sources *sources;
    const zxc_sim_request *request;
    zxc_vhdl_design *vhdl;
    GPtrArray *sites;
} mixing;

static void add_copy(zxc_sources *sources, const zxc_site *site, char *text) {
    zxc_verilog_copy *copy = g_new(zxc_verilog_copy, 1);
    *copy = (zxc_verilog_copy){.path = g_strdup_printf("(the entity %s, at %s)", site->entity->name, site->place),
                               .name = g_strdup_printf(ZXC_COPY_PREFIX "%u.sv", sources->verilog->len),
                               .text = text};
    g_ptr_array_add(sources->verilog, copy);
}

/* Leaves `*entity` NULL if the unit is not VHDL. */
static bool find_entity(const mixing *job, const char *unit, const char *user, const zxc_unit **entity,
                        GError **error) {
    g_autofree char *name = g_ascii_strdown(unit, -1);
    *entity = NULL;
    if (!g_hash_table_contains(job->sources->undefined, unit))
        return true;
    if (!zxc_vhdl_design_provide(job->vhdl, name, error))
        return false;
    const zxc_unit *found = zxc_vhdl_design_find(job->vhdl, name, true, user);
    *entity = found && found->kind == ZXC_UNIT_ENTITY ? found : NULL;
    return true;
}

static unsigned line_at(const char *text, size_t offset) {
    unsigned line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

static bool find_sites(const mixing *job, zxc_verilog_copy *copy, GError **error) {
    g_autoptr(zxc_outline) outline = zxc_outline_verilog(copy->text, NULL);
    g_autoptr(GString) text = g_string_new("");
    size_t copied = 0;
    for (guint i = 0; i < outline->instances->len; i++) {
        const zxc_instance *instance = &g_array_index(outline->instances, zxc_instance, i);
        const zxc_unit *entity = NULL;
        if (!find_entity(job, instance->unit, copy->path, &entity, error))
            return false;
        if (!entity)
            continue;
        const unsigned line = line_at(copy->text, instance->unit_at);
        if (instance->unit_at < copied)
            return zxc_fail(error, "%s:%u: give each instance of the VHDL entity %s a statement of its own", copy->path,
                            line, instance->unit);
        zxc_site *site = zxc_site_new(instance, entity, job->sites->len, copy->path, line, error);
        if (!site)
            return false;
        g_ptr_array_add(job->sites, site);
        g_string_append_len(text, copy->text + copied, (gssize)(instance->unit_at - copied));
        g_string_append(text, site->module);
        copied = instance->unit_at + instance->unit_length;
    }
    g_string_append(text, copy->text + copied);
    g_free(copy->text);
    copy->text = g_string_free(g_steal_pointer(&text), FALSE);
    return true;
}

static void expose(const mixing *job, char **path) {
    g_autofree char *dotted = g_strconcat(".", *path, NULL);
    const char *first = NULL;
    char *renamed = NULL;
    for (guint i = 0; i < job->sites->len; i++) {
        zxc_site *site = job->sites->pdata[i];
        g_autofree char *label = g_strconcat(".", site->label, ".", NULL);
        const char *found = strstr(dotted, label);
        if (!found || (first && found >= first))
            continue;
        first = found;
        const char *inside = found + strlen(label);
        g_free(renamed);
        renamed = g_strdup_printf("%.*szxc_inner_%u", (int)(inside - dotted - 1), *path, site->exposed->len);
        g_ptr_array_add(site->exposed, g_strdup(inside));
    }
    if (renamed) {
        g_free(*path);
        *path = renamed;
    }
}

static bool translate_variant(const mixing *job, const zxc_site *site, guint index, GError **error) {
    zxc_variant *variant = &g_array_index(site->variants, zxc_variant, index);
    g_autoptr(GPtrArray) settings = zxc_site_settings(site, variant);
    variant->module = g_strdup_printf("%s_%u", site->module, index);
    zxc_sources part = *job->sources;
    part.top = (char *)site->entity->name;
    part.top_file = site->entity->file->path;
    part.top_is_vhdl = true;
    part.parameters = settings;
    part.module = variant->module;
    part.instantiated_in = site->file;
    const zxc_sim_request request = {.exposed = (const char *const *)site->exposed->pdata,
                                     .inner_waves = job->request->inner_waves};
    g_auto(zxc_translation) translation = {0};
    g_autofree char *text = NULL;
    if (!zxc_vhdl_translate(&part, &request, &translation, error))
        return false;
    if (translation.refusal)
        return zxc_fail(error, "VHDL inside Verilog must be translated, and %s cannot be: %s", part.top,
                        translation.refusal);
    if (translation.width_count != site->entity_ports->len + site->exposed->len)
        return zxc_fail(error, "%s has a port that is a record, which Verilog cannot connect", part.top);
    if (!g_file_get_contents(translation.verilog, &text, NULL, error))
        return false;
    variant->widths = g_steal_pointer(&translation.widths);
    add_copy(job->sources, site, g_strconcat("/* verilator coverage_off */ ", text, NULL));
    return true;
}

/* A site that elaboration never reaches keeps its empty module. */
static bool fill_site(const mixing *job, zxc_site *site, zxc_verilog_copy *module, const char *log, GError **error) {
    if (!zxc_site_read_reports(site, log, error))
        return false;
    for (guint i = 0; i < site->variants->len; i++) {
        if (!translate_variant(job, site, i, error)) {
            g_prefix_error(error, "%s: ", site->place);
            return false;
        }
    }
    char *text = zxc_site_module(site, error);
    if (!text)
        return false;
    g_free(module->text);
    module->text = text;
    g_autofree char *note =
        g_strdup_printf("the VHDL entity %s is translated, and inside Verilog GHDL's simulator cannot "
                        "vouch for that\n",
                        site->entity->name);
    if (site->variants->len && !site->entity->file->is_stand_in && site->entity->file->path[0] == '/' &&
        !strstr(job->sources->notes->str, note))
        g_string_append(job->sources->notes, note);
    return true;
}

static bool may_use_vhdl(const zxc_sources *sources) {
    GHashTableIter names;
    g_hash_table_iter_init(&names, sources->undefined);
    for (gpointer name; !sources->vhdl->len && g_hash_table_iter_next(&names, &name, NULL);) {
        g_autofree char *lower = g_ascii_strdown(name, -1);
        if (zxc_is_vendor_unit(lower))
            return true;
    }
    return sources->vhdl->len > 0;
}

bool zxc_mix_languages(zxc_sources *sources, const zxc_sim_request *request, char **exposed, GError **error) {
    if (!may_use_vhdl(sources))
        return true;
    g_autoptr(zxc_vhdl_design) vhdl = zxc_vhdl_read(sources, error);
    g_autoptr(GPtrArray) sites = g_ptr_array_new_with_free_func(zxc_site_free);
    const mixing job = {sources, request, vhdl, sites};
    const guint first_module = sources->verilog->len;
    for (guint i = 0; vhdl && i < first_module; i++)
        if (!find_sites(&job, sources->verilog->pdata[i], error))
            return false;
    if (sites->len == 0)
        return vhdl != NULL;
    for (char **path = exposed; *path; path++)
        expose(&job, path);
    for (guint i = 0; i < sites->len; i++)
        add_copy(sources, sites->pdata[i], zxc_site_module(sites->pdata[i], NULL));
    g_autofree char *log = zxc_verilator_elaborate(sources, error);
    for (guint i = 0; log && i < sites->len; i++)
        if (!fill_site(&job, sites->pdata[i], sources->verilog->pdata[first_module + i], log, error))
            return false;
    return log && zxc_try_translation(error);
}
