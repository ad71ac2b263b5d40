-- A little of everything that a proof must mind. unit.v is the same design.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity unit is
    port (
        clk, slow, reset, write : in  std_logic;
        address                 : in  unsigned(9 downto 0);
        data                    : in  unsigned(7 downto 0);
        word, bus_out, mixed    : out unsigned(7 downto 0);
        count                   : out unsigned(3 downto 0);
        halved, held, done      : out std_logic);
end entity;

architecture rtl of unit is
    type words is array (1023 downto 0) of unsigned(7 downto 0);
    signal ram         : words;
    signal timer       : unsigned(19 downto 0) := (others => '0');
    signal tick, half  : std_logic := '0';
    signal left, right : unsigned(7 downto 0) := x"00";
    signal writes      : unsigned(3 downto 0) := x"0";
    signal total       : unsigned(7 downto 0);
    signal is_less     : std_logic;
begin
    total <= left + right;
    is_less <= '1' when signed(data) < signed(total) else '0';

    process (clk)
    begin
        if rising_edge(clk) then
            if write = '1' then
                ram(to_integer(address)) <= data;
            end if;
            word <= ram(to_integer(address));
        end if;
    end process;

    process (clk, reset)
    begin
        if reset = '1' then
            writes <= x"0";
        elsif rising_edge(clk) then
            if write = '1' then
                writes <= writes + 1;
            end if;
        end if;
    end process;

    process (clk)
    begin
        if rising_edge(clk) then
            timer <= timer + 1;
            tick <= not tick;
            if address = 16#123# then
                left <= data;
            end if;
            if address = 16#321# then
                right <= data;
            end if;
        end if;
    end process;

    half <= data(0) when rising_edge(tick);
    held <= data(1) when slow = '1';

    with address(1 downto 0) select mixed <=
        unsigned(shift_right(signed(data), to_integer(address(4 downto 2)))) when "00",
        total + total + total when "01",
        "0000000" & is_less when "10",
        data / 5 when others;

    bus_out <= data when write = '1' else (others => 'Z');
    done <= '1' when timer = x"FFFFF" else '0';
    count <= writes;
    halved <= half;
end architecture;
