-- Just enough of a Z80 to have its registers loaded and then run NOPs. It makes the bus cycles of LD rr,nn, LD A,n, POP
-- and JP, with the right addresses, and treats every other opcode as a fetch.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity loader is
    generic (
        skipped : natural := 16#FFFF#; -- a real fault: the fetch from this address comes from the next instead
        stale   : natural := 16#FFFF#; -- simulation and synthesis differ in the fetch from this address
        period  : natural := 65536);   -- and again so many addresses on
    port (
        clk, reset_n                     : in  std_logic;
        d_in                             : in  std_logic_vector(7 downto 0);
        a                                : out std_logic_vector(15 downto 0);
        d_out                            : out std_logic_vector(7 downto 0);
        m1_n, mreq_n, iorq_n, rd_n, wr_n : out std_logic);
end entity;

architecture rtl of loader is
    signal pc, shown       : unsigned(15 downto 0);
    signal t, reads        : integer range 0 to 3;
    signal low             : std_logic_vector(7 downto 0);
    signal jumps, pops     : boolean;
    signal fetching, fault : boolean;
begin
    process (clk, reset_n)
    begin
        if reset_n = '0' then
            pc <= x"0000";
            t <= 0;
            reads <= 0;
        elsif rising_edge(clk) then
            t <= (t + 1) mod 4;
            if t = 2 then
                low <= d_in;
                if reads = 0 or not pops then
                    pc <= pc + 1;
                end if;
                if reads = 0 then
                    jumps <= d_in = x"C3";
                    pops <= (d_in and x"CF") = x"C1";
                    if d_in = x"C3" or (d_in and x"4F") = x"01" or (d_in and x"CF") = x"C1" then
                        reads <= 2;
                    elsif d_in = x"3E" then
                        reads <= 1;
                    end if;
                else
                    reads <= reads - 1;
                    if reads = 1 and jumps then
                        pc <= unsigned(d_in) & unsigned(low);
                    end if;
                end if;
            end if;
        end if;
    end process;

    -- Synthesis ignores the sensitivity list, so only the translation ever sees the fault.
    process (reset_n)
    begin
        fault <= reset_n = '1' and to_integer(pc) mod period = stale;
    end process;

    fetching <= reads = 0;
    shown <= pc + 1 when pc = skipped or fault else pc;
    a <= std_logic_vector(shown);
    m1_n <= '0' when fetching and t < 3 else '1';
    mreq_n <= '0' when t = 1 or t = 2 else '1';
    rd_n <= '0' when t = 1 or t = 2 else '1';
    iorq_n <= '1';
    wr_n <= '1';
    d_out <= x"00";
end architecture;
