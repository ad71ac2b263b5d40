/* A passive checker, for a CPU inside your own simulation. Show it the pins at each clock edge, and it judges them
 * against the model as `zxcosim check` judges a trace. It may join at reset or in mid-program.
 *
 *     zxc_watch *watch = zxc_watch_new("z80n", "edge", "d_oe,a_oe,strobe_oe", "zxcosim-out");
 *     while (running && zxc_watch_edge(watch, pins, 0, picoseconds))
 *         ...
 *     int status = zxc_watch_finish(watch);
 *     fputs(zxc_watch_report(watch), stdout);
 *     zxc_watch_free(watch);
 *
 * Every type here has a match in SystemVerilog's DPI. */
#pragma once

#include <stdbool.h>
#include <zxcosim/pins.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct zxc_watch zxc_watch;

/* `profile` is a profile's name and then any changes to its quirks: "next -ex-sp-order". `level` is "edge", "tstate"
 * or "bus". `left_out` lists, with commas, the pins that you cannot show, by the names that reports use. Waveforms of
 * findings go into `folder`, unless it is empty.
 *
 * Never NULL: after a bad argument the first edge returns false, and the report gives the cause. */
zxc_watch *zxc_watch_new(const char *profile, const char *level, const char *left_out, const char *folder);

/* One step as pins.h describes it, and the bits of it that are X. Edges must alternate. False once there is something
 * to report, which is an instruction or two after the edge at fault. */
bool zxc_watch_edge(zxc_watch *watch, zxc_pins pins, zxc_pins unknown, uint64_t picoseconds);

/* Ends the watch: 0 if the CPU agreed with the model, 1 if it diverged, 2 if nothing could be compared. */
int zxc_watch_finish(zxc_watch *watch);

/* The findings and the verdict, as whole lines; empty until zxc_watch_finish. It lasts as long as the watch. */
const char *zxc_watch_report(const zxc_watch *watch);

void zxc_watch_free(zxc_watch *watch);

#ifdef __cplusplus
}
#endif
