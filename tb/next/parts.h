/* The names of the machine's parts. */
#pragma once

#include <zxcosim/next_pins.h>

#include "support/error.h"

#define ZXC_PART(name) ZXC_NEXT_PART_BIT(ZXC_NEXT_PART_##name)

/* As options, tests and reports spell it: "floating-bus". */
/* Their tests reach into every other part. */
#define ZXC_BROAD_PARTS (ZXC_PART(PORTS) | ZXC_PART(NEXTREG))

const char *zxc_part_key(zxc_next_part part);
/* For a sentence: "Floating bus". */
const char *zxc_part_title(zxc_next_part part);
/* "uart, spi". The caller frees it. */
char *zxc_part_keys(zxc_next_parts parts);
/* Reads keys with commas between, and adds them to the set. */
bool zxc_parts_read(const char *text, zxc_next_parts *parts, GError **error);
