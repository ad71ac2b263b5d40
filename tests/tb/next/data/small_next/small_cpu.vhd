-- As much of a Z80N as the board's loader and store.asm use. It keeps only the registers that reach its pins.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

entity small_cpu is
    generic (step_of_inc : natural);
    port (
        clk, reset_n, wait_n, nmi_n                        : in  std_logic;
        di                                                 : in  std_logic_vector(7 downto 0);
        a                                                  : out std_logic_vector(15 downto 0);
        do                                                 : out std_logic_vector(7 downto 0);
        m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n : out std_logic;
        nextreg_we                                         : out std_logic);
end;

architecture rtl of small_cpu is
    type kind is (idle, fetch, read, write, input, output);
    subtype byte is unsigned(7 downto 0);
    subtype word is unsigned(15 downto 0);

    signal cycle                                : kind := idle;
    signal t, length                            : natural range 1 to 6 := 1;
    signal step                                 : natural range 0 to 7 := 0;
    signal address, pc, sp, bc                  : word;
    signal acc, i, r, opcode, data, last_data   : byte;
    signal extended, halted                     : boolean;
    signal waiting, strobe, late, refreshing    : boolean;
    signal at_port, in_m1, in_refresh, in_memory : boolean;
    signal wait_t                               : natural range 2 to 3;
begin
    at_port <= cycle = input or cycle = output;
    wait_t <= 3 when at_port else 2;

    process (clk)
        variable next_pc : word;

        procedure start(what : kind; at : word; tstates : natural) is
        begin
            cycle <= what;
            address <= at;
            length <= tstates;
        end;

        procedure read_operand is
        begin
            start(read, pc, 3);
            pc <= pc + 1;
        end;

        procedure finish(target : word) is
        begin
            start(fetch, target, 4);
            step <= 0;
            extended <= not extended and opcode = x"ED";
            pc <= target + 1;
            if halted or opcode = x"76" then
                pc <= target;
            end if;
        end;
    begin
        if rising_edge(clk) then
            next_pc := pc;
            if reset_n = '0' then
                start(idle, x"0000", 3);
                t <= 1;
                pc <= x"0000";
                opcode <= x"00";
                i <= x"00";
                r <= x"00";
                extended <= false;
                halted <= false;
            elsif t < length then
                if not waiting then
                    t <= t + 1;
                end if;
                if cycle = fetch and t = 2 and not waiting then
                    address <= i & r;
                    r(6 downto 0) <= r(6 downto 0) + 1;
                    if not halted then
                        opcode <= unsigned(di);
                    end if;
                    if extended and (di = x"47" or di = x"4F") then
                        length <= 5;
                    end if;
                end if;
            else
                t <= 1;
                step <= (step + 1) mod 8;
                last_data <= data;
                if extended then
                    if opcode = x"91" and step < 2 then -- NEXTREG n,n
                        read_operand;
                    elsif opcode = x"91" and step < 4 then
                        start(read, address, 3);
                    elsif opcode = x"78" and step = 0 then -- IN A,(C)
                        start(input, bc, 4);
                    elsif opcode = x"79" and step = 0 then -- OUT (C),A
                        start(output, bc, 4);
                    else
                        case opcode is
                            when x"47" => i <= acc;
                            when x"4F" => r <= acc;
                            when x"78" => acc <= data;
                            when others => null;
                        end case;
                        finish(pc);
                    end if;
                elsif (step = 0 and (opcode = x"18" or opcode = x"3E")) or
                      (step < 2 and ((opcode and x"CF") = x"01" or opcode = x"32" or opcode = x"C3")) then
                    read_operand;
                elsif opcode = x"18" and step = 1 then -- JR
                    start(idle, address, 5);
                    pc <= unsigned(signed(pc) + signed(data));
                elsif opcode = x"32" and step = 2 then -- LD (nn),A
                    start(write, data & last_data, 3);
                elsif opcode = x"F1" and step < 2 then -- POP AF
                    start(read, sp, 3);
                    sp <= sp + 1;
                else
                    case opcode is
                        when x"01" => bc <= data & last_data;
                        when x"04" => bc(15 downto 8) <= bc(15 downto 8) + 1;
                        when x"31" => sp <= data & last_data;
                        when x"3C" => acc <= acc + step_of_inc;
                        when x"3E" | x"F1" => acc <= data;
                        when x"76" => halted <= true;
                        when x"C3" => next_pc := data & last_data;
                        when others => null;
                    end case;
                    finish(next_pc);
                end if;
            end if;
        end if;
    end process;

    process (clk) begin
        if falling_edge(clk) then
            waiting <= wait_n = '0' and t = wait_t and cycle /= idle;
            strobe <= t <= wait_t and cycle /= idle;
            late <= t >= 2 and t <= wait_t;
            refreshing <= cycle = fetch and t = 3;
            if (cycle = read or cycle = input) and t = wait_t + 1 then
                data <= unsigned(di);
            end if;
        end if;
    end process;

    in_m1 <= cycle = fetch and t <= 2;
    in_refresh <= cycle = fetch and (t = 3 or t = 4);
    in_memory <= strobe and (in_m1 or cycle = read or cycle = write);

    a <= std_logic_vector(address);
    do <= std_logic_vector(acc);
    m1_n <= '0' when in_m1 else '1';
    rfsh_n <= '0' when in_refresh else '1';
    mreq_n <= '0' when in_memory or refreshing else '1';
    iorq_n <= '0' when strobe and at_port and t /= 1 else '1';
    rd_n <= '0' when (in_memory and cycle /= write) or (strobe and cycle = input and t /= 1) else '1';
    wr_n <= '0' when strobe and ((cycle = write and late) or (cycle = output and t /= 1)) else '1';
    halt_n <= '0' when halted or (opcode = x"76" and cycle = fetch and t = 4 and not refreshing) else '1';
    nextreg_we <= '1' when extended and opcode = x"91" and step = 3 else '0';
end;
