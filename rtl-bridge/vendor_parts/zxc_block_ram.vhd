-- A RAM with two clocked ports. One port may be a multiple of the other's width. A port that reads what the other
-- writes at the same instant gets the old word.
--
-- A word is the XOR of two arrays, each written by one port alone. That needs no shared variable, whose result would
-- depend on the order in which a simulator runs the processes.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
use work.zxc_memory.all;

entity zxc_block_ram is
    generic (
        width_a, address_width_a, width_b, address_width_b : natural;
        lanes_a, lanes_b                                   : natural := 1; -- of the write enables
        mode_a, mode_b                                     : zxc_write_mode := write_first;
        b_writes                                           : boolean;
        contents, fill                                     : std_logic_vector); -- `fill` is as wide as their words
    port (
        clk_a, clk_b       : in  std_logic;
        enable_a, enable_b : in  std_logic;
        read_a, read_b     : in  std_logic := '1';
        write_a            : in  std_logic_vector(lanes_a - 1 downto 0);
        write_b            : in  std_logic_vector(lanes_b - 1 downto 0);
        address_a          : in  std_logic_vector(address_width_a - 1 downto 0);
        address_b          : in  std_logic_vector(address_width_b - 1 downto 0);
        data_a             : in  std_logic_vector(width_a - 1 downto 0);
        data_b             : in  std_logic_vector(width_b - 1 downto 0);
        q_a                : out std_logic_vector(width_a - 1 downto 0);
        q_b                : out std_logic_vector(width_b - 1 downto 0));
end;

architecture stand_in of zxc_block_ram is
    constant width : natural := zxc_choose(width_a < width_b, width_a, width_b);
    constant ratio_a : natural := width_a / width;
    constant ratio_b : natural := width_b / width;
    constant depth_a : natural := 2 ** address_width_a * ratio_a;
    constant depth_b : natural := 2 ** address_width_b * ratio_b;
    constant depth : natural := zxc_choose(depth_a > depth_b, depth_a, depth_b);

    subtype word is std_logic_vector(width - 1 downto 0);
    type words is array (depth + zxc_spare(contents, depth * width) - 1 downto 0) of word;

    function initial return words is
        constant is_uniform : boolean := fill'length = width;
        variable result     : words := (others => zxc_initial(fill, fill, fill'length, 0, width));
    begin
        for i in 0 to zxc_choose(is_uniform and contents'length / width < depth, contents'length / width, depth) - 1 loop
            result(i) := zxc_initial(contents, fill, fill'length, i * width, width);
        end loop;
        return result;
    end;

    -- The word after a write of part `part` of `data`.
    function merged(old : word; data, write : std_logic_vector; part : natural) return word is
        variable result : word;
    begin
        result := data((part + 1) * width - 1 downto part * width);
        if write'length > 1 then
            for i in result'range loop
                if write((part * width + i) * write'length / data'length) = '0' then
                    result(i) := old(i);
                end if;
            end loop;
        end if;
        return result;
    end;

    function any(bits : std_logic_vector) return boolean is
        variable result : std_logic := '0';
    begin
        for i in bits'range loop
            result := result or bits(i);
        end loop;
        return result = '1';
    end;

    function index(address : std_logic_vector; ratio, part : natural) return natural is
    begin
        if ratio = 1 then
            return to_integer(unsigned(address));
        end if;
        return to_integer(unsigned(address)) * ratio + part;
    end;

    signal by_a   : words := initial;
    signal by_b   : words := (others => (others => '0'));
    signal read_word_a : std_logic_vector(q_a'range) := (others => '0');
    signal read_word_b : std_logic_vector(q_b'range) := (others => '0');
begin
    assert width_a mod width = 0 and width_b mod width = 0
        report "one port of a RAM must be a multiple of the other's width" severity failure;

    process (clk_a)
        variable other, old, fresh : word;
    begin
        if rising_edge(clk_a) then
            for part in 0 to ratio_a - 1 loop
                other := (others => '0');
                if b_writes then
                    other := by_b(index(address_a, ratio_a, part));
                end if;
                old := by_a(index(address_a, ratio_a, part)) xor other;
                fresh := merged(old, data_a, write_a, part);
                if enable_a = '1' and any(write_a) then
                    by_a(index(address_a, ratio_a, part)) <= fresh xor other;
                end if;
                if enable_a = '1' and read_a = '1' and (mode_a = read_first or not any(write_a)) then
                    read_word_a((part + 1) * width - 1 downto part * width) <= old;
                elsif enable_a = '1' and read_a = '1' and mode_a = write_first then
                    read_word_a((part + 1) * width - 1 downto part * width) <= fresh;
                end if;
            end loop;
        end if;
    end process;

    process (clk_b)
        variable other, old, fresh : word;
    begin
        if rising_edge(clk_b) then
            for part in 0 to ratio_b - 1 loop
                other := by_a(index(address_b, ratio_b, part));
                old := other;
                if b_writes then
                    old := by_b(index(address_b, ratio_b, part)) xor other;
                end if;
                fresh := merged(old, data_b, write_b, part);
                if b_writes then
                    if enable_b = '1' and any(write_b) then
                        by_b(index(address_b, ratio_b, part)) <= fresh xor other;
                    end if;
                end if;
                if enable_b = '1' and read_b = '1' and (mode_b = read_first or not any(write_b)) then
                    read_word_b((part + 1) * width - 1 downto part * width) <= old;
                elsif enable_b = '1' and read_b = '1' and mode_b = write_first then
                    read_word_b((part + 1) * width - 1 downto part * width) <= fresh;
                end if;
            end loop;
        end if;
    end process;

    q_a <= read_word_a;
    q_b <= read_word_b;
end;
