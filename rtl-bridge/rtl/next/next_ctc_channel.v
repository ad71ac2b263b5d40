// One channel of the Z80 CTC, counting ticks of 28 MHz or edges of its trigger.
module next_ctc_channel (
    input  wire       clk28,
    input  wire       reset,
    input  wire       write,          // high for one tick
    input  wire [7:0] data,
    input  wire       enable_write,   // NextREG $C5
    input  wire       enable_value,
    input  wire       trigger,
    output reg  [7:0] count,
    output reg        zero,           // ZC/TO
    output reg        interrupt_on
);
  localparam [1:0] STOPPED = 0, AWAITING_CONSTANT = 1, AWAITING_TRIGGER = 2, RUNNING = 3;

  reg [1:0] state;
  reg counter_mode, divide_by_256, rising_edge, triggered_start, constant_next, old_trigger;
  reg [7:0] time_constant, prescaler;

  wire control_write = write && !constant_next && data[0];
  // Changing the choice of edge counts as an edge, except in a reset.
  wire edge_seen = (trigger != old_trigger && trigger == rising_edge) ||
                   (control_write && !data[1] && data[4] != rising_edge);
  wire counting = counter_mode ? edge_seen : prescaler[3:0] == 4'hF && (!divide_by_256 || prescaler[7:4] == 4'hF);

  always @(posedge clk28) begin
    old_trigger <= trigger;
    zero <= state == RUNNING && counting && count == 1;

    prescaler <= state == RUNNING ? prescaler + 8'd1 : 8'd0;
    if (state != RUNNING || zero) count <= time_constant;
    else if (counting) count <= count - 8'd1;

    if (state == AWAITING_TRIGGER && (counter_mode || !triggered_start || edge_seen)) state <= RUNNING;

    if (enable_write) interrupt_on <= enable_value;
    if (control_write) begin
      {interrupt_on, counter_mode, divide_by_256, rising_edge, triggered_start, constant_next} <= data[7:2];
      if (data[1] || state == STOPPED) state <= data[2] ? AWAITING_CONSTANT : STOPPED;
    end else if (write && constant_next) begin
      {time_constant, constant_next} <= {data, 1'b0};
      if (state == AWAITING_CONSTANT) state <= AWAITING_TRIGGER;
    end

    if (reset) begin
      {state, time_constant, constant_next} <= 0;
      {interrupt_on, counter_mode, divide_by_256, rising_edge, triggered_start} <= 0;
    end
  end
endmodule
