/* Lists of places, such as opcodes and NextREGs, as reports print them and waivers give them. */
#pragma once

#include "model/cpu/instructions.h"
#include "tb/core/finding.h"

/* What comes before the opcode in its name: "", "CB ", "DD CB ". */
const char *zxc_page_prefix(zxc_page page);

/* Whether the place is an opcode, such as "DD CB 46". */
bool zxc_parse_opcode(const char *place, zxc_page *page, uint8_t *opcode);

/* Sorted places with their runs as ranges: "B8-BF, FE, DD B8-BF". The caller frees the text. */
char *zxc_list_places(const GPtrArray *places);

/* The same if it is short, and else the opcodes by their mnemonics: "312 opcodes: ADC, ADD, SBC". */
char *zxc_summarise_places(const GPtrArray *places);

/* Letter case, spaces, and the signs of "$E3" and "+ex-sp-order" make no difference. */
bool zxc_same_words(const char *a, const char *b);

/* Whether an entry of a list is this place, or a range that holds it. */
bool zxc_entry_names_place(const char *entry, const char *place);
