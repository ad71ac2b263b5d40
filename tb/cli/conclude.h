/* How every command that compares ends. */
#pragma once

#include "tb/lockstep/verdict.h"

/* Prints the verdict, writes the reports that were asked for, and returns the exit status. */
zxc_exit zxc_conclude(const zxc_arguments *arguments, zxc_verdict *verdict, GError **error);
