#include "rtl-bridge/compare/netlist/cells.h"

#include <string.h>

static bool is(const zxc_cell_operands *cell, const char *type) {
    return g_str_equal(cell->type, type);
}

static zxc_literal comparison(zxc_aig *aig, const zxc_cell_operands *cell) {
    const bool is_signed = cell->a_is_signed && cell->b_is_signed;
    const unsigned width = MAX(cell->a.width, cell->b.width);
    const zxc_vector a = zxc_vector_resize(aig, cell->a, width, is_signed);
    const zxc_vector b = zxc_vector_resize(aig, cell->b, width, is_signed);
    if (is(cell, "$eq") || is(cell, "$eqx") || is(cell, "$ne") || is(cell, "$nex"))
        return zxc_vector_equal(aig, a, b) ^ (cell->type[1] == 'n');
    if (is(cell, "$lt") || is(cell, "$ge"))
        return zxc_vector_less(aig, a, b, is_signed) ^ is(cell, "$ge");
    if (is(cell, "$gt") || is(cell, "$le"))
        return zxc_vector_less(aig, b, a, is_signed) ^ is(cell, "$le");
    return ZXC_NO_LITERAL;
}

static zxc_literal truth(zxc_aig *aig, const zxc_cell_operands *cell) {
    if (is(cell, "$reduce_and"))
        return zxc_vector_reduce(aig, zxc_and, cell->a);
    if (is(cell, "$reduce_xor") || is(cell, "$reduce_xnor"))
        return zxc_vector_reduce(aig, zxc_xor, cell->a) ^ is(cell, "$reduce_xnor");
    if (is(cell, "$reduce_or") || is(cell, "$reduce_bool") || is(cell, "$logic_not"))
        return zxc_vector_reduce(aig, zxc_or, cell->a) ^ is(cell, "$logic_not");
    if (!is(cell, "$logic_and") && !is(cell, "$logic_or"))
        return comparison(aig, cell);
    const zxc_literal a = zxc_vector_reduce(aig, zxc_or, cell->a), b = zxc_vector_reduce(aig, zxc_or, cell->b);
    return is(cell, "$logic_and") ? zxc_and(aig, a, b) : zxc_or(aig, a, b);
}

/* $shift and $shiftx go right, or left by a negative amount; $shiftx is a part select, and is X out of range. */
static zxc_vector shift(zxc_netlist *netlist, const zxc_cell_operands *cell) {
    zxc_aig *aig = netlist->aig;
    const bool selects = is(cell, "$shiftx");
    const zxc_vector a =
        selects ? cell->a : zxc_vector_resize(aig, cell->a, MAX(cell->a.width, cell->width), cell->a_is_signed);
    if (is(cell, "$shl") || is(cell, "$sshl"))
        return zxc_vector_shift_left(aig, a, cell->b, cell->width, ZXC_LOW);
    const zxc_literal sign = is(cell, "$sshr") && cell->a_is_signed && a.width ? a.bits[a.width - 1] : ZXC_LOW;
    const zxc_literal fill = selects ? zxc_netlist_unknown(netlist) : sign;
    const zxc_vector right = zxc_vector_shift_right(aig, a, cell->b, cell->width, fill);
    if (!g_str_has_prefix(cell->type, "$shift") || !cell->b_is_signed || !cell->b.width)
        return right;
    const zxc_vector amount = zxc_vector_subtract(aig, zxc_vector_number(aig, cell->b.width, 0), cell->b);
    return zxc_vector_mux(aig, cell->b.bits[cell->b.width - 1],
                          zxc_vector_shift_left(aig, a, amount, cell->width, fill), right);
}

static zxc_vector power(zxc_aig *aig, zxc_vector base, zxc_vector exponent) {
    zxc_vector result = zxc_vector_number(aig, base.width, 1);
    for (unsigned i = 0; i < exponent.width; i++, base = zxc_vector_multiply(aig, base, base))
        result = zxc_vector_mux(aig, exponent.bits[i], zxc_vector_multiply(aig, result, base), result);
    return result;
}

static zxc_vector arithmetic(zxc_netlist *netlist, const zxc_cell_operands *cell) {
    zxc_aig *aig = netlist->aig;
    const bool divides = is(cell, "$div") || is(cell, "$mod");
    const bool is_signed = cell->a_is_signed && (cell->b_is_signed || !cell->b.width || is(cell, "$pow"));
    const unsigned width = divides ? MAX(cell->width, MAX(cell->a.width, cell->b.width)) : cell->width;
    const zxc_vector a = zxc_vector_resize(aig, cell->a, width, is_signed);
    const zxc_vector b = zxc_vector_resize(aig, cell->b, width, is_signed);
    if (divides)
        return zxc_vector_divide(aig, a, b, is_signed, is(cell, "$mod"), zxc_netlist_unknown(netlist));
    if (is(cell, "$neg"))
        return zxc_vector_subtract(aig, zxc_vector_number(aig, width, 0), a);
    if (is(cell, "$pow") && !cell->b_is_signed)
        return power(aig, a, cell->b);
    return is(cell, "$add")   ? zxc_vector_add(aig, a, b)
           : is(cell, "$sub") ? zxc_vector_subtract(aig, a, b)
           : is(cell, "$mul") ? zxc_vector_multiply(aig, a, b)
                              : (zxc_vector){0};
}

zxc_vector zxc_cell_result(zxc_netlist *netlist, const zxc_cell_operands *cell) {
    if (g_str_has_prefix(cell->type, "$sh") || g_str_has_prefix(cell->type, "$ssh"))
        return shift(netlist, cell);
    const zxc_vector result = arithmetic(netlist, cell);
    zxc_literal bit = result.bits ? ZXC_NO_LITERAL : truth(netlist->aig, cell);
    return bit == ZXC_NO_LITERAL ? result : zxc_vector_resize(netlist->aig, (zxc_vector){&bit, 1}, cell->width, false);
}
