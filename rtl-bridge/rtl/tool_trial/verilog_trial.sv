// All that a verdict needs of Verilator, in one tiny design. rtl-bridge/tool_trial.c holds the right answers.
module verilog_trial (
    input clk,
    input enable,
    input [7:0] d,
    output reg [7:0] risen,
    output reg [7:0] fallen,
    output reg [7:0] latched,
    output [7:0] vague,
    output [7:0] lines
);
  reg [3:0] inner[2:3];
  reg [11:0] count = 12'hA00;

  always @(posedge clk) begin
    risen <= d;
    count <= count + 1;
    inner[3] <= d[3:0];
    assert (d != 8'hEE) else $stop;
    if (d == 8'hDD) $finish;
  end
  always @(negedge clk) fallen <= risen;
  always @* if (enable) latched = d;

  assign vague = enable ? 8'b10xx_xx10 : {4'h0, inner[3]};
  assign lines = enable ? d : 8'bz;
endmodule
