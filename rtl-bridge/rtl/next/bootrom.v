// The boot ROM, which leaves itself at once. The testbench replaces this module to boot from another.
module bootrom (
    input  wire        clk,
    input  wire [12:0] addr,
    output reg  [ 7:0] data
);
  localparam [31:0] CODE = 32'hED_91_03_B0;  // NEXTREG $03,$B0

  always @(posedge clk) data <= addr[12:2] == 0 ? CODE[{~addr[1:0], 3'd0}+:8] : 8'h00;
endmodule
