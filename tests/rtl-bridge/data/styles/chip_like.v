// Like the chip in its socket: a shared data bus, floating pins, names in capitals with a leading n. It also has an
// active-high reset that takes 100 clocks to end, an inverted clock, and extra ports.
module chip_like (
    input wire CLK, RESET, nWAIT, nINT, nNMI, nBUSRQ, nTEST, TURBO,
    output wire nM1, nMREQ, nIORQ, nRD, nWR, nRFSH, nHALT, nBUSACK,
    output wire [15:0] A,
    inout wire [7:0] D,
    output wire [99:0] DEBUG
);
  reg [6:0] delay = 0;
  always @(negedge CLK) delay <= RESET ? 7'd100 : delay == 0 ? 7'd0 : delay - 7'd1;

  wire [15:0] a;
  wire [7:0] d_out;
  wire d_oe, mreq_n, iorq_n, rd_n, wr_n;
  z80n_cpu cpu (
      .clk(!CLK), .reset_n(!RESET && delay == 0 && nTEST && !TURBO), .wait_n(nWAIT), .int_n(nINT), .nmi_n(nNMI),
      .busrq_n(nBUSRQ), .d_in(D), .m1_n(nM1), .rfsh_n(nRFSH), .halt_n(nHALT), .busak_n(nBUSACK), .nextreg_we(),
      .nextreg_num(), .nextreg_value(), .*);

  // The chip drives the bus again half a clock after it releases BUSAK.
  reg was_granted = 0;
  always @(negedge CLK) was_granted <= !nBUSACK;
  wire drives = nBUSACK && !was_granted;

  assign D = d_oe ? d_out : 8'bz;
  assign A = drives ? a : 16'bz;
  assign nMREQ = drives ? mreq_n : 1'bz;
  assign nIORQ = drives ? iorq_n : 1'bz;
  assign nRD = drives ? rd_n : 1'bz;
  assign nWR = drives ? wr_n : 1'bz;
  assign DEBUG = {84'd0, a};
endmodule
