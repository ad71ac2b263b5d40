/* Any command line is either parsed or refused with an error. Words are separated by line ends. */
#include <stdlib.h>

#include "tb/cli/settings.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    g_autofree char *text = g_strndup((const char *)data, size);
    g_auto(GStrv) words = g_strsplit(text ? text : "", "\n", 0);
    const zxc_command *command = words[0] ? zxc_command_named(words[0], NULL) : NULL;
    if (!command)
        return 0;
    g_autoptr(GError) error = NULL;
    g_autoptr(zxc_arguments) arguments = zxc_arguments_parse(command, (const char *const *)words + 1, &error);
    if (!arguments == !error)
        abort();
    if (!arguments)
        return 0;
    g_autoptr(GString) repeated = g_string_new("");
    zxc_arguments_repeat(arguments, (const char *[]){"rtl", "top", "define", "parameter", NULL}, repeated);
    zxc_chosen_quirks(arguments, "z80n");
    g_autoptr(zxc_program) program = zxc_program_new("");
    zxc_wave_request wave;
    zxc_chosen_wave(arguments, program, &wave, NULL);
    return 0;
}
