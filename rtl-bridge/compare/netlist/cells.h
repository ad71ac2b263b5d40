/* The meaning of those cells of Yosys's whose output is a plain function of their inputs A and B. */
#pragma once

#include "rtl-bridge/compare/netlist/netlist.h"

typedef struct {
    const char *type;
    zxc_vector a, b;
    bool a_is_signed, b_is_signed;
    unsigned width;
} zxc_cell_operands;

/* `bits` is NULL if the type is not known. */
zxc_vector zxc_cell_result(zxc_netlist *netlist, const zxc_cell_operands *cell);
