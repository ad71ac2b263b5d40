/* The envelope of a saved sim, which ties it to one build and shows damage. */
#pragma once

#include <stdint.h>

#include "support/error.h"

typedef struct {
    const uint8_t *state; /* the back end's */
    size_t state_size;
    const void *extra; /* the caller's */
    size_t extra_size;
} zxc_snapshot_parts;

/* `folder` is the build's entry in the cache. */
GBytes *zxc_snapshot_pack(const char *folder, const zxc_snapshot_parts *parts);

/* `parts->extra_size` says what the caller expects. The rest is filled in, and points into the snapshot. */
bool zxc_snapshot_unpack(GBytes *snapshot, const char *folder, zxc_snapshot_parts *parts, GError **error);
