/* A short program as assembler source. */
#pragma once

#include "tb/cpu/lockstep.h"

typedef struct zxc_listing {
    char *source;       /* assembles to the same program; the caller frees it */
    char *instructions; /* "EI · NOP"; likewise */
    unsigned count;     /* of the instructions that run before it stops */
} zxc_listing;

typedef struct zxc_instruction_start {
    uint16_t address;
    unsigned edge;
} zxc_instruction_start;

/* Runs the model alone, and gives each instruction that begins before the program stops or is reset. */
GArray *zxc_find_instructions(const zxc_program *program, const zxc_terms *terms);

/* Where an instruction proper begins, after any prefixes that later ones cancel. */
uint16_t zxc_past_idle_prefixes(const zxc_program *program, uint16_t address);

/* The model is run to tell code from data. */
zxc_listing zxc_list_program(const zxc_program *program, const zxc_terms *terms);

void zxc_listing_clear(zxc_listing *listing);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(zxc_listing, zxc_listing_clear)
