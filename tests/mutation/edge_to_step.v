// A Yosys techmap rule for the proof, in which one step is one edge of either kind: a flip-flop
// loads in the steps where the clock's new level is its own.
(* techmap_celltype = "$dff" *)
module edge_to_step #(
    parameter WIDTH = 1,
    parameter CLK_POLARITY = 1
) (
    input  wire             CLK,
    input  wire [WIDTH-1:0] D,
    output wire [WIDTH-1:0] Q
);
  \$ff #(.WIDTH(WIDTH)) _TECHMAP_REPLACE_ (.D(CLK == CLK_POLARITY[0] ? D : Q), .Q(Q));
endmodule
