// One of the many mutants that a netlist holds. The file mutant.hex, in the working folder, names
// it; 0 is the core as written. So one build serves them all.
module selected_mutant (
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
  // Not $readmemh, whose file is found when the design is built.
  reg [15:0] chosen;
  integer file;
  initial begin
    file = $fopen("mutant.hex", "r");
    if ($fscanf(file, "%h", chosen) != 1) $fatal(1, "cannot read mutant.hex");
    $fclose(file);
  end

  z80n_cpu core (.mutant(chosen), .\bus.released (), .*);
endmodule
