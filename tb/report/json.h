/* A verdict as JSON, and back. docs/reports.md describes the format. */
#pragma once

#include "tb/core/verdict.h"

#include <jansson.h>

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/* The members that every document of ours begins with: its format, and the versions of that and of the program. */
json_t *zxc_json_document(void);

/* Parses a document, and refuses one of another format or of a later version. */
json_t *zxc_json_parse_document(const char *name, const char *text, GError **error);

/* Reads a report. `release` gets the version of the program that wrote it, which is interned. */
zxc_verdict *zxc_read_report(const char *path, const char **release, GError **error);

/* With a final newline. The caller frees it. */
char *zxc_json_text(const json_t *document);

/* The names of a difference's members that are numbers. */
extern const char *const zxc_difference_counts[];

json_t *zxc_verdict_to_json(const zxc_verdict *verdict);
zxc_verdict *zxc_verdict_from_json(json_t *document, GError **error);
