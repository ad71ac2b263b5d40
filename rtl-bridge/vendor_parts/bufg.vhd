-- Xilinx's clock buffer.
library ieee;
use ieee.std_logic_1164.all;

entity bufg is
    port (o : out std_ulogic; i : in std_ulogic);
end;

architecture stand_in of bufg is
begin
    o <= i;
end;
