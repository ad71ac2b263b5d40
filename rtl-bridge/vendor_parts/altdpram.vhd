-- Intel's memory in logic cells, with one port that writes on `inclock` and one that reads. A write shows from the edge
-- that takes it. An option that is not modelled stops the build.
library ieee;
use ieee.std_logic_1164.all;
use work.zxc_memory.all;
use work.zxc_contents.all;

entity altdpram is
    generic (
        width                              : integer := 1;
        widthad                            : integer := 1;
        numwords                           : integer := 0;
        lpm_file                           : string := "UNUSED";
        lpm_hint                           : string := "USE_EAB=ON";
        use_eab                            : string := "ON";
        indata_reg                         : string := "INCLOCK";
        indata_aclr                        : string := "ON";
        wraddress_reg                      : string := "INCLOCK";
        wraddress_aclr                     : string := "ON";
        wrcontrol_reg                      : string := "INCLOCK";
        wrcontrol_aclr                     : string := "ON";
        rdaddress_reg                      : string := "OUTCLOCK";
        rdaddress_aclr                     : string := "ON";
        rdcontrol_reg                      : string := "OUTCLOCK";
        rdcontrol_aclr                     : string := "ON";
        outdata_reg                        : string := "UNREGISTERED";
        outdata_aclr                       : string := "ON";
        outdata_sclr                       : string := "ON";
        ram_block_type                     : string := "AUTO";
        width_byteena                      : integer := 1;
        byte_size                          : integer := 0;
        maximum_depth                      : integer := 2048;
        read_during_write_mode_mixed_ports : string := "DONT_CARE";
        intended_device_family             : string := "unused";
        lpm_type                           : string := "altdpram");
    port (
        wren                           : in  std_logic := '0';
        data                           : in  std_logic_vector(width - 1 downto 0);
        wraddress                      : in  std_logic_vector(widthad - 1 downto 0);
        rdaddress                      : in  std_logic_vector(widthad - 1 downto 0);
        wraddressstall, rdaddressstall : in  std_logic := '0';
        inclock, outclock              : in  std_logic := '1';
        inclocken, outclocken, rden    : in  std_logic := '1';
        byteena                        : in  std_logic_vector(width_byteena - 1 downto 0) := (others => '1');
        aclr, sclr                     : in  std_logic := '0';
        q                              : out std_logic_vector(width - 1 downto 0));
end;

architecture stand_in of altdpram is
    constant zeros : std_logic_vector(0 to width - 1) := (others => '0');

    signal write                                    : std_logic_vector(byteena'range);
    signal last_write, write_address, read_address  : std_logic_vector(wraddress'range);
    signal read_in, read_out, clear_read, clear_out : std_logic;
    signal word, next_q                             : std_logic_vector(q'range);
begin
    assert zxc_is(indata_reg, "INCLOCK") and zxc_is(wraddress_reg, "INCLOCK") and zxc_is(wrcontrol_reg, "INCLOCK")
        report "the stand-in for altdpram writes only on inclock" severity failure;

    write <= byteena when wren = '1' and inclocken = '1' and not (aclr = '1' and zxc_is(wrcontrol_aclr, "ON")) else
             (others => '0');
    write_address <= last_write when wraddressstall = '1' else wraddress;
    stall : entity work.zxc_register
        generic map (widthad) port map (clk => inclock, last_enable => inclocken, d => write_address, q => last_write);

    read_in <= inclocken and rden and not rdaddressstall;
    read_out <= outclocken and rden and not rdaddressstall;
    clear_read <= aclr when zxc_is(rdaddress_aclr, "ON") else '0';
    address : entity work.zxc_intel_register
        generic map (widthad, rdaddress_reg)
        port map (inclock, outclock, read_in, read_out, clear_read, rdaddress, read_address);

    ram : entity work.zxc_distributed_ram
        generic map (width, widthad, width_byteena, zxc_file_contents(lpm_file, width), zeros)
        port map (inclock, write, write_address, read_address, data, open, word);

    next_q <= (others => '0') when sclr = '1' and zxc_is(outdata_sclr, "ON") and not zxc_is(outdata_reg, "UNREGISTERED") else
              word;
    clear_out <= aclr when zxc_is(outdata_aclr, "ON") else '0';
    output : entity work.zxc_intel_register
        generic map (width, outdata_reg) port map (inclock, outclock, inclocken, outclocken, clear_out, next_q, q);
end;
