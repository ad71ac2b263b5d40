/* Verilator's line coverage of a design, summed over any number of runs. */
#pragma once

#include <stdint.h>

#include "support/error.h"

/* A block or a branch of the source. One in a module with several instances counts as hit if any of them hit it. */
typedef struct {
    char *path;
    unsigned line, column;
    char *kind; /* "block", "if", "else", "case" */
    uint64_t hits;
} zxc_coverage_point;

typedef struct zxc_line_coverage zxc_line_coverage;

zxc_line_coverage *zxc_line_coverage_new(void);
void zxc_line_coverage_free(zxc_line_coverage *coverage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_line_coverage, zxc_line_coverage_free)

/* Adds the counts in a file from zxc_sim_write_coverage. */
bool zxc_line_coverage_add(zxc_line_coverage *coverage, const char *path, GError **error);

/* Every zxc_coverage_point, in order of file and line. They last as long as the coverage; free only the array. */
GPtrArray *zxc_line_coverage_points(const zxc_line_coverage *coverage);
