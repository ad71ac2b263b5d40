#include "tb/cli/help.h"

#include <stdio.h>
#include <string.h>

enum { HELP_COLUMN = 32, PAGE_WIDTH = 100 };

/* The table of options is in groups. These are the option with which each begins, in order, and its heading. */
static const struct {
    const char *first, *heading;
} groups[] = {
    {"rtl", "The device"},
    {"against", "An earlier version as the reference"},
    {"profile", "The model and the comparison"},
    {"org", "The program"},
    {"output", "What to write"},
    {"scope", "The trace"},
    {"test", "The suite"},
    {"format", "The table"},
    {"json", "Reports"},
    {"wave", "Waveforms and sound"},
};

/* Prints a term, and beside it a description folded at spaces. */
static void print_entry(const char *term, const char *description) {
    size_t column = (size_t)printf("  %s", term);
    g_auto(GStrv) words = g_strsplit(description, " ", 0);
    for (char **word = words; *word; word++) {
        if (word == words ? column >= HELP_COLUMN - 1 : column + 1 + strlen(*word) > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        column += (size_t)printf("%*s%s", column < HELP_COLUMN ? (int)(HELP_COLUMN - column) : 1, "", *word);
    }
    putchar('\n');
}

static void print_option(const zxc_option *option) {
    g_autoptr(GString) term = g_string_new("");
    if (option->letter)
        g_string_append_printf(term, "-%c, ", option->letter);
    g_string_append_printf(term, "--%s", option->name);
    if (option->value)
        g_string_append_printf(term, " %s", option->value);
    g_autoptr(GString) help = g_string_new(option->help);
    if (option->kind == ZXC_VALUE_QUIRK)
        g_string_append(help, "; quirks.md in the manual lists them");
    if (option->kind == ZXC_VALUE_PROFILE) {
        g_auto(GStrv) choices = zxc_option_choices(option);
        g_autofree char *all = g_strjoinv(", ", choices);
        g_string_append_printf(help, ": %s", all);
    }
    print_entry(term->str, help->str);
}

static void print_commands(void) {
    puts("Usage: zxcosim COMMAND [OPTION]...\n\n"
         "Runs C models of the Z80N and the ZX Spectrum Next in lockstep with RTL, and compares their pins.\n\n"
         "Commands:");
    for (const zxc_command *command = zxc_commands; command->name; command++) {
        g_autofree char *term = g_strdup_printf("%s %s", command->name, command->operands);
        print_entry(term, command->summary);
    }
    puts("\nExample:\n  zxcosim verify --rtl cpu/ --top my_cpu\n\n"
         "'zxcosim COMMAND --help' lists a command's options. 'zxcosim --version' gives the version.");
}

static void print_command(const zxc_command *command) {
    printf("Usage: zxcosim %s [OPTION]...%s%s\n\n%s.\n", command->name, *command->operands ? " " : "",
           command->operands, command->summary);
    size_t group = 0;
    const char *heading = NULL;
    for (const zxc_option *option = zxc_options; option->name; option++) {
        if (group < G_N_ELEMENTS(groups) && g_str_equal(option->name, groups[group].first))
            heading = groups[group++].heading;
        if (!zxc_option_applies(option, command))
            continue;
        if (heading)
            printf("\n%s:\n", (const char *)g_steal_pointer(&heading));
        print_option(option);
    }
    putchar('\n');
    print_entry("-h, --help", "Print this help");
    printf("\nExample:\n  %s\n", command->example);
}

void zxc_print_help(const zxc_command *command) {
    if (command)
        print_command(command);
    else
        print_commands();
    puts("\nExit status: 0 they agree, 1 they diverge, 2 the job could not be done.");
}

zxc_exit zxc_help_command(const zxc_arguments *arguments, GError **error) {
    const char *name = zxc_operands(arguments)[0];
    const zxc_command *command = name ? zxc_command_named(name, error) : NULL;
    if (name && !command)
        return ZXC_EXIT_TROUBLE;
    zxc_print_help(command);
    return ZXC_EXIT_AGREE;
}
