-- Xilinx's 16 bits of distributed RAM, with a second port that reads.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity ram16x1d is
    generic (init : bit_vector(15 downto 0) := x"0000");
    port (dpo, spo : out std_ulogic; a0, a1, a2, a3, d, dpra0, dpra1, dpra2, dpra3, wclk, we : in std_ulogic);
end;

architecture stand_in of ram16x1d is
    signal bits : std_ulogic_vector(15 downto 0) := to_stdulogicvector(init);
begin
    process (wclk) begin
        if rising_edge(wclk) then
            if we = '1' then
                bits(to_integer(unsigned'(a3, a2, a1, a0))) <= d;
            end if;
        end if;
    end process;
    spo <= bits(to_integer(unsigned'(a3, a2, a1, a0)));
    dpo <= bits(to_integer(unsigned'(dpra3, dpra2, dpra1, dpra0)));
end;
