// The project's CPU behind each kind of clocking, right and wrong. A configuration ties the inputs that it does not use.
module clocked (
    input wire clk, z80_clk, cen, cen_rise, cen_fall,
    input wire [2:0] style,
    input wire careless,  // an enable is ignored while WR is low
    input wire slow,      // the address $ABCD comes out several clocks late
    input wire reset_n, wait_n, int_n, nmi_n, busrq_n,
    input wire [7:0] d_in,
    output wire m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n,
    output wire [15:0] a,
    output wire [7:0] d_out
);
  localparam LATCH_GATE = 0, AND_GATE = 1, TWO_ENABLES = 2, SAMPLED = 3, DIVIDED_FROM_RESET = 5;

  reg writing = 0, latched = 0, phi = 0, first_fetch = 1;
  reg [4:0] settled = 0;
  reg [1:0] halts = 3;
  wire enabled = cen || (careless && writing);
  wire cpu_clk = style == LATCH_GATE ? clk && latched : style == AND_GATE ? clk && enabled : phi;
  wire cpu_m1_n, cpu_halt_n;
  wire [15:0] cpu_a;

  always @(negedge cpu_clk) writing <= !wr_n;
  always_latch if (!clk) latched = enabled;

  always @(posedge clk) begin
    if (style == TWO_ENABLES) phi <= cen_rise || (phi && !cen_fall && !(careless && writing));
    else if (enabled) phi <= style == SAMPLED ? z80_clk : !phi;
    first_fetch <= !reset_n || (first_fetch && mreq_n);
    settled <= {settled[3:0], cpu_a == 16'hABCD};
    halts <= {halts[0], cpu_halt_n};
  end

  z80n_cpu cpu (.clk(cpu_clk), .a(cpu_a), .m1_n(cpu_m1_n), .halt_n(cpu_halt_n), .d_oe(), .nextreg_we(),
                .nextreg_num(), .nextreg_value(), .*);

  assign m1_n = cpu_m1_n || (style == DIVIDED_FROM_RESET && first_fetch && mreq_n);
  assign halt_n = style == SAMPLED ? halts[1] : cpu_halt_n;
  assign a = slow && cpu_a == 16'hABCD && !settled[4] ? 16'd0 : cpu_a;
endmodule
