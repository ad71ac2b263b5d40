// Samples INT and NMI, keeps the interrupt flip-flops and mode, and drives HALT.
module z80n_interrupts (
    input  wire       clk,
    input  wire       reset_n,
    input  wire       int_n,
    input  wire       nmi_n,
    input  wire [6:0] op,
    input  wire [1:0] opcode_4_3,   // tells EI from DI, and names the mode of IM
    input  wire       last_t,
    input  wire       take_opcode,
    input  wire       responding,   // to an interrupt
    output wire       take_nmi,     // if the instruction ends on this edge, a response follows it
    output wire       take_int,
    output reg        iff2,
    output reg  [1:0] mode,
    output reg        halted
);
  `include "z80n_defs.vh"

  reg iff1, int_requested, nmi_pending, returning, enabling;
  reg decoded;  // T3 of a fetch: `op` is new
  reg nmi_at_rise, nmi_at_fall, nmi_fell_early;

  // NMI is an edge, and a pulse of half a clock counts, so both clock edges watch it.
  wire nmi_fell = nmi_fell_early || (nmi_at_fall && !nmi_n);

  assign take_nmi = nmi_pending;
  assign take_int = int_requested && op != OP_DI_EI && !nmi_pending;

  always @(posedge clk) begin
    nmi_at_rise <= nmi_n;
    int_requested <= !int_n && iff1;
    if (nmi_fell) nmi_pending <= 1;

    // The chip forgets an edge that comes during its response to an NMI.
    if (op == OP_NMI) nmi_pending <= 0;

    // RETN and RETI restore IFF1 only during the next fetch, too late for an interrupt straight after them.
    if (take_opcode && returning) iff1 <= iff2;
    if (take_opcode && responding) begin
      iff1 <= 0;
      if (op != OP_NMI || enabling) iff2 <= 0;  // an NMI straight after EI clears both
    end

    decoded <= take_opcode;
    if (decoded) {returning, enabling} <= {op == OP_RETN, op == OP_DI_EI};
    if (decoded)
      case (op)
        OP_DI_EI: {iff1, iff2} <= {2{opcode_4_3[0]}};
        OP_IM: mode <= opcode_4_3[1] ? {opcode_4_3[0], !opcode_4_3[0]} : 2'd0;
        default: ;
      endcase

    if (!reset_n) {iff1, iff2, mode, nmi_pending, returning, decoded} <= 0;
  end

  always @(negedge clk) begin
    nmi_at_fall <= nmi_n;
    nmi_fell_early <= nmi_at_rise && !nmi_n;
    if (last_t) halted <= op == OP_HALT && !take_nmi && !take_int;
  end
endmodule
