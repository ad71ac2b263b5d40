-- `stages` registers in a row, or a plain wire if that is 0. The last has an enable of its own, and the resets.
library ieee;
use ieee.std_logic_1164.all;

entity zxc_register is
    generic (width : natural; stages : natural := 1);
    port (
        clk                 : in  std_logic;
        enable, last_enable : in  std_logic := '1';
        clear               : in  std_logic := '0'; -- asynchronous
        d                   : in  std_logic_vector(width - 1 downto 0);
        q                   : out std_logic_vector(width - 1 downto 0));
end;

architecture stand_in of zxc_register is
    type words is array (0 to stages) of std_logic_vector(width - 1 downto 0);
    signal taps : words;
begin
    taps(0) <= d;
    chain : for i in 1 to stages generate
        signal held : std_logic_vector(width - 1 downto 0) := (others => '0');
    begin
        process (clk, clear) begin
            if clear = '1' then
                held <= (others => '0');
            elsif rising_edge(clk) then
                if (i < stages and enable = '1') or (i = stages and last_enable = '1') then
                    held <= taps(i - 1);
                end if;
            end if;
        end process;
        taps(i) <= held;
    end generate;
    q <= taps(stages);
end;
