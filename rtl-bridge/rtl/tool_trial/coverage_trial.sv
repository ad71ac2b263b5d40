// Each branch in a task must get its own hits. rtl-bridge/tool_trial.c holds the right counts, by line.
module coverage_trial (
    input clk,
    input [7:0] d,
    output reg [7:0] even,
    output reg [7:0] odd
);
  task automatic sort(input [7:0] value);
    case (value[0])
      1'b0: even <= value;
      default: odd <= value;
    endcase
  endtask

  always @(posedge clk) sort(d);
endmodule
