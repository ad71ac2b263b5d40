/* What the options that several commands share come to. */
#pragma once

#include "rtl-bridge/sim.h"
#include "tb/cli/arguments.h"
#include "tb/cpu/lockstep.h"

/* --profile, or else the named one, changed by each --quirk. */
zxc_quirks zxc_chosen_quirks(const zxc_arguments *arguments, const char *default_profile);
/* The same in words, as in "next -ex-sp-order". The caller frees it. */
char *zxc_chosen_profile_text(const zxc_arguments *arguments, const char *default_profile);

zxc_level zxc_chosen_level(const zxc_arguments *arguments, zxc_level otherwise);

/* --rtl, --top and the rest. The request points into the arguments. */
zxc_sim_request zxc_chosen_rtl(const zxc_arguments *arguments);
/* Appends the options that choose the RTL, for a command that the user can paste. */
void zxc_repeat_rtl_options(const zxc_arguments *arguments, GString *command);

/* The folder for the files of findings. */
const char *zxc_output_folder(const zxc_arguments *arguments);

/* --wave, --wave-span, --wave-from and --wave-internals. The program supplies labels. */
bool zxc_chosen_wave(const zxc_arguments *arguments, const zxc_program *program, zxc_wave_request *wave,
                     GError **error);
