/* The known differences between real CPUs. The empty set is the NMOS Zilog Z80. docs/quirks.md describes each. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef uint64_t zxc_quirks;

/* A quirk, or a profile: a named set of quirks. */
typedef struct zxc_quirk_set {
    const char *name;
    zxc_quirks quirks;
    const char *description;
} zxc_quirk_set;

/* The quirk or profile with that index, or NULL past the last. */
const zxc_quirk_set *zxc_quirk_at(size_t index);
const zxc_quirk_set *zxc_profile_at(size_t index);

/* NULL if there is none of that name. */
const zxc_quirk_set *zxc_quirk_named(const char *name);
const zxc_quirk_set *zxc_profile_named(const char *name);

#ifdef __cplusplus
}
#endif
