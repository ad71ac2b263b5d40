#include "tb/program/asm/expression.h"

#include <string.h>

enum { BINARY = 2, OCTAL = 8, DECIMAL = 10, HEXADECIMAL = 16, VALUE_BITS = 32, WORD_BITS = 16 };

typedef enum {
    EITHER,
    BOTH,
    OR,
    XOR,
    AND,
    EQUAL,
    UNEQUAL,
    LESS,
    GREATER,
    AT_MOST,
    AT_LEAST,
    SHIFT_LEFT,
    SHIFT_RIGHT,
    SHIFT_EITHER_WAY,
    ADD,
    SUBTRACT,
    MULTIPLY,
    DIVIDE,
    REMAINDER
} operation;

/* From the loosest to the tightest, as in C. */
typedef enum {
    BINDS_EITHER,
    BINDS_BOTH,
    BINDS_OR,
    BINDS_XOR,
    BINDS_AND,
    BINDS_EQUALITY,
    BINDS_ORDER,
    BINDS_SHIFT,
    BINDS_SUM,
    BINDS_PRODUCT
} binding;

typedef struct {
    const char *text;
    operation operation;
    binding binding;
} infix;

/* An operator stands before any other that is its prefix. */
static const infix operators[] = {
    {"+", ADD, BINDS_SUM},
    {"-", SUBTRACT, BINDS_SUM},
    {"*", MULTIPLY, BINDS_PRODUCT},
    {"/", DIVIDE, BINDS_PRODUCT},
    {"%", REMAINDER, BINDS_PRODUCT},
    {"mod", REMAINDER, BINDS_PRODUCT},
    {"<<", SHIFT_LEFT, BINDS_SHIFT},
    {"shl", SHIFT_LEFT, BINDS_SHIFT},
    {">>", SHIFT_RIGHT, BINDS_SHIFT},
    {"shr", SHIFT_RIGHT, BINDS_SHIFT},
    {"<=", AT_MOST, BINDS_ORDER},
    {">=", AT_LEAST, BINDS_ORDER},
    {"<>", UNEQUAL, BINDS_EQUALITY},
    {"<", LESS, BINDS_ORDER},
    {">", GREATER, BINDS_ORDER},
    {"==", EQUAL, BINDS_EQUALITY},
    {"=", EQUAL, BINDS_EQUALITY},
    {"!=", UNEQUAL, BINDS_EQUALITY},
    {"&&", BOTH, BINDS_BOTH},
    {"||", EITHER, BINDS_EITHER},
    {"&", AND, BINDS_AND},
    {"and", AND, BINDS_AND},
    {"^", XOR, BINDS_XOR},
    {"xor", XOR, BINDS_XOR},
    {"|", OR, BINDS_OR},
    {"or", OR, BINDS_OR},
};

typedef struct {
    zxc_scanner *scanner;
    zxc_expression_scope scope;
    int depth;
    bool met_trs80_shift;
} evaluator;

static bool read_digits(zxc_asm_word digits, int base, uint64_t *value) {
    *value = 0;
    for (int i = 0; i < digits.length; i++) {
        if ((digits.text[i] == '_' || digits.text[i] == '\'') && i > 0)
            continue;
        int digit = g_ascii_xdigit_value(digits.text[i]);
        if (digit < 0 || digit >= base)
            return false;
        if (*value <= UINT32_MAX)
            *value = *value * (uint64_t)base + (uint64_t)digit;
    }
    return digits.length > 0;
}

/* Takes the prefix or suffix that gives the base off `digits`. */
static int split_base(zxc_asm_word *digits) {
    char first = digits->text[0];
    int second = digits->length > 2 && first == '0' ? g_ascii_tolower(digits->text[1]) : 0;
    char last = g_ascii_tolower(digits->text[digits->length - 1]);
    if (!g_ascii_isdigit(first)) {
        *digits = (zxc_asm_word){digits->text + 1, digits->length - 1};
        return first == '%' ? BINARY : HEXADECIMAL;
    }
    if (last != 'h' && (second == 'x' || second == 'b')) {
        *digits = (zxc_asm_word){digits->text + 2, digits->length - 2};
        return second == 'x' ? HEXADECIMAL : BINARY;
    }
    if (strchr("hqobd", last))
        digits->length--;
    if (last == 'q' || last == 'o')
        return OCTAL;
    if (last == 'b')
        return BINARY;
    return last == 'h' ? HEXADECIMAL : DECIMAL;
}

