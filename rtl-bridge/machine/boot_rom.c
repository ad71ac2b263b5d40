#include "rtl-bridge/machine/boot_rom.h"

#include "rtl-bridge/cache.h"
#include "rtl-bridge/vhdl/source/tokens.h"
#include "support/error.h"

typedef struct {
    const char *name, *text;
} source_file;

/* GHDL 2.0 takes a constant for zero if its width is a multiple of 32 and only its top 32 bits are set, so the array
 * has a spare byte. */
static void write_vhdl(GString *text, const uint8_t *bytes) {
    g_string_append(text, ZXC_STAND_IN_MARK "\nlibrary ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;\n"
                                            "entity bootrom is\n"
                                            "    port (clk : in std_logic; addr : in std_logic_vector(12 downto 0);\n"
                                            "          data : out std_logic_vector(7 downto 0));\n"
                                            "end;\n"
                                            "architecture stand_in of bootrom is\n"
                                            "    type bytes is array (8192 downto 0) of std_logic_vector(7 downto 0);\n"
                                            "    constant rom : bytes := (\n");
    for (unsigned address = 0; address < ZXC_BOOT_ROM_SIZE; address++)
        if (bytes[address])
            g_string_append_printf(text, "        %u => x\"%02X\",\n", address, bytes[address]);
    g_string_append(text, "        others => x\"00\");\n"
                          "begin\n"
                          "    process (clk) begin\n"
                          "        if rising_edge(clk) then data <= rom(to_integer(unsigned(addr))); end if;\n"
                          "    end process;\n"
                          "end;\n");
}

static void write_verilog(GString *text, const uint8_t *bytes) {
    g_string_append(text, "module bootrom (input wire clk, input wire [12:0] addr, output reg [7:0] data);\n"
                          "  reg [7:0] rom[0:8191];\n"
                          "  integer i;\n"
                          "  initial begin\n"
                          "    for (i = 0; i < 8192; i = i + 1) rom[i] = 0;\n");
    for (unsigned address = 0; address < ZXC_BOOT_ROM_SIZE; address++)
        if (bytes[address])
            g_string_append_printf(text, "    rom[%u] = 8'h%02X;\n", address, bytes[address]);
    g_string_append(text, "  end\n"
                          "  always @(posedge clk) data <= rom[addr];\n"
                          "endmodule\n");
}

static bool store(const char *folder, void *context, GError **error) {
    const source_file *file = context;
    g_autofree char *path = g_build_filename(folder, file->name, NULL);
    return g_file_set_contents(path, file->text, -1, error);
}

char *zxc_boot_rom_stand_in(const uint8_t *bytes, bool vhdl, GError **error) {
    static const uint8_t leaving[ZXC_BOOT_ROM_SIZE] = {0xED, 0x91, 0x03, 0xB0}; /* NEXTREG $03,$B0 */
    g_autoptr(GString) text = g_string_new("");
    (vhdl ? write_vhdl : write_verilog)(text, bytes ? bytes : leaving);
    source_file file = {vhdl ? "bootrom.vhd" : "bootrom.v", text->str};
    g_autoptr(GChecksum) key = zxc_cache_key_new();
    zxc_cache_key_add_text(key, text->str);
    g_autofree char *folder = zxc_cache_entry("boot", key, store, &file, error);
    return folder ? g_build_filename(folder, file.name, NULL) : NULL;
}

bool zxc_boot_rom_read(const zxc_sim_request *request, uint8_t *bytes, GError **error) {
    enum { MOST_LATENCY = 2 /* clocks */ };
    zxc_sim_request wanted = {.paths = request->paths,
                              .top = "bootrom",
                              .includes = request->includes,
                              .defines = request->defines,
                              .x_is_zero = true};
    g_autoptr(zxc_design) design = zxc_design_build(&wanted, error);
    g_autoptr(zxc_sim) sim = design ? zxc_sim_open(design, error) : NULL;
    if (!sim)
        return false;
    const zxc_port *clock = zxc_sim_port(sim, "clk"), *address = zxc_sim_port(sim, "addr");
    const zxc_port *data = zxc_sim_port(sim, "data");
    if (!clock || !clock->in || !address || !address->in || !data || !data->out)
        return zxc_fail(error, "bootrom lacks one of the inputs clk and addr, or the output data");
    for (unsigned i = 0; i < ZXC_BOOT_ROM_SIZE; i++) {
        zxc_port_set(address, i);
        for (unsigned edge = 0; edge < 2 * MOST_LATENCY; edge++) {
            zxc_port_set(clock, edge % 2);
            if (!zxc_sim_eval(sim))
                return zxc_fail(error, "%s", zxc_sim_fault(sim));
        }
        bytes[i] = (uint8_t)zxc_port_get(data);
    }
    return true;
}
