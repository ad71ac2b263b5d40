-- All that a verdict needs of GHDL, in one tiny design, with the constructs that some release gets wrong in silence.
-- rtl-bridge/tool_trial.c holds the right answers.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity vhdl_trial is
    port (
        clk, enable                           : in  std_logic;
        d                                     : in  std_logic_vector(7 downto 0);
        risen, fallen, latched, vague, lines  : out std_logic_vector(7 downto 0);
        chosen, merged, rotated, stored       : out std_logic_vector(7 downto 0));
end entity;

architecture rtl of vhdl_trial is
    type bytes is array (0 to 15) of std_logic_vector(7 downto 0);
    signal ram  : bytes := (others => x"E3");
    signal last : std_logic_vector(7 downto 0) := x"00";
begin
    process (clk)
    begin
        if rising_edge(clk) then
            last <= d;
            ram(to_integer(unsigned(d(3 downto 0)))) <= d;
        end if;
    end process;
    risen <= last;
    fallen <= last when falling_edge(clk);
    stored <= ram(to_integer(unsigned(d(7 downto 4))));

    process (enable, d)
    begin
        merged <= x"00";
        if enable = '1' then
            latched <= d;
            merged <= x"C0";
        else
            merged(0) <= d(0);
        end if;
    end process;

    vague <= "10XXUU10" when enable = '1' else x"00";
    lines <= d when enable = '1' else (others => 'Z');
    with d(1 downto 0) select chosen <= x"11" when "00", x"22" when "01", x"C3" when others;
    rotated <= std_logic_vector(rotate_left(unsigned'(x"81"), to_integer(unsigned(d(2 downto 0)))) xor unsigned(d));
end architecture;
