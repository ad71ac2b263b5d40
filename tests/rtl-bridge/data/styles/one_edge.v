// One clock enable, outputs that change only as the clock rises, and controls that are all active high.
module one_edge (
    input wire clock, clken, reset, \wait , irq, nmi, busrq,
    input wire [7:0] din,
    output reg m1, mreq, iorq, rd, wr, rfsh, halt, busak,
    output reg [15:0] address,
    output reg [7:0] dout
);
  reg enabled = 0;
  always @(negedge clock) enabled <= clken;

  wire [15:0] a;
  wire [7:0] d_out;
  wire m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n;
  z80n_cpu cpu (
      .clk(clock && enabled), .reset_n(!reset), .wait_n(!\wait ), .int_n(!irq), .nmi_n(!nmi), .busrq_n(!busrq),
      .d_in(din), .d_oe(), .nextreg_we(), .nextreg_num(), .nextreg_value(), .*);

  // A strobe that starts in the middle of a T-state shows from the start of the next.
  always_latch
    if (clock) begin
      {m1, mreq, iorq, rd, wr, rfsh, halt, busak} = ~{m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n};
      {address, dout} = {a, d_out};
    end
endmodule
