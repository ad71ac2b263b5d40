// Several clocks for each T-state, from a divider that reset does not touch.
module divided #(
    parameter CLOCKS = 2
) (
    input wire clk, reset_n, wait_n, int_n, nmi_n, busrq_n,
    input wire [7:0] d_in,
    output wire m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n,
    output wire [15:0] a,
    output wire [7:0] d_out
);
  integer count = 1;
  reg phi = 0;
  always @(posedge clk) begin
    count <= (count + 1) % CLOCKS;
    phi <= count >= CLOCKS / 2;
  end

  z80n_cpu cpu (.clk(phi), .d_oe(), .nextreg_we(), .nextreg_num(), .nextreg_value(), .*);
endmodule
