/* The table of commands, in the order in which help lists them. */
#include "tb/cli/arguments.h"

zxc_command_main zxc_asm_command;
zxc_command_main zxc_help_command;

const zxc_command zxc_commands[] = {
    {"asm", "SOURCE", 1, 1, zxc_asm_command, "Assemble Z80 and Z80N source into a raw image",
     "zxcosim asm test.asm -o test.bin --listing test.lst"},
    {"help", "[COMMAND]", 0, 1, zxc_help_command, "Describe a command and its options", "zxcosim help verify"},
    {0},
};
