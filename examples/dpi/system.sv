// A small system of your own: a CPU and its memory. The last statement is all that adds the checker.
module system;
  timeunit 1ns; timeprecision 1ps;

  logic clk = 0, reset_n = 0;
  wire wait_n = 1, int_n = 1, nmi_n = 1, busrq_n = 1;
  wire m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n;
  wire [15:0] a;
  wire [7:0] d_in, d_out;

  z80n_cpu cpu (.d_oe(), .nextreg_we(), .nextreg_num(), .nextreg_value(), .*);

  logic [7:0] memory[256];
  assign d_in = memory[a[7:0]];
  always @(posedge clk) if (!mreq_n && !wr_n) memory[a[7:0]] <= d_out;

  always #143 clk <= !clk;

  initial begin
    memory = '{default: 8'h00};
    {memory[0], memory[1], memory[2]} = 24'h31_00_01;  //       LD SP,$0100
    {memory[3], memory[4]} = 16'h06_20;                //       LD B,32
    {memory[5], memory[6], memory[7]} = 24'h78_87_F5;  // loop: LD A,B; ADD A,A; PUSH AF
    {memory[8], memory[9]} = 16'h10_FB;                //       DJNZ loop
    memory[10] = 8'h76;                                //       HALT
    #2000 reset_n = 1;
    #400000 $finish;
  end
endmodule

bind z80n_cpu zxc_checker #(.PROFILE("z80n")) check (.*);
