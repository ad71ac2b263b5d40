// A little of everything that a proof must mind. unit.vhd is the same design.
module unit (
    input clk,
    input slow,
    input reset,
    input write,
    input [9:0] address,
    input [7:0] data,
    output reg [7:0] word,
    output reg [3:0] count = 0,
    output reg halved = 0,
    output reg held,
    output [7:0] bus_out,
    output reg [7:0] mixed,
    output done
);
  reg [7:0] ram[0:1023];
  reg [19:0] timer = 0;
  reg tick = 0;
  reg [7:0] left = 0;
  reg [7:0] right = 0;
  wire [7:0] total = left + right;

  always @(posedge clk) begin
    if (write) ram[address] <= data;
    word <= ram[address];
  end

  always @(posedge clk or posedge reset)
    if (reset) count <= 0;
    else if (write) count <= count + 1;

  always @(posedge clk) begin
    timer <= timer + 1;
    tick <= !tick;
    if (address == 10'h123) left <= data;
    if (address == 10'h321) right <= data;
  end

  always @(posedge tick) halved <= data[0];

  /* verilator lint_off LATCH */
  always @* if (slow) held = data[1];
  /* verilator lint_on LATCH */

  always @*
    case (address[1:0])
      0: mixed = $signed(data) >>> address[4:2];
      1: mixed = total * 3;
      2: mixed = {7'd0, $signed(data) < $signed(total)};
      default: mixed = data / 5;
    endcase

  assign bus_out = write ? data : 8'bz;
  assign done = timer == 20'hFFFFF;
endmodule
