// The CPU's speed, and contention: a 48K or 128K machine stops the clock, and a +3 pulls WAIT.
module next_clock (
    input  wire       clk28,
    input  wire       clk_cpu,
    input  wire       reset,
    input  wire       mreq_n,
    input  wire       iorq_n,
    input  wire       m1_n,
    input  wire       dma_has_bus,
    input  wire [7:0] page,
    input  wire       contended_port,
    input  wire [2:0] timing_in_effect,
    input  wire       contention_off,
    input  wire       expansion_bus_on,  // which holds the CPU to 3.5 MHz
    input  wire       beside_paper,
    input  wire [3:0] column,
    input  wire [8:0] row,
    input  wire       nr_write,
    input  wire [7:0] nr_number,
    input  wire [1:0] nr_value,
    input  wire [7:0] nr_selected,
    output wire [7:0] nr_read,
    output reg  [1:0] speed = 0,
    output reg        contention_off_in_effect = 0,
    output wire       hold_clock,
    output wire       pull_wait
);
  `include "next_defs.vh"

  localparam [8:0] PAPER_ROWS = 192;

  reg [1:0] wanted_speed;
  assign nr_read = nr_selected == 8'h07 ? {2'd0, speed, 2'd0, wanted_speed} : 8'd0;

  always @(posedge clk28)
    if (reset) wanted_speed <= SPEED_3M5;
    else if (nr_write && nr_number == 8'h07) wanted_speed <= nr_value;

  // A cycle is contended once, before its strobe has begun.
  wire at_port = contended_port && !iorq_n;
  reg [1:0] begun;  // a memory cycle, and one at a contended port

  always @(posedge clk_cpu) begin
    begun <= {!mreq_n, at_port};
    // Settings change only between bus cycles, and contention only beside the paper.
    if (mreq_n && iorq_n && m1_n && !dma_has_bus) begin
      speed <= expansion_bus_on ? SPEED_3M5 : wanted_speed;
      if (beside_paper) contention_off_in_effect <= contention_off;
    end
    if (reset) {speed, contention_off_in_effect} <= 0;
  end

  wire plus3 = timing_in_effect == MACHINE_PLUS3;
  wire contended_page = page < 16 && (plus3 ? page[3] : timing_in_effect == MACHINE_128K ? page[1] : page[3:1] == 5);

  // Of each 16 pixels, the ULA takes 12; on a +3, 14.
  wire ula_clock = plus3 ? column != 1 && column != 2 : column >= 3 && column <= 14;
  wire applies = speed == SPEED_3M5 && !contention_off_in_effect && timing_in_effect != MACHINE_PENTAGON;
  wire ula_busy = applies && ula_clock && !beside_paper && row < PAPER_ROWS;
  wire [1:0] claims = {contended_page, at_port} & ~begun;

  assign {pull_wait, hold_clock} = !ula_busy ? 2'b00 : plus3 ? {contended_page && !mreq_n, 1'b0} : {1'b0, claims != 0};
endmodule
