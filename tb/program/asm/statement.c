/* Splits a line into its number, label, statements and event, in either
 * dialect. */
#include <string.h>

#include "tb/program/asm/assembly.h"
#include "tb/program/asm/forms.h"

#include "tb/program/event_text.h"

static zxc_asm_word scan_operation(zxc_scanner *scanner) {
    return zxc_scan_text(scanner, "=") ? (zxc_asm_word){scanner->at - 1, 1} : zxc_scan_name(scanner);
}

static unsigned traits_of(zxc_asm_word word) {
    const zxc_directive *directive = zxc_find_directive(word);
    return directive ? directive->traits : 0;
}

static bool in_dialect(zxc_asm_word word) {
    return traits_of(word) & ZXC_DIALECT;
}

static bool is_operation(zxc_asm_word word) {
    return zxc_is_mnemonic(word) || (zxc_find_directive(word) && !in_dialect(word));
}

/* The TRS-80's editor puts a number and a blank before each line. */
static bool skip_line_number(zxc_scanner *scanner) {
    zxc_scanner ahead = *scanner;
    zxc_scan_peek(&ahead);
    const char *after = ahead.at + strspn(ahead.at, "0123456789");
    if (after == ahead.at || (*after && !g_ascii_isspace(*after)))
        return false;
    scanner->at = after + (*after != '\0');
    return true;
}

/* Whether `word`, which is also a mnemonic or a directive, is the label of the
 * operation `next`. So it is in "TEST LD A,1" and "END RET", but not in "CALL
 * TEST" or "JP END+1". */
static bool labels_operation(zxc_asm_word word, zxc_asm_word next, zxc_scanner *rest) {
    static const char *const take_labels[] = {"JP", "JR", "CALL", "DJNZ", "DW", "DEFW", "PUSH", "END", "ORG"};
    if (!is_operation(next))
        return false;
    bool blank_follows = g_ascii_isspace(*rest->at) || zxc_word_is(next, "=");
    if (!zxc_scan_at_statement_end(rest))
        return blank_follows && (zxc_is_name_character(*rest->at) || strchr("($#'\"", *rest->at));
    for (size_t i = 0; i < G_N_ELEMENTS(take_labels); i++)
        if (zxc_word_is(word, take_labels[i]))
            return zxc_word_is(word, "END") && (zxc_word_is(next, "RET") || zxc_word_is(next, "HALT"));
    return zxc_is_mnemonic(next) && !zxc_word_is(next, "TEST");
}

/* Whether a first word with no colon is a label. `rest` stands after it. */
static bool is_bare_label(const zxc_assembly *a, zxc_asm_word word, zxc_scanner rest, bool first_column,
                          bool numbered) {
    bool alone = !zxc_scan_peek(&rest);
    zxc_asm_word next = scan_operation(&rest);
    if ((traits_of(next) & (ZXC_TAKES_LABEL | ZXC_DIALECT)) == ZXC_TAKES_LABEL && !zxc_scan_at_statement_end(&rest) &&
        !zxc_word_is(next, "ORG"))
        return true;
    rest.at = next.text + next.length;
    if (alone) {
        bool local = word.text[0] == '.' && !zxc_word_is(word, ".z180") && !zxc_word_is(word, ".8080");
        return first_column && (local || !(is_operation(word) || in_dialect(word) || zxc_asm_find_macro(a, word)));
    }
    if (!first_column && !numbered)
        return false;
    if (in_dialect(word) || (word.text[0] == '.' && is_operation(word)))
        return is_operation(next) && !(traits_of(word) & ZXC_TAKES_NAME);
    if (is_operation(word))
        return labels_operation(word, next, &rest);
    return is_operation(next) || in_dialect(next) || zxc_asm_find_macro(a, next);
}

