/* From the paths that the user gave to a list of HDL files and a top. */
#pragma once

#include "rtl-bridge/sim.h"

/* A Verilog file as the compiler is given it. A build sees only such copies, so nothing can reach it that is not in
 * its cache key, and no path or encoding can upset it. */
typedef struct {
    char *path; /* the user's file */
    char *name; /* the copy's */
    char *text; /* UTF-8, line for line, and with each `include naming another copy */
    bool is_header;
} zxc_verilog_copy;

/* Arrays of strings, except `verilog`. Paths are absolute. Files named outright come in the order given, and those
 * of a folder in order of name, shallowest first. */
typedef struct {
    GPtrArray *verilog;    /* of zxc_verilog_copy: only what the top uses, in the order to compile */
    GPtrArray *vhdl;       /* all that were found */
    GPtrArray *data_files; /* .xco, .xci, .xcix, .coe, .mif and .hex files */
    GPtrArray *includes;   /* folders */
    GPtrArray *defines;    /* NAME or NAME=VALUE, from the request and from .f lists */
    GPtrArray *parameters; /* NAME=VALUE, likewise */
    char *top;             /* spelt as in its source */
    char *top_file;
    bool top_is_vhdl;
    GHashTable *high_inputs; /* "top.port", in lower case, for each input whose default is all ones */
    GHashTable *undefined;   /* names that the Verilog may use as modules, and does not define */
    /* For an entity inside Verilog: what to call its translation, and the file that instantiates it. Else NULL. */
    const char *module, *instantiated_in;
    GString *notes; /* lines for the user about choices that were made */
} zxc_sources;

zxc_sources *zxc_sources_find(const zxc_sim_request *request, GError **error);
void zxc_sources_free(zxc_sources *sources);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_sources, zxc_sources_free)

/* The text, with the user's path in place of each name of a copy. The caller frees it. */
char *zxc_sources_restore_paths(const zxc_sources *sources, const char *text);
