/* What the waveform writer needs of a file format. */
#pragma once

#include "support/output.h"
#include "waves/value.h"

/* Declarations come first, in the order of the tree. A signal's number is what declare() returned. */
typedef struct {
    void *(*open)(zxc_output *output, int timescale);
    void (*enter_scope)(void *file, const char *name);
    void (*leave_scope)(void *file);
    unsigned (*declare)(void *file, const char *name, unsigned width); /* width 0 is text */
    void (*end_declarations)(void *file);
    void (*write_time)(void *file, uint64_t time);
    void (*write_bits)(void *file, unsigned signal, unsigned width, uint64_t bits);
    void (*write_digits)(void *file, unsigned signal, unsigned width, const char *digits);
    void (*write_text)(void *file, unsigned signal, const char *text);
    bool (*close)(void *file); /* false for a failure that the output itself will not show */
} zxc_wave_format;

extern const zxc_wave_format zxc_vcd_format;
extern const zxc_wave_format zxc_fst_format;

/* A scope or name as it appears in the file, and so in a save file too. The caller frees it. */
char *zxc_wave_clean_name(const char *name);
