#include "tb/program/asm/operands.h"

static const char *const registers[] = {"A",  "B",  "C",  "D",  "E",  "H",   "L",   "I",   "R",   "AF",  "BC",
                                        "DE", "HL", "SP", "IX", "IY", "IXH", "IXL", "IYH", "IYL", "AF'", NULL};
static const char *const conditions[] = {"NZ", "Z", "NC", "PO", "PE", "P", "M", "F", NULL};

static const char *find(const char *const *names, zxc_asm_word word) {
    for (; word.length > 0 && *names; names++)
        if (**names == g_ascii_toupper(*word.text) && zxc_word_is(word, *names))
            return *names;
    return NULL;
}

const char *zxc_operand_name(zxc_asm_word word) {
    const char *name = find(registers, word);
    return name ? name : find(conditions, word);
}

bool zxc_is_register(zxc_asm_word word) {
    return find(registers, word) != NULL;
}

bool zxc_scan_at_statement_end(zxc_scanner *scanner) {
    char next = zxc_scan_peek(scanner);
    return next == '\0' || next == ':';
}

static bool at_operand_end(zxc_scanner *scanner) {
    return zxc_scan_at_statement_end(scanner) || *scanner->at == ',';
}

static bool scan_name_operand(zxc_scanner *scanner, bool lone_condition, zxc_asm_operand *operand) {
    zxc_scanner ahead = *scanner;
    zxc_asm_word word = zxc_scan_name(&ahead);
    if (*ahead.at == '\'' && zxc_word_is(word, "AF")) {
        ahead.at++;
        word.length++;
    }
    const char *name = zxc_operand_name(word);
    if (!name || !at_operand_end(&ahead) || !(zxc_is_register(word) || lone_condition || *ahead.at == ','))
        return false;
    *scanner = ahead;
    operand->kind = ZXC_OPERAND_NAME;
    operand->name = name;
    return true;
}

static bool scan_closing(zxc_scanner *scanner, const char *closing) {
    return zxc_scan_text(scanner, closing) || zxc_scan_expected(scanner, *closing == ')' ? "')'" : "']'");
}

static bool scan_bracketed(zxc_scanner *scanner, const zxc_expression_scope *scope, zxc_asm_operand *operand) {
    const char *closing = *scanner->at++ == '(' ? ")" : "]";
    zxc_scanner ahead = *scanner;
    zxc_asm_word word = zxc_scan_name(&ahead);
    if (!zxc_is_register(word)) {
        operand->kind = ZXC_OPERAND_ADDRESS;
        return zxc_scan_expression(scanner, scope, &operand->value) && scan_closing(scanner, closing);
    }
    *scanner = ahead;
    operand->name = zxc_operand_name(word);
    char sign = zxc_scan_peek(scanner);
    operand->kind = sign == '+' || sign == '-' ? ZXC_OPERAND_INDEXED : ZXC_OPERAND_POINTER;
    return (operand->kind == ZXC_OPERAND_POINTER || zxc_scan_expression(scanner, scope, &operand->value)) &&
           scan_closing(scanner, closing);
}

static bool scan_operand(zxc_scanner *scanner, const zxc_expression_scope *scope, bool lone_condition,
                         zxc_asm_operand *operand) {
    char first = zxc_scan_peek(scanner);
    *operand = (zxc_asm_operand){.at = scanner->at};
    if (first == '(' || first == '[') {
        if (!scan_bracketed(scanner, scope, operand))
            return false;
        if (operand->kind != ZXC_OPERAND_ADDRESS || first == '[' || at_operand_end(scanner))
            return true;
        /* As in (1+2)*3, the brackets only group. */
        scanner->at = operand->at;
    } else if (scan_name_operand(scanner, lone_condition, operand)) {
        return true;
    }
    operand->kind = ZXC_OPERAND_VALUE;
    return zxc_scan_expression(scanner, scope, &operand->value);
}

bool zxc_scan_operands(zxc_scanner *scanner, const zxc_expression_scope *scope, bool lone_condition,
                       zxc_operands *operands) {
    operands->count = 0;
    if (zxc_scan_at_statement_end(scanner))
        return true;
    do {
        if (operands->count == ZXC_MAX_OPERANDS)
            return zxc_scan_fail(scanner, scanner->at, "no instruction has so many operands");
        if (!scan_operand(scanner, scope, lone_condition, &operands->item[operands->count++]))
            return false;
    } while (zxc_scan_text(scanner, ","));
    return zxc_scan_at_statement_end(scanner) || zxc_scan_expected(scanner, "',' or the end of the statement");
}
