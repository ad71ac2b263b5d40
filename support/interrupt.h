/* Ctrl-C as a request to stop cleanly. */
#pragma once

#include <stdbool.h>

/* From here on the first SIGINT or SIGTERM only sets a flag and breaks blocking calls; a second ends the process. */
void zxc_catch_interrupts(void);

bool zxc_interrupted(void);
