/* Gathers the HDL files, include folders and settings that files, folders, .f lists and vendors' projects name. */
#pragma once

#include "rtl-bridge/sources/moved.h"
#include "rtl-bridge/sources/scan.h"
#include "support/error.h"

typedef struct {
    char *path; /* absolute, with no links */
    bool is_vhdl;
    bool is_header; /* by its extension */
    bool is_named;  /* given outright, not found in a folder */
    char *text;     /* these two are NULL until the file is read */
    zxc_scan *scan;
} zxc_hdl_file;

typedef struct {
    GPtrArray *files;                           /* of zxc_hdl_file */
    GHashTable *by_path;                        /* the same files */
    GPtrArray *includes, *defines, *parameters; /* of strings */
    char *top;                                  /* if a list names one */
    const char *const *moved;  /* every path that a list or a source names goes through zxc_moved_path */
    GPtrArray *top_parameters; /* a project's, which hold only for its own top */
    GPtrArray *data_files;     /* paths of vendors' descriptions of parts, and of memories' contents */
    GPtrArray *missing;        /* HDL files that a project names, and that are not there */
    GString *notes;
    const char *project_folder; /* while a Quartus project is being read */
    unsigned list_depth, lists_read;
} zxc_collection;

zxc_collection *zxc_collection_new(void);
void zxc_collection_free(zxc_collection *collection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_collection, zxc_collection_free)

/* A file, a folder, a list or a project. */
bool zxc_collect(zxc_collection *collection, const char *path, GError **error);
/* Reads a list or a project, and hands its text to `parse`. */
typedef bool (*zxc_list_parser)(zxc_collection *collection, const char *path, const char *text, GError **error);
bool zxc_collect_list(zxc_collection *collection, const char *path, zxc_list_parser parse, GError **error);
/* A file that a project names. It is passed over if it is of no use here, and noted if it is missing. */
bool zxc_collect_member(zxc_collection *collection, const char *path, GError **error);
bool zxc_collect_include_folder(zxc_collection *collection, const char *path, GError **error);

/* The collection's record of a file, which is added if it is new. */
zxc_hdl_file *zxc_collect_file(zxc_collection *collection, const char *path, GError **error);

/* Fills in the text and the scan. */
bool zxc_hdl_file_read(zxc_hdl_file *file, GError **error);

/* The path from `folder`, as Windows would take it: with either slash, and in any letter case. It need not exist. The
 * caller frees it. */
char *zxc_windows_path(const char *folder, const char *path);

/* The parsers: of a .f list; of Quartus's .qsf, .qip and .tcl; of ISE's .xise and Vivado's .xpr. */
bool zxc_parse_file_list(zxc_collection *collection, const char *path, const char *text, GError **error);
bool zxc_parse_quartus(zxc_collection *collection, const char *path, const char *text, GError **error);
bool zxc_parse_xilinx_project(zxc_collection *collection, const char *path, const char *text, GError **error);
