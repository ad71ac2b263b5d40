#include "rtl-bridge/vhdl/source/xilinx_memory.h"

#include <string.h>

#include "rtl-bridge/vhdl/source/data_files.h"
#include "rtl-bridge/vhdl/source/memory_image.h"
#include "rtl-bridge/vhdl/source/xilinx_options.h"

enum { BINARY = 2, DECIMAL = 10, HEXADECIMAL = 16, USUAL_WIDTH = 64 };

typedef struct {
    const zxc_vhdl_design *design;
    const zxc_vhdl_file *file;
    const char *name;
    const GArray *ports;
    const zxc_xilinx_options *options;
    const char *side; /* what @ stands for in names and text: "a" or "b" */
    GString *declarations, *statements;
} memory;

static char *on_side(const memory *core, const char *text) {
    GString *result = g_string_new(text);
    g_string_replace(result, "@", core->side, 0);
    return g_string_free(result, FALSE);
}

static const zxc_interface_item *port(const memory *core, const char *name) {
    g_autofree char *whole = on_side(core, name);
    return zxc_interface_find(core->ports, whole);
}

/* The port's name if the core has it. */
static const char *either(const memory *core, const char *name, const char *otherwise) {
    return port(core, name) ? name : otherwise;
}

static bool option_is(const memory *core, const char *name, const char *value) {
    g_autofree char *whole = on_side(core, name);
    return zxc_xilinx_option_is(core->options, whole, value);
}

static unsigned number_of(const memory *core, const char *name, const char *otherwise) {
    return (unsigned)g_ascii_strtoull(zxc_xilinx_option(core->options, name, otherwise), NULL, DECIMAL);
}

static G_GNUC_PRINTF(3, 4) void add(const memory *core, GString *part, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments), *whole = on_side(core, text);
    va_end(arguments);
    g_string_append_printf(part, "%s\n", whole);
}

static bool has_only(const GArray *ports, const char *pattern) {
    for (unsigned i = 0; i < ports->len; i++)
        if (!g_regex_match_simple(pattern, g_array_index(ports, zxc_interface_item, i).name->word, G_REGEX_RAW, 0))
            return false;
    return true;
}

static unsigned word_width(const memory *core) {
    const unsigned width = number_of(core, "write_width_a", zxc_xilinx_option(core->options, "data_width", "0"));
    return width ? width : USUAL_WIDTH;
}

static void declare_words(const memory *core, const char *name, const zxc_memory_image *image, const char *width) {
    add(core, core->declarations, "constant %s : std_logic_vector := zxc_resized(\"%s\", %u, %s);", name,
        image->bits->str, image->width, width);
}

static zxc_memory_image *read_word(const memory *core, const char *option, unsigned radix, GError **error) {
    g_autofree char *name = on_side(core, option);
    const char *value = zxc_xilinx_option(core->options, name, "");
    zxc_memory_image *image = zxc_parse_words(*value ? value : "0", radix, word_width(core), error);
    g_prefix_error(error, "%s: %s: ", core->options->path, name);
    return image;
}

/* The path in the options is often that of another computer. The generator leaves a copy of the words in a .mif. */
static zxc_memory_image *read_contents(const memory *core, const char *name, GError **error) {
    g_autofree char *copy_name = g_strconcat(core->name, ".mif", NULL);
    g_autofree char *coe = zxc_find_data_file(core->options->path, name, core->design->data_files);
    g_autofree char *path =
        coe ? g_strdup(coe) : zxc_find_data_file(core->options->path, copy_name, core->design->data_files);
    if (!path) {
        zxc_fail(error, "%s fills its memory from %s, which is not there: name it with --rtl", core->options->path,
                 name);
        return NULL;
    }
    g_autofree char *text = zxc_read_data_file(path, error);
    if (!text)
        return NULL;
    zxc_memory_image *image =
        coe ? zxc_parse_coe(text, word_width(core), error) : zxc_parse_words(text, BINARY, word_width(core), error);
    g_prefix_error(error, "cannot fill a memory from %s: ", path);
    return image;
}

/* `file` is the .coe's name, or NULL. The declarations must already have width_a. */
static bool declare_contents(const memory *core, const char *file, const char *fill_option, unsigned radix,
                             GError **error) {
    g_autoptr(zxc_memory_image) fill = read_word(core, fill_option, radix, error);
    g_autoptr(zxc_memory_image) contents = fill && file ? read_contents(core, file, error) : NULL;
    if (!fill || (file && !contents))
        return false;
    declare_words(core, "fill", fill, "width_a");
    declare_words(core, "contents", contents && contents->bits->len ? contents : fill, "width_a");
    return true;
}

