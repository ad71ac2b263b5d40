/* Gathers the HDL files, include folders and settings that files, folders and .f lists name. */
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
    const char *const *moved; /* every path that a list or a source names goes through zxc_moved_path */
    unsigned list_depth, lists_read;
} zxc_collection;

zxc_collection *zxc_collection_new(void);
void zxc_collection_free(zxc_collection *collection);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_collection, zxc_collection_free)

/* A file, a folder or a list. */
bool zxc_collect(zxc_collection *collection, const char *path, GError **error);
bool zxc_collect_list(zxc_collection *collection, const char *path, GError **error);
bool zxc_collect_include_folder(zxc_collection *collection, const char *path, GError **error);

/* The collection's record of a file, which is added if it is new. */
zxc_hdl_file *zxc_collect_file(zxc_collection *collection, const char *path, GError **error);

/* Fills in the text and the scan. */
bool zxc_hdl_file_read(zxc_hdl_file *file, GError **error);

/* Takes in the text of the list at `path`. */
bool zxc_parse_file_list(zxc_collection *collection, const char *path, const char *text, GError **error);
