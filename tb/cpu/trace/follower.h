/* Runs the model beside a stream of samples, learning the registers that the stream did not begin with, and hands on
 * steps that hold both. They come an instruction or two late, since a step that does not fit may change what is
 * believed of the instruction before. */
#pragma once

#include "tb/cpu/signals.h"
#include "tb/cpu/trace/knowledge.h"
#include "tb/sources/trace/sample.h"

typedef struct zxc_follower zxc_follower;

/* The state between two instructions. */
typedef struct zxc_boundary {
    zxc_registers registers;
    zxc_cells unknown;
    bool fitted; /* the instruction before it */
    bool valid;
} zxc_boundary;

typedef struct zxc_follower_setup {
    zxc_level level;
    zxc_quirks quirks;
    zxc_pins present;
    /* Gives up and seeks a fresh start where the model does not fit, for a caller that wants only the positions. */
    bool lenient;

    void *listener;
    /* Steps are about to come, from this sample on. Samples are numbered from 0. */
    void (*begin)(void *listener, uint64_t sample, bool from_reset);
    /* Returning false ends the stretch. */
    bool (*step)(void *listener, const zxc_step *step);
    /* No more steps come until the next `begin`. Returning false makes the follower wait for a reset. */
    bool (*end)(void *listener);
    /* Comes before the first step of each instruction. May be NULL. */
    void (*boundary)(void *listener, const zxc_boundary *boundary, const zxc_step *step);
} zxc_follower_setup;

zxc_follower *zxc_follower_new(const zxc_follower_setup *setup);
void zxc_follower_free(zxc_follower *follower);

/* Edges must alternate. */
void zxc_follower_push(zxc_follower *follower, const zxc_sample *sample);

/* Hands on what is held back, at the end of the stream. */
void zxc_follower_finish(zxc_follower *follower);

/* No step will come for a sample before this one. */
uint64_t zxc_follower_settled(const zxc_follower *follower);

typedef struct zxc_follower_facts {
    zxc_cells unknown;      /* at the latest instruction */
    uint64_t unknown_reads; /* each made it lose the trace for a while */
    bool in_reset;          /* or not yet out of it */
    uint64_t adrift;        /* the latest samples, in which it has sought a start in vain; 0 if it waits for a reset */
} zxc_follower_facts;

zxc_follower_facts zxc_follower_about(const zxc_follower *follower);
