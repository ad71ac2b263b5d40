// A fast clock samples the Z80's, through a synchroniser. The controls have the data sheet's names, with no bar.
module sampled (
    input wire CLK, MCLK, RESET, WAIT, INT, NMI, BUSRQ,
    input wire [7:0] DATA_i,
    output wire M1, MREQ, IORQ, RD, WR, RFSH, HALT, BUSAK,
    output wire [15:0] ADDRESS,
    output wire [7:0] DATA_o
);
  reg [2:0] seen = 0;
  always @(posedge MCLK) seen <= {seen[1:0], CLK};

  z80n_cpu cpu (
      .clk(seen[2]), .reset_n(RESET), .wait_n(WAIT), .int_n(INT), .nmi_n(NMI), .busrq_n(BUSRQ), .d_in(DATA_i),
      .a(ADDRESS), .d_out(DATA_o), .d_oe(), .m1_n(M1), .mreq_n(MREQ), .iorq_n(IORQ), .rd_n(RD), .wr_n(WR),
      .rfsh_n(RFSH), .halt_n(HALT), .busak_n(BUSAK), .nextreg_we(), .nextreg_num(), .nextreg_value());
endmodule
