/* From the paths that the user gave to a list of HDL files and a top. */
#ifndef ZXC_RTL_BRIDGE_SOURCES_H
#define ZXC_RTL_BRIDGE_SOURCES_H

#include "rtl-bridge/sim.h"

/* Arrays of strings. Paths are absolute. Files named outright come in the order given, and those
 * of a folder in order of name, shallowest first. */
typedef struct {
    GPtrArray *verilog;    /* only those that the top uses, packages first */
    GPtrArray *headers;    /* every file that those may `include */
    GPtrArray *vhdl;       /* all that were found */
    GPtrArray *includes;   /* folders */
    GPtrArray *defines;    /* NAME or NAME=VALUE, from the request and from .f lists */
    GPtrArray *parameters; /* NAME=VALUE, likewise */
    char *top;             /* spelt as in its source */
    char *top_file;
    bool top_is_vhdl;
} zxc_sources;

zxc_sources *zxc_sources_find(const zxc_sim_request *request, GError **error);
void zxc_sources_free(zxc_sources *sources);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_sources, zxc_sources_free)

#endif
