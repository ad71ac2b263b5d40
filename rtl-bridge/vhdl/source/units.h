/* The design units of a file, and scratch copies of them in which every token stays on its line. */
#pragma once

#include "rtl-bridge/sim.h"
#include "rtl-bridge/vhdl/source/tokens.h"

typedef enum {
    ZXC_UNIT_ENTITY,
    ZXC_UNIT_PACKAGE, /* or a context, or a configuration: anything else that is used by name */
    ZXC_UNIT_ARCHITECTURE,
    ZXC_UNIT_PACKAGE_BODY,
} zxc_unit_kind;

typedef struct {
    const zxc_vhdl_file *file;
    zxc_unit_kind kind;
    const char *name;    /* for an architecture, its entity's */
    unsigned first;      /* the first token of its context clause */
    unsigned keyword;    /* "entity", and so on */
    unsigned is;         /* the "is" that ends its heading */
    unsigned end;        /* one past its last token */
    GHashTable *edits;   /* from token index to the text that stands for the token */
    GHashTable *repairs; /* the names of those that have been made */
} zxc_unit;

/* Appends the file's units to `units`, whose free function should be zxc_unit_free. */
void zxc_find_units(const zxc_vhdl_file *file, GPtrArray *units);
void zxc_unit_free(void *data);

/* Edits for the scratch copy. The text must not have a line break. */
void zxc_unit_replace(zxc_unit *unit, unsigned first, unsigned end, const char *text);
void zxc_unit_prepend(zxc_unit *unit, unsigned index, const char *text);
void zxc_unit_append(zxc_unit *unit, unsigned index, const char *text);

/* The scratch copy, in Latin-1. The caller frees it. */
char *zxc_unit_copy(const zxc_unit *unit);
/* The index of the token that lies at a place in the scratch copy. */
unsigned zxc_unit_token_at(const zxc_unit *unit, unsigned line, unsigned column);

/* One generic or port. */
typedef struct {
    const zxc_token *name;
    zxc_port_direction direction;
    unsigned declaration; /* its first token, which it shares with others in "a, b : in bit" */
    unsigned type;        /* the type's first token */
    unsigned value;       /* the ":=" before its default, or else the same as `end` */
    unsigned end;
} zxc_interface_item;

/* The generics or ports (`which`) of the entity or component whose heading begins at `keyword`. */
GArray *zxc_interface_list(const zxc_vhdl_file *file, unsigned keyword, const char *which);
/* The fields of the record whose keyword "record" is at `index`, each with the given direction. */
GArray *zxc_record_fields(const zxc_vhdl_file *file, unsigned index, zxc_port_direction direction);
/* NULL if there is none of that name, in any letter case. */
const zxc_interface_item *zxc_interface_find(const GArray *list, const char *name);
/* The type's name, without any library or constraint. */
const char *zxc_interface_type(const zxc_vhdl_file *file, const zxc_interface_item *item);
