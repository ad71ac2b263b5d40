/* The result of any command that compares: what was compared, how much, and what was found. */
#pragma once

#include "tb/core/change.h"
#include "tb/core/finding.h"

typedef enum zxc_exit { ZXC_EXIT_AGREE, ZXC_EXIT_DIVERGE, ZXC_EXIT_TROUBLE } zxc_exit;

typedef struct zxc_test_result {
    char *name; /* "opcodes/ed/4x": the group comes before the first slash */
    uint64_t tstates, cases, failed_cases;
    /* What a difference kept from being compared: T-states, and cases that could not be taken to their end. */
    uint64_t lost_tstates, lost_cases;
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
    char *reference;   /* what the device is compared with, if that is not the model */
    char *sources;     /* the device's paths, as they were given */
    char *revision, *reference_revision; /* commits, if two versions are compared and are in git */
    char *filter;                        /* the patterns that chose the tests */
    char *proof;                         /* what `prove` compared, which counts in place of T-states */
    char *culprit;                       /* the last line of `bisect` */
    uint64_t seed;
    uint64_t exact_seed;         /* the one at which differences count as directed: `seed`, or a baseline's */
    unsigned shard, shard_count; /* from 1; both 0 if the work was not split */

    uint64_t tstates; /* compared. With none, the verdict cannot be a pass. */
    uint64_t lost_tstates;

    GHashTable *differences; /* zxc_difference */
    GHashTable *names;       /* of findings -> how many have had that stem */
    GPtrArray *mended;       /* lines on the differences of a baseline that are gone */
    GArray *changes;         /* zxc_change */
    GPtrArray *findings;     /* zxc_finding */
    GPtrArray *tests;        /* zxc_test_result, by name; empty but for `verify` */
    GPtrArray *coverage;     /* zxc_coverage, by name */
    GPtrArray *notes;        /* lines for the reader, sorted */
    GPtrArray *troubles;     /* why the job was not all done, sorted: "interrupted". With any, it cannot be a pass. */
} zxc_verdict;

zxc_verdict *zxc_verdict_new(const char *command);
void zxc_verdict_free(zxc_verdict *verdict);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_verdict, zxc_verdict_free)

/* Takes the finding, and gives it a name that no other has if it has none. If it shows no difference of the verdict's,
 * one is made for each of its places. */
void zxc_verdict_add_finding(zxc_verdict *verdict, zxc_finding *finding);
/* The result of that name, added if need be. */
zxc_test_result *zxc_verdict_test(zxc_verdict *verdict, const char *name);
/* Adds hits to a bin. With 0 it only declares the bin, which is then a hole until something hits it. */
void zxc_verdict_cover(zxc_verdict *verdict, const char *kind, const char *bin, uint64_t hits);

/* Makes one finding for each group of differences that share a cause and are judged alike, with the plainest first. A
 * group keeps the plainest finding that shows one of its differences; if it has none, it gets one of few words. */
void zxc_verdict_group(zxc_verdict *verdict);
/* Names the findings afresh, in their order. */
void zxc_verdict_rename(zxc_verdict *verdict);

/* Adds a part of the work to the whole, which takes its findings. The order of the parts does not matter. */
void zxc_verdict_merge(zxc_verdict *whole, zxc_verdict *part);

/* 1 if a finding fails; else 2 if there was trouble or nothing was compared; else 0. */
zxc_exit zxc_verdict_status(const zxc_verdict *verdict);
