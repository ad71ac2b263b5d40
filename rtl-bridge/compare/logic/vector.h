/* Arithmetic on vectors of literals. A result lasts as long as its graph. Two operands must be equally wide, but for a
 * shift's amount and an index. */
#pragma once

#include "rtl-bridge/compare/logic/aig.h"

typedef struct {
    zxc_literal *bits; /* least significant first */
    unsigned width;
} zxc_vector;

typedef zxc_literal (*zxc_gate_maker)(zxc_aig *aig, zxc_literal a, zxc_literal b);

zxc_vector zxc_vector_filled(zxc_aig *aig, unsigned width, zxc_literal fill);
zxc_vector zxc_vector_number(zxc_aig *aig, unsigned width, uint64_t value);
zxc_vector zxc_vector_variables(zxc_aig *aig, unsigned width, uint32_t tag);
/* Cuts, or extends with zeros or with the sign. */
zxc_vector zxc_vector_resize(zxc_aig *aig, zxc_vector a, unsigned width, bool is_signed);

static inline zxc_vector zxc_vector_slice(zxc_vector a, unsigned offset, unsigned width) {
    return (zxc_vector){a.bits + offset, width};
}

zxc_vector zxc_vector_not(zxc_aig *aig, zxc_vector a);
zxc_vector zxc_vector_bitwise(zxc_aig *aig, zxc_gate_maker gate, zxc_vector a, zxc_vector b);
zxc_literal zxc_vector_reduce(zxc_aig *aig, zxc_gate_maker gate, zxc_vector a);
zxc_vector zxc_vector_mux(zxc_aig *aig, zxc_literal select, zxc_vector then, zxc_vector otherwise);

zxc_literal zxc_vector_equal(zxc_aig *aig, zxc_vector a, zxc_vector b);
zxc_literal zxc_vector_is(zxc_aig *aig, zxc_vector a, uint64_t value);
zxc_literal zxc_vector_less(zxc_aig *aig, zxc_vector a, zxc_vector b, bool is_signed);

zxc_vector zxc_vector_add(zxc_aig *aig, zxc_vector a, zxc_vector b);
zxc_vector zxc_vector_subtract(zxc_aig *aig, zxc_vector a, zxc_vector b);
zxc_vector zxc_vector_multiply(zxc_aig *aig, zxc_vector a, zxc_vector b);
/* Rounds towards zero. Each bit of the result is `by_zero` if `b` is 0. */
zxc_vector zxc_vector_divide(zxc_aig *aig, zxc_vector a, zxc_vector b, bool is_signed, bool wants_remainder,
                             zxc_literal by_zero);

/* The lowest `width` bits of the result. `fill` comes in at the end that is vacated. */
zxc_vector zxc_vector_shift_left(zxc_aig *aig, zxc_vector a, zxc_vector amount, unsigned width, zxc_literal fill);
zxc_vector zxc_vector_shift_right(zxc_aig *aig, zxc_vector a, zxc_vector amount, unsigned width, zxc_literal fill);

/* Word `index` of `words`, which holds them end to end. An index past the end gives any one of them. */
zxc_vector zxc_vector_select(zxc_aig *aig, zxc_vector words, unsigned width, zxc_vector index);
