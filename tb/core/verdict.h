/* The result of any command that compares: what was compared, how much, and what was found. */
#pragma once

#include "tb/cli/arguments.h"
#include "tb/core/finding.h"

typedef struct zxc_test_result {
    char *name; /* "opcodes/ed/4x": the group comes before the first slash */
    uint64_t tstates, cases, failed_cases;
    char *skipped; /* why it does not apply to this device; else NULL */
} zxc_test_result;

/* Bins of one kind, such as "opcode" (whose bins are named like a finding's opcode) or "wait". */
typedef struct zxc_coverage {
    char *name;
    GTree *bins; /* a bin's name -> its hits, as GSIZE_TO_POINTER; a hole has 0 */
} zxc_coverage;

/* The verdict owns all that it points to. Any string may be NULL. */
typedef struct zxc_verdict {
    char *command;     /* "run", "verify", "check" or "diff" */
    char *subject;     /* the program, the trace or the suite */
    char *device;      /* the top module, or the second trace */
    char *fingerprint; /* of the device and the choice of tests: shards merge only if theirs are equal */
    char *profile;     /* "next -ex-sp-order" */
    char *level;       /* "edge" */
    char *left_out;    /* the pins or parts that were not compared: "rfsh_n, busak_n" */
    char *ending;      /* "stopped at HALT" */
    uint64_t seed;
    unsigned shard, shard_count; /* from 1; both 0 if the work was not split */

    uint64_t tstates; /* compared. With none, the verdict cannot be a pass. */

    GPtrArray *findings; /* zxc_finding */
    GPtrArray *tests;    /* zxc_test_result, by name; empty but for `verify` */
    GPtrArray *coverage; /* zxc_coverage, by name */
    GPtrArray *notes;    /* lines for the reader, sorted */
    GPtrArray *troubles; /* why the job was not all done, sorted: "interrupted". With any, it cannot be a pass. */
} zxc_verdict;

zxc_verdict *zxc_verdict_new(const char *command);
void zxc_verdict_free(zxc_verdict *verdict);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_verdict, zxc_verdict_free)

/* Takes the finding, and gives it a name that no other has if it has none. */
void zxc_verdict_add_finding(zxc_verdict *verdict, zxc_finding *finding);
/* The result of that name, added if need be. */
zxc_test_result *zxc_verdict_test(zxc_verdict *verdict, const char *name);
/* Adds hits to a bin. With 0 it only declares the bin, which is then a hole until something hits it. */
void zxc_verdict_cover(zxc_verdict *verdict, const char *kind, const char *bin, uint64_t hits);

/* Joins the findings that share a cause, puts the smallest first and names them afresh. */
void zxc_verdict_group(zxc_verdict *verdict);

/* Adds a part of the work to the whole: its counts, tests, coverage, notes, troubles and copies of its findings,
 * joining those that share a cause. The order of the parts does not matter. */
void zxc_verdict_merge(zxc_verdict *whole, const zxc_verdict *part);

/* 1 if a finding is not waived; else 2 if there was trouble or nothing was compared; else 0. */
zxc_exit zxc_verdict_status(const zxc_verdict *verdict);

/* As the terminal shows it: each finding, the coverage, and a last line that begins PASS, FAIL or INCOMPLETE. */
void zxc_verdict_format(const zxc_verdict *verdict, GString *out);
