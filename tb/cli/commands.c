/* The table of commands, in the order in which help lists them. */
#include "tb/cli/arguments.h"

zxc_command_main zxc_help_command;

const zxc_command zxc_commands[] = {
    {"help", "[COMMAND]", 0, 1, zxc_help_command, "Describe a command and its options", "zxcosim help verify"},
    {0},
};
