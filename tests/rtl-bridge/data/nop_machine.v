// Does nothing but fetch, in a style that its spare inputs choose.
module nop_machine (
    input wire clk, cen, reset_n,
    input wire [7:0] d_in,
    input wire [3:0] length,  // of a fetch, in clocks
    input wire needs_gaps,    // it stalls unless its enable has been low
    input wire glitches,      // IORQ dips in the first fetch after power-on
    output wire m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n,
    output reg [15:0] a,
    output wire [7:0] d_out
);
  reg [3:0] t = 0;
  reg running = 0, rested = 0, warm = 0, late = 0;

  always @(posedge clk) begin
    rested <= !cen;
    if (!reset_n) {running, t, a} <= 0;
    else if (cen && (rested || !needs_gaps)) begin
      running <= 1;
      if (running) t <= t + 1 == length ? 0 : t + 1;
      if (running && t + 1 == length) {warm, a} <= {1'b1, a + 16'd1};
    end
  end

  always @(negedge clk) late <= !m1_n;

  assign m1_n = !(running && t < 2);
  assign mreq_n = m1_n || (!late && length > 1);
  assign rd_n = mreq_n;
  assign iorq_n = mreq_n || warm || !glitches;
  assign {wr_n, rfsh_n, d_out} = {1'b1, !m1_n, 8'd0};
endmodule
