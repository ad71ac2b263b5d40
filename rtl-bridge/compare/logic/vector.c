#include "rtl-bridge/compare/logic/vector.h"

#include <string.h>

enum { NUMBER_BITS = 64, LONGEST_STEP = 30 };

zxc_vector zxc_vector_filled(zxc_aig *aig, unsigned width, zxc_literal fill) {
    const zxc_vector result = {g_new(zxc_literal, (gsize)width + 1), width};
    g_ptr_array_add(aig->storage, result.bits);
    for (unsigned i = 0; i < width; i++)
        result.bits[i] = fill;
    return result;
}

zxc_vector zxc_vector_number(zxc_aig *aig, unsigned width, uint64_t value) {
    const zxc_vector result = zxc_vector_filled(aig, width, ZXC_LOW);
    for (unsigned i = 0; i < MIN(width, NUMBER_BITS); i++)
        result.bits[i] = value >> i & 1;
    return result;
}

zxc_vector zxc_vector_variables(zxc_aig *aig, unsigned width, uint32_t tag) {
    const zxc_vector result = zxc_vector_filled(aig, width, ZXC_LOW);
    for (unsigned i = 0; i < width; i++)
        result.bits[i] = zxc_aig_variable(aig, tag);
    return result;
}

zxc_vector zxc_vector_resize(zxc_aig *aig, zxc_vector a, unsigned width, bool is_signed) {
    const zxc_vector result = zxc_vector_filled(aig, width, is_signed && a.width ? a.bits[a.width - 1] : ZXC_LOW);
    for (unsigned i = 0; i < MIN(width, a.width); i++)
        result.bits[i] = a.bits[i];
    return result;
}

zxc_vector zxc_vector_not(zxc_aig *aig, zxc_vector a) {
    return zxc_vector_bitwise(aig, zxc_xor, a, zxc_vector_filled(aig, a.width, ZXC_HIGH));
}

zxc_vector zxc_vector_bitwise(zxc_aig *aig, zxc_gate_maker gate, zxc_vector a, zxc_vector b) {
    const zxc_vector result = zxc_vector_filled(aig, a.width, ZXC_LOW);
    for (unsigned i = 0; i < a.width; i++)
        result.bits[i] = gate(aig, a.bits[i], b.bits[i]);
    return result;
}

zxc_literal zxc_vector_reduce(zxc_aig *aig, zxc_gate_maker gate, zxc_vector a) {
    zxc_literal result = gate == zxc_and ? ZXC_HIGH : ZXC_LOW;
    for (unsigned i = a.width; i-- > 0;)
        result = gate(aig, result, a.bits[i]);
    return result;
}

zxc_vector zxc_vector_mux(zxc_aig *aig, zxc_literal select, zxc_vector then, zxc_vector otherwise) {
    if (select <= ZXC_HIGH || then.bits == otherwise.bits)
        return select == ZXC_HIGH ? then : otherwise;
    const zxc_vector result = zxc_vector_filled(aig, then.width, ZXC_LOW);
    for (unsigned i = 0; i < then.width; i++)
        result.bits[i] = zxc_mux(aig, select, then.bits[i], otherwise.bits[i]);
    return result;
}

zxc_literal zxc_vector_equal(zxc_aig *aig, zxc_vector a, zxc_vector b) {
    zxc_literal result = ZXC_HIGH;
    for (unsigned i = a.width; i-- > 0;)
        result = zxc_and(aig, result, zxc_not(zxc_xor(aig, a.bits[i], b.bits[i])));
    return result;
}

zxc_literal zxc_vector_is(zxc_aig *aig, zxc_vector a, uint64_t value) {
    zxc_literal result = a.width < NUMBER_BITS && value >> a.width ? ZXC_LOW : ZXC_HIGH;
    for (unsigned i = a.width; i-- > 0;)
        result = zxc_and(aig, result, i < NUMBER_BITS && value >> i & 1 ? a.bits[i] : zxc_not(a.bits[i]));
    return result;
}

zxc_literal zxc_vector_less(zxc_aig *aig, zxc_vector a, zxc_vector b, bool is_signed) {
    zxc_literal result = ZXC_LOW;
    for (unsigned i = 0; i < a.width; i++) {
        const bool is_sign = is_signed && i == a.width - 1;
        result = zxc_mux(aig, zxc_xor(aig, a.bits[i], b.bits[i]), is_sign ? a.bits[i] : b.bits[i], result);
    }
    return result;
}

static zxc_vector add_with_carry(zxc_aig *aig, zxc_vector a, zxc_vector b, zxc_literal carry) {
    const zxc_vector sum = zxc_vector_filled(aig, a.width, ZXC_LOW);
    for (unsigned i = 0; i < a.width; i++) {
        const zxc_literal half = zxc_xor(aig, MIN(a.bits[i], b.bits[i]), MAX(a.bits[i], b.bits[i]));
        const zxc_literal both = zxc_and(aig, a.bits[i], b.bits[i]);
        sum.bits[i] = zxc_xor(aig, half, carry);
        carry = zxc_or(aig, both, zxc_and(aig, half, carry));
    }
    return sum;
}

zxc_vector zxc_vector_add(zxc_aig *aig, zxc_vector a, zxc_vector b) {
    return add_with_carry(aig, a, b, ZXC_LOW);
}

