/* Numbers as users write them. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* 1000, 1,000, 20M, $8000 or 0x8000. */
bool zxc_parse_number(const char *text, uint64_t *number);
/* 90, 90s, 10m, 8h or 2d. */
bool zxc_parse_duration(const char *text, uint64_t *seconds);
