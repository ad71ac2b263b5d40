/* Writes the manual page and the bash completion from the command line's own tables, at build time. */
#include <stdio.h>

#include "support/output.h"
#include "tb/cli/arguments.h"

static void append_roff(GString *page, const char *text) {
    g_string_append(page, "\\&");
    for (; *text; text++)
        if (*text == '-' || *text == '\\')
            g_string_append(page, *text == '-' ? "\\-" : "\\e");
        else
            g_string_append_c(page, *text);
    g_string_append_c(page, '\n');
}

static void describe_option(GString *page, const zxc_option *option) {
    g_autofree char *letter = option->letter ? g_strdup_printf("-%c, ", option->letter) : g_strdup("");
    g_autofree char *heading = g_strdup_printf("%s--%s%s%s", letter, option->name, option->value ? " " : "",
                                               option->value ? option->value : "");
    g_string_append(page, ".TP\n.B\n");
    append_roff(page, heading);
    append_roff(page, option->help);
}

static void describe_command(GString *page, const zxc_command *command) {
    g_string_append_printf(page, ".SS zxcosim %s %s\n", command->name, command->operands ? command->operands : "");
    append_roff(page, command->summary);
    g_string_append(page, ".IP\n.EX\n");
    append_roff(page, command->example);
    g_string_append(page, ".EE\n");
    for (const zxc_option *option = zxc_options; option->name; option++)
        if (zxc_option_applies(option, command))
            describe_option(page, option);
}

static void write_page(GString *page) {
    g_string_append(page, ".TH ZXCOSIM 1 \"\" \"zxcosim " ZXC_VERSION "\"\n"
                          ".SH NAME\nzxcosim \\- co-simulation testbench for the Z80N and the ZX Spectrum Next\n"
                          ".SH SYNOPSIS\n.B zxcosim\n.I COMMAND\n[options]\n"
                          ".SH DESCRIPTION\nRuns C models in lockstep with Verilog or VHDL, and compares their pins.\n"
                          ".SH COMMANDS\n");
    for (const zxc_command *command = zxc_commands; command->name; command++)
        describe_command(page, command);
    g_string_append(
        page, ".SH EXIT STATUS\n0 if both sides agree, 1 if they diverge, 2 if the job could not be done.\n"
              "A run that compared nothing is never 0.\n"
              ".SH ENVIRONMENT\n.TP\n.B ZXCOSIM_CACHE\nWhere builds of RTL are kept (default: ~/.cache/zxcosim).\n"
              ".TP\n.B ZXCOSIM_DATA\nThe share/zxcosim folder, if it is not found from the program's own place.\n"
              ".SH SEE ALSO\nThe pages in share/doc/zxcosim.\n");
}

/* A pattern for each spelling of the option, and what may follow it. With no words, bash offers file names. */
static void complete_value(GString *script, const zxc_command *command, const zxc_option *option) {
    g_auto(GStrv) choices = zxc_option_choices(option);
    g_autofree char *words = choices ? g_strjoinv(" ", choices) : NULL;
    g_string_append_printf(script, "    '%s --%s'", command->name, option->name);
    if (option->letter)
        g_string_append_printf(script, " | '%s -%c'", command->name, option->letter);
    if (words)
        g_string_append_printf(script, ") words='%s' ;;\n", words);
    else
        g_string_append(script, option->kind == ZXC_VALUE_PATH ? ") return ;;\n" : ") compopt +o default ;;\n");
}

static void complete_command(GString *script, const zxc_command *command) {
    g_autoptr(GString) names = g_string_new("--help");
    for (const zxc_option *option = zxc_options; option->name; option++) {
        if (!zxc_option_applies(option, command))
            continue;
        g_string_append_printf(names, " --%s", option->name);
        if (option->kind != ZXC_VALUE_NONE)
            complete_value(script, command, option);
    }
    g_string_append_printf(script, "    '%s '*) [[ $2 == -* ]] && words='%s' ;;\n", command->name, names->str);
}

static void write_completion(GString *script) {
    g_string_append(script, "# shellcheck shell=bash\n_zxcosim() {\n    local words=\n"
                            "    case \"${COMP_WORDS[1]} $3\" in\n    \"$2 $1\" | 'help help') words='");
    for (const zxc_command *command = zxc_commands; command->name; command++)
        g_string_append_printf(script, "%s ", command->name);
    g_string_append(script, "' ;;\n");
    for (const zxc_command *command = zxc_commands; command->name; command++)
        complete_command(script, command);
    g_string_append(script, "    esac\n    mapfile -t COMPREPLY < <(compgen -W \"$words\" -- \"$2\")\n}\n"
                            "complete -o default -F _zxcosim zxcosim\n");
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fprintf(stderr, "usage: %s MANUAL-PAGE COMPLETION\n", argv[0]);
        return ZXC_EXIT_TROUBLE;
    }
    g_autoptr(GString) page = g_string_new("");
    g_autoptr(GString) script = g_string_new("");
    g_autoptr(GError) error = NULL;
    write_page(page);
    write_completion(script);
    if (zxc_write_file(argv[1], page->str, page->len, &error) &&
        zxc_write_file(argv[2], script->str, script->len, &error))
        return 0;
    fprintf(stderr, "%s\n", error->message);
    return ZXC_EXIT_TROUBLE;
}
