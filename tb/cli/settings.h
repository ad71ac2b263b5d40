/* What the options that several commands share come to. */
#pragma once

#include "tb/cli/arguments.h"
#include "tb/sources/bench.h"

/* --profile, or else the named one, changed by each --quirk. */
zxc_quirks zxc_chosen_quirks(const zxc_arguments *arguments, const char *default_profile);
/* The same in words, as in "next -ex-sp-order". The caller frees it. */
char *zxc_chosen_profile_text(const zxc_arguments *arguments, const char *default_profile);

zxc_level zxc_chosen_level(const zxc_arguments *arguments, zxc_level otherwise);

/* --rtl, --top and the rest. The request points into the arguments. */
zxc_sim_request zxc_chosen_rtl(const zxc_arguments *arguments);

/* --against, and the options that give that version a top and settings of its own. */
zxc_version *zxc_chosen_version(const zxc_arguments *arguments, const zxc_sim_request *device, GError **error);
/* Asks for the logic and the inner signals of two versions to be compared, unless --pins-only is given. */
void zxc_look_inside(const zxc_arguments *arguments, zxc_settings *settings);

/* The folder for the files of findings. */
const char *zxc_output_folder(const zxc_arguments *arguments);

/* --wave, --wave-span, --wave-from and --wave-internals. The program supplies labels. */
bool zxc_chosen_wave(const zxc_arguments *arguments, const zxc_program *program, zxc_wave_request *wave,
                     GError **error);

/* All that a bench needs. It points into the arguments. A baseline gives the profile and the level that are not given.
 */
zxc_settings *zxc_chosen_settings(const zxc_arguments *arguments, bool for_machine, GError **error);
void zxc_settings_free(zxc_settings *settings);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_settings, zxc_settings_free)
