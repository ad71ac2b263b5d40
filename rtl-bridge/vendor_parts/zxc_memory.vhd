-- What the stand-ins for vendors' memories share.
library ieee;
use ieee.std_logic_1164.all;

package zxc_memory is
    -- What a port reads at the address that it writes.
    type zxc_write_mode is (write_first, read_first, no_change);

    function zxc_choose(condition : boolean; yes, no : integer) return integer;
    -- Whether a vendor's option, in any letter case, is this word in capitals.
    function zxc_is(option, word : string) return boolean;
    function zxc_same(one, other : string) return boolean;
    -- Words from left to right, each cut or extended from one width to another.
    function zxc_resized(words : std_logic_vector; old_width, width : natural) return std_logic_vector;
    -- How many words to add to an array. GHDL 2.0 takes a constant for zero if its width is a multiple of 32 and only its
    -- top 32 bits are set, which can happen only when the contents reach the last words.
    function zxc_spare(contents : std_logic_vector; memory_bits : natural) return natural;
    -- The generics `contents` and `fill` hold words from left to right, each `width` wide. The result is `size` bits,
    -- from bit `first` of the memory as a whole; a word's bit 0 is its lowest there.
    function zxc_initial(contents, fill : std_logic_vector; width, first, size : natural) return std_logic_vector;
end;

package body zxc_memory is
    function zxc_choose(condition : boolean; yes, no : integer) return integer is
    begin
        if condition then
            return yes;
        end if;
        return no;
    end;

    function zxc_is(option, word : string) return boolean is
        variable code : natural;
    begin
        if option'length /= word'length then
            return false;
        end if;
        for i in 0 to word'length - 1 loop
            code := character'pos(option(option'left + i));
            if code >= character'pos('a') and code <= character'pos('z') then
                code := code - character'pos('a') + character'pos('A');
            end if;
            if code /= character'pos(word(word'left + i)) then
                return false;
            end if;
        end loop;
        return true;
    end;

    function zxc_same(one, other : string) return boolean is
    begin
        if one'length /= other'length then
            return false;
        end if;
        return one = other;
    end;

    function zxc_resized(words : std_logic_vector; old_width, width : natural) return std_logic_vector is
        constant count  : natural := words'length / old_width;
        constant kept   : natural := zxc_choose(old_width < width, old_width, width);
        variable result : std_logic_vector(0 to count * width - 1) := (others => '0');
    begin
        if old_width = width then
            return words;
        end if;
        for i in 1 to count loop
            result(i * width - kept to i * width - 1) :=
                words(words'left + i * old_width - kept to words'left + i * old_width - 1);
        end loop;
        return result;
    end;

    function zxc_spare(contents : std_logic_vector; memory_bits : natural) return natural is
    begin
        return boolean'pos(memory_bits > 32 and contents'length > memory_bits - 32);
    end;

    function zxc_initial(contents, fill : std_logic_vector; width, first, size : natural) return std_logic_vector is
        constant last : natural := (first / width + 1) * width - 1 - first mod width;
    begin
        if last < contents'length then
            return contents(contents'left + last - size + 1 to contents'left + last);
        end if;
        return fill(fill'left + last mod width - size + 1 to fill'left + last mod width);
    end;
end;
