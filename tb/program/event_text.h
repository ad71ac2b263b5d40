/* The event language of docs/events.md: its reader, and the words that the reader and the writer share. */
#pragma once

#include "tb/program/asm/expression.h"
#include "tb/program/program.h"

enum { ZXC_CYCLE_KINDS = 6, ZXC_WORD_REGISTERS = 12 };

/* Each list ends with NULL. */
extern const char *const zxc_event_names[ZXC_EVENT_KINDS + 1];
extern const char *const zxc_cycle_names[ZXC_CYCLE_KINDS + 1]; /* by bit of ZXC_CYCLES_* */
extern const char *const zxc_word_register_names[ZXC_WORD_REGISTERS + 1];

/* The register that zxc_word_register_names[index] names. */
uint16_t *zxc_word_register(zxc_registers *registers, int index);

/* Moves past the ";!" that makes a comment an event, if it stands at the cursor. ";!!" is a plain comment. */
bool zxc_scan_event_mark(zxc_scanner *scanner);

/* Reads one statement, from the cursor to the end of the line, into the program. "here" is scope->here. */
bool zxc_events_read_statement(zxc_scanner *scanner, const zxc_expression_scope *scope, zxc_program *program);

/* Reads the text of an events file. It may name the program's symbols. */
bool zxc_events_read(const char *file, const char *text, zxc_program *program, GError **error);