static void write_block_inputs(const memory *core, bool exists) {
    const zxc_interface_item *write = port(core, "we@");
    const bool has_lanes = write && g_str_has_suffix(zxc_interface_type(core->file, write), "_vector");
    add(core, core->declarations, "constant width_@ : natural := %s'length;",
        either(core, "din@", either(core, "dout@", either(core, "dina", "douta"))));
    add(core, core->declarations, "signal write_@ : std_logic_vector(%s downto 0);",
        has_lanes ? "we@'length - 1" : "0");
    add(core, core->declarations, "signal data_@, word_@, late_@ : std_logic_vector(width_@ - 1 downto 0);");
    add(core, core->declarations, "signal enable_@, last_enable_@ : std_logic;");
    add(core, core->statements, "write_@%s <= %s;", has_lanes ? "" : "(0)", either(core, "we@", "'0'"));
    add(core, core->statements, "data_@ <= %s;", either(core, "din@", "(others => '0')"));
    add(core, core->statements, "enable_@ <= %s;", either(core, "en@", exists ? "'1'" : "'0'"));
}

/* The reset acts on the last register of the output. */
static bool write_block_output(const memory *core, GError **error) {
    const bool after_core = option_is(core, "register_port@_output_of_memory_core", "true");
    const unsigned stages = (after_core ? 1 + number_of(core, "pipeline_stages", "0") : 0) +
                            option_is(core, "register_port@_output_of_memory_primitives", "true");
    add(core, core->statements, "last_enable_@ <= %s;", stages ? either(core, "regce@", "enable_@") : "enable_@");
    add(core, core->statements,
        "output_@ : entity work.zxc_register generic map (width_@, %u) port map (clk@, enable_@, last_enable_@, '0', "
        "word_@, late_@);",
        stages);
    if (!port(core, "rst@")) {
        add(core, core->statements, "dout@ <= late_@;");
        return true;
    }
    g_autoptr(zxc_memory_image) value = read_word(core, "output_reset_value_@", HEXADECIMAL, error);
    if (!value)
        return false;
    declare_words(core, "reset_value_@", value, "width_@");
    add(core, core->declarations, "signal was_reset_@ : std_logic := '0';");
    add(core, core->statements,
        "process (clk@) begin if rising_edge(clk@) then if last_enable_@ = '1'%s then was_reset_@ <= rst@; end if; end "
        "if; end process;",
        option_is(core, "reset_priority_@", "SR") ? " or rst@ = '1'" : "");
    add(core, core->statements, "dout@ <= reset_value_@ when was_reset_@ = '1'%s else late_@;",
        option_is(core, "reset_type", "ASYNC") ? " or rst@ = '1'" : "");
    return true;
}

static const char *write_mode(const memory *core, const char *option) {
    return option_is(core, option, "READ_FIRST")  ? "read_first"
           : option_is(core, option, "NO_CHANGE") ? "no_change"
                                                  : "write_first";
}

static bool write_block_memory(memory *core, GError **error) {
    const bool has_b = port(core, "clkb") != NULL;
    for (const char *const *side = (const char *[]){"a", "b", NULL}; *side; side++) {
        core->side = *side;
        write_block_inputs(core, port(core, "clk@") != NULL);
        if (port(core, "dout@") && !write_block_output(core, error))
            return false;
    }
    add(core, core->statements,
        "ram : entity work.zxc_block_ram generic map (width_a, addra'length, width_b, %s'length, write_a'length, "
        "write_b'length, %s, %s, %s, contents, fill)",
        either(core, "addrb", "addra"), write_mode(core, "operating_mode_a"), write_mode(core, "operating_mode_b"),
        port(core, "dinb") ? "true" : "false");
    add(core, core->statements,
        "port map (clka, %s, enable_a, enable_b, '1', '1', write_a, write_b, addra, %s, data_a, data_b, word_a, "
        "word_b);",
        has_b ? "clkb" : "clka", either(core, "addrb", "addra"));
    return declare_contents(
        core, option_is(core, "load_init_file", "true") ? zxc_xilinx_option(core->options, "coe_file", "") : NULL,
        option_is(core, "fill_remaining_memory_locations", "true") ? "remaining_memory_locations" : "", HEXADECIMAL,
        error);
}

