/* The program that `zxcosim run` runs when it is given none. */
#pragma once

#include "tb/program/program.h"

zxc_program *zxc_demo_program(GError **error);
