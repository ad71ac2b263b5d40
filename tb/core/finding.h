/* One difference, in words and pictures. Every report is drawn from this struct.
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

    /* Findings that share a cause become one. So do those with causes of the form "symptom@place", once a symptom has
     * been seen in three places. Both lists hold strings, sorted and with no repeats. */
    GPtrArray *causes; /* keys, for the program alone */
    GPtrArray *also;   /* every opcode or register that fails in this way, this one included */
    uint64_t count;    /* of the cases that failed */
    uint64_t size;     /* of the replay: of two findings with one cause, the smaller is kept */

    GArray *notes;    /* zxc_note: "before", "source", "cause" */
    GArray *pictures; /* zxc_note: a title, and the path of a PNG */
    zxc_diagram diagram;

    char *name;   /* the stem of its files, set by zxc_verdict_add_finding: "ex-sp-hl" */
    char *source; /* an assembler program that shows it */
    char *replay; /* a command that shows it */
    char *source_path, *wave_path, *layout_path;
} zxc_finding;

/* The string fields, for code that treats them all alike. Ends with a NULL name. */
typedef struct zxc_finding_field {
    const char *name;
    size_t offset;
} zxc_finding_field;
extern const zxc_finding_field zxc_finding_fields[];

static inline char **zxc_finding_text(const zxc_finding *finding, const zxc_finding_field *field) {
    return (char **)((const char *)finding + field->offset);
}

/* Empty, with a count of 1. */
zxc_finding *zxc_finding_new(void);
zxc_finding *zxc_finding_copy(const zxc_finding *finding);
void zxc_finding_free(zxc_finding *finding);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_finding, zxc_finding_free)

/* Replaces a string field. The old text may be among the arguments. */
void zxc_set_text(char **field, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Adds to `notes` or `pictures`. */
void zxc_add_note(GArray *notes, const char *label, const char *format, ...) G_GNUC_PRINTF(3, 4);
/* Adds a copy to `causes` or `also`. */
void zxc_add_sorted(GPtrArray *list, const char *text);

/* FOLDER/NAME and the extension. The caller frees it. */
char *zxc_finding_path(const zxc_finding *finding, const char *folder, const char *extension);
/* Records the path of its waveform, and that of the save file beside it. */
void zxc_finding_set_wave(zxc_finding *finding, const char *path);

/* As the terminal shows it. */
void zxc_finding_format(const zxc_finding *finding, GString *out);
