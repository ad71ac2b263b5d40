/* The units that a top entity uses, in an order in which GHDL can analyse them. */
#pragma once

#include "rtl-bridge/vhdl/source/units.h"
#include "support/error.h"

typedef struct {
    GPtrArray *files;
    GPtrArray *all_units;
    GPtrArray *units;            /* those that are used, in order */
    zxc_unit *top;               /* the entity */
    GHashTable *generics;        /* the values that have been set, by the token of the generic's name */
    const char *generics_from;   /* the file that gives them, if not the top's; it may be NULL */
    const GPtrArray *data_files; /* as in zxc_sources; it may be NULL */
    GPtrArray *missing; /* pairs of texts: the name of a part that has no source, and a draft of a stand-in for it */
} zxc_vhdl_design;

zxc_vhdl_design *zxc_vhdl_design_new(void);
void zxc_vhdl_design_free(zxc_vhdl_design *design);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_vhdl_design, zxc_vhdl_design_free)

void zxc_vhdl_design_add(zxc_vhdl_design *design, const char *path, const char *text);

/* Adds generated text, and puts its units after those that have been chosen. */
void zxc_vhdl_design_append(zxc_vhdl_design *design, const char *path, const char *text);
/* Of the chosen units, the last of that kind and name; NULL if there is none. */
zxc_unit *zxc_vhdl_design_chosen(const zxc_vhdl_design *design, zxc_unit_kind kind, const char *name);

/* The likeliest unit of that name, in lower case, for the file `user`: an entity or package if `primary`, else its
 * body. NULL if there is none. */
zxc_unit *zxc_vhdl_design_find(const zxc_vhdl_design *design, const char *name, bool primary, const char *user);

/* Adds the stand-in of that name, if there is one and no file defines the unit. */
bool zxc_vhdl_design_provide(zxc_vhdl_design *design, const char *name, GError **error);

/* Fills in `units` and `top`, with stand-ins for the vendor parts that are missing. Every library but the standard
 * ones becomes `work`. `top_file` settles which of several entities is meant, and may be NULL. */
bool zxc_vhdl_design_select(zxc_vhdl_design *design, const char *top, const char *top_file, GError **error);

/* If the error names a part that has no source, adds what to do about that. */
void zxc_vhdl_design_explain_missing(const zxc_vhdl_design *design, GError **error);

/* Writes NAME=VALUE into the top's scratch copy, as the default of that generic. */
bool zxc_vhdl_design_set_generic(zxc_vhdl_design *design, const char *setting, GError **error);
