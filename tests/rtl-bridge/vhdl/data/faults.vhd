-- One output for each kind of VHDL that GHDL 2.0 mistranslates or refuses, and for the kinds next to them.
library ieee;
use ieee.std_logic_1164.all;

package odds is
    signal never_used : std_logic;
    subtype byte is std_logic_vector(7 downto 0);
    type phase is (idle, busy, done);
    type pair is record
        high, low : std_logic_vector(3 downto 0);
    end record;
end package;

library ieee;
use ieee.std_logic_1164.all;
use work.odds.all;

entity swapper is
    port (i : in byte; enable : in std_logic; q : out byte; shared_bus : inout byte; heard : out byte);
end entity;

architecture rtl of swapper is
begin
    q <= i(3 downto 0) & i(7 downto 4);
    shared_bus <= i when enable = '1' else (others => 'Z');
    heard <= shared_bus;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
library unisim;
use unisim.vcomponents.all;
library absent_vendor;
use absent_vendor.parts.all;
use work.odds.all;

entity Faults is
    generic (
        level      : std_logic := '0';
        issue, fit : unsigned(3 downto 0) := x"3";
        step       : integer);
    port (
        clk                                                          : in    std_logic;
        a, b, c                                                      : in    byte;
        n                                                            : in    integer range -3 to 4;
        case_default, case_range, case_wide, case_inverse            : out   byte;
        constant_slice, constant_variable, constant_function         : out   byte;
        constant_reset, constant_record                              : out   byte;
        ram_split, ram_bypass, ram_shared, ram_two_writers, rom_word : out   byte;
        ram_distributed, ram_block, ram_primitive                    : out   byte;
        shift_signed, rotated, divided, modulo, compared             : out   byte;
        wide_constant, name_clash, keywords                          : out   byte;
        static_concat, static_compare, negative, short_operand       : out   byte;
        latched, loaded, ripple, tristate, read_back, inner_bus      : out   byte;
        nibbles                                                      : in    pair;
        swapped                                                      : out   pair;
        state                                                        : out   phase;
        doubled                                                      : out   integer range -8 to 8;
        io                                                           : inout byte);
end entity;

architecture rtl of Faults is
    component line_ram is
        port (a, dpra : in std_logic_vector(2 downto 0); d : in byte; clk, we : in std_logic; spo, dpo : out byte);
    end component;
    component page_ram
        port (clka, clkb, enb : in std_logic; wea : in std_logic_vector(0 downto 0);
              addra, addrb : in std_logic_vector(3 downto 0); dina : in byte; douta, doutb : out byte);
    end component;

    function marked(flag, bit0 : std_logic) return byte is
        variable result : byte := "11100010";
    begin
        if flag = '1' then
            result(0) := bit0;
        end if;
        return result;
    end function;

    function table_entry(i : natural) return byte is
    begin
        return std_logic_vector(to_unsigned((i * i * 7 + 3) mod 256, 8));
    end function;

    type bytes is array (natural range <>) of byte;

    function table return bytes is
        variable words : bytes(0 to 31);
    begin
        for i in words'range loop
            words(i) := table_entry(i);
        end loop;
        return words;
    end function;

    constant rom    : bytes(0 to 31) := table;
    constant levels : std_logic_vector(1 downto 0) := level & level;
    signal split    : bytes(0 to 15) := (others => x"5A");
    signal wide     : std_logic_vector(71 downto 0);
    signal both     : std_logic_vector(15 downto 0);
    signal halves   : pair;
    signal carry    : std_logic_vector(8 downto 0);
    signal gated    : std_logic;
    signal inverse  : std_logic;
    signal reg, do, wire, t, u_q, lines, near, far, first, second : byte;
    shared variable single, double : bytes(15 downto 0);
