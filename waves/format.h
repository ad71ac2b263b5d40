/* What the waveform writer needs of a file format. */
#pragma once

#include "support/output.h"
#include "waves/value.h"

/* A signal's place in its word, and its number in the file. */
typedef struct {
    uint64_t mask;
    unsigned shift;
    unsigned width;  /* 0 for text */
    unsigned number; /* from 1 */
} zxc_wave_slot;

/* Declarations come first, in the order of the tree. */
typedef struct {
    void *(*open)(zxc_output *output, int timescale);
    void (*enter_scope)(void *file, const char *name);
    void (*leave_scope)(void *file);
    /* Returns the signal's number. If the slot has one already, this is an alias. */
    unsigned (*declare)(void *file, const char *name, const zxc_wave_slot *slot);
    void (*end_declarations)(void *file);
    void (*write_time)(void *file, uint64_t time);
    /* Writes each signal that has a bit in `changed`. There is a slot for each bit of the word. */
    void (*write_word)(void *file, const zxc_wave_slot *slots, uint64_t bits, uint64_t changed);
    void (*write_digits)(void *file, const zxc_wave_slot *slot, const char *digits);
    void (*write_text)(void *file, const zxc_wave_slot *slot, const char *text);
    bool (*close)(void *file); /* false for a failure that the output itself will not show */
} zxc_wave_format;

extern const zxc_wave_format zxc_vcd_format;
extern const zxc_wave_format zxc_fst_format;

/* A scope or name as it appears in the file, and so in a save file too. The caller frees it. */
char *zxc_wave_clean_name(const char *name);