static bool read_number(zxc_scanner *scanner, int32_t *value) {
    zxc_asm_word word = {scanner->at, 1};
    while (g_ascii_isalnum(word.text[word.length]) || word.text[word.length] == '_' ||
           (word.text[word.length] == '\'' && g_ascii_isxdigit(word.text[word.length + 1])))
        word.length++;
    scanner->at += word.length;
    zxc_asm_word digits = word;
    int base = split_base(&digits);
    uint64_t number = 0;
    if (!read_digits(digits, base, &number))
        return zxc_scan_fail(scanner, word.text, "'%.*s' is not a number in base %d", word.length, word.text, base);
    if (number > UINT32_MAX)
        return zxc_scan_fail(scanner, word.text, "this number needs more than 32 bits");
    *value = (int32_t)number;
    return true;
}

static bool read_characters(zxc_scanner *scanner, int32_t *value) {
    const char *start = scanner->at;
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    if (!zxc_scan_string(scanner, bytes))
        return false;
    if (bytes->len < 1 || bytes->len > 2)
        return zxc_scan_fail(scanner, start, "a character constant has one or two characters");
    *value = bytes->len == 1 ? bytes->data[0] : bytes->data[0] << 8 | bytes->data[1];
    return true;
}

static bool read_infix(evaluator *e, binding loosest, int32_t *value);
static bool read_prefixed(evaluator *e, int32_t *value);

static bool read_primary(evaluator *e, int32_t *value) {
    zxc_scanner *scanner = e->scanner;
    char first = zxc_scan_peek(scanner);
    if (zxc_scan_text(scanner, "("))
        return read_infix(e, BINDS_EITHER, value) && (zxc_scan_text(scanner, ")") || zxc_scan_expected(scanner, "')'"));
    if (first == '\'' || first == '"')
        return read_characters(scanner, value);
    if (g_ascii_isdigit(first) || (first && strchr("$#%", first) && g_ascii_isalnum(scanner->at[1])))
        return read_number(scanner, value);
    if (zxc_scan_text(scanner, "$")) {
        *value = e->scope.here;
        return true;
    }
    zxc_asm_word name = zxc_scan_name(scanner);
    if (name.length == 0)
        return zxc_scan_expected(scanner, "a value");
    return e->scope.look_up(e->scope.context, scanner, name, value);
}

/* HIGH and LOW are operators only before an operand, so that they can still be
 * labels. */
static bool scan_word_operator(zxc_scanner *scanner, const char *word) {
    zxc_scanner ahead = *scanner;
    if (!zxc_scan_keyword(&ahead, word))
        return false;
    char next = zxc_scan_peek(&ahead);
    if (!zxc_is_name_character(next) && next != '(' && next != '$' && next != '#')
        return false;
    *scanner = ahead;
    return true;
}

/* Returns the operator's character, 'h' for HIGH, 'l' for LOW, or '\0'. */
static char scan_prefix(zxc_scanner *scanner) {
    char sign = zxc_scan_peek(scanner);
    if (sign && strchr("+-~!", sign)) {
        scanner->at++;
        return sign;
    }
    if (scan_word_operator(scanner, "high"))
        return 'h';
    return scan_word_operator(scanner, "low") ? 'l' : '\0';
}

static int32_t apply_prefix(char prefix, int32_t operand) {
    switch (prefix) {
    case '-': return (int32_t)(0U - (uint32_t)operand);
    case '~': return ~operand;
    case '!': return operand ? 0 : -1;
    case 'h': return (uint8_t)((uint32_t)operand >> 8);
    case 'l': return (uint8_t)operand;
    default: return operand;
    }
}

