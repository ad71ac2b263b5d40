/* GHDL's netlist, as `ghdl --synth --out=raw` prints it. */
#pragma once

#include "support/error.h"

typedef struct zxc_gate zxc_gate;

typedef struct {
    zxc_gate *gate;
    unsigned output; /* which of the gate's */
    unsigned width;
    unsigned index; /* counts from 0 within its module */
    const char *name;
} zxc_net;

struct zxc_gate {
    const char *name;    /* like every name here, in lower case and without GHDL's backslashes */
    const char *kind;    /* "$and" for a built-in gate, else the name of a module */
    GArray *parameters;  /* of guint32 */
    GPtrArray *inputs;   /* of zxc_net; NULL where nothing is connected */
    GPtrArray *outputs;  /* of zxc_net */
    unsigned id;         /* GHDL's number; 0 for a small constant, a slice and a module's ports */
    unsigned unit, line; /* of its source, once zxc_dump_locate has run; line is 0 if there is none */
};

typedef struct {
    const char *name;
    zxc_gate *ports;         /* seen from inside: its outputs are the module's inputs. */
    GPtrArray *output_names; /* one for each input of `ports` */
    GPtrArray *gates;
    unsigned net_count;
    bool has_z;
} zxc_module;

typedef struct {
    zxc_module *top;
    GPtrArray *modules;
    GPtrArray *nets;
    GStringChunk *names;
} zxc_dump;

zxc_dump *zxc_dump_parse(const char *text, GError **error);
void zxc_dump_free(zxc_dump *dump);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(zxc_dump, zxc_dump_free)

/* The module of which a gate is an instance, given the gate's `kind`; NULL for a built-in gate. */
const zxc_module *zxc_dump_module(const zxc_dump *dump, const char *name);

static inline bool zxc_is_black_box(const zxc_module *module) {
    return module->ports->inputs->len != module->output_names->len;
}

static inline zxc_net *zxc_gate_input(const zxc_gate *gate, unsigned index) {
    return index < gate->inputs->len ? g_ptr_array_index(gate->inputs, index) : NULL;
}

static inline guint32 zxc_gate_parameter(const zxc_gate *gate, unsigned index) {
    return index < gate->parameters->len ? g_array_index(gate->parameters, guint32, index) : 0;
}

static inline bool zxc_gate_is(const zxc_gate *gate, const char *kind) {
    return g_str_equal(gate->kind, kind);
}
