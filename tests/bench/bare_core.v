// The project's core behind a top that holds only its pins, so that a trace of depth 1 is a trace of the pins.
module bare_core (
    input  wire        clk,
    input  wire        reset_n,
    input  wire        wait_n,
    input  wire        int_n,
    input  wire        nmi_n,
    input  wire        busrq_n,
    input  wire [ 7:0] d_in,
    output wire [15:0] a,
    output wire [ 7:0] d_out,
    output wire        d_oe,
    output wire        m1_n,
    output wire        mreq_n,
    output wire        iorq_n,
    output wire        rd_n,
    output wire        wr_n,
    output wire        rfsh_n,
    output wire        halt_n,
    output wire        busak_n,
    output wire        nextreg_we,
    output wire [ 7:0] nextreg_num,
    output wire [ 7:0] nextreg_value
);
  z80n_cpu cpu (.*);
endmodule
