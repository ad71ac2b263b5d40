#include "tb/suites/timing/formats.h"

#include <string.h>

enum { OPCODE, INSTRUCTION, CASE, TSTATES, CYCLES, KINDS, MODEL_TSTATES, MODEL_CYCLES, MODEL_KINDS, COLUMNS };

static const char *const headings[COLUMNS] = {"opcode", "instruction",   "case",         "tstates",    "cycles",
                                              "kinds",  "model_tstates", "model_cycles", "model_kinds"};

static void fill_cycles(zxc_timing_text *cells, const zxc_cycles *cycles) {
    g_snprintf(cells[0].text, sizeof cells[0].text, "%u", zxc_cycles_total(cycles));
    cells[1] = zxc_cycles_lengths(cycles);
    cells[2] = zxc_cycles_kinds(cycles);
}

/* Line 0 is the headings. */
static void fill_line(zxc_timing_text cells[COLUMNS], const zxc_timing_table *table, const zxc_timing_table *model,
                      unsigned line) {
    for (unsigned column = 0; column < COLUMNS; column++)
        g_strlcpy(cells[column].text, headings[column], sizeof cells[column].text);
    if (line == 0)
        return;
    const zxc_timing_row *row = zxc_timing_at(table, line - 1);
    cells[OPCODE] = zxc_timing_opcode(row);
    cells[INSTRUCTION] = zxc_timing_instruction(row, table->quirks);
    g_strlcpy(cells[CASE].text, zxc_timing_case(row, table->quirks), sizeof cells[CASE].text);
    fill_cycles(&cells[TSTATES], &row->cycles);
    if (model)
        fill_cycles(&cells[MODEL_TSTATES], &zxc_timing_at(model, line - 1)->cycles);
}

void zxc_timing_format_text(const zxc_timing_table *table, const zxc_timing_table *model, GString *out) {
    /* The numbers of core and model stand side by side. */
    static const unsigned alone[] = {OPCODE, INSTRUCTION, CASE, TSTATES, CYCLES, KINDS};
    static const unsigned beside[] = {OPCODE, INSTRUCTION, CASE, TSTATES, CYCLES, MODEL_CYCLES, KINDS};
    static const int widths[COLUMNS] = {
        [OPCODE] = 8, [INSTRUCTION] = 16, [CASE] = 9, [TSTATES] = 7, [CYCLES] = 13, [MODEL_CYCLES] = 13};
    const unsigned *columns = model ? beside : alone;
    g_string_append_printf(out, "# zxcosim timing, version %d\n", ZXC_TIMING_VERSION);
    for (unsigned line = 0; line <= table->rows->len; line++) {
        zxc_timing_text cells[COLUMNS];
        fill_line(cells, table, model, line);
        for (const unsigned *column = columns; *column != KINDS; column++)
            g_string_append_printf(out, "%-*s  ", widths[*column], *cells[*column].text ? cells[*column].text : "-");
        g_string_append_printf(out, "%s\n", cells[KINDS].text);
    }
}

void zxc_timing_format_csv(const zxc_timing_table *table, const zxc_timing_table *model, GString *out) {
    for (unsigned line = 0; line <= table->rows->len; line++) {
        zxc_timing_text cells[COLUMNS];
        fill_line(cells, table, model, line);
        for (unsigned column = 0; column < (model ? COLUMNS : MODEL_TSTATES); column++)
            g_string_append_printf(out, strchr(cells[column].text, ',') ? "\"%s\"," : "%s,", cells[column].text);
        g_string_append(out, line == 0 ? "version\n" : G_STRINGIFY(ZXC_TIMING_VERSION) "\n");
    }
}

static json_t *cycles_to_json(const zxc_cycles *cycles) {
    return json_pack("{s:i, s:s, s:s}", headings[TSTATES], (int)zxc_cycles_total(cycles), headings[CYCLES],
                     zxc_cycles_lengths(cycles).text, headings[KINDS], zxc_cycles_kinds(cycles).text);
}

json_t *zxc_timing_to_json(const zxc_timing_table *table, const zxc_timing_table *model) {
    json_t *rows = json_array();
    for (unsigned i = 0; i < table->rows->len; i++) {
        const zxc_timing_row *row = zxc_timing_at(table, i);
        json_t *object = json_pack("{s:s, s:s, s:s}", headings[OPCODE], zxc_timing_opcode(row).text,
                                   headings[INSTRUCTION], zxc_timing_instruction(row, table->quirks).text,
                                   headings[CASE], zxc_timing_case(row, table->quirks));
        json_object_update_new(object, cycles_to_json(&row->cycles));
        if (model)
            json_object_set_new(object, "model", cycles_to_json(&zxc_timing_at(model, i)->cycles));
        json_array_append_new(rows, object);
    }
    return json_pack("{s:b, s:o}", "measured", table->measured, "timing", rows);
}
