/* Splits a line into its number, label, statements and event, in either dialect. */
#include <string.h>

#include "tb/program/asm/assembly.h"
#include "tb/program/asm/forms.h"
#include "tb/program/asm/operands.h"
#include "tb/program/event_text.h"

static zxc_word scan_operation(zxc_scanner *scanner) {
    return zxc_scan_text(scanner, "=") ? (zxc_word){scanner->at - 1, 1} : zxc_scan_name(scanner);
}

static bool is_operation(zxc_word word) {
    return zxc_is_mnemonic(word) || zxc_find_directive(word);
}

/* The TRS-80's editor puts a number and a blank before each line. */
static bool skip_line_number(zxc_scanner *scanner) {
    zxc_scanner ahead = *scanner;
    zxc_scan_peek(&ahead);
    const char *after = ahead.at + strspn(ahead.at, "0123456789");
    if (after == ahead.at || (*after && !g_ascii_isspace(*after))) {
        return false;
    }
    scanner->at = after + (*after != '\0');
    return true;
}

/* Whether `word`, which is also a mnemonic or a directive, is the label of the operation `next`. So it is in
 * "TEST LD A,1" and "END RET", but not in "CALL TEST" or "JP END+1". */
static bool labels_operation(zxc_word word, zxc_word next, zxc_scanner *rest) {
    static const char *const take_labels[] = {"JP", "JR", "CALL", "DJNZ", "DW", "DEFW", "PUSH", "END", "ORG"};
    if (!is_operation(next)) {
        return false;
    }
    bool blank_follows = g_ascii_isspace(*rest->at) || zxc_word_is(next, "=");
    if (!zxc_scan_at_statement_end(rest)) {
        return blank_follows && (zxc_is_name_character(*rest->at) || strchr("($#'\"", *rest->at));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(take_labels); i++) {
        if (zxc_word_is(word, take_labels[i])) {
            return zxc_word_is(word, "END") && (zxc_word_is(next, "RET") || zxc_word_is(next, "HALT"));
        }
    }
    return zxc_is_mnemonic(next) && !zxc_word_is(next, "TEST");
}

/* Whether a first word with no colon is a label. `rest` stands after it. */
static bool is_bare_label(zxc_word word, zxc_scanner rest, bool first_column, bool numbered) {
    bool alone = !zxc_scan_peek(&rest);
    zxc_word next = scan_operation(&rest);
    const zxc_directive *directive = zxc_find_directive(next);
    if (directive && directive->takes_label && !zxc_scan_at_statement_end(&rest) && !zxc_word_is(next, "ORG")) {
        return true;
    }
    rest.at = next.text + next.length;
    if (alone) {
        bool local = word.text[0] == '.' && !zxc_word_is(word, ".z180") && !zxc_word_is(word, ".8080");
        return first_column && (local || !(is_operation(word) || zxc_is_foreign_directive(word)));
    }
    if (!first_column && !numbered) {
        return false;
    }
    if (zxc_is_foreign_directive(word) || (word.text[0] == '.' && is_operation(word))) {
        return is_operation(next) && !zxc_word_is(word, "MACRO");
    }
    if (is_operation(word)) {
        return labels_operation(word, next, &rest);
    }
    return is_operation(next) || zxc_is_foreign_directive(next);
}

/* Moves past the label, if there is one. */
static zxc_word scan_label(zxc_scanner *scanner, bool numbered) {
    zxc_scanner ahead = *scanner;
    zxc_word word = zxc_scan_name(&ahead);
    if (word.length && *ahead.at == ':' &&
        !(word.text != scanner->at && zxc_is_mnemonic(word) && !zxc_word_is(word, "TEST"))) {
        scanner->at = ahead.at + 1;
        return word;
    }
    if (word.length && is_bare_label(word, ahead, word.text == scanner->at, numbered)) {
        scanner->at = ahead.at;
        return word;
    }
    return (zxc_word){scanner->at, 0};
}

int zxc_asm_block_change(const char *line) {
    zxc_scanner scanner = {.text = line, .at = line};
    scan_label(&scanner, skip_line_number(&scanner));
    return zxc_directive_block_change(zxc_find_directive(scan_operation(&scanner)));
}

