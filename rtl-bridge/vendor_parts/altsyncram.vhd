-- Intel's block memory. Where its manual leaves a result undefined, the read gives the old word, or on the port that
-- writes it the new one. An option that is not modelled stops the build.
library ieee;
use ieee.std_logic_1164.all;
use work.zxc_memory.all;
use work.zxc_contents.all;

entity altsyncram is
    generic (
        operation_mode                     : string := "BIDIR_DUAL_PORT";
        width_a                            : integer := 1;
        widthad_a                          : integer := 1;
        numwords_a                         : integer := 0;
        outdata_reg_a                      : string := "UNREGISTERED";
        address_aclr_a                     : string := "NONE";
        outdata_aclr_a                     : string := "NONE";
        indata_aclr_a                      : string := "NONE";
        wrcontrol_aclr_a                   : string := "NONE";
        byteena_aclr_a                     : string := "NONE";
        width_byteena_a                    : integer := 1;
        width_b                            : integer := 1;
        widthad_b                          : integer := 1;
        numwords_b                         : integer := 0;
        rdcontrol_reg_b                    : string := "CLOCK1";
        address_reg_b                      : string := "CLOCK1";
        outdata_reg_b                      : string := "UNREGISTERED";
        outdata_aclr_b                     : string := "NONE";
        rdcontrol_aclr_b                   : string := "NONE";
        indata_reg_b                       : string := "CLOCK1";
        wrcontrol_wraddress_reg_b          : string := "CLOCK1";
        byteena_reg_b                      : string := "CLOCK1";
        indata_aclr_b                      : string := "NONE";
        wrcontrol_aclr_b                   : string := "NONE";
        address_aclr_b                     : string := "NONE";
        byteena_aclr_b                     : string := "NONE";
        width_byteena_b                    : integer := 1;
        clock_enable_input_a               : string := "NORMAL";
        clock_enable_output_a              : string := "NORMAL";
        clock_enable_input_b               : string := "NORMAL";
        clock_enable_output_b              : string := "NORMAL";
        clock_enable_core_a                : string := "USE_INPUT_CLKEN";
        clock_enable_core_b                : string := "USE_INPUT_CLKEN";
        read_during_write_mode_port_a      : string := "NEW_DATA_NO_NBE_READ";
        read_during_write_mode_port_b      : string := "NEW_DATA_NO_NBE_READ";
        read_during_write_mode_mixed_ports : string := "DONT_CARE";
        enable_ecc                         : string := "FALSE";
        ecc_pipeline_stage_enabled         : string := "FALSE";
        width_eccstatus                    : integer := 3;
        byte_size                          : integer := 0;
        ram_block_type                     : string := "AUTO";
        init_file                          : string := "UNUSED";
        init_file_layout                   : string := "UNUSED";
        maximum_depth                      : integer := 0;
        intended_device_family             : string := "unused";
        power_up_uninitialized             : string := "FALSE";
        implement_in_les                   : string := "OFF";
        lpm_hint                           : string := "UNUSED";
        lpm_type                           : string := "altsyncram");
    port (
        wren_a, wren_b                         : in  std_logic := '0';
        rden_a, rden_b                         : in  std_logic := '1';
        data_a                                 : in  std_logic_vector(width_a - 1 downto 0) := (others => '1');
        data_b                                 : in  std_logic_vector(width_b - 1 downto 0) := (others => '1');
        address_a                              : in  std_logic_vector(widthad_a - 1 downto 0);
        address_b                              : in  std_logic_vector(widthad_b - 1 downto 0) := (others => '1');
        clock0, clock1                         : in  std_logic := '1';
        clocken0, clocken1, clocken2, clocken3 : in  std_logic := '1';
        aclr0, aclr1                           : in  std_logic := '0';
        byteena_a                              : in  std_logic_vector(width_byteena_a - 1 downto 0) := (others => '1');
        byteena_b                              : in  std_logic_vector(width_byteena_b - 1 downto 0) := (others => '1');
        addressstall_a, addressstall_b         : in  std_logic := '0';
        q_a                                    : out std_logic_vector(width_a - 1 downto 0);
        q_b                                    : out std_logic_vector(width_b - 1 downto 0);
        eccstatus                              : out std_logic_vector(width_eccstatus - 1 downto 0));
end;

