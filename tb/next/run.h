/* `zxcosim run --machine next`. */
#pragma once

#include "tb/cli/arguments.h"
#include "tb/program/program.h"

/* With no program, it runs a tour of the peripherals. */
zxc_exit zxc_next_run(const zxc_arguments *arguments, const zxc_program *program, GError **error);

/* For the other machines: fails if an option that only the Next takes was given. */
bool zxc_refuse_next_options(const zxc_arguments *arguments, GError **error);
