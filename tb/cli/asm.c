/* zxcosim asm */
#include <string.h>

#include "support/output.h"
#include "support/text.h"
#include "tb/cli/arguments.h"
#include "tb/program/asm/assembler.h"

zxc_command_main zxc_asm_command;

enum { IMAGE, LISTING, SYMBOLS, OUTPUTS };

static const char *const option_names[OUTPUTS] = {"output", "listing", "symbols"};

static bool check_outputs(const char *const paths[OUTPUTS], GError **error) {
    if (!paths[IMAGE] && !paths[LISTING] && !paths[SYMBOLS])
        return zxc_fail(error, "say what to write: -o FILE, --listing FILE or --symbols FILE");
    int printed = 0;
    for (int i = 0; i < OUTPUTS; i++)
        printed += g_strcmp0(paths[i], "-") == 0;
    return printed <= 1 || zxc_fail(error, "only one of -o, --listing and --symbols can go to standard output");
}

/* All are opened before any is committed, so that one bad path leaves no file changed. */
static bool write_outputs(const char *const paths[OUTPUTS], GString *const contents[OUTPUTS], GError **error) {
    zxc_output *outputs[OUTPUTS] = {NULL};
    bool ok = true;
    for (int i = 0; ok && i < OUTPUTS; i++) {
        if (paths[i] && strcmp(paths[i], "-") != 0) {
            outputs[i] = zxc_output_open(paths[i], error);
            ok = outputs[i] != NULL;
        }
    }
    for (int i = 0; i < OUTPUTS; i++) {
        if (ok && paths[i]) {
            fwrite(contents[i]->str, 1, contents[i]->len, outputs[i] ? zxc_output_stream(outputs[i]) : stdout);
            ok = !outputs[i] || zxc_output_commit(outputs[i], error);
        } else if (outputs[i]) {
            zxc_output_discard(outputs[i]);
        }
    }
    return ok;
}

zxc_exit zxc_asm_command(const zxc_arguments *arguments, GError **error) {
    const char *path = zxc_operands(arguments)[0];
    const char *paths[OUTPUTS];
    for (int i = 0; i < OUTPUTS; i++)
        paths[i] = zxc_text_of(arguments, option_names[i], NULL);
    g_autoptr(GString) listing = g_string_new(NULL);
    g_autofree char *source = check_outputs(paths, error) ? zxc_read_text(path, ZXC_ASM_MAX_SOURCE_SIZE, error) : NULL;
    const zxc_asm_job job = {!paths[IMAGE] || zxc_has_extension(paths[IMAGE], ".nex") ? ZXC_ASM_TO_NEX
                                                                                      : ZXC_ASM_TO_IMAGE,
                             true, paths[LISTING] ? listing : NULL};
    g_autoptr(zxc_program) program = source ? zxc_assemble_job(path, source, &job, error) : NULL;
    if (!program)
        return ZXC_EXIT_TROUBLE;
    zxc_program_print_notes(program);
    uint16_t lowest = 0;
    uint16_t highest = 0;
    bool any = zxc_program_extent(program, &lowest, &highest);
    if (!any && paths[IMAGE]) {
        zxc_fail(error, "%s makes no bytes", path);
        return ZXC_EXIT_TROUBLE;
    }
    g_autoptr(GString) image =
        program->nex ? g_string_new_len(g_bytes_get_data(program->nex, NULL), (gssize)g_bytes_get_size(program->nex))
                     : g_string_new_len((const char *)&program->memory[lowest], highest - lowest + 1);
    g_autoptr(GString) symbols = g_string_new(NULL);
    zxc_write_symbols(program, symbols);
    if (!write_outputs(paths, (GString *[]){image, listing, symbols}, error))
        return ZXC_EXIT_TROUBLE;
    bool stdout_taken = false;
    for (int i = 0; i < OUTPUTS; i++)
        stdout_taken |= paths[i] && (strcmp(paths[i], "-") == 0 || strcmp(paths[i], "/dev/stdout") == 0);
    if (paths[IMAGE] && !stdout_taken) {
        printf("%s: %s byte%s, $%04X to $%04X; starts at $%04X\n", paths[IMAGE], zxc_grouped(image->len).text,
               image->len == 1 ? "" : "s", lowest, highest, program->registers.pc);
    }
    return ZXC_EXIT_AGREE;
}
