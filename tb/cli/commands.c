/* The table of commands, in the order in which help lists them. */
#include "tb/cli/arguments.h"

zxc_command_main zxc_run_command;
zxc_command_main zxc_verify_command;
zxc_command_main zxc_asm_command;
zxc_command_main zxc_help_command;
zxc_command_main zxc_merge_command, zxc_timing_command;
zxc_command_main zxc_prove_command, zxc_bisect_command;
zxc_command_main zxc_check_command, zxc_diff_command;

const zxc_command zxc_commands[] = {
    {"run", "[PROGRAM]", 0, 1, zxc_run_command, "Run one program in lockstep; with none, a built-in one",
     "zxcosim run test.asm --rtl cpu/ --top my_cpu --wave test.vcd"},
    {"verify", "", 0, 0, zxc_verify_command, "Run the whole suite in lockstep, and list each distinct difference",
     "zxcosim verify --rtl cpu/ --top my_cpu --profile z80n"},
    {"prove", "", 0, 0, zxc_prove_command,
     "Prove two versions of any design to be the same logic, or show where they are not",
     "zxcosim prove --rtl src/ --top zxnext --against git:HEAD"},
    {"bisect", "GOOD BAD", 2, 2, zxc_bisect_command,
     "Find the first commit whose RTL behaves differently from a good one's",
     "zxcosim bisect v1.0 HEAD --rtl cpu/ --top my_cpu"},
    {"asm", "SOURCE", 1, 1, zxc_asm_command, "Assemble Z80 and Z80N source into a raw image",
     "zxcosim asm test.asm -o test.bin --listing test.lst"},
    {"check", "TRACE", 1, 1, zxc_check_command,
     "Judge a recorded trace (VCD, FST, sigrok, CSV or raw samples; - is standard input) against the model",
     "xz -dc cpu.vcd.xz | zxcosim check - --profile next"},
    {"diff", "FIRST SECOND", 2, 2, zxc_diff_command, "Compare two recorded traces, edge by edge",
     "zxcosim diff yesterday.fst today.fst --scope tb.cpu"},
    {"timing", "", 0, 0, zxc_timing_command,
     "List the T-states of each machine cycle of each opcode, or measure them on a core",
     "zxcosim timing --rtl cpu/ --top my_cpu --baseline timing.csv"},
    {"merge", "REPORT...", 1, ZXC_ANY_NUMBER, zxc_merge_command,
     "Join the JSON reports of a suite's shards into one verdict", "zxcosim merge shard-*.json --html report.html"},
    {"help", "[COMMAND]", 0, 1, zxc_help_command, "Describe a command and its options", "zxcosim help verify"},
    {0},
};
