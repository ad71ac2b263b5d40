/* Snapshots of a whole session: the sides and the board. Inner signals have no history, so a finding's waveform takes
 * a replay, and a snapshot spares that the run from power-on. */
#pragma once

#include "tb/next/session.h"

/* For zxc_next_bench.snapshots. */
GPtrArray *zxc_next_snapshots_new(void);

/* Call it often. It takes one if one is due, and drops those that no finding needs. */
void zxc_next_keep_snapshot(const zxc_next_session *session);

/* Moves a new session to the last snapshot before its waveform, if there is one. */
bool zxc_next_restore_snapshot(zxc_next_session *session, GError **error);
