/* The table of options, in the order in which help lists them. */
#include "tb/cli/arguments.h"

#define WITH_RTL "run verify bisect timing"
#define WITH_SOURCES WITH_RTL " prove"
#define WITH_AGAINST "run verify timing prove"
#define WITH_REPORTS "run verify check diff timing merge prove bisect"

const zxc_option zxc_options[] = {
    /* The device. */
    {"rtl", 0, ZXC_VALUE_PATH, "PATH...", WITH_SOURCES,
     "A Verilog or VHDL file, a folder, a .f list or a vendor's project (default: the project's own RTL)"},
    {"top", 0, ZXC_VALUE_TEXT, "NAME", WITH_SOURCES, "The top module or entity"},
    {"include", 'I', ZXC_VALUE_PATH, "FOLDER...", WITH_SOURCES, "A folder of Verilog include files"},
    {"define", 'D', ZXC_VALUE_TEXT, "NAME[=VALUE]...", WITH_SOURCES, "A Verilog macro"},
    {"parameter", 'G', ZXC_VALUE_TEXT, "NAME=VALUE...", WITH_SOURCES, "A parameter or generic of the top"},
    {"config", 0, ZXC_VALUE_PATH, "FILE", WITH_RTL, "Settles what cannot be guessed about the core's ports"},
    {"simulator", 0, ZXC_VALUE_CHOICE, "verilator|ghdl", WITH_RTL, "What runs a VHDL core (default: verilator)"},
    {"kernel", 0, ZXC_VALUE_CHOICE, "plain|systemc", WITH_RTL, "What schedules the device (default: plain)"},

    /* The reference. */
    {"against", 0, ZXC_VALUE_PATH, "PATH|git:REV...", WITH_AGAINST,
     "An earlier version of the RTL, as the reference in place of the model"},
    {"against-top", 0, ZXC_VALUE_TEXT, "NAME", WITH_AGAINST, "In place of --top, for that version"},
    {"against-define", 0, ZXC_VALUE_TEXT, "NAME[=VALUE]...", WITH_AGAINST, "In place of --define, for that version"},
    {"against-parameter", 0, ZXC_VALUE_TEXT, "NAME=VALUE...", WITH_AGAINST,
     "In place of --parameter, for that version"},
    {"against-config", 0, ZXC_VALUE_PATH, "FILE", "run verify timing", "In place of --config, for that version"},
    {"pins-only", 0, ZXC_VALUE_NONE, NULL, "run verify bisect",
     "Do not compare the two versions' logic or inner signals, which is faster"},
    {"time-limit", 0, ZXC_VALUE_DURATION, "DURATION", "run verify bisect prove",
     "How long the solver may take over the two versions' logic (default: 60s to prove, else 30s)"},

    /* The model and the comparison. */
    {"profile", 0, ZXC_VALUE_PROFILE, "NAME", "run verify bisect check timing", "The CPU to model"},
    {"quirk", 0, ZXC_VALUE_QUIRK, "[+-]NAME...", "run verify bisect check timing",
     "Add a quirk to the profile, or remove one"},
    {"machine", 0, ZXC_VALUE_CHOICE, "flat|cpm|next", "run verify bisect", "What surrounds the CPU (default: flat)"},
    {"machine-quirk", 0, ZXC_VALUE_TEXT, "[+-]NAME...", "run verify bisect",
     "Model the Next's core (+) or its documents (-) where they differ; 'all' names every such place"},
    {"without", 0, ZXC_VALUE_TEXT, "PARTS...", "run verify bisect",
     "Leave these parts of the Next out, as in uart,sprites"},
    {"compare", 0, ZXC_VALUE_CHOICE, "edge|tstate|bus", "run verify bisect check diff",
     "How strictly to compare (default: as strictly as the style of the pins allows)"},
    {"leave-out", 0, ZXC_VALUE_TEXT, "PIN...", "run verify bisect",
     "Do not compare this pin, such as rfsh_n; the verdict says so"},
    {"require", 0, ZXC_VALUE_TEXT, "PIN...", "run verify",
     "Compare this pin even if it seems to be tied; exit 2 if that cannot be done"},

    /* The program. */
    {"org", 0, ZXC_VALUE_ADDRESS, "ADDRESS", "run", "Where a raw binary is loaded and starts (default: 0)"},
    {"rom", 0, ZXC_VALUE_PATH, "FILE", "run", "A ROM at address 0"},
    {"sd", 0, ZXC_VALUE_PATH, "IMAGE|FOLDER", "run",
     "The Next's SD card, which is only read. If it holds NextZXOS, that starts the program"},
    {"boot", 0, ZXC_VALUE_NONE, NULL, "run", "Start the Next in the design's own boot ROM"},
    {"boot-rom", 0, ZXC_VALUE_PATH, "FILE", "run", "Start the Next in this boot ROM"},
    {"fast-forward", 0, ZXC_VALUE_NUMBER, "FRAMES", "run",
     "Run the Next's model alone for so long, then load its state into both sides"},
    {"events", 0, ZXC_VALUE_PATH, "FILE", "run", "Pin events (default: the .events file beside the program)"},
    {"symbols", 0, ZXC_VALUE_PATH, "FILE", "run", "Labels and source lines: sjasmplus's .sym or SLD, or z88dk's .map"},
    {"frame-interrupt", 0, ZXC_VALUE_COUNT, "TSTATES", "run",
     "Hold INT low for 32 T-states with this period: 69888 on a 48K Spectrum"},
    {"random", 0, ZXC_VALUE_NONE, NULL, "run", "Run random bytes, with random WAIT, INT, NMI and BUSRQ"},
    {"random-pins", 0, ZXC_VALUE_TEXT, "LIST", "run",
     "Drive these at random: any of wait,int,nmi,busrq,reset,junk, or none"},
    {"max-tstates", 0, ZXC_VALUE_COUNT, "N", "run check diff", "Stop after this many T-states, as in 20M"},
    {"screenshot", 0, ZXC_VALUE_PATH, "FILE.png", "run", "Save the Next's picture as it is when the run ends"},
    {"max-frames", 0, ZXC_VALUE_COUNT, "N", "run", "Stop the Next at the end of its Nth frame"},
    {"seed", 0, ZXC_VALUE_NUMBER, "N", "run verify bisect", "The seed of all that is random (default: 1)"},
    {"model-only", 0, ZXC_VALUE_NONE, NULL, "run", "Run the model alone, with no RTL"},

    /* The assembler. */
    {"output", 'o', ZXC_VALUE_PATH, "FILE", "asm",
     "Write the bytes, from the lowest address to the highest; or the .nex that the source saves"},
    {"listing", 'l', ZXC_VALUE_PATH, "FILE", "asm", "Write a listing with T-states and symbols (- is standard output)"},
    {"symbols", 's', ZXC_VALUE_PATH, "FILE", "asm", "Write the symbols as EQU lines (- is standard output)"},
    /* The trace. */
    {"scope", 0, ZXC_VALUE_TEXT, "PATH", "check diff", "The scope that holds the CPU's pins, or the end of its path"},
    {"pin", 0, ZXC_VALUE_TEXT, "PIN=SIGNAL...", "check diff",
     "The signal of a pin; !SIGNAL inverts it, and none leaves the pin out"},
    {"channels", 0, ZXC_VALUE_TEXT, "LIST", "check diff",
     "The bits of raw samples, from the lowest, as in clk,m1_n,-,d0..d7"},
    {"listing", 'l', ZXC_VALUE_PATH, "FILE", "check",
     "Write the instructions that ran, with T-states and registers (- is standard output)"},
    {"second-scope", 0, ZXC_VALUE_TEXT, "PATH", "diff", "In place of --scope, for the second trace"},
    {"second-pin", 0, ZXC_VALUE_TEXT, "PIN=SIGNAL...", "diff", "In place of --pin, for the second trace"},

    /* The suite. */
    {"test", 0, ZXC_VALUE_TEXT, "PATTERN...", "verify bisect",
     "Run only these tests: a name, a group or a pattern with *"},
    {"list", 0, ZXC_VALUE_NONE, NULL, "verify", "List the tests, and run none"},
    {"jobs", 'j', ZXC_VALUE_COUNT, "N", "verify bisect", "Processes to run at once (default: one for each core)"},
    {"shard", 0, ZXC_VALUE_TEXT, "K/N", "verify", "Run the Kth of N parts of the suite, counting from 1"},
    {"soak", 0, ZXC_VALUE_DURATION, "DURATION", "verify", "Go on with fresh seeds for this long, as in 10m or 8h"},
    {"fail-fast", 0, ZXC_VALUE_NONE, NULL, "run verify", "Stop at the first difference that is not waived or known"},
    {"brief", 0, ZXC_VALUE_NONE, NULL, "verify", "List the findings without replays, programs or waveforms"},
    {"line-coverage", 0, ZXC_VALUE_NONE, NULL, "verify", "Report which lines of the RTL ran"},
    {"lcov", 0, ZXC_VALUE_PATH, "FILE", "verify", "The same, and write it as an LCOV tracefile"},

    /* The timing table. */
    {"format", 0, ZXC_VALUE_CHOICE, "text|csv|json", "timing",
     "The form of the table (default: by the extension of --output, or text)"},
    {"output", 'o', ZXC_VALUE_PATH, "FILE", "timing", "Write the table here, and not to standard output"},
    {"baseline", 0, ZXC_VALUE_PATH, "FILE", "timing",
     "A table written earlier: list what has changed, and exit 1 if anything has"},

    /* The results. */
    {"json", 0, ZXC_VALUE_PATH, "FILE", WITH_REPORTS, "Write the verdict as JSON"},
    {"junit", 0, ZXC_VALUE_PATH, "FILE", WITH_REPORTS, "Write the verdict as JUnit XML"},
    {"html", 0, ZXC_VALUE_PATH, "FILE", WITH_REPORTS, "Write the verdict as one HTML page"},
    {"waivers", 0, ZXC_VALUE_PATH, "FILE...", "run verify bisect check timing merge",
     "Differences that are known and accepted"},
    {"baseline", 0, ZXC_VALUE_PATH, "REPORT.json", "verify merge",
     "An earlier report: list what is new, changed and mended, and fail only for the first two"},
    {"out", 0, ZXC_VALUE_PATH, "FOLDER", "run verify bisect check diff prove",
     "Where the waveforms and programs of findings go (default: zxcosim-out)"},
    {"wave", 0, ZXC_VALUE_PATH, "FILE", "run check diff prove",
     "Write a waveform (.vcd or .fst) and a GTKWave save file"},
    {"wave-span", 0, ZXC_VALUE_TEXT, "FROM:TO", "run", "Limit the waveform to these T-states; either may be left out"},
    {"wave-from", 0, ZXC_VALUE_TEXT, "ADDRESS", "run",
     "Start the waveform at the first fetch from this address or label; --wave-span then counts from there"},
    {"audio", 0, ZXC_VALUE_PATH, "FILE", "run", "Write the Next's sound as a WAV file"},
    {"wave-internals", 0, ZXC_VALUE_NONE, NULL, "run verify bisect", "Add the core's inner signals to waveforms"},
    {0},
};
