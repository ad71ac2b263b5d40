// The ports of what Yosys supplies or generates, so that the files beside this one can be linted.
module \$ff #(parameter WIDTH = 1) (input wire [WIDTH-1:0] D, output wire [WIDTH-1:0] Q);
endmodule

module \$assert (input wire A, EN);
endmodule

module joined (input wire clk, reset_n, wait_n, int_n, nmi_n, busrq_n, input wire [7:0] d_in, input wire [15:0] mutant);
endmodule

module z80n_cpu (
    input wire clk, reset_n, wait_n, int_n, nmi_n, busrq_n,
    input wire [7:0] d_in,
    input wire [15:0] mutant,
    output wire [15:0] a,
    output wire [7:0] d_out, nextreg_num, nextreg_value,
    output wire d_oe, m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n, busak_n, nextreg_we, \bus.released 
);
endmodule
