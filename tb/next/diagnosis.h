/* Puts a machine's difference into words and pictures that name the part and the register at fault. */
#pragma once

#include "tb/next/blame.h"
#include "tb/next/session.h"

/* For a mismatch that begins at the newest step, while the model is still at that tick. */
zxc_finding *zxc_next_diagnose(const zxc_next_session *session, const zxc_mismatch *mismatch,
                               const zxc_next_blame *blame);

zxc_finding *zxc_next_describe_picture(const zxc_next_session *session, const zxc_video_finding *video);

/* The steps round that tick, as far as the history has them. */
zxc_evidence *zxc_next_evidence(const zxc_next_session *session, uint64_t tick, zxc_next_parts opened);

zxc_wave_style zxc_next_session_style(const zxc_next_session *session, zxc_next_parts opened);
