/* The line coverage of a design, summed over any number of runs. */
#pragma once

#include <stdint.h>

#include "support/error.h"

/* A block or a branch of the source. One in a module with several instances counts as hit if any of them hit it. */
typedef struct {
    char *path;
    unsigned line, column;
    char *kind;    /* "block", "if", "elsif", "else", "case", "when" */
    uint64_t hits; /* for VHDL, the runs that took it */
} zxc_coverage_point;

void zxc_coverage_point_free(void *data);

/* A translation shows which of its branches are being taken as the bits of words. */
enum { ZXC_BRANCHES_IN_A_WORD = 32 };

static inline unsigned zxc_branch_words(const GPtrArray *points) {
    return (points->len + ZXC_BRANCHES_IN_A_WORD - 1) / ZXC_BRANCHES_IN_A_WORD;
}

/* Writes in Verilator's format that each point whose bit is set has been hit. */
bool zxc_write_taken(const GPtrArray *points, const uint32_t *taken, const char *path, GError **error);

typedef struct zxc_line_coverage zxc_line_coverage;

zxc_line_coverage *zxc_line_coverage_new(void);
void zxc_line_coverage_free(zxc_line_coverage *coverage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_line_coverage, zxc_line_coverage_free)

/* Adds the counts in a file from zxc_sim_write_coverage. */
bool zxc_line_coverage_add(zxc_line_coverage *coverage, const char *path, GError **error);

/* Every zxc_coverage_point, in order of file and line. They last as long as the coverage; free only the array. */
GPtrArray *zxc_line_coverage_points(const zxc_line_coverage *coverage);

/* As an LCOV tracefile, in which each point is a branch. */
bool zxc_line_coverage_write_lcov(const zxc_line_coverage *coverage, const char *path, GError **error);
