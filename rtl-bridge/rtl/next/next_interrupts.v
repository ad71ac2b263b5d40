// Makes INT from the machine's sources: a pulse, as on a Spectrum, or a Zilog daisy chain for IM 2.
module next_interrupts (
    input  wire       clk28,
    input  wire       clk_cpu,
    input  wire       reset,
    input  wire       m1_n,
    input  wire       mreq_n,
    input  wire       iorq_n,
    input  wire [7:0] fetched_data,
    input  wire [2:0] timing_in_effect,
    input  wire       line_interrupt,
    input  wire       line_interrupt_on,
    input  wire       frame_interrupt,
    input  wire       frame_interrupt_off,
    input  wire [3:0] ctc_zero,
    input  wire [3:0] ctc_interrupt_on,
    input  wire       nr_write,
    input  wire [7:0] nr_number,
    input  wire [7:0] nr_value,
    input  wire [7:0] nr_selected,
    output reg  [7:0] nr_read,
    output wire       int_n,
    output reg  [7:0] vector,
    output reg        dma_must_yield
);
  `include "next_defs.vh"

  function automatic [SOURCES-1:0] sources(input line, input ula, input [3:0] ctc);
    begin
      sources = 0;
      {sources[SOURCE_LINE], sources[SOURCE_ULA], sources[SOURCE_CTC+:4]} = {line, ula, ctc};
    end
  endfunction

  wire reti, returning;
  wire [1:0] cpu_mode;
  next_snoop snoop (.fetching(!m1_n && !mreq_n), .data(fetched_data), .*);

  // ---- Registers

  reg [2:0] vector_base;
  reg chain_on, stackless_nmi, bus_int_on, nmi_stops_dma;
  reg [7:0] uart_enables, uart_stops_dma;  // kept for reading back: this machine has no UART
  reg [3:0] absent_ctc_stops_dma;
  reg [SOURCES-1:0] stops_dma;

  always @(posedge clk28)
    if (reset) begin
      {vector_base, chain_on, stackless_nmi, nmi_stops_dma, stops_dma} <= 0;
      {uart_enables, uart_stops_dma, absent_ctc_stops_dma, bus_int_on} <= 1;
    end else if (nr_write)
      case (nr_number)
        8'hC0:   {vector_base, stackless_nmi, chain_on} <= {nr_value[7:5], nr_value[3], nr_value[0]};
        8'hC4:   bus_int_on <= nr_value[7];
        8'hC6:   uart_enables <= nr_value & 8'h77;
        8'hCC:   {nmi_stops_dma, stops_dma[SOURCE_LINE], stops_dma[SOURCE_ULA]} <= {nr_value[7], nr_value[1:0]};
        8'hCD:   {absent_ctc_stops_dma, stops_dma[SOURCE_CTC+:4]} <= nr_value;
        8'hCE:   uart_stops_dma <= nr_value & 8'h77;
        default: ;
      endcase

  // ---- Requests, at 28 MHz

  wire [SOURCES-1:0] level = sources(line_interrupt, frame_interrupt, ctc_zero);
  wire [SOURCES-1:0] enabled = sources(line_interrupt_on, !frame_interrupt_off, ctc_interrupt_on);
  wire [SOURCES-1:0] forced = nr_write && nr_number == 8'h20 ? sources(nr_value[7], nr_value[6], nr_value[3:0]) : 0;
  wire [SOURCES-1:0] cleared = !nr_write ? 0 : nr_number == 8'hC8 ? sources(nr_value[1], nr_value[0], 4'd0) :
                               nr_number == 8'hC9 ? sources(1'b0, 1'b0, nr_value[3:0]) : 0;

  reg [SOURCES-1:0] old_level, happened, pending;
  reg [SOURCES-1:0] asking, acknowledged, in_service;
  reg reti_taken;
  wire [SOURCES-1:0] rose = level & ~old_level;
  wire [SOURCES-1:0] raised = rose & enabled | forced;
  wire [SOURCES-1:0] status = happened | pending;

  // RETI is for the first source in service, whatever those before it ask. That source may ask again at once.
  wire [SOURCES-1:0] ended = reti && cpu_mode == 2 ? in_service & -in_service : 0;

  always @(posedge clk28) begin
    {old_level, reti_taken} <= {level, reti};
    happened <= reset ? 0 : rose | forced | happened & ~cleared;
    pending <= reset || !chain_on ? 0 : raised | pending & ~(reti_taken ? 0 : ended);
  end

  // ---- The pulse. The frame interrupt still makes one if the chain is on but the CPU is not in IM 2.

  wire [5:0] pulse_length = timing_in_effect == MACHINE_128K || timing_in_effect == MACHINE_PENTAGON ? 36 : 32;
  wire [SOURCES-1:0] pulsing = chain_on ? sources(1'b0, cpu_mode != 2, 4'd0) : {SOURCES{1'b1}};
  reg pulse;
  reg [5:0] pulse_clocks;

  always @(negedge clk28) pulse <= !reset && (pulse ? pulse_clocks < pulse_length : (raised & pulsing) != 0);
  always @(posedge clk_cpu) pulse_clocks <= pulse ? pulse_clocks + 6'd1 : 6'd0;

  // ---- The chain, on the CPU's clock. A source asks, is acknowledged, and is in service until RETI.

  wire [SOURCES-1:0] busy = asking | acknowledged | in_service;
  wire [SOURCES-1:0] first = cpu_mode == 2 ? busy & -busy : 0;
  wire [SOURCES-1:0] taken = !m1_n && !iorq_n ? asking & first : 0;

  always @(posedge clk_cpu) begin
    asking <= asking & ~taken | (m1_n ? pending & ~busy : 0);
    acknowledged <= m1_n ? 0 : acknowledged | taken;
    in_service <= in_service & ~ended | (m1_n ? acknowledged : 0);
    dma_must_yield <= !reset && ((busy & stops_dma) != 0 || (dma_must_yield && returning));
    if (reset || !chain_on) {asking, acknowledged, in_service} <= 0;
  end

  always @* begin
    vector = busy != 0 ? {vector_base, 5'd0} : 8'hFF;  // outside IM 2 no source takes the acknowledge
    for (integer n = 0; n < SOURCES; n = n + 1) if (taken[n] || acknowledged[n]) vector = {vector_base, n[3:0], 1'b0};
  end

  assign int_n = !pulse && (asking & first) == 0;

  always @*
    case (nr_selected)
      8'h20:   nr_read = {status[SOURCE_LINE], status[SOURCE_ULA], 2'd0, status[SOURCE_CTC+:4]};
      8'h22:   nr_read = {pulse, 7'd0};
      8'hC0:   nr_read = {vector_base, 1'b0, stackless_nmi, cpu_mode, chain_on};
      8'hC4:   nr_read = {bus_int_on, 7'd0};
      8'hC6:   nr_read = uart_enables;
      8'hC8:   nr_read = {6'd0, status[SOURCE_LINE], status[SOURCE_ULA]};
      8'hC9:   nr_read = {4'd0, status[SOURCE_CTC+:4]};
      8'hCC:   nr_read = {nmi_stops_dma, 5'd0, stops_dma[SOURCE_LINE], stops_dma[SOURCE_ULA]};
      8'hCD:   nr_read = {absent_ctc_stops_dma, stops_dma[SOURCE_CTC+:4]};
      8'hCE:   nr_read = uart_stops_dma;
      default: nr_read = 0;
    endcase
endmodule
