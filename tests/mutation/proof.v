// Clocks the joined core and mutant, one edge in each step, from a reset. The prover chooses
// every other input.
module proof (
    input wire       step,
    input wire       ask_reset,
    input wire       wait_n,
    input wire       int_n,
    input wire       nmi_n,
    input wire       busrq_n,
    input wire [7:0] d_in,
    input wire [15:0] mutant  // tied to one number before each proof
);
  reg clk = 0;
  reg [1:0] age = 0;
  wire reset_n = age == 3 && !ask_reset;

  always @(posedge step) begin
    clk <= !clk;
    if (age != 3) age <= age + 1;
  end

  joined cores (.clk, .reset_n, .wait_n, .int_n, .nmi_n, .busrq_n, .d_in, .mutant);
endmodule
