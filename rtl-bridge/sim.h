/* Any HDL design as a loadable simulation.
 *
 *     request --zxc_design_build--> design --zxc_sim_open--> sim (as many as are wanted)
 *
 * A sim knows nothing of Z80s or of clocks: store into its input ports, call zxc_sim_eval and read
 * its output ports. Inputs that change in the same eval as a clock count as set up before its edge.
 * A design may be shared between threads, and across fork; a sim belongs to the thread that opened
 * it. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    ZXC_SIMULATOR_VERILATOR, /* VHDL is translated first */
    ZXC_SIMULATOR_GHDL,      /* VHDL only: slow, but it is the reference */
} zxc_simulator;

/* Each list ends with NULL, and may itself be NULL. The design keeps its own copy. */
typedef struct {
    const char *const *paths;      /* files, folders and .f lists */
    const char *top;               /* NULL: the one module or entity that nothing instantiates */
    const char *const *includes;   /* folders */
    const char *const *defines;    /* NAME or NAME=VALUE */
    const char *const *parameters; /* NAME=VALUE: the top's parameters or generics */
    const char *const *exposed;    /* inner signals to read, from the top down: "cpu.m1_n" */
    const char *const *moved;      /* folders to read from another place: see sources/moved.h */
    zxc_simulator simulator;
    bool inner_waves;   /* allow zxc_sim_watch */
    bool line_coverage; /* allow zxc_sim_write_coverage */
    bool x_is_zero;     /* take each X in Verilog as 0, which spares a second instance; start VHDL at 0, not U */
    bool keep_blocks;   /* stop Verilator from splitting always blocks, which a translation has arranged well */
    bool systemc;       /* build with verilator --sc, and run under the SystemC scheduler */
} zxc_sim_request;

typedef enum {
    ZXC_PORT_INPUT,
    ZXC_PORT_OUTPUT,
    ZXC_PORT_INOUT,
    ZXC_PORT_INNER, /* one of the request's exposed signals, under the name given there */
} zxc_port_direction;

/* Each pointer is to a uint8_t, uint16_t, uint32_t or uint64_t, the smallest that holds `width`
 * bits, or past 64 bits to an array of uint32_t, low word first. Bits above `width` must be 0. */
typedef struct {
    const char *name;
    zxc_port_direction direction;
    unsigned width;
    void *in;       /* input, inout: what the testbench drives; on an inout the design wins */
    void *out;      /* output, inout, inner: the design's value */
    void *floating; /* bits that the design does not drive (Z); NULL if there can be none */
    void *unknown;  /* bits that are X or U; NULL if there can be none */
} zxc_port;

/* One of the design's inner signals, for waveforms. `value` is laid out like a port's. */
typedef struct {
    const char *name; /* from the top down, with dots: "alu.carry" */
    unsigned width;
    const void *value;
} zxc_inner_signal;

typedef struct zxc_design zxc_design;
typedef struct zxc_sim zxc_sim;

/* Builds the design, or finds it in the cache. */
zxc_design *zxc_design_build(const zxc_sim_request *request, GError **error);
/* Every sim of the design must have been closed. */
void zxc_design_free(zxc_design *design);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_design, zxc_design_free)

/* The request as it was built: `top` is filled in, and `simulator` is the one really used. */
const zxc_sim_request *zxc_design_request(const zxc_design *design);
/* True for VHDL that runs as Verilog, whose results only GHDL's simulator can vouch for. */
bool zxc_design_is_translated(const zxc_design *design);
/* The design's folder in the cache. Any change to the design changes it, so a file put here (such
 * as "this translation has been checked") holds for exactly this design. */
const char *zxc_design_folder(const zxc_design *design);
/* A hash of the files that it loads with $readmem, which the folder does not stand for. The caller frees it. */
char *zxc_design_digest_images(const zxc_design *design);
/* Lines that the user should see, such as why GHDL's simulator is being used; "" if none. */
const char *zxc_design_notes(const zxc_design *design);

/* Whether the source gives this input of the top a default of all ones. */
bool zxc_design_defaults_high(const zxc_design *design, const char *input);
/* True if no input need settle in an eval of its own before a clock edge. */
bool zxc_design_is_latch_free(const zxc_design *design);