zxc_vector zxc_vector_subtract(zxc_aig *aig, zxc_vector a, zxc_vector b) {
    return add_with_carry(aig, a, zxc_vector_not(aig, b), ZXC_HIGH);
}

zxc_vector zxc_vector_multiply(zxc_aig *aig, zxc_vector a, zxc_vector b) {
    zxc_vector product = zxc_vector_filled(aig, a.width, ZXC_LOW);
    const zxc_vector row = zxc_vector_filled(aig, a.width, ZXC_LOW);
    for (unsigned i = 0; i < b.width; i++) {
        if (b.bits[i] == ZXC_LOW)
            continue;
        for (unsigned j = 0; j < a.width; j++)
            row.bits[j] = j < i ? ZXC_LOW : zxc_and(aig, a.bits[j - i], b.bits[i]);
        product = zxc_vector_add(aig, product, row);
    }
    return product;
}

static zxc_vector negate_if(zxc_aig *aig, zxc_literal condition, zxc_vector a) {
    if (condition == ZXC_LOW)
        return a;
    return zxc_vector_mux(aig, condition, zxc_vector_subtract(aig, zxc_vector_number(aig, a.width, 0), a), a);
}

zxc_vector zxc_vector_divide(zxc_aig *aig, zxc_vector a, zxc_vector b, bool is_signed, bool wants_remainder,
                             zxc_literal by_zero) {
    const unsigned width = a.width;
    const zxc_literal a_sign = is_signed && width ? a.bits[width - 1] : ZXC_LOW;
    const zxc_literal b_sign = is_signed && width ? b.bits[width - 1] : ZXC_LOW;
    const zxc_vector dividend = negate_if(aig, a_sign, a);
    const zxc_vector divisor = zxc_vector_resize(aig, negate_if(aig, b_sign, b), width + 1, false);
    const zxc_vector quotient = zxc_vector_filled(aig, width, ZXC_LOW);
    zxc_vector rest = zxc_vector_filled(aig, width + 1, ZXC_LOW);
    for (unsigned i = width; i-- > 0;) {
        const zxc_vector shifted = zxc_vector_filled(aig, width + 1, dividend.bits[i]);
        memcpy(shifted.bits + 1, rest.bits, width * sizeof *rest.bits);
        quotient.bits[i] = zxc_not(zxc_vector_less(aig, shifted, divisor, false));
        rest = zxc_vector_mux(aig, quotient.bits[i], zxc_vector_subtract(aig, shifted, divisor), shifted);
    }
    const zxc_vector result = wants_remainder ? negate_if(aig, a_sign, zxc_vector_slice(rest, 0, width))
                                              : negate_if(aig, zxc_xor(aig, a_sign, b_sign), quotient);
    return zxc_vector_mux(aig, zxc_vector_is(aig, b, 0), zxc_vector_filled(aig, width, by_zero), result);
}

static unsigned step_of(unsigned amount_bit) {
    return 1U << MIN(amount_bit, LONGEST_STEP);
}

zxc_vector zxc_vector_shift_left(zxc_aig *aig, zxc_vector a, zxc_vector amount, unsigned width, zxc_literal fill) {
    const zxc_vector result = zxc_vector_filled(aig, width, fill);
    memcpy(result.bits, a.bits, MIN(width, a.width) * sizeof *a.bits);
    for (unsigned k = 0; k < amount.width; k++)
        for (unsigned i = width; amount.bits[k] != ZXC_LOW && i-- > 0;)
            result.bits[i] =
                zxc_mux(aig, amount.bits[k], i >= step_of(k) ? result.bits[i - step_of(k)] : fill, result.bits[i]);
    return result;
}

/* The longest steps come first, so that each stage need only keep the bits that can still reach the result. */
zxc_vector zxc_vector_shift_right(zxc_aig *aig, zxc_vector a, zxc_vector amount, unsigned width, zxc_literal fill) {
    const zxc_vector result = zxc_vector_filled(aig, MAX(a.width, width), fill);
    memcpy(result.bits, a.bits, a.width * sizeof *a.bits);
    for (unsigned k = amount.width; k-- > 0;) {
        const unsigned step = step_of(k), kept = MIN(result.width, width + step - 1);
        for (unsigned i = 0; amount.bits[k] != ZXC_LOW && i < kept; i++)
            result.bits[i] =
                zxc_mux(aig, amount.bits[k], i + step < result.width ? result.bits[i + step] : fill, result.bits[i]);
    }
    return zxc_vector_slice(result, 0, width);
}

zxc_vector zxc_vector_select(zxc_aig *aig, zxc_vector words, unsigned width, zxc_vector index) {
    const zxc_vector result = zxc_vector_filled(aig, width, ZXC_LOW);
    const unsigned depth = width ? words.width / width : 0;
    g_autofree zxc_literal *column = g_new0(zxc_literal, depth + 1);
    for (unsigned bit = 0; bit < width; bit++) {
        for (unsigned i = 0; i < depth; i++)
            column[i] = words.bits[i * width + bit];
        for (unsigned k = 0, count = depth; k < index.width && count > 1; k++, count = (count + 1) / 2)
            for (unsigned i = 0; i < count; i += 2)
                column[i / 2] = i + 1 < count ? zxc_mux(aig, index.bits[k], column[i + 1], column[i]) : column[i];
        result.bits[bit] = column[0];
    }
    return result;
}
