// A Yosys techmap rule: a parallel multiplexer becomes a chain of two-way ones, which Verilator
// runs faster than the function that Yosys would write for it.
(* techmap_celltype = "$pmux" *)
module pmux_chain #(
    parameter WIDTH   = 1,
    parameter S_WIDTH = 1
) (
    input  wire [        WIDTH-1:0] A,
    input  wire [WIDTH*S_WIDTH-1:0] B,
    input  wire [      S_WIDTH-1:0] S,
    output wire [        WIDTH-1:0] Y
);
  wire [WIDTH*(S_WIDTH+1)-1:0] chain;
  assign chain[0+:WIDTH] = A;
  genvar n;
  for (n = 0; n < S_WIDTH; n = n + 1)
    assign chain[(n+1)*WIDTH+:WIDTH] = S[n] ? B[n*WIDTH+:WIDTH] : chain[n*WIDTH+:WIDTH];
  assign Y = chain[S_WIDTH*WIDTH+:WIDTH];
endmodule
