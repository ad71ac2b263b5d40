/* A group of differences, with one of them in words and pictures. Every report is drawn from this struct.
 *
 *     FAIL  subject  (origin)  moment
 *           message
 *
 *           diagram
 *           label   text        for each note; then also, replay, view and the pictures
 */
#pragma once

#include <stdint.h>
#include <stdio.h>

#include "support/error.h"
#include "tb/core/difference.h"
#include "tb/core/recorder.h"

enum { ZXC_DIAGRAM_COLUMNS = 32, ZXC_DIAGRAM_ROWS = 12, ZXC_DIAGRAM_LABEL_SIZE = 24 };
enum { ZXC_DIAGRAM_FLOATING = -1, ZXC_DIAGRAM_UNKNOWN = -2 };

typedef struct zxc_diagram_row {
    char side[ZXC_DIAGRAM_LABEL_SIZE]; /* "model", "rtl"; "clk" or "input" for what both sides share */
    char pin[ZXC_DIAGRAM_LABEL_SIZE];  /* empty for the clock */
    unsigned width;                    /* in bits, at most 24 */
    int32_t values[ZXC_DIAGRAM_COLUMNS];
} zxc_diagram_row;

/* A column is half a clock. A finding with no diagram has no columns. */
typedef struct zxc_diagram {
    unsigned columns, row_count;
    unsigned mark; /* the column of the divergence */
    /* "M2" and "T1" in the column where each begins; else empty. */
    char mcycles[ZXC_DIAGRAM_COLUMNS][ZXC_DIAGRAM_LABEL_SIZE];
    char tstates[ZXC_DIAGRAM_COLUMNS][ZXC_DIAGRAM_LABEL_SIZE];
    zxc_diagram_row rows[ZXC_DIAGRAM_ROWS];
} zxc_diagram;

typedef struct zxc_note {
    char *label, *text;
} zxc_note;

enum { ZXC_PICTURE_REFERENCE, ZXC_PICTURE_DEVICE, ZXC_PICTURE_DIFFERENCE, ZXC_PICTURES };

/* What a finding's files are made from: the steps round the difference, and any pictures as PNG. */
typedef struct zxc_evidence {
    zxc_wave_style style;
    void *steps;
    unsigned count, mark;
    GBytes *pictures[ZXC_PICTURES];
    uint64_t reach; /* the steps from power-on that show it */
    bool of_source; /* the steps are from a run of the finding's own source, not of the program that was given */
} zxc_evidence;

void zxc_evidence_free(zxc_evidence *evidence);

/* The finding owns every string. All but subject and message may be NULL. */
typedef struct zxc_finding {
    char *subject; /* "EX (SP),HL", "NMI response", "DMA" */
    char *origin;  /* "E3 at $8004" */
    char *moment;  /* "M3 T1, falling edge, T-state 1,207" */
    char *message; /* "rd_n is 1, expected 0: the core writes where the model reads $9001" */
    uint64_t tstate;

    /* What waivers and scripts select by. */
    char *opcode;        /* prefixes and opcode, with no operand: "E3", "DD CB 46" */
    char *pin;           /* "rd_n"; NULL if a register was read out and found wrong */
    char *register_name; /* "F", "NextREG $07" */
    char *peripheral;    /* "dma" */
    char *quirk;         /* the --quirk changes that make the model agree: "+ex-sp-order" */
    char *test;          /* the test of `verify` that found it */
    char *waiver;        /* the reason for which it is waived; a waived finding does not fail the verdict */
    char *standing;      /* to a baseline: "new", "changed" or "known"; a known finding does not fail it either */

    zxc_difference shown; /* the one that the words are about; its signal is NULL until the verdict has the finding */

    /* Set by zxc_verdict_group. The lists of strings are sorted, with no repeats. */
    GPtrArray *differences; /* the verdict's own */
    GPtrArray *causes;      /* their keys, for the program alone */
    GPtrArray *also;        /* their places */
    uint64_t count;         /* of the cases that failed */
    uint64_t size;          /* the smaller, the plainer the case */

    GArray *notes;    /* zxc_note: "before", "source", "cause" */
    GArray *pictures; /* zxc_note: a title, and the path of a PNG */
    zxc_diagram diagram;
    zxc_evidence *evidence; /* NULL once the files are written */

    char *name;   /* the stem of its files, set by zxc_verdict_add_finding: "ex-sp-hl" */
    char *source; /* an assembler program that shows it */
    char *replay; /* a command that shows it */
    char *source_path, *wave_path, *layout_path;
} zxc_finding;

extern const zxc_text_field zxc_finding_fields[];

/* Empty, with a count of 1. */
zxc_finding *zxc_finding_new(void);
void zxc_finding_free(zxc_finding *finding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_finding, zxc_finding_free)

/* Replaces a string field. The old text may be among the arguments. */
void zxc_set_text(char **field, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds to `notes` or `pictures`. */
void zxc_add_note(GArray *notes, const char *label, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Adds a copy to a sorted list, unless it is there. */
void zxc_add_sorted(GPtrArray *list, const char *text);
void zxc_add_line(GPtrArray *list, const char *format, ...) G_GNUC_PRINTF(2, 3);

static inline bool zxc_finding_fails(const zxc_finding *finding) {
    return !finding->waiver && g_strcmp0(finding->standing, zxc_standing_names[ZXC_KNOWN]) != 0;
}

/* Adds a row to the diagram, with a value from each of its columns' steps. */
void zxc_draw_row(zxc_diagram *diagram, const zxc_wave_style *style, const void *const *steps, zxc_side side,
                  const char *label, const zxc_signal *signal);

/* FOLDER/NAME and the extension. The caller frees it. */
char *zxc_finding_path(const zxc_finding *finding, const char *folder, const char *extension);
/* Records the path of its waveform, and that of the save file beside it. */
void zxc_finding_set_wave(zxc_finding *finding, const char *path);

/* Writes the evidence under the finding's name, and records the paths. */
bool zxc_finding_write_evidence(zxc_finding *finding, const char *folder, GError **error);
