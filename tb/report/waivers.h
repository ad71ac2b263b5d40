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

bool zxc_waivers_cover(const zxc_waivers *waivers, const zxc_difference *difference);

/* Adds the pins, ports and NextREGs that are the device's own everywhere. The waivers keep the strings. */
void zxc_waivers_list_taken(const zxc_waivers *waivers, GPtrArray *names);

/* Marks those of the verdict's differences that are covered, and notes each waiver's hits. A shard gets no such notes,
 * since it has seen only a part of the suite. */
void zxc_waivers_apply(const zxc_waivers *waivers, const GPtrArray *differences, zxc_verdict *verdict);

/* The lines of a waiver that covers the finding and little else. The caller frees them. */
char *zxc_waiver_for(const zxc_finding *finding);
