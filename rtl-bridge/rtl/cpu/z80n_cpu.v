// The Z80N: the NMOS Z80, pin for pin at every half clock, with the ZX Spectrum Next's opcodes.
//
// No pin floats. d_out counts while d_oe is high; while busak_n is low the strobes are high and
// `a` keeps its last value. A NEXTREG instruction holds nextreg_we high for one machine cycle.
module z80n_cpu (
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
  wire [2:0] cycle;
  wire [3:0] length;
  wire [15:0] address;
  wire [6:0] op;
  wire [7:0] data;
  wire [1:0] opcode_4_3, mode;
  wire take_opcode, last_t, released, responding, take_nmi, take_int, iff2, halted, nextreg_cycle;

  assign halt_n = !halted;
  assign nextreg_we = nextreg_cycle && !released;

  z80n_bus bus (.*);
  z80n_interrupts interrupts (.*);
  z80n_sequencer sequencer (.*);
endmodule