architecture stand_in of altsyncram is
    constant b_writes   : boolean := zxc_is(operation_mode, "BIDIR_DUAL_PORT");
    constant has_b      : boolean := b_writes or zxc_is(operation_mode, "DUAL_PORT");
    constant b_on_0     : boolean := zxc_is(address_reg_b, "CLOCK0") or not has_b;
    constant b_width    : natural := zxc_choose(has_b, width_b, width_a);
    constant file_width : natural := zxc_choose(zxc_is(init_file_layout, "PORT_B"), b_width, width_a);
    constant zeros      : std_logic_vector(0 to file_width - 1) := (others => '0');
    constant contents   : std_logic_vector := zxc_file_contents(init_file, file_width);

    function mode(option : string) return zxc_write_mode is
    begin
        if zxc_is(option, "OLD_DATA") then
            return read_first;
        end if;
        return write_first;
    end;

    function enable(option : string; normal, alternate : std_logic) return std_logic is
    begin
        if zxc_is(option, "BYPASS") then
            return '1';
        elsif zxc_is(option, "ALTERNATE") then
            return alternate;
        end if;
        return normal;
    end;

    function clear(option : string; clear0, clear1 : std_logic) return std_logic is
    begin
        if zxc_is(option, "CLEAR0") then
            return clear0;
        elsif zxc_is(option, "CLEAR1") then
            return clear1;
        end if;
        return '0';
    end;

    function is_input_enable(option, input : string) return boolean is
    begin
        return zxc_is(option, "USE_INPUT_CLKEN") or zxc_is(option, input);
    end;

    signal enable_a, enable_b, clear_a, clear_b : std_logic;
    signal a_out0, a_out1, b_out0, b_out1       : std_logic;
    signal write_a                              : std_logic_vector(byteena_a'range);
    signal write_b                              : std_logic_vector(byteena_b'range);
    signal last_a, used_a                       : std_logic_vector(address_a'range);
    signal last_b, used_b                       : std_logic_vector(address_b'range);
    signal word_a                               : std_logic_vector(q_a'range);
    signal b_data, word_b                       : std_logic_vector(b_width - 1 downto 0);
begin
    assert zxc_is(address_aclr_a, "NONE") and zxc_is(address_aclr_b, "NONE")
        report "the stand-in for altsyncram cannot clear its address" severity failure;
    assert is_input_enable(clock_enable_core_a, clock_enable_input_a)
        and is_input_enable(clock_enable_core_b, clock_enable_input_b)
        report "the stand-in for altsyncram has no separate clock enable for its core" severity failure;
    assert not zxc_is(read_during_write_mode_mixed_ports, "NEW_DATA")
        report "the stand-in for altsyncram cannot show one port's write on the other at once" severity failure;

    enable_a <= enable(clock_enable_input_a, clocken0, clocken2);
    enable_b <= enable(clock_enable_input_b, clocken0, clocken2) when b_on_0 else
                enable(clock_enable_input_b, clocken1, clocken3);
    write_a <= byteena_a when wren_a = '1' and not zxc_is(operation_mode, "ROM") else (others => '0');
    write_b <= byteena_b when wren_b = '1' and b_writes else (others => '0');
    used_a <= last_a when addressstall_a = '1' else address_a;
    used_b <= last_b when addressstall_b = '1' else address_b;

    stall_a : entity work.zxc_intel_register
        generic map (widthad_a, "CLOCK0") port map (clock0, clock1, enable_a, enable_a, '0', used_a, last_a);
    stall_b : entity work.zxc_intel_register
        generic map (widthad_b, address_reg_b) port map (clock0, clock1, enable_b, enable_b, '0', used_b, last_b);

    one_clock : if b_on_0 generate
        ram : entity work.zxc_block_ram
            generic map (width_a, widthad_a, b_width, widthad_b, width_byteena_a, width_byteena_b,
                         mode(read_during_write_mode_port_a), mode(read_during_write_mode_port_b), b_writes, contents, zeros)
            port map (clock0, clock0, enable_a, enable_b, rden_a, rden_b, write_a, write_b, used_a, used_b, data_a, b_data,
                      word_a, word_b);
    end generate;
    two_clocks : if not b_on_0 generate
        ram : entity work.zxc_block_ram
            generic map (width_a, widthad_a, b_width, widthad_b, width_byteena_a, width_byteena_b,
                         mode(read_during_write_mode_port_a), mode(read_during_write_mode_port_b), b_writes, contents, zeros)
            port map (clock0, clock1, enable_a, enable_b, rden_a, rden_b, write_a, write_b, used_a, used_b, data_a, b_data,
                      word_a, word_b);
    end generate;

    a_out0 <= enable(clock_enable_output_a, clocken0, clocken0);
    a_out1 <= enable(clock_enable_output_a, clocken1, clocken1);
    clear_a <= clear(outdata_aclr_a, aclr0, aclr1);
    output_a : entity work.zxc_intel_register
        generic map (width_a, outdata_reg_a) port map (clock0, clock1, a_out0, a_out1, clear_a, word_a, q_a);

    with_b : if has_b generate
        b_data <= data_b;
        b_out0 <= enable(clock_enable_output_b, clocken0, clocken0);
        b_out1 <= enable(clock_enable_output_b, clocken1, clocken1);
        clear_b <= clear(outdata_aclr_b, aclr0, aclr1);
        output_b : entity work.zxc_intel_register
            generic map (width_b, outdata_reg_b) port map (clock0, clock1, b_out0, b_out1, clear_b, word_b, q_b);
    end generate;
    without_b : if not has_b generate
        b_data <= (others => '0');
        q_b <= (others => '0');
    end generate;
    eccstatus <= (others => '0');
end;
