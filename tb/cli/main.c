#include <stdio.h>
#include <string.h>

#include "support/interrupt.h"
#include "tb/cli/conclude.h"
#include "tb/cli/help.h"

static bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static bool asks_for_help(const char *const *words) {
    for (; *words && strcmp(*words, "--") != 0; words++)
        if (is_help(*words))
            return true;
    return false;
}

static zxc_exit dispatch(const char *const *words, GError **error) {
    if (!*words || is_help(*words)) {
        zxc_print_help(NULL);
        return *words ? ZXC_EXIT_AGREE : ZXC_EXIT_TROUBLE;
    }
    if (strcmp(*words, "--version") == 0) {
        puts("zxcosim " ZXC_VERSION);
        return ZXC_EXIT_AGREE;
    }
    const zxc_command *command = zxc_command_named(*words, error);
    if (!command)
        return ZXC_EXIT_TROUBLE;
    if (asks_for_help(words)) {
        zxc_print_help(command);
        return ZXC_EXIT_AGREE;
    }
    g_autoptr(zxc_arguments) arguments = zxc_arguments_parse(command, words + 1, error);
    if (!arguments)
        return ZXC_EXIT_TROUBLE;
    zxc_catch_interrupts();
    const zxc_exit status = zxc_prepare_reports(arguments, error) ? command->main(arguments, error) : ZXC_EXIT_TROUBLE;
    if (*error)
        zxc_report_failure(arguments, *error);
    return status;
}

int main(int argc, char **argv) {
    zxc_make_bad_writes_fail();
    g_autoptr(GError) error = NULL;
    const zxc_exit status = dispatch((const char *const *)argv + (argc > 0), &error);
    if ((fflush(stdout) != 0 || ferror(stdout)) && !error)
        zxc_fail_errno(&error, "cannot write to standard output");
    if (error)
        fprintf(stderr, "zxcosim: %s\n", error->message);
    return (int)(error ? ZXC_EXIT_TROUBLE : status);
}
