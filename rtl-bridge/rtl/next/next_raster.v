// The raster counters of the four display timings, and the frame and line interrupts.
module next_raster (
    input  wire       clk28,
    input  wire       clk7,
    input  wire       reset,
    input  wire [2:0] timing,                // as written; it takes effect when a frame starts
    input  wire       hz60,
    input  wire       frame_interrupt_off,
    input  wire       nr_write,
    input  wire [7:0] nr_number,
    input  wire [7:0] nr_value,
    input  wire [7:0] nr_selected,
    output reg  [7:0] nr_read,
    output reg  [2:0] timing_in_effect = 3,
    output reg        hz60_in_effect = 0,
    output reg        frame_start = 0,
    output reg  [8:0] hc = 0,                // the frame's own counters, which start in the blanking
    output reg  [8:0] vc = 0,
    output reg  [8:0] column = 0,            // 0 is 12 pixels before the paper's left edge
    output reg  [8:0] row = 0,               // 0 is the paper's first line
    output reg  [8:0] line = 0,              // the row, offset by NextREG $64
    output reg        frame_interrupt = 0,
    output reg        line_interrupt = 0,
    output reg        line_interrupt_on
);
  `include "next_defs.vh"

  localparam [8:0] FETCH_LEAD = 12, LINE_INTERRUPT_COLUMN = 255;

  reg [8:0] last_hc, last_vc, paper_hc, paper_vc, interrupt_hc, interrupt_vc;

  always @* begin
    case (timing_in_effect)
      MACHINE_48K:   {last_hc, paper_hc, interrupt_hc} = {9'd447, 9'd128, 9'd116};
      MACHINE_128K:  {last_hc, paper_hc, interrupt_hc} = {9'd455, 9'd136, 9'd128};
      MACHINE_PLUS3: {last_hc, paper_hc, interrupt_hc} = {9'd455, 9'd136, 9'd126};
      default:       {last_hc, paper_hc, interrupt_hc} = {9'd447, 9'd128, 9'd439};
    endcase
    if (timing_in_effect == MACHINE_PENTAGON) {last_vc, paper_vc, interrupt_vc} = {9'd319, 9'd80, 9'd319};
    else if (hz60_in_effect) {last_vc, paper_vc, interrupt_vc} = {9'd263, 9'd40, 9'd0};
    else if (timing_in_effect == MACHINE_48K) {last_vc, paper_vc, interrupt_vc} = {9'd311, 9'd64, 9'd0};
    else {last_vc, paper_vc, interrupt_vc} = {9'd310, 9'd64, 9'd1};
  end

  reg [8:0] interrupt_line;
  reg [7:0] line_offset;

  // The interrupt for a line comes as the line before it leaves the paper.
  reg [8:0] line_before;

  always @(posedge clk7) begin
    hc <= hc == last_hc ? 9'd0 : hc + 9'd1;
    if (hc == last_hc) vc <= vc == last_vc ? 9'd0 : vc + 9'd1;
    frame_start <= hc == last_hc && vc == last_vc;
    if (frame_start) {timing_in_effect, hz60_in_effect} <= {timing, hz60};

    column <= column + 9'd1;
    if (hc == paper_hc - FETCH_LEAD) begin
      column <= 0;
      row <= vc == paper_vc ? 9'd0 : row + 9'd1;
      line <= vc == paper_vc ? {1'b0, line_offset} : line == last_vc ? 9'd0 : line + 9'd1;
    end

    frame_interrupt <= !frame_interrupt_off && hc == interrupt_hc && vc == interrupt_vc;
    line_before <= interrupt_line == 0 ? last_vc : interrupt_line - 9'd1;
    line_interrupt <= line_interrupt_on && column == LINE_INTERRUPT_COLUMN && line == line_before;
  end

  always @(posedge clk28) begin
    if (reset) {line_interrupt_on, interrupt_line, line_offset} <= 0;
    else if (nr_write)
      case (nr_number)
        8'h22:   {line_interrupt_on, interrupt_line[8]} <= nr_value[1:0];
        8'h23:   interrupt_line[7:0] <= nr_value;
        8'h64:   line_offset <= nr_value;
        8'hC4:   line_interrupt_on <= nr_value[1];
        default: ;
      endcase
  end

  always @*
    case (nr_selected)
      8'h1E:   nr_read = {7'd0, line[8]};
      8'h1F:   nr_read = line[7:0];
      8'h22:   nr_read = {5'd0, frame_interrupt_off, line_interrupt_on, interrupt_line[8]};
      8'h23:   nr_read = interrupt_line[7:0];
      8'h64:   nr_read = line_offset;
      8'hC4:   nr_read = {6'd0, line_interrupt_on, !frame_interrupt_off};
      default: nr_read = 0;
    endcase
endmodule
