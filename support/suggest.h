/* What a mistyped name probably meant. */
#pragma once

/* The closest of the names, which end with NULL; NULL if none is close. */
const char *zxc_suggest(const char *typed, const char *const *names);
