/* Hints for the few functions that run at every tick. They change no result. */
#pragma once

#ifdef __GNUC__
#define ZXC_FLATTEN __attribute__((flatten)) /* inline all that it calls */
#define ZXC_NOINLINE __attribute__((noinline))
#else
#define ZXC_FLATTEN
#define ZXC_NOINLINE
#endif
