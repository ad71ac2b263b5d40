/* What `bisect` shares with `verify`. */
#pragma once

#include "tb/cli/settings.h"

/* The suite that the options choose, on a bench with these settings. */
zxc_verdict *zxc_verify(const zxc_arguments *arguments, const zxc_settings *settings, bool fail_fast, GError **error);