static void write_stage(const memory *core, const char *to, const char *from, bool is_registered, const char *clock,
                        const char *enable) {
    add(core, core->statements,
        "to_%s : entity work.zxc_register generic map (%s'length, %d) port map (%s, '1', %s, '0', %s, %s);", to, to,
        is_registered, clock, enable, from, to);
}

static bool write_distributed_memory(const memory *core, GError **error) {
    const char *clock = either(core, "clk", "'0'"), *other_clock = either(core, "qdpo_clk", clock);
    const bool registers_inputs = option_is(core, "input_options", "registered");
    add(core, core->declarations, "constant width_a : natural := %s'length;",
        either(core, "d", either(core, "spo", "qspo")));
    add(core, core->declarations, "signal address, other_address : std_logic_vector(a'length - 1 downto 0);");
    add(core, core->declarations,
        "signal given_data, data, word, other_word : std_logic_vector(width_a - 1 downto 0);");
    add(core, core->declarations, "signal given_write, write : std_logic_vector(0 downto 0);");
    add(core, core->statements, "given_data <= %s;\ngiven_write(0) <= %s;", either(core, "d", "(others => '0')"),
        either(core, "we", "'0'"));
    write_stage(core, "address", "a", registers_inputs, clock, "'1'");
    write_stage(core, "data", "given_data", registers_inputs, clock, "'1'");
    write_stage(core, "write", "given_write", registers_inputs, clock, "'1'");
    write_stage(core, "other_address", either(core, "dpra", "a"),
                option_is(core, "dual_port_address", "registered") ||
                    option_is(core, "simple_dual_port_address", "registered"),
                other_clock, "'1'");
    add(core, core->statements,
        "ram : entity work.zxc_distributed_ram generic map (width_a, a'length, 1, contents, fill) "
        "port map (%s, write, address, other_address, data, word, other_word);",
        clock);
    const struct {
        const char *port, *word, *clock, *enable;
    } outputs[] = {{"spo", "word", clock, "'1'"},
                   {"dpo", "other_word", clock, "'1'"},
                   {"qspo", "word", clock, either(core, "qspo_ce", "'1'")},
                   {"qdpo", "other_word", other_clock,
                    either(core, "qdpo_ce",
                           option_is(core, "common_output_ce", "true") ? either(core, "qspo_ce", "'1'") : "'1'")}};
    for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++)
        if (port(core, outputs[i].port))
            write_stage(core, outputs[i].port, outputs[i].word, outputs[i].port[0] == 'q', outputs[i].clock,
                        outputs[i].enable);
    const char *file = zxc_xilinx_option(core->options, "coefficient_file", "no_coe_file_loaded");
    return (number_of(core, "pipeline_stages", "0") == 0 ||
            zxc_fail(error, "%s: the stand-in for distributed memory has no pipeline stages", core->options->path)) &&
           declare_contents(core, strcmp(file, "no_coe_file_loaded") == 0 ? NULL : file, "default_data",
                            number_of(core, "default_data_radix", "16"), error);
}

bool zxc_xilinx_memory(const zxc_vhdl_design *design, const zxc_vhdl_file *file, unsigned keyword, const char *wrapper,
                       char **architecture, GError **error) {
    g_autoptr(GArray) ports = zxc_interface_list(file, keyword, "port");
    g_autoptr(GString) declarations = g_string_new(""), statements = g_string_new("");
    memory core = {design, file, zxc_token_at(file, keyword + 1)->text, ports, NULL, "a", declarations, statements};
    const bool is_block = has_only(ports, "^(clk|en|we|addr|din|dout|rst|regce)[ab]$") && port(&core, "clka") &&
                          port(&core, "addra") && (port(&core, "dina") || port(&core, "douta"));
    const bool is_distributed = has_only(ports, "^(a|d|dpra|clk|we|q?[sd]po|qdpo_clk|q[sd]po_ce)$") &&
                                port(&core, "a") && (port(&core, "d") || port(&core, "spo") || port(&core, "qspo"));
    *architecture = NULL;
    if (!is_block && !is_distributed)
        return true;
    g_autoptr(zxc_xilinx_options) options = zxc_xilinx_options_find(core.name, wrapper, design->data_files, error);
    core.options = options;
    /* Nothing can be known of a ROM without its options. */
    if (!options || (!options->path && !port(&core, is_block ? "dina" : "d")))
        return options != NULL;
    if (!(is_block ? write_block_memory(&core, error) : write_distributed_memory(&core, error)))
        return false;
    *architecture = g_strconcat(declarations->str, "begin\n", statements->str, NULL);
    return true;
}
