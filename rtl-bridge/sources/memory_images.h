/* The files that $readmem loads are read as a design starts, so they are no part of its build. */
#pragma once

#include "rtl-bridge/sources/sources.h"

/* A hash of their contents, or "" if the design has none. The caller frees it. */
char *zxc_digest_memory_images(const zxc_sources *sources);
