-- A RAM that is written on the clock and read at once, at the address of the write and at one other.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.zxc_memory.all;

entity zxc_distributed_ram is
    generic (
        width, address_width : natural;
        lanes                : natural := 1;
        contents, fill       : std_logic_vector);
    port (
        clk                    : in  std_logic;
        write                  : in  std_logic_vector(lanes - 1 downto 0);
        address, other_address : in  std_logic_vector(address_width - 1 downto 0);
        data                   : in  std_logic_vector(width - 1 downto 0);
        q, other_q             : out std_logic_vector(width - 1 downto 0));
end;

architecture stand_in of zxc_distributed_ram is
    constant lane_width : natural := width / lanes;
    constant depth      : natural := 2 ** address_width;
    constant given      : natural := zxc_choose(contents'length / width < depth, contents'length / width, depth);
    type words is array (depth + zxc_spare(contents, depth * width) - 1 downto 0)
        of std_logic_vector(lane_width - 1 downto 0);

    function initial(lane : natural) return words is
        variable result : words := (others => zxc_initial(fill, fill, width, lane * lane_width, lane_width));
    begin
        for i in 0 to given - 1 loop
            result(i) := zxc_initial(contents, fill, width, i * width + lane * lane_width, lane_width);
        end loop;
        return result;
    end;
begin
    each_lane : for lane in 0 to lanes - 1 generate
        subtype bits is natural range (lane + 1) * lane_width - 1 downto lane * lane_width;
        signal ram : words := initial(lane);
    begin
        process (clk) begin
            if rising_edge(clk) then
                if write(lane) = '1' then
                    ram(to_integer(unsigned(address))) <= data(bits);
                end if;
            end if;
        end process;
        q(bits) <= ram(to_integer(unsigned(address)));
        other_q(bits) <= ram(to_integer(unsigned(other_address)));
    end generate;
end;
