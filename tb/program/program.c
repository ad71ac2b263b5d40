#include "tb/program/program.h"

#include <stdio.h>
#include <string.h>

enum { STRING_CHUNK_SIZE = 1024, FARTHEST_FROM_LABEL = 255 };

zxc_registers zxc_default_registers(void) {
    return (zxc_registers){.af = UINT16_MAX, .sp = UINT16_MAX};
}

zxc_program *zxc_program_new(const char *name) {
    zxc_program *program = g_new0(zxc_program, 1);
    program->name = g_strdup(name);
    program->registers = zxc_default_registers();
    program->setup = g_array_new(FALSE, FALSE, sizeof(zxc_port_write));
    program->events = g_array_new(FALSE, FALSE, sizeof(zxc_event));
    program->symbols = g_array_new(FALSE, FALSE, sizeof(zxc_symbol));
    program->lines = g_array_new(FALSE, FALSE, sizeof(zxc_source_line));
    program->inputs = g_ptr_array_new();
    program->notes = g_ptr_array_new();
    program->strings = g_string_chunk_new(STRING_CHUNK_SIZE);
    return program;
}

static void copy_source_map(zxc_program *copy, const zxc_program *program) {
    for (guint i = 0; i < program->symbols->len; i++) {
        zxc_symbol symbol = g_array_index(program->symbols, zxc_symbol, i);
        symbol.name = g_string_chunk_insert(copy->strings, symbol.name);
        g_array_append_val(copy->symbols, symbol);
    }
    for (guint i = 0; i < program->lines->len; i++)
        zxc_program_add_line(copy, g_array_index(program->lines, zxc_source_line, i));
    for (guint i = 0; i < program->inputs->len; i++)
        zxc_program_add_input(copy, g_ptr_array_index(program->inputs, i));
}

zxc_program *zxc_program_copy(const zxc_program *program) {
    zxc_program *copy = zxc_program_new(program->name);
    copy->machine = g_strdup(program->machine);
    memcpy(copy->memory, program->memory, sizeof copy->memory);
    memcpy(copy->loaded, program->loaded, sizeof copy->loaded);
    copy->rom = program->rom ? g_bytes_ref(program->rom) : NULL;
    copy->nex = program->nex ? g_bytes_ref(program->nex) : NULL;
    copy->rom_end = program->rom_end;
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++)
        copy->pages[page] = g_memdup2(program->pages[page], ZXC_PROGRAM_PAGE_SIZE);
    g_array_append_vals(copy->setup, program->setup->data, program->setup->len);
    copy->black_palettes = program->black_palettes;
    copy->registers = program->registers;
    copy->entry_given = program->entry_given;
    g_array_append_vals(copy->events, program->events->data, program->events->len);
    copy_source_map(copy, program);
    return copy;
}

void zxc_program_free(zxc_program *program) {
    if (!program)
        return;
    g_free(program->name);
    g_free(program->machine);
    g_bytes_unref(program->rom);
    g_bytes_unref(program->nex);
    for (unsigned page = 0; page < ZXC_PROGRAM_PAGES; page++)
        g_free(program->pages[page]);
    g_array_unref(program->setup);
    g_array_unref(program->events);
    g_array_unref(program->symbols);
    g_array_unref(program->lines);
    g_ptr_array_unref(program->inputs);
    g_ptr_array_unref(program->notes);
    g_string_chunk_free(program->strings);
    g_free(program);
}

void zxc_program_store(zxc_program *program, uint16_t address, const uint8_t *bytes, size_t size) {
    for (size_t i = 0; i < size; i++, address++) {
        program->memory[address] = bytes[i];
        program->loaded[address / 8] |= (uint8_t)(1U << address % 8);
    }
}

bool zxc_program_is_loaded(const zxc_program *program, uint16_t address) {
    return program->loaded[address / 8] >> address % 8 & 1;
}

