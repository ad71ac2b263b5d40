/* How --model-only ends. */
#pragma once

#include "tb/core/verdict.h"

/* With no device there is no verdict, so this never says PASS. */
zxc_exit zxc_conclude_alone(const zxc_verdict *verdict);
