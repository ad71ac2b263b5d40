// The copper: 1,024 instructions that wait for the raster or write a NextREG.
module next_copper (
    input  wire       clk28,
    input  wire       reset,
    input  wire [8:0] column,
    input  wire [8:0] line,
    input  wire       nr_write,
    input  wire [7:0] nr_number,
    input  wire [7:0] nr_value,
    input  wire [7:0] nr_selected,
    output reg  [7:0] nr_read,
    output reg        move,
    output reg  [6:0] number,
    output reg  [7:0] value
);
  localparam [1:0] STOPPED = 0, EACH_FRAME = 3;
  localparam [8:0] PAPER_COLUMN = 12;

  reg [7:0] high_bytes[0:1023], low_bytes[0:1023];
  reg [10:0] write_address;
  reg [7:0] held_byte;
  reg [1:0] mode;
  reg [9:0] pc;

  wire [9:0] written = write_address[10:1];

  // NextREG $60 stores each byte as it comes; $63 holds the first back until the second.
  task automatic store(input in_pairs);
    begin
      write_address <= write_address + 11'd1;
      if (write_address[0]) begin
        low_bytes[written] <= nr_value;
        if (in_pairs) high_bytes[written] <= held_byte;
      end else begin
        held_byte <= nr_value;
        if (!in_pairs) high_bytes[written] <= nr_value;
      end
    end
  endtask

  always @(posedge clk28)
    if (reset) {write_address, held_byte, mode} <= 0;
    else if (nr_write)
      case (nr_number)
        8'h60, 8'h63: store(nr_number[0]);
        8'h61: write_address[7:0] <= nr_value;
        8'h62: {mode, write_address[10:8]} <= {nr_value[7:6], nr_value[2:0]};
        default: ;
      endcase

  always @*
    case (nr_selected)
      8'h61:   nr_read = write_address[7:0];
      8'h62:   nr_read = {mode, 3'd0, write_address[10:8]};
      default: nr_read = 0;
    endcase

  // ---- Each tick executes an instruction, except the tick after a MOVE or after a change of mode.

  reg ready;

  wire [15:0] instruction = {high_bytes[pc], low_bytes[pc]};
  wire is_wait = instruction[15];
  wire reached = line == instruction[8:0] && column >= {instruction[14:9], 3'd0} + PAPER_COLUMN;
  wire new_mode = nr_write && nr_number == 8'h62 && nr_value[7:6] != mode;
  wire held_at_top = reset || (mode == EACH_FRAME && line == 0 && column == 0);
  wire executes = ready && mode != STOPPED && !held_at_top;
  wire moves = executes && !is_wait && instruction[14:8] != 0;  // a MOVE to register 0 is a NOP

  always @(posedge clk28) begin
    {move, number, value} <= {moves, instruction[14:0]};
    ready <= !moves && !new_mode;
    pc <= held_at_top || (new_mode && nr_value[6]) ? 10'd0 : pc + {9'd0, executes && (reached || !is_wait)};
  end
endmodule
