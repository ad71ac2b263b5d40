/* `zxcosim verify --machine next`. */
#pragma once

#include "tb/suites/next/tests.h"
#include "tb/suites/suite.h"

/* Every test but the video scenes. Ends with NULL. */
extern const zxc_next_test *const zxc_next_test_tables[];

zxc_suite *zxc_next_suite_new(void);
