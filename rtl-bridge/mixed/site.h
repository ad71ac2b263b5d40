/* One place where Verilog instantiates a VHDL entity, and the module that stands there. */
#pragma once

#include "rtl-bridge/sources/outline.h"
#include "rtl-bridge/vhdl/source/units.h"

/* The entity with one set of values for its generics. */
typedef struct {
    char **values; /* as the empty module reported them */
    char *module;  /* the translation */
    int *widths;   /* as in zxc_translation */
} zxc_variant;

/* A port or generic, as the instantiation names it. */
typedef struct {
    const char *name;
    const zxc_interface_item *item;
    bool is_open;
} zxc_formal;

typedef struct {
    char *module, *label;
    char *place; /* the user's file and line */
    const char *file;
    const zxc_unit *entity;
    GArray *entity_ports, *entity_generics; /* of zxc_interface_item */
    GArray *ports, *generics;               /* of zxc_formal */
    GStringChunk *names;
    GPtrArray *exposed; /* signals inside the entity, which become zxc_inner_0 and so on; it ends with NULL */
    GArray *variants;   /* of zxc_variant */
} zxc_site;

/* `number` makes the module's name unique. */
zxc_site *zxc_site_new(const zxc_instance *instance, const zxc_unit *entity, unsigned number, const char *file,
                       unsigned line, GError **error);
void zxc_site_free(void *data);

/* Adds a variant for each report of this site's in Verilator's log. */
bool zxc_site_read_reports(zxc_site *site, const char *log, GError **error);
/* NAME=VALUE in VHDL, for each generic that is given. The caller frees the array. */
GPtrArray *zxc_site_settings(const zxc_site *site, const zxc_variant *variant);

/* While there is no variant, the module is the empty one that reports. The caller frees the text. */
char *zxc_site_module(const zxc_site *site, GError **error);