/* A new instance at power-on, with all inputs 0. The first eval sees no edge. */
zxc_sim *zxc_sim_open(const zxc_design *design, GError **error);
void zxc_sim_close(zxc_sim *sim);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_sim, zxc_sim_close)

/* Ports in the order declared, then exposed signals. They last as long as the sim. */
const zxc_port *zxc_sim_ports(const zxc_sim *sim, size_t *count);
/* By name, in any letter case (an exact match wins); NULL if there is none. */
const zxc_port *zxc_sim_port(const zxc_sim *sim, const char *name);

/* Settles the design. False, now and for ever, after $finish, $stop, a failed assertion or logic
 * that never settles. Verilated code that crashes or hangs ends the process with a message and
 * status 2. */
bool zxc_sim_eval(zxc_sim *sim);
/* The function behind zxc_sim_eval, for a hot loop that stops at the first failure and then calls zxc_sim_failed. */
typedef struct {
    bool (*eval)(void *state);
    void *state;
} zxc_evaluator;
zxc_evaluator zxc_sim_evaluator(const zxc_sim *sim);
void zxc_sim_failed(zxc_sim *sim);
/* Why eval failed: "the design called $finish at cpu.v:12". NULL while all is well. */
const char *zxc_sim_fault(const zxc_sim *sim);

/* False, with the reason, for a design that cannot be saved: one in GHDL's simulator, under SystemC or with line
 * coverage, and one that holds classes or queues. */
bool zxc_design_can_save(const zxc_design *design, GError **error);
/* A snapshot of the sim's ports and all its state, but not of open files or of $random. It also holds `extra_size`
 * bytes of the caller's own state. A sim that has failed cannot be saved. */
GBytes *zxc_sim_save(zxc_sim *sim, const void *extra, size_t extra_size, GError **error);
/* Puts any sim of the same build into the snapshot's state, in any thread or process, unless that sim has failed.
 * Pointers to its ports stay good. A snapshot that is damaged, or of another build, is refused, and nothing changes. */
bool zxc_sim_restore(zxc_sim *sim, GBytes *snapshot, void *extra, size_t extra_size, GError **error);

/* Every inner signal of a design built with inner_waves; read them after any eval. */
const zxc_inner_signal *zxc_sim_watch(zxc_sim *sim, size_t *count);
/* Writes the counts so far in Verilator's format; rtl-bridge/line_coverage.h reads them. */
bool zxc_sim_write_coverage(zxc_sim *sim, const char *path, GError **error);

/* The low 64 bits of a port's storage. */
static inline uint64_t zxc_storage_get(const void *storage, unsigned width) {
    if (width <= 8)
        return *(const uint8_t *)storage;
    if (width <= 16)
        return *(const uint16_t *)storage;
    if (width <= 32)
        return *(const uint32_t *)storage;
    if (width <= 64)
        return *(const uint64_t *)storage;
    const uint32_t *words = (const uint32_t *)storage;
    return words[0] | (uint64_t)words[1] << 32;
}

/* Sets the low 64 bits of a port's storage, dropping those of `value` that do not fit. */
static inline void zxc_storage_set(void *storage, unsigned width, uint64_t value) {
    if (width < 64)
        value &= (UINT64_C(1) << width) - 1;
    if (width <= 8) {
        *(uint8_t *)storage = (uint8_t)value;
    } else if (width <= 16) {
        *(uint16_t *)storage = (uint16_t)value;
    } else if (width <= 32) {
        *(uint32_t *)storage = (uint32_t)value;
    } else if (width <= 64) {
        *(uint64_t *)storage = value;
    } else {
        uint32_t *words = (uint32_t *)storage;
        words[0] = (uint32_t)value;
        words[1] = (uint32_t)(value >> 32);
    }
}

static inline uint64_t zxc_port_get(const zxc_port *port) {
    return zxc_storage_get(port->out, port->width);
}

static inline void zxc_port_set(const zxc_port *port, uint64_t value) {
    zxc_storage_set(port->in, port->width, value);
}