/* Moves past the label, if there is one. With no assembly, no macro is known. */
static zxc_asm_word scan_label(const zxc_assembly *a, zxc_scanner *scanner, bool numbered) {
    zxc_scanner ahead = *scanner;
    zxc_asm_word word = zxc_scan_name(&ahead);
    if (word.length && *ahead.at == ':' &&
        !(word.text != scanner->at &&
          ((zxc_is_mnemonic(word) && !zxc_word_is(word, "TEST")) || (traits_of(word) & ZXC_STEERS)))) {
        scanner->at = ahead.at + 1;
        return word;
    }
    if (word.length && is_bare_label(a, word, ahead, word.text == scanner->at, numbered)) {
        scanner->at = ahead.at;
        return word;
    }
    return (zxc_asm_word){scanner->at, 0};
}

unsigned zxc_asm_line_traits(const char *line) {
    zxc_scanner scanner = {.text = line, .at = line};
    scan_label(NULL, &scanner, skip_line_number(&scanner));
    return traits_of(scan_operation(&scanner));
}

static void add_line(zxc_asm_file *file, const char *line, uint32_t number) {
    zxc_scanner first = {.text = line, .at = line};
    bool plain = true;
    if (strchr(line, ':') && strlen(line) <= ZXC_ASM_MAX_LINE_LENGTH) {
        scan_label(NULL, &first, skip_line_number(&first));
        for (zxc_scanner s = first; plain && zxc_scan_peek(&s); s.at += zxc_scan_to(&s, ":")) {
            zxc_asm_word word = scan_operation(&s);
            plain = !word.length ||
                    (is_operation(word) && !(traits_of(word) & ZXC_STEERS) && !zxc_word_is(word, "INCLUDE"));
        }
    }
    for (const char *start = line; start;) {
        bool cut = !plain && zxc_scan_to(&first, ":");
        int length = (int)(cut ? (size_t)(first.at - start) : strlen(start));
        g_ptr_array_add(file->lines,
                        plain ? g_strdup(line) : g_strdup_printf("%s%.*s", start == line ? "" : " ", length, start));
        g_array_append_val(file->numbers, number);
        start = cut ? ++first.at : NULL;
    }
}

zxc_asm_file *zxc_asm_file_new(const char *path, const char *text) {
    zxc_asm_file file = {g_strdup(path), g_ptr_array_new_with_free_func(g_free),
                         g_array_new(FALSE, FALSE, sizeof(uint32_t))};
    g_autofree char *copy = g_strdup(text);
    char *rest = copy;
    /* One line past the limit is enough to have it refused. */
    for (uint32_t number = 1; rest && *rest && file.lines->len <= ZXC_ASM_MAX_LINES; number++)
        add_line(&file, strsep(&rest, "\n"), number);
    return g_memdup2(&file, sizeof file);
}

void zxc_asm_file_free(void *data) {
    zxc_asm_file *file = data;
    g_free(file->path);
    g_ptr_array_unref(file->lines);
    g_array_unref(file->numbers);
    g_free(file);
}

static bool encode(zxc_assembly *a, zxc_scanner *operands, zxc_asm_word mnemonic) {
    zxc_encoding encoding;
    if (!zxc_encode_instruction(operands, &a->scope, mnemonic, &encoding))
        return false;
    const zxc_instruction *instruction = encoding.instruction;
    for (unsigned i = 0; i < instruction->cycle_count; i++) {
        a->tstates += instruction->cycles[i].tstates;
        a->short_tstates += i + 1 < instruction->short_cycle_count ? instruction->cycles[i].tstates : 0;
    }
    a->short_tstates += instruction->short_last_tstates;
    return zxc_asm_store(a, encoding.bytes, 0, instruction->length);
}

