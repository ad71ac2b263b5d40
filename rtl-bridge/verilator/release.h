/* The Verilator that is on $PATH. */
#pragma once

#include "support/error.h"

/* 5006 stands for 5.006. */
enum { ZXC_OLDEST_VERILATOR = 5006, ZXC_VERILATOR_MAJOR = 1000 };

/* Its version; or 0 and an error, if it is missing or older than ZXC_OLDEST_VERILATOR. */
unsigned zxc_verilator_version(GError **error);

/* The folder of its headers and runtime. The caller frees it. */
char *zxc_verilator_headers(GError **error);