begin
    with a(1 downto 0) select case_default <= b when "01", not b when "10", x"C3" when others;
    with to_integer(unsigned(a)) select case_range <= b when 0 to 40 | 77, c when 100 to 180, x"0F" when others;
    inverse <= not a(0);
    with a(0) select case_inverse(3 downto 0) <= b(3 downto 0) when '0', c(3 downto 0) when '1', x"0" when others;
    with inverse select case_inverse(7 downto 4) <= b(3 downto 0) when '1', c(3 downto 0) when '0', x"0" when others;
    with both(9 downto 0) select case_wide <= b when "0000000000", c when "1111111111", a when others;

    process (a, b)
        variable v : byte;
    begin
        constant_slice <= "00010110";
        halves <= (x"1", x"C");
        v := x"E1";
        if a(0) = '1' then
            constant_slice <= "11010000";
            v := x"07";
        else
            constant_slice(2 downto 1) <= b(1 downto 0);
            halves.low(1) <= b(7);
            v(6) := b(0);
        end if;
        constant_variable <= v;
    end process;
    constant_record <= halves.high & halves.low;
    constant_function <= marked(a(3), b(3));

    process (clk, c)
    begin
        if c(2 downto 0) = "000" then
            constant_reset <= "10110000";
        elsif rising_edge(clk) then
            if a(1) = '1' then
                constant_reset(0) <= b(0);
            else
                constant_reset(7 downto 5) <= b(7 downto 5);
            end if;
        end if;
    end process;

    process (clk)
        variable bypass : bytes(0 to 15) := (others => x"00");
    begin
        if rising_edge(clk) then
            split(to_integer(unsigned(a(3 downto 0)))) <= b;
            if c(0) = '1' then
                split(to_integer(unsigned(a(4 downto 1)))) <= c;
                bypass(to_integer(unsigned(a(3 downto 0)))) := b;
            end if;
            ram_bypass <= bypass(to_integer(unsigned(a(5 downto 2))));
            ram_shared <= single(to_integer(unsigned(b(3 downto 0))));
            single(to_integer(unsigned(a(3 downto 0)))) := c;
            if c(1) = '1' then
                double(to_integer(unsigned(a(3 downto 0)))) := b;
            end if;
        end if;
    end process;
    process (clk)
    begin
        if falling_edge(clk) then
            ram_two_writers <= double(to_integer(unsigned(c(7 downto 4))));
            if c(2) = '1' then
                double(to_integer(unsigned(b(3 downto 0)))) := a;
            end if;
        end if;
    end process;
    both <= b & split(to_integer(unsigned(a(7 downto 4))));
    ram_split <= both(10 downto 3) xor (split(to_integer(unsigned(b(3 downto 0))))(7 downto 5) & split(3)(4 downto 0));
    rom_word <= rom(to_integer(unsigned(a(4 downto 0))));

    line_buffer : line_ram port map (a(2 downto 0), b(2 downto 0), c, clk, a(7), near, far);
    ram_distributed <= near xor not far;
    pages : page_ram port map (clk, clk, b(7), a(7 downto 7), a(3 downto 0), b(3 downto 0), c, first, second);
    ram_block <= first xor (second(0) & second(7 downto 1));
    buffered : BUFG port map (O => gated, I => a(6));
    bits : for i in 0 to 3 generate
        cell : RAM16X1D
            generic map (INIT => x"A5C3")
            port map (DPO => ram_primitive(i), SPO => ram_primitive(i + 4), A0 => a(0), A1 => a(1), A2 => a(2),
                      A3 => a(3), D => c(i), DPRA0 => b(0), DPRA1 => b(1), DPRA2 => b(2), DPRA3 => b(3), WCLK => clk,
                      WE => gated);
    end generate;

    shift_signed <= std_logic_vector(shift_right(signed(a), to_integer(unsigned(b(3 downto 0)))));
    rotated <= std_logic_vector(rotate_left(unsigned(a), to_integer(unsigned(b(4 downto 0))))
                                xor rotate_right(unsigned(c), to_integer(unsigned(b(7 downto 3)))));
    divided <= std_logic_vector(signed(a) / (signed(b(7 downto 2)) & "10"));
    modulo <= std_logic_vector((signed(a) mod (signed(b(7 downto 2)) & "10")) + (signed(c) rem (signed(b(7 downto 2)) & "10")));
    compared <= std_logic_vector(resize(signed(a(3 downto 0)) * signed(c(2 downto 0)), 8)) when signed(a) <= signed(b)
                else std_logic_vector(abs signed(c));

    wide <= x"F00DFACE0123456789" when a(0) = '1' else x"1122334455667788" & b;
    wide_constant <= wide(71 downto 64) xor wide(37 downto 30) xor wide(11 downto 4);
    u : entity work.swapper port map (i => a, enable => c(0), q => t, shared_bus => io, heard => read_back);
    inner_bus <= not lines;
    lines <= a when c(0) = '1' else (others => 'Z');
    lines <= b when c(0) = '0' else (others => 'Z');
    u_q <= t or b;
    name_clash <= u_q;
    reg <= a;
    do <= b;
    wire <= reg and do;
    keywords <= wire;

    static_concat <= a(7 downto 2) & levels;
    unequal : if issue /= 3 and 2 + fit >= 5 generate
        static_compare <= std_logic_vector(unsigned(a) + step);
    end generate;
    negative <= a and std_logic_vector(to_unsigned(-6, 8));
    short_operand <= a or "101";

    process (a, b)
    begin
        if a(0) = '1' then
            latched <= b;
        end if;
    end process;
    process (clk, a, b)
    begin
        if a(2 downto 1) = "00" then
            loaded <= b;
        elsif falling_edge(clk) then
            loaded <= c;
        end if;
    end process;
    carry(0) <= c(0);
    adder : for i in 0 to 7 generate
        carry(i + 1) <= (a(i) and b(i)) or (carry(i) and (a(i) xor b(i)));
    end generate;
    ripple <= carry(8 downto 1);
    tristate <= b when a(0) = '1' else "ZZZZ" & c(3 downto 0);
    state <= idle when a(0) = '0' else busy when a(1) = '0' else done;
    swapped <= (high => nibbles.low, low => nibbles.high);
    doubled <= 2 * n;
end architecture;
