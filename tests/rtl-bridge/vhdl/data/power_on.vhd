-- Registers that have neither an initial value nor a reset.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity power_on is
    port (clk : in std_logic; half, quarter : buffer std_logic; mixed : out std_logic_vector(3 downto 0));
end;

architecture rtl of power_on is
    signal up, down : unsigned(3 downto 0);
    signal phase : std_logic;
    signal given : unsigned(3 downto 0) := x"5";
    attribute keep : boolean;
    attribute keep of phase : signal is true;
begin
    process (clk) begin
        if rising_edge(clk) then
            half <= not half;
            quarter <= quarter xor half;
            phase <= not phase;
            up <= up + 1;
            down <= down - 3;
            given <= given + ("000" & phase);
        end if;
    end process;
    mixed <= std_logic_vector(up xor down xor given);
end;
