/* Waivers: differences that the user knows of and accepts. docs/waivers.md describes the file. */
#pragma once

#include "tb/core/verdict.h"

enum { ZXC_WAIVERS_MOST_BYTES = 1 << 20 };

typedef struct zxc_waivers zxc_waivers;

zxc_waivers *zxc_waivers_new(void);
void zxc_waivers_free(zxc_waivers *waivers);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_waivers, zxc_waivers_free)

/* Adds those of one file, whose name serves for messages. */
bool zxc_waivers_parse(zxc_waivers *waivers, const char *name, const char *text, GError **error);

/* Marks the findings that are wholly covered, and notes each waiver's hits. A shard gets no such notes, since it has
 * seen only a part of the suite. */
void zxc_waivers_apply(zxc_waivers *waivers, zxc_verdict *verdict);
