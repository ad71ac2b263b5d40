// The core as `verify` sees it, for the proof: a bus reads 0 while its value is not judged.
module judged_pins (
    input  wire        clk, reset_n, wait_n, int_n, nmi_n, busrq_n,
    input  wire [ 7:0] d_in,
    input  wire [15:0] mutant,
    output wire [15:0] judged_a, judged_nextreg,
    output wire [ 7:0] judged_d_out,
    output wire        d_oe, m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n, nextreg_we
);
  wire [15:0] a;
  wire [7:0] d_out, nextreg_num, nextreg_value;
  wire released;

  z80n_cpu core (.\bus.released (released), .*);

  assign judged_a = released ? 16'd0 : a;
  assign judged_d_out = d_oe ? d_out : 8'd0;
  assign judged_nextreg = nextreg_we ? {nextreg_num, nextreg_value} : 16'd0;
endmodule
