#include "tb/sources/line_counts.h"

#include <unistd.h>

#include "rtl-bridge/line_coverage.h"

bool zxc_begin_line_counts(zxc_bench *bench, GError **error) {
    if (!bench->settings->rtl.line_coverage || bench->line_folder)
        return true;
    return (bench->line_folder = g_dir_make_tmp("zxcosim-lines-XXXXXX", error));
}

bool zxc_save_line_counts(zxc_bench *bench, zxc_sim *sim, const zxc_collector *collector, GError **error) {
    if (!bench->line_folder || collector->wanted)
        return true;
    g_autofree char *path = g_strdup_printf("%s/%d-%u.dat", bench->line_folder, getpid(), bench->line_files++);
    return zxc_sim_write_coverage(sim, path, error);
}

bool zxc_gather_line_counts(const zxc_bench *bench, zxc_verdict *verdict, GError **error) {
    if (!bench->line_folder)
        return true;
    g_autoptr(zxc_line_coverage) coverage = zxc_line_coverage_new();
    g_autoptr(GDir) files = g_dir_open(bench->line_folder, 0, error);
    for (const char *name; files && (name = g_dir_read_name(files));) {
        g_autofree char *path = g_build_filename(bench->line_folder, name, NULL);
        if (!zxc_line_coverage_add(coverage, path, error))
            return false;
    }
    g_autoptr(GPtrArray) points = zxc_line_coverage_points(coverage);
    for (unsigned i = 0; i < points->len; i++) {
        const zxc_coverage_point *point = points->pdata[i];
        g_autofree char *file = g_path_get_basename(point->path);
        g_autofree char *bin = g_strdup_printf("%s:%u:%u %s", file, point->line, point->column, point->kind);
        zxc_verdict_cover(verdict, "line", bin, point->hits);
    }
    return files && (!bench->settings->lcov || zxc_line_coverage_write_lcov(coverage, bench->settings->lcov, error));
}
