/* Inputs that make two versions differ at a port, as a finding and as a waveform. */
#pragma once

#include "rtl-bridge/compare/search.h"
#include "tb/core/finding.h"

zxc_finding *zxc_counterexample_finding(const zxc_counterexample *example);
/* Also writes a GTKWave save file. */
bool zxc_counterexample_write(const zxc_counterexample *example, const char *path, GError **error);
