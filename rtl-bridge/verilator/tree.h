/* Verilator's dump of a design's syntax tree: XML from --xml-only, or JSON from --json-only. */
#pragma once

#include "support/error.h"

/* Types and attributes have the names that the format gives them. Types differ between the two only in letter case. */
typedef struct {
    const char *type;
    const char *parent_type;      /* "" at the root */
    const char **names, **values; /* of its attributes; `names` ends with NULL */
} zxc_tree_node;

/* The node lasts only for the call. */
typedef void (*zxc_tree_visitor)(const zxc_tree_node *node, void *context);

/* Visits each node before its children. The format is told by the content. */
bool zxc_tree_walk(const char *path, zxc_tree_visitor visit, void *context, GError **error);

/* "" if the node has no such attribute. */
const char *zxc_tree_attribute(const zxc_tree_node *node, const char *name);