bool zxc_program_extent(const zxc_program *program, uint16_t *lowest, uint16_t *highest) {
    *lowest = 0;
    *highest = UINT16_MAX;
    while (*lowest < UINT16_MAX && !zxc_program_is_loaded(program, *lowest))
        ++*lowest;
    while (*highest > *lowest && !zxc_program_is_loaded(program, *highest))
        --*highest;
    return zxc_program_is_loaded(program, *lowest);
}

uint8_t *zxc_program_page(zxc_program *program, unsigned page) {
    g_assert(page < ZXC_PROGRAM_PAGES);
    if (!program->pages[page])
        program->pages[page] = g_malloc0(ZXC_PROGRAM_PAGE_SIZE);
    return program->pages[page];
}

void zxc_program_add_event(zxc_program *program, zxc_event event) {
    g_array_append_val(program->events, event);
}

const char *zxc_program_add_input(zxc_program *program, const char *path) {
    char *kept = g_string_chunk_insert_const(program->strings, path);
    if (!g_ptr_array_find(program->inputs, kept, NULL))
        g_ptr_array_add(program->inputs, kept);
    return kept;
}

void zxc_program_add_line(zxc_program *program, zxc_source_line line) {
    line.file = g_string_chunk_insert_const(program->strings, line.file);
    line.text = g_strstrip(g_string_chunk_insert(program->strings, line.text));
    g_array_append_val(program->lines, line);
}

void zxc_program_add_note(zxc_program *program, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *note = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_ptr_array_add(program->notes, g_string_chunk_insert(program->strings, note));
}

void zxc_program_print_notes(const zxc_program *program) {
    for (guint i = 0; i < program->notes->len; i++)
        fprintf(stderr, "note  %s: %s\n", program->name, (const char *)program->notes->pdata[i]);
}

const zxc_symbol *zxc_program_symbol(const zxc_program *program, const char *name) {
    const zxc_symbol *other_case = NULL;
    for (guint i = 0; i < program->symbols->len; i++) {
        const zxc_symbol *symbol = &g_array_index(program->symbols, zxc_symbol, i);
        if (strcmp(symbol->name, name) == 0)
            return symbol;
        if (!other_case && g_ascii_strcasecmp(symbol->name, name) == 0)
            other_case = symbol;
    }
    return other_case;
}

/* Of several labels at one address, the last is the one written nearest to the instruction. */
static const zxc_symbol *nearest_label(const zxc_program *program, uint16_t address) {
    const zxc_symbol *nearest = NULL;
    for (guint i = 0; i < program->symbols->len; i++) {
        const zxc_symbol *symbol = &g_array_index(program->symbols, zxc_symbol, i);
        if (symbol->is_label && symbol->value <= address && (!nearest || symbol->value >= nearest->value))
            nearest = symbol;
    }
    return nearest;
}

static unsigned count_lines_at(const zxc_program *program, uint16_t address, const zxc_source_line **found) {
    unsigned count = 0;
    for (guint i = 0; i < program->lines->len; i++) {
        const zxc_source_line *line = &g_array_index(program->lines, zxc_source_line, i);
        if (address >= line->address && (uint32_t)(address - line->address) < line->size && count++ == 0)
            *found = line;
    }
    return count;
}

const zxc_source_line *zxc_program_line_at(const zxc_program *program, uint16_t address) {
    const zxc_source_line *line = NULL;
    return count_lines_at(program, address, &line) == 1 ? line : NULL;
}

char *zxc_program_describe_address(const zxc_program *program, uint16_t address) {
    const zxc_source_line *line = NULL;
    const zxc_symbol *label = count_lines_at(program, address, &line) > 1 ? NULL : nearest_label(program, address);
    if (label && label->value == address)
        return g_strdup(label->name);
    if (label && address - label->value <= FARTHEST_FROM_LABEL && (line || zxc_program_is_loaded(program, address)))
        return g_strdup_printf("%s+%d", label->name, address - label->value);
    return NULL;
}
