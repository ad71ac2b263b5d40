// The DMA's write registers WR0 to WR6: a base byte names a group, and says which parameters follow it.
module next_dma_registers (
    input  wire        clk_cpu,
    input  wire        reset,
    input  wire        write,             // for one clock
    input  wire [ 7:0] data,
    output wire        command_write,     // `data` is a WR6 command
    output wire        enable,            // by WR3 or WR6
    output reg         a_to_b = 0,
    output reg  [15:0] start_a = 0,
    output reg  [15:0] start_b = 0,
    output reg  [15:0] length = 0,
    output reg  [ 2:0] kind_a = 0,        // bits 2:1: down, up or fixed; bit 0: a port
    output reg  [ 2:0] kind_b = 0,
    output reg  [ 1:0] timing_a,          // 4, 3 or 2 clocks
    output reg  [ 1:0] timing_b,
    output reg  [ 7:0] prescaler,
    output reg         burst,
    output reg         auto_restart,
    output reg  [ 6:0] read_mask,
    output reg         new_mask           // for one clock
);
  // The parameters, in the order in which they come.
  localparam A_LOW = 0, A_HIGH = 1, LENGTH_LOW = 2, LENGTH_HIGH = 3, TIMING_A = 4, TIMING_B = 5, PRESCALER = 6,
             B_LOW = 7, B_HIGH = 8, READ_MASK = 9, IGNORED = 10;
  localparam [7:0] RESET = 8'hC3, RESET_TIMING_A = 8'hC7, RESET_TIMING_B = 8'hCB, ENABLE = 8'h87, MASK_FOLLOWS = 8'hBB;
  localparam [1:0] THREE_CLOCKS = 1;

  reg  [11:0] awaited;
  wire [11:0] later = awaited & (awaited - 12'd1);
  wire base_write = write && awaited == 0;

  assign command_write = base_write && data[7] && data[1:0] == 2'b11;
  assign enable = base_write && (data == ENABLE || (data[7:6] == 2'b11 && data[1:0] == 2'b00));

  task automatic take_parameter;
    begin
      awaited <= later;
      case (awaited & ~later)
        1 << A_LOW: start_a[7:0] <= data;
        1 << A_HIGH: start_a[15:8] <= data;
        1 << LENGTH_LOW: length[7:0] <= data;
        1 << LENGTH_HIGH: length[15:8] <= data;
        1 << TIMING_A: timing_a <= data[1:0];
        1 << TIMING_B: {timing_b, awaited[PRESCALER]} <= {data[1:0], data[5]};
        1 << PRESCALER: prescaler <= data;
        1 << B_LOW: start_b[7:0] <= data;
        1 << B_HIGH: start_b[15:8] <= data;
        1 << READ_MASK: read_mask <= data[6:0];
        default: ;
      endcase
    end
  endtask

  task automatic take_base;
    casez (data)
      8'b0???_??01, 8'b0???_??1?: {awaited[LENGTH_HIGH:A_LOW], a_to_b} <= data[6:2];  // WR0
      8'b0???_?100: {awaited[TIMING_A], kind_a} <= data[6:3];  // WR1
      8'b0???_?000: {awaited[TIMING_B], kind_b} <= data[6:3];  // WR2
      8'b1???_??00: awaited[IGNORED+:2] <= data[4:3];  // WR3: a mask and a match byte, which nothing uses
      8'b1???_??01: {burst, awaited[B_HIGH:B_LOW]} <= {data[6:5] == 2'b10, data[3:2]};  // WR4
      8'b10??_?010: auto_restart <= data[5];  // WR5
      RESET: {timing_a, timing_b, prescaler, auto_restart} <= {THREE_CLOCKS, THREE_CLOCKS, 9'd0};
      RESET_TIMING_A: timing_a <= THREE_CLOCKS;
      RESET_TIMING_B: timing_b <= THREE_CLOCKS;
      MASK_FOLLOWS: awaited[READ_MASK] <= 1;
      default: ;
    endcase
  endtask

  always @(posedge clk_cpu) new_mask <= write && awaited[READ_MASK];

  always @(posedge clk_cpu)
    if (reset) begin
      {timing_a, timing_b, read_mask} <= {THREE_CLOCKS, THREE_CLOCKS, 7'h7F};
      {awaited, prescaler, burst, auto_restart} <= 0;
    end else if (base_write) take_base;
    else if (write) take_parameter;
endmodule