/* To sjasmplus, SUB A,B is SUB A and then SUB B. */
static bool assemble_instruction(zxc_assembly *a, zxc_asm_word mnemonic) {
    static const char *const one_operand[] = {"SUB", "AND", "XOR", "OR", "CP"};
    for (size_t i = 0; a->device && !a->plain_commas && i < G_N_ELEMENTS(one_operand); i++) {
        zxc_scanner ahead = a->scanner;
        if (!zxc_word_is(mnemonic, one_operand[i]) || !zxc_scan_keyword(&ahead, "A") || !zxc_scan_text(&ahead, ","))
            continue;
        zxc_program_add_note(a->program,
                             "%s:%u: as in sjasmplus, %s A,x is two instructions; OPT --syntax=a makes it one",
                             ahead.file, ahead.line, one_operand[i]);
        a->scanner = ahead;
        if (!encode(a, &(zxc_scanner){.text = "A", .at = "A"}, mnemonic))
            return false;
    }
    return encode(a, &a->scanner, mnemonic);
}

static bool refuse_operation(zxc_assembly *a, zxc_asm_word word) {
    zxc_scanner *scanner = &a->scanner;
    if (word.length == 0)
        return zxc_scan_expected(scanner, "an instruction or a directive");
    zxc_scanner ahead = *scanner;
    zxc_asm_word next = zxc_scan_name(&ahead);
    if (word.text[0] == '.' || (in_dialect(next) && !zxc_find_directive(next)->run)) {
        a->operation = word.text[0] == '.' ? word : next;
        return zxc_asm_refuse(a);
    }
    if (is_operation(next) || in_dialect(next)) {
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
    zxc_asm_word word = scan_operation(scanner);
    const zxc_macro *macro = zxc_asm_find_macro(a, word);
    const zxc_directive *directive = macro ? NULL : zxc_find_directive(word);
    unsigned traits = directive ? directive->traits : 0;
    a->operation = directive && *word.text == '.' ? (zxc_asm_word){word.text + 1, word.length - 1} : word;
    a->in_dialect |= (traits & ZXC_DIALECT) != 0;
    if (a->label.length && !(traits & ZXC_TAKES_LABEL)) {
        /* A bad label is reported, and the statement still takes its room. */
        zxc_asm_define(a, a->label, ZXC_SYMBOL_LABEL, (int32_t)a->pc);
    }
    if (!first && (macro || (traits & ZXC_STEERS)))
        return zxc_scan_fail(scanner, word.text, "%.*s must have a line of its own here", word.length, word.text);
    if (macro)
        return zxc_asm_call_macro(a, macro);
    if (directive)
        return directive->run ? directive->run(a) : zxc_asm_refuse(a);
    return empty || (zxc_is_mnemonic(word) ? assemble_instruction(a, word) : refuse_operation(a, word));
}

static bool run_list_command(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    const char *star = scanner->at - 1;
    zxc_asm_word command = zxc_scan_name(scanner);
    if (!zxc_word_is(command, "LIST"))
        return zxc_scan_fail(scanner, star, "the command *%.*s is not supported", command.length, command.text);
    a->listing_off = zxc_scan_keyword(scanner, "OFF");
    return a->listing_off || zxc_scan_keyword(scanner, "ON") || zxc_scan_expected(scanner, "ON or OFF");
}

static bool assemble_statements(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    a->label = scan_label(a, scanner, a->scope.left_to_right);
    if (!a->label.length && zxc_scan_text(scanner, "*"))
        return run_list_command(a);
    bool first = true;
    do {
        if (!assemble_statement(a, first))
            return false;
        a->label.length = 0;
        first = false;
    } while (!a->ended && !a->insertion.file && !a->skip && a->repeat < 0 && zxc_scan_text(scanner, ":"));
    return true;
}

bool zxc_asm_line(zxc_assembly *a) {
    zxc_scanner *scanner = &a->scanner;
    const char *mark = strstr(scanner->text, ";!");
    a->has_events |= mark && mark[2] != '!';
    /* To sjasmplus, a number at the start of a line is a label. */
    a->scope.left_to_right = !a->device && skip_line_number(scanner);
    if (!assemble_statements(a))
        return false;
    if (zxc_scan_peek(scanner))
        return zxc_scan_expected(scanner, "the end of the statement");
    a->scope.here = (int32_t)a->line_address;
    return !zxc_scan_event_mark(scanner) || zxc_events_read_statement(scanner, &a->scope, a->program);
}