static bool read_prefixed(evaluator *e, int32_t *value) {
    if (e->depth == ZXC_EXPRESSION_MAX_DEPTH) {
        return zxc_scan_fail(e->scanner, e->scanner->at, "this expression is nested more than %d deep",
                             ZXC_EXPRESSION_MAX_DEPTH);
    }
    e->depth++;
    char prefix = scan_prefix(e->scanner);
    bool ok = prefix ? read_prefixed(e, value) : read_primary(e, value);
    e->depth--;
    *value = ok ? apply_prefix(prefix, *value) : 0;
    return ok;
}

/* The TRS-80 works in 16 bits, and fills with zeroes from either side. */
static int64_t shift_either_way(int64_t value, int64_t count) {
    if (count <= -WORD_BITS || count >= WORD_BITS)
        return 0;
    uint32_t word = (uint16_t)value;
    uint16_t shifted = (uint16_t)(count < 0 ? word >> -count : word << count);
    return value < 0 && count >= 0 ? (int16_t)shifted : shifted;
}

/* Truth is all ones, so that it can serve as a mask. */
static int64_t apply_infix(operation op, int64_t left, int64_t right) {
    switch (op) {
    case EITHER: return -(left || right);
    case BOTH: return -(left && right);
    case OR: return left | right;
    case XOR: return left ^ right;
    case AND: return left & right;
    case EQUAL: return -(left == right);
    case UNEQUAL: return -(left != right);
    case LESS: return -(left < right);
    case GREATER: return -(left > right);
    case AT_MOST: return -(left <= right);
    case AT_LEAST: return -(left >= right);
    case SHIFT_LEFT: return right < VALUE_BITS ? (uint32_t)left << right : 0;
    case SHIFT_RIGHT: return left >> MIN(right, VALUE_BITS);
    case SHIFT_EITHER_WAY: return shift_either_way(left, right);
    case ADD: return left + right;
    case SUBTRACT: return left - right;
    case MULTIPLY: return left * right;
    case DIVIDE: return left / right;
    default: return left % right;
    }
}

static bool scan_infix(evaluator *e, infix *found) {
    char next = g_ascii_tolower(zxc_scan_peek(e->scanner));
    for (size_t i = 0; next && i < G_N_ELEMENTS(operators); i++) {
        *found = operators[i];
        if (found->text[0] == next && (g_ascii_isalpha(next) ? zxc_scan_keyword(e->scanner, found->text)
                                                             : zxc_scan_text(e->scanner, found->text))) {
            if (found->operation == LESS && !e->scope.condition) {
                *found = (infix){"<", SHIFT_EITHER_WAY, BINDS_SUM};
                e->met_trs80_shift = true;
            } else if (next == '&' && found->operation == AND && e->scope.left_to_right) {
                found->binding = BINDS_SUM;
            }
            return true;
        }
    }
    return false;
}

static bool read_infix(evaluator *e, binding loosest, int32_t *value) {
    if (!read_prefixed(e, value))
        return false;
    for (;;) {
        zxc_scan_peek(e->scanner);
        const char *at = e->scanner->at;
        infix op;
        if (!scan_infix(e, &op) || op.binding < loosest) {
            e->scanner->at = at;
            return true;
        }
        int32_t right = 0;
        if (!read_infix(e, op.binding + 1, &right))
            return false;
        if (right == 0 && (op.operation == DIVIDE || op.operation == REMAINDER))
            return zxc_scan_fail(e->scanner, at, "division by zero");
        if (right < 0 && (op.operation == SHIFT_LEFT || op.operation == SHIFT_RIGHT))
            return zxc_scan_fail(e->scanner, at, "a shift by %d places", right);
        *value = (int32_t)apply_infix(op.operation, *value, right);
    }
}

bool zxc_scan_expression(zxc_scanner *scanner, const zxc_expression_scope *scope, int32_t *value) {
    const char *start = scanner->at;
    evaluator e = {.scanner = scanner, .scope = *scope};
    bool ok = read_infix(&e, BINDS_EITHER, value);
    if (ok && e.met_trs80_shift && !scope->left_to_right) {
        /* Only the TRS-80 shifts with <, so its order holds for the whole
         * expression. */
        e.scope.left_to_right = true;
        scanner->at = start;
        ok = read_infix(&e, BINDS_EITHER, value);
    }
    return ok;
}
