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
  // The bits of a control word, as Zilog's manual gives them.
  localparam IS_CONTROL = 0, SOFT_RESET = 1, CONSTANT_FOLLOWS = 2, RISING_EDGE = 4;

  reg counter_mode, divide_by_256, rising_edge, triggered_start, constant_next, old_trigger;
  reg armed, running;  // it has its constant; it counts
  reg [7:0] time_constant, prescaler;

  wire takes_constant = write && constant_next;
  wire takes_control = write && !constant_next && data[IS_CONTROL];
  wire stops = reset || (takes_control && data[SOFT_RESET]);
  // Changing the choice of edge counts as an edge, except in a reset.
  wire triggered = {old_trigger, trigger} == {!rising_edge, rising_edge} ||
                   (takes_control && !stops && data[RISING_EDGE] != rising_edge);
  wire [7:0] ignored_bits = divide_by_256 ? 8'h00 : 8'hF0;
  wire counts = running && (counter_mode ? triggered : &(prescaler | ignored_bits));

  always @(posedge clk28) begin
    old_trigger <= trigger;
    armed <= !stops && (armed || takes_constant);
    running <= !stops && (running || (armed && (counter_mode || !triggered_start || triggered)));
    prescaler <= {8{running}} & prescaler + 8'd1;
    count <= running && !zero ? count - {7'd0, counts} : time_constant;
    zero <= counts && count == 1;

    if (enable_write) interrupt_on <= enable_value;
    if (takes_constant) {time_constant, constant_next} <= {data, 1'b0};
    if (takes_control)
      {interrupt_on, counter_mode, divide_by_256, rising_edge, triggered_start, constant_next} <= data[7:CONSTANT_FOLLOWS];
    if (reset) {interrupt_on, counter_mode, divide_by_256, rising_edge, triggered_start, constant_next, time_constant} <= 0;
  end
endmodule
