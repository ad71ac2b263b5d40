-- Shows each kind of generic, and each kind of default, on an output.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity Counter is
    generic (
        Width  : natural := 2;
        Step   : integer := 1;
        Start  : std_logic_vector(7 downto 0) := x"00";
        Invert : boolean := false;
        Mode   : string := "count";
        Gain   : real := 1.0);
    port (
        Clk    : in  std_logic;
        Enable : in  std_logic := '1';
        Mask   : in  std_logic_vector(7 downto 0) := x"F7";
        Count  : out std_logic_vector(Width - 1 downto 0);
        Scale  : out std_logic_vector(7 downto 0));
end;

architecture rtl of Counter is
    signal held  : signed(7 downto 0) := signed(Start);
    signal shown : std_logic_vector(7 downto 0);
begin
    process (Clk) begin
        if rising_edge(Clk) then
            if Enable = '1' and Mode = "count" then
                held <= held + Step;
            end if;
        end if;
    end process;
    shown <= not std_logic_vector(held) when Invert else std_logic_vector(held);
    Count <= shown(Count'range) and Mask(Count'range);
    Scale <= std_logic_vector(to_unsigned(integer(Gain * 10.0), 8));
end;
