/* Compares two traces edge by edge, whatever their timescales. Both are taken from their first fetch, and again from
 * the first fetch after each reset. */
#pragma once

#include "tb/lockstep/step.h"
#include "tb/lockstep/verdict.h"
#include "tb/trace/recording.h"

/* `folder` takes the waveforms of findings, and `wave`, if not NULL, one of all that is compared. */
bool zxc_diff_recordings(zxc_recording *const recordings[ZXC_SIDES], zxc_level level, const char *folder,
                         const char *wave, zxc_verdict *verdict, GError **error);