static bool assemble_instruction(zxc_assembly *a, zxc_word mnemonic) {
    zxc_encoding encoding;
    if (!zxc_encode_instruction(&a->scanner, &a->scope, mnemonic, &encoding)) {
        return false;
    }
    const zxc_instruction *instruction = encoding.instruction;
    for (unsigned i = 0; i < instruction->cycle_count; i++) {
        a->tstates += instruction->cycles[i].tstates;
        a->short_tstates += i + 1 < instruction->short_cycle_count ? instruction->cycles[i].tstates : 0;
    }
    a->short_tstates += instruction->short_last_tstates;
    return zxc_asm_emit(a, encoding.bytes, instruction->length);
}

static bool refuse_operation(zxc_assembly *a, zxc_word word) {
    zxc_scanner *scanner = &a->scanner;
    if (word.length == 0) {
        return zxc_scan_expected(scanner, "an instruction or a directive");
    }
    zxc_scanner ahead = *scanner;
    zxc_word next = zxc_scan_name(&ahead);
    word = !zxc_is_foreign_directive(word) && zxc_is_foreign_directive(next) ? next : word;
    if (zxc_is_foreign_directive(word) || word.text[0] == '.') {
        return zxc_scan_fail(scanner, word.text, "the directive %.*s is not supported", word.length, word.text);
    }
    if (is_operation(next)) {
        return zxc_scan_fail(scanner, word.text, "unknown instruction '%.*s'; an indented label needs a colon",
                             word.length, word.text);
    }
    const char *meant = zxc_suggest_mnemonic(word);
    return zxc_scan_fail(scanner, word.text, "unknown instruction or directive '%.*s'%s%s%s", word.length, word.text,
                         meant ? "; did you mean " : "", meant ? meant : "", meant ? "?" : "");
}

static bool assemble_statement(zxc_assembly *a, bool first) {
    zxc_scanner *scanner = &a->scanner;
    a->scope.here = (int32_t)a->pc;
    a->met_undefined = false;
    bool empty = zxc_scan_at_statement_end(scanner);
    zxc_word word = scan_operation(scanner);
    const zxc_directive *directive = zxc_find_directive(word);
    if (a->label.length && !(directive && directive->takes_label)) {
        /* A bad label is reported, and the statement still takes its room. */
        zxc_asm_define(a, a->label, ZXC_SYMBOL_LABEL, (int32_t)a->pc);
    }
    if (!first && zxc_directive_block_change(directive)) {
        return zxc_scan_fail(scanner, word.text, "%s must have a line of its own", directive->name);
    }
    if (directive) {
        return directive->run(a);
    }
    return empty || (zxc_is_mnemonic(word) ? assemble_instruction(a, word) : refuse_operation(a, word));
}

static bool run_list_command(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    const char *star = scanner->at - 1;
    zxc_word command = zxc_scan_name(scanner);
    if (!zxc_word_is(command, "LIST")) {
        return zxc_scan_fail(scanner, star, "the command *%.*s is not supported", command.length, command.text);
    }
    a->listing_off = zxc_scan_keyword(scanner, "OFF");
    return a->listing_off || zxc_scan_keyword(scanner, "ON") || zxc_scan_expected(scanner, "ON or OFF");
}

static bool assemble_statements(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    a->label = scan_label(scanner, a->scope.left_to_right);
    if (!a->label.length && zxc_scan_text(scanner, "*")) {
        return run_list_command(a);
    }
    bool first = true;
    do {
        if (!assemble_statement(a, first)) {
            return false;
        }
        a->label.length = 0;
        first = false;
    } while (!a->ended && zxc_scan_text(scanner, ":"));
    return true;
}

bool zxc_asm_line(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    a->scope.left_to_right = skip_line_number(scanner);
    if (!assemble_statements(a)) {
        return false;
    }
    if (zxc_scan_peek(scanner)) {
        return zxc_scan_expected(scanner, "the end of the statement");
    }
    a->scope.here = (int32_t)a->line_address;
    return !zxc_scan_event_mark(scanner) || zxc_events_read_statement(scanner, &a->scope, a->program);
}
