/* The bare structure of one Verilog module or VHDL architecture, read from its text before anything is built. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Every string in an outline lasts as long as the outline. */
typedef struct {
    const char *formal; /* NULL if it is given by position */
    const char *signal; /* the actual, if that is one whole signal or its inverse; else NULL */
    bool is_inverted;
    bool is_open;
} zxc_connection;

typedef struct {
    const char *unit, *label;
    GArray *ports;      /* of zxc_connection */
    GArray *parameters; /* likewise: Verilog's, with those of defparam */
    bool connects_all;  /* by .* */
    size_t unit_at;     /* in Verilog, where the unit's name is in the text */
    size_t unit_length;
} zxc_instance;

/* `target` is assigned one of two expressions, as `condition` says, and `source` is in one of them. */
typedef struct {
    const char *target, *condition, *source;
} zxc_selection;

typedef struct {
    GPtrArray *signals; /* in Verilog, every name that could be one; the array ends with NULL */
    GPtrArray *ports;   /* VHDL's, which are not among the signals */
    GArray *instances;  /* of zxc_instance */
    GArray *selections; /* of zxc_selection */
    bool ignores_case;
    GStringChunk *texts;
} zxc_outline;

zxc_outline *zxc_outline_new(bool ignores_case);
void zxc_outline_free(zxc_outline *outline);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_outline, zxc_outline_free)

/* The result moves when another is added. */
zxc_instance *zxc_outline_add_instance(zxc_outline *outline, const char *unit, const char *label);
/* Whether one of the outline's lists of names has this one. */
bool zxc_outline_lists(const zxc_outline *outline, const GPtrArray *names, const char *name);

/* NULL if the text has no such module. With a NULL `module`, all of the text counts as one. */
zxc_outline *zxc_outline_verilog(const char *text, const char *module);
