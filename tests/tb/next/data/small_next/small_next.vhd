-- The least machine that gets through the board's loader, at 3.5 MHz and with the memory map of a reset. It departs
-- from the standard names in the ways that forks do.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity small_next is
    generic (g_version : std_logic_vector(7 downto 0); step_of_inc : natural := 1; sram_delay : natural := 6);
    port (
        clk_28_i, clk_7_i, clk_cpu_i, rst_n_i : in  std_logic;
        stall                                 : in  std_logic := '1';
        g_board_issue                         : in  std_logic_vector(3 downto 0);
        i_JOY_LEFT                            : in  std_logic_vector(10 downto 0);
        o_CPU_SPEED                           : out std_logic_vector(1 downto 0);
        o_CPU_CONTEND, o_CPU_CLK_LSB          : out std_logic;
        o_RAM_A_ADDR                          : out std_logic_vector(19 downto 0);
        o_RAM_A_RD, strobe                    : out std_logic;
        i_RAM_A_DI                            : in  std_logic_vector(7 downto 0);
        o_RAM_A_DO                            : out std_logic_vector(7 downto 0));
end;

architecture rtl of small_next is
    constant machine_id : std_logic_vector(7 downto 0) := x"5A";

    signal address                                 : std_logic_vector(15 downto 0);
    signal to_cpu, from_cpu, boot_data, selected   : std_logic_vector(7 downto 0);
    signal m1, mreq, iorq, rd, wr, rfsh, halt, run : std_logic;
    signal nextreg_we, pixel, due, was_due         : std_logic;
    signal booting                                 : std_logic := '1';
    signal pixels                                  : natural range 0 to 125 := 0;
    signal mreq_ticks                              : unsigned(2 downto 0);
begin
    run <= not stall;
    cpu : entity work.small_cpu
        generic map (step_of_inc)
        port map (clk => clk_cpu_i, reset_n => rst_n_i, wait_n => run, nmi_n => '1', di => to_cpu, a => address,
                  do => from_cpu, m1_n => m1, mreq_n => mreq, iorq_n => iorq, rd_n => rd, wr_n => wr, rfsh_n => rfsh,
                  halt_n => halt, nextreg_we => nextreg_we);

    boot : entity work.bootrom port map (clk => clk_28_i, addr => address(12 downto 0), data => boot_data);

    process (clk_7_i) begin
        if rising_edge(clk_7_i) then
            -- The Next's column counter begins again 125 pixels after power-on, which shifts its phase once.
            pixel <= not pixel;
            if pixels = 124 then
                pixel <= '0';
            end if;
            if pixels < 125 then
                pixels <= pixels + 1;
            end if;
        end if;
    end process;

    process (clk_28_i) begin
        if rising_edge(clk_28_i) then
            was_due <= due;
            if mreq = '1' then
                mreq_ticks <= "000";
            elsif mreq_ticks /= 7 then
                mreq_ticks <= mreq_ticks + 1;
            end if;
            if nextreg_we = '1' then
                booting <= '0';
            end if;
            if iorq = '0' and wr = '0' and address = x"243B" then
                selected <= from_cpu;
            end if;
        end if;
    end process;

    due <= '1' when mreq = '0' and (rd = '0' or wr = '0') and mreq_ticks >= sram_delay else '0';
    strobe <= due and not was_due;
    o_RAM_A_RD <= not rd;
    o_RAM_A_DO <= from_cpu;
    o_RAM_A_ADDR <= "000000" & address(13 downto 0) when address(15) = '0' else
                    "0100" & not address(14) & '0' & address(13 downto 0);
    o_CPU_SPEED <= "00";
    o_CPU_CONTEND <= '0';
    o_CPU_CLK_LSB <= pixel;

    to_cpu <= boot_data when mreq = '0' and booting = '1' else
              i_RAM_A_DI when mreq = '0' else
              x"FF" when iorq = '1' or address /= x"253B" else
              machine_id when selected = x"00" else
              g_version when selected = x"01" else
              x"07" when selected = x"0E" else
              x"0" & g_board_issue;
end;
