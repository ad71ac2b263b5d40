/* A difference is one signal, register or flag that is wrong in one way, at one place, under one input. Waivers,
 * baselines and the exit status judge differences. Findings only group them for the reader. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "support/intern.h"

typedef enum zxc_kind { ZXC_KIND_VALUE, ZXC_KIND_TIMING } zxc_kind;

/* How a difference stands to a baseline. */
typedef enum zxc_standing { ZXC_UNRATED, ZXC_NEW, ZXC_CHANGED, ZXC_KNOWN, ZXC_STANDINGS } zxc_standing;

/* JSON numbers are exact to 53 bits. */
#define ZXC_LARGEST_SIZE (UINT64_C(1) << 52)

extern const char *const zxc_kind_names[], *const zxc_standing_names[];

/* Every string is interned, so a copy is an assignment and equal texts are equal pointers. */
typedef struct zxc_difference {
    /* These seven say which difference it is. All but the first three may be NULL. */
    const char *signal; /* a pin, or a register that was read out: "rd_n", "F" */
    const char *how;    /* "flag 3", "bit 7", "falls half a clock late in out T2" */
    const char *place;  /* an opcode, "NMI response", "NextREG $7E", or a part of the machine */
    const char *input;  /* without which it does not show: "wait", "int+busrq" */
    const char *part;   /* of the machine: "dma" */
    const char *quirk;  /* the changes of quirks that clear it: "+ex-sp-order" */
    const char *lead;   /* "SIGNAL@PLACE" of the difference that it follows from */

    zxc_kind kind;
    bool in_register; /* the signal is no pin */
    bool alone;       /* it is shown with its lead, but is not accepted with it */
    bool approximate; /* from a report of the first release, which lists only the places of a finding */
    uint64_t bits;    /* of a value: those that have been wrong */
    uint64_t hits;    /* the cases that show it */

    /* It shows in a short case at the exact seed, so any run at that seed meets it. The digest sums the wrong values
     * in those cases that no other fault can sway; it is 0 if there are none. */
    bool directed;
    uint64_t digest;

    /* The plainest case that shows it. */
    uint64_t size, seed, case_number;
    const char *test, *subject, *message;
    /* Keys, one to a line. Differences that share one become one finding. So do those with keys of the form
     * "symptom@family", once the symptom has been seen in three families. */
    const char *causes;
    /* If its test was not aimed at its part: the parts whose faults could bring it about, with ", " between. */
    const char *suspects;

    const char *waiver; /* the reason for which it is accepted */
    zxc_standing standing;
    uint64_t last_case; /* for counting hits */
} zxc_difference;

/* The members that are strings, for code that treats them all alike. Ends with a NULL name. */
typedef struct zxc_text_field {
    const char *name;
    size_t offset;
} zxc_text_field;
extern const zxc_text_field zxc_difference_fields[];

static inline char **zxc_text_at(const void *object, const zxc_text_field *field) {
    return (char **)((const char *)object + field->offset);
}

const char *zxc_intern(const char *format, ...) G_GNUC_PRINTF(1, 2);

/* "bit 3", or "several bits". */
const char *zxc_bits_words(uint64_t bits);

/* Stirs a value into a digest. */
static inline uint64_t zxc_stir(uint64_t digest, uint64_t value) {
    digest = (digest ^ value) * UINT64_C(0x9E3779B97F4A7C15);
    return digest ^ digest >> 29;
}

bool zxc_same_difference(const zxc_difference *a, const zxc_difference *b);
/* A total order that puts the plainest case first, however the work was split. */
int zxc_compare_differences(const zxc_difference *a, const zxc_difference *b);

static inline bool zxc_is_accepted(const zxc_difference *difference) {
    return difference->waiver || difference->standing == ZXC_KNOWN;
}

static inline bool zxc_goes_with_lead(const zxc_difference *difference) {
    return difference->lead && !difference->alone;
}

/* What followers of this difference hold in `lead`. */
const char *zxc_lead_name(const zxc_difference *difference);

/* A set that owns its differences. */
GHashTable *zxc_differences_new(void);
/* Adds a copy, or joins it to the same difference. Returns the set's own. */
zxc_difference *zxc_differences_add(GHashTable *set, const zxc_difference *difference);
/* In the total order. The caller frees the list, which does not own them. */
GPtrArray *zxc_differences_sorted(GHashTable *set);
