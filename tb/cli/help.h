/* What --help prints. */
#pragma once

#include "tb/cli/arguments.h"

/* With NULL, the list of commands. */
void zxc_print_help(const zxc_command *command);
