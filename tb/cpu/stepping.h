/* How a session's board feeds the loop: in blocks while the sides keep step, and edge by edge at the bus level. */
#pragma once

#include "tb/cpu/lockstep.h"

/* A T-state lasts 100 ns in waveforms, so that a time reads as a T-state. */
enum { ZXC_WAVE_TIMESCALE = -9, ZXC_EDGE_TIME = 50 };

/* The reference runs a block of edges, and then the device does: each keeps the processor's caches to itself. */
enum { ZXC_BLOCK_EDGES = 512 };

/* Takes the edge at which both sides began a fetch after their registers were loaded. */
void zxc_session_resume(zxc_session *session, zxc_pins reference_step);

/* Runs at most so many steps. */
void zxc_session_advance(zxc_session *session, unsigned most);
