// Names that cannot be guessed. After 2,000 clocks it misbehaves in the way that `trouble` selects.
module unruly (
    input wire tick, restart,
    input wire [3:0] requests, trouble,
    input wire [7:0] inbound,
    output wire [7:0] strobes, page, offset, outbound
);
  wire [15:0] a;
  z80n_cpu cpu (
      .clk(tick), .reset_n(!restart && trouble != 7), .wait_n(requests[0]), .int_n(requests[1]), .nmi_n(requests[2]),
      .busrq_n(requests[3]), .d_in(inbound), .a(a), .d_out(outbound), .d_oe(), .m1_n(strobes[0]),
      .mreq_n(strobes[1]), .iorq_n(strobes[2]), .rd_n(strobes[3]), .wr_n(strobes[4]), .rfsh_n(strobes[5]),
      .halt_n(strobes[6]), .busak_n(strobes[7]), .nextreg_we(), .nextreg_num(), .nextreg_value());

  integer clocks = 0;
  wire [3:0] now = clocks > 2000 ? trouble : 4'd0;
  always @(posedge tick) begin
    clocks <= clocks + 1;
    if (now == 1) $finish;
    if (now == 2) $stop;
    if (now == 3) $c("*(volatile int *)nullptr = 0;");
    while (now == 4) $c("asm volatile(\"\");");
  end

  wire ring = now == 5 && !ring;
  assign offset = a[7:0] ^ {7'd0, ring};
  // The true value of this bit is 0, which is what an X becomes in a simulator that has none.
  assign page = {now == 6 && !a[15] ? 1'bx : a[15], a[14:8]};
endmodule
