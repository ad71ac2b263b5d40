// A passive checker for a Z80 or Z80N. Instantiate or bind it beside the CPU, and link libzxcosim-checker. At the
// first divergence from the model it prints the report and stops the simulation with $fatal. It does the same if the
// simulation ends with nothing compared.
module zxc_checker #(
    parameter string PROFILE  = "z80n",        // and any changes to its quirks: "next -ex-sp-order"
    parameter string COMPARE  = "edge",        // or "tstate", for a core that uses one clock edge; or "bus"
    parameter string LEFT_OUT = "",            // pins that the CPU lacks: "rfsh_n,busak_n"
    parameter string FOLDER   = "zxcosim-out"  // for the waveform of a finding
) (
    input wire        clk,      // the Z80's clock
    input wire        reset_n,
    input wire        wait_n,
    input wire        int_n,
    input wire        nmi_n,
    input wire        busrq_n,
    input wire [ 7:0] d_in,     // a shared data bus goes to both d_in and d_out
    input wire [15:0] a,
    input wire [ 7:0] d_out,
    input wire        m1_n,
    input wire        mreq_n,
    input wire        iorq_n,
    input wire        rd_n,
    input wire        wr_n,
    input wire        rfsh_n,
    input wire        halt_n,
    input wire        busak_n
);
  timeunit 1ps; timeprecision 1ps;

  import "DPI-C" function chandle zxc_watch_new(
    string profile, string level, string left_out, string folder);
  import "DPI-C" function byte zxc_watch_edge(
    chandle watch, longint unsigned pins, longint unsigned unknown, longint unsigned picoseconds);
  import "DPI-C" function int zxc_watch_finish(chandle watch);
  import "DPI-C" function string zxc_watch_report(chandle watch);

  // The halves of a zxc_pins word; CLK is the lowest bit of the inputs.
  wire [15:0] inputs = {d_in, 2'b00, busrq_n, nmi_n, int_n, wait_n, reset_n, 1'b0};
  wire [47:0] outputs = {16'h0000, busak_n, halt_n, rfsh_n, wr_n, rd_n, iorq_n, mreq_n, m1_n, d_out, a};

  chandle watch = zxc_watch_new(PROFILE, COMPARE, {"d_oe,a_oe,strobe_oe,nextreg_we,", LEFT_OUT}, FOLDER);

  // An edge is judged at the next one, when its outputs are sure to have settled.
  logic [15:0] last_inputs = '0;
  longint unsigned last_time = 0;
  bit has_edge = 1'b0;
  bit has_reported = 1'b0;

  // A floating pin reads 1, as the pull-ups of a real board make it.
  function automatic bit agrees(logic [63:0] word);
    bit [63:0] levels = word;
    bit [63:0] unknown = '0;
    if ($isunknown(word))
      for (int i = 0; i < 64; i++) begin
        levels[i]  = word[i] !== 1'b0;
        unknown[i] = word[i] === 1'bx;
      end
    return zxc_watch_edge(watch, levels, unknown, last_time) != 0;
  endfunction

  function automatic void report();
    int status = zxc_watch_finish(watch);
    $write("%s", zxc_watch_report(watch));
    if (status != 0) $fatal(1, "zxcosim: the CPU has not passed");
  endfunction

  // $sampled gives each value from before this instant, whichever process has already seen the edge.
  always @(posedge clk or negedge clk)
    if (!$isunknown(clk) && !has_reported && !(has_edge && clk == last_inputs[0])) begin
      if (has_edge) begin
        // The call must not be an if's condition, which Verilator 5.020 would evaluate several times.
        /* verilator lint_off BLKSEQ */  // the final block may run before this time step ends
        has_reported = !agrees({last_inputs, $sampled(outputs)});
        /* verilator lint_on BLKSEQ */
        if (has_reported) report();
      end
      last_inputs <= $sampled(inputs) | 16'(clk);
      last_time <= $time;
      has_edge <= 1'b1;
    end

  final if (!has_reported) report();
endmodule
