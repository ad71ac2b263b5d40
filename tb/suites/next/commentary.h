/* The comments of a replay. */
#pragma once

#include <stdint.h>

/* The source under a heading, with the register or port of each line named beside it. The caller frees it. */
char *zxc_with_comments(const char *source, const char *test, uint64_t seed);
