/* `zxcosim verify --machine next`. */
#pragma once

#include "tb/verify/suite.h"

/* The arguments must outlast the suite. */
zxc_suite *zxc_next_suite_new(const zxc_arguments *arguments);
