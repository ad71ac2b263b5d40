/* Asks ABC whether a literal can be high. */
#pragma once

#include "rtl-bridge/compare/logic/aig.h"
#include "support/error.h"

/* A variable that is 0 in the first frame, and in each later one has the value that `next` had in the one before. */
typedef struct {
    zxc_literal variable, next;
} zxc_aig_latch;

typedef struct {
    const zxc_aig *aig;
    zxc_literal goal;
    const GArray *latches; /* of zxc_aig_latch; may be NULL */
    const char *commands;  /* ABC's, which must leave its inputs as they are */
    gint64 deadline;       /* by g_get_monotonic_time() */
} zxc_abc_question;

typedef enum { ZXC_ABC_FAILED, ZXC_ABC_UNDECIDED, ZXC_ABC_NEVER, ZXC_ABC_FOUND } zxc_abc_answer;

/* With ZXC_ABC_FOUND, `frames` gets a GArray for each frame, of the nodes of the free variables that are high in it.
 * The error is set with ZXC_ABC_FAILED. */
zxc_abc_answer zxc_abc_ask(const zxc_abc_question *question, GPtrArray *frames, GError **error);
