// The project's CPU with a memory, for recording in a four-state simulator. Its registers are never loaded, and it
// pushes them all the same.
`timescale 1ns / 100ps
module bench;
    reg clk = 0, reset_n = 0, int_n = 1;
    wire [15:0] a;
    wire [7:0] d_out;
    wire d_oe, m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n;
    reg [7:0] memory[0:65535];
    wire [7:0] d_in = iorq_n ? memory[a] : 8'hFF;

    z80n_cpu cpu (
        .wait_n(1'b1), .nmi_n(1'b1), .busrq_n(1'b1), .clk, .reset_n, .int_n, .d_in, .a, .d_out, .d_oe,
        .m1_n, .mreq_n, .iorq_n, .rd_n, .wr_n, .rfsh_n, .halt_n, .busak_n, .nextreg_we(), .nextreg_num(), .nextreg_value()
    );

    always #125 clk <= !clk;
    always @(posedge clk) if (!mreq_n && !wr_n) memory[a] <= d_out;

    initial begin
        $readmemh("program.hex", memory);
        $dumpfile(`TRACE);
        $dumpvars;
        #1010 reset_n = 1;
        #40000 $dumpoff;
        #10000 $dumpon;
        #40000 int_n = 0;
        #8000 int_n = 1;
        #40000 $finish;
    end
endmodule
