-- The .mif and .hex files that a design names. zxcosim reads them, and writes this package's body.
library ieee;
use ieee.std_logic_1164.all;

package zxc_contents is
    -- The file's words from left to right, each `width` wide.
    function zxc_file_contents(name : string; width : natural) return std_logic_vector;
end;
