/* A graph as one Verilog module. */
#pragma once

#include "rtl-bridge/sim.h"
#include "rtl-bridge/vhdl/netlist/graph.h"

typedef struct {
    char *name;
    const char *name_in_graph;
    zxc_port_direction direction;
    unsigned width;
} zxc_module_port;

typedef struct {
    const char *name;
    const GArray *ports;        /* of zxc_module_port */
    const char *const *exposed; /* the graph's signal exposed[N] becomes the wire zxc_exposed_N; may be NULL */
    bool scopes;                /* give each of the graph's signals a wire, in nested scopes */
    bool plain;                 /* see logic.h */
} zxc_module_request;

/* Changes the graph. The caller frees the text. */
char *zxc_write_module(zxc_graph *graph, const zxc_module_request *request);
