// Instantiates a VHDL entity, and a vendor's part, in each way that Verilog has.
module top #(parameter STEP = 1) (
    input  wire       clk,
    output wire [1:0] plain,
    output wire [7:0] down, frozen, scale, sampled, word,
    output wire [6:0] sized
);
  counter by_default (.CLK(clk), .enable(), .count(plain));
  Counter #(8, -STEP, 5) by_position (clk, 1'b1, 8'hFF, down);
  Counter #(.WIDTH(8), .start(8'h0C), .invert("true"), .mode("stand"), .gain(2.5)) by_name (.clk, .count(frozen), .scale);

  for (genvar i = 0; i < 2; i++) begin : each
    Counter #(.Width(3 + i), .Step(1 + i)) sized_by_loop (.Clk(clk), .Count(sized[3*i+:3+i]));
  end

  reg [7:0] late = 0;
  always @(posedge clk) late <= down;
  assign sampled = late;

  altsyncram rom (.clock0(clk), .address_a(plain), .q_a(word));
  defparam rom.operation_mode = "ROM", rom.width_a = 8, rom.widthad_a = 2, rom.init_file = "words.mif";
endmodule
