// A Yosys techmap rule for the proof. Where the core and the mutant meet, at a register or a pin,
// both go on with the core's value, and the two must be equal.
(* techmap_celltype = "$equiv" *)
module equiv_to_assert (
    input  wire A,
    input  wire B,
    output wire Y
);
  assign Y = A;
  \$assert check (.A(A == B), .EN(1'b1));
endmodule
