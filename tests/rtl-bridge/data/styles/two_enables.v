// An enable for each edge of the Z80's clock, acted on a clock late; output enables; prefixed names; no RFSH.
module two_enables (
    input wire clk_sys, cpu_cen_p, cpu_cen_n, cpu_reset_n, cpu_wait_n, cpu_int_n, cpu_nmi_n, cpu_busrq_n,
    input wire [7:0] cpu_data_i,
    output wire cpu_m1_n, cpu_mreq_n, cpu_iorq_n, cpu_rd_n, cpu_wr_n, cpu_halt_n, cpu_busak_n,
    output wire [15:0] cpu_addr,
    output wire [7:0] cpu_data_o,
    output wire cpu_data_oe_n, cpu_addr_oe, cpu_ctrl_oe
);
  reg phase = 0, phi = 0;
  always @(posedge clk_sys) begin
    if (cpu_cen_p) phase <= 1;
    if (cpu_cen_n) phase <= 0;
    phi <= phase;
  end

  wire d_oe;
  z80n_cpu cpu (
      .clk(phi), .reset_n(cpu_reset_n), .wait_n(cpu_wait_n), .int_n(cpu_int_n), .nmi_n(cpu_nmi_n),
      .busrq_n(cpu_busrq_n), .d_in(cpu_data_i), .a(cpu_addr), .d_out(cpu_data_o), .d_oe(d_oe), .m1_n(cpu_m1_n),
      .mreq_n(cpu_mreq_n), .iorq_n(cpu_iorq_n), .rd_n(cpu_rd_n), .wr_n(cpu_wr_n), .rfsh_n(), .halt_n(cpu_halt_n),
      .busak_n(cpu_busak_n), .nextreg_we(), .nextreg_num(), .nextreg_value());

  reg was_granted = 0;
  always @(posedge phi) was_granted <= !cpu_busak_n;
  assign cpu_data_oe_n = !d_oe;
  assign cpu_addr_oe = cpu_busak_n && !was_granted;
  assign cpu_ctrl_oe = cpu_busak_n && !was_granted;
endmodule
