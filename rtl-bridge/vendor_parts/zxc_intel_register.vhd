-- A register that an Intel memory's option puts on one of two clocks, or leaves out. The clocks are wired, not chosen
-- by an assignment, which would make them a delta late in a simulator.
library ieee;
use ieee.std_logic_1164.all;
use work.zxc_memory.all;

entity zxc_intel_register is
    generic (width : natural; clock : string);
    port (
        clock0, clock1, enable0, enable1 : in  std_logic;
        clear                            : in  std_logic := '0';
        d                                : in  std_logic_vector(width - 1 downto 0);
        q                                : out std_logic_vector(width - 1 downto 0));
end;

architecture stand_in of zxc_intel_register is
    constant on_0 : boolean := zxc_is(clock, "CLOCK0") or zxc_is(clock, "INCLOCK");
    constant on_1 : boolean := zxc_is(clock, "CLOCK1") or zxc_is(clock, "OUTCLOCK");
begin
    first : if not on_1 generate
        held : entity work.zxc_register
            generic map (width, boolean'pos(on_0))
            port map (clk => clock0, last_enable => enable0, clear => clear, d => d, q => q);
    end generate;
    second : if on_1 generate
        held : entity work.zxc_register
            generic map (width)
            port map (clk => clock1, last_enable => enable1, clear => clear, d => d, q => q);
    end generate;
end;
