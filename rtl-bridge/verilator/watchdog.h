/* Verilated code runs inside this process and cannot be unwound if it crashes or loops for ever. The watchdog then
 * names the cause and ends the process with status 2. It costs an eval two stores, and follows the process across
 * fork. */
#pragma once

#include <stdint.h>

#include "support/error.h"

/* A counter for one instance, which must be odd while its code runs and must change each time. */
volatile uint32_t *zxc_watchdog_add(GError **error);
void zxc_watchdog_remove(volatile uint32_t *activity);
