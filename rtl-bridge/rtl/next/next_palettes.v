// The eight palettes, as the NextREGs and the ULA+ ports edit them, with a second port for the picture.
module next_palettes (
    input  wire       clk28,
    input  wire       reset,
    input  wire       nr_write,
    input  wire [7:0] nr_number,
    input  wire [7:0] nr_value,
    input  wire [7:0] nr_selected,
    output reg  [7:0] nr_read,
    input  wire       select_write,   // port $BF3B
    input  wire       data_write,     // port $FF3B
    input  wire [7:0] data,
    output wire [7:0] ulaplus_data,
    output wire       ulaplus_shows_palette,
    output wire       ulaplus_busy,    // its RAM, which also holds the tilemap's colours, is being written
    output reg        ulaplus,
    output wire       ulanext,
    output wire       second_palette,  // of the ULA
    input  wire [8:0] shown_index,     // bit 8 picks the second palette
    output reg  [8:0] shown_colour     // a tick later
);
  localparam [1:0] PALETTE_GROUP = 0, MODE_GROUP = 1;

  reg [10:0] colours[0:8*256-1];  // two priority bits, then RRRGGGBBB
  reg [7:0] control, index, first_byte;
  reg second_byte;
  reg [1:0] group;
  reg [5:0] ulaplus_index;

  wire [10:0] edited = {control[6:4], index};
  wire [10:0] ulaplus_entry = {control[6], 4'b0011, ulaplus_index};
  wire complete = nr_write && (nr_number == 8'h41 || (nr_number == 8'h44 && second_byte));

  assign {second_palette, ulanext} = control[1:0];
  always @(posedge clk28) shown_colour <= colours[{shown_index[8], 2'd0, shown_index[7:0]}][8:0];

  // ULA+ orders its colours GGGRRRBB.
  wire [7:0] ulaplus_colour = colours[ulaplus_entry][8:1];
  assign ulaplus_shows_palette = group == PALETTE_GROUP;
  assign ulaplus_busy = ulaplus_shows_palette && ((complete && control[5] == control[4]) || (nr_write && nr_number == 8'hFF));
  assign ulaplus_data =
      ulaplus_shows_palette ? {ulaplus_colour[4:2], ulaplus_colour[7:5], ulaplus_colour[1:0]} : {7'd0, ulaplus};

  always @(posedge clk28)
    if (complete)
      colours[edited] <= nr_number == 8'h41 ? {2'd0, nr_value, |nr_value[1:0]} : {nr_value[7:6], first_byte, nr_value[0]};
    else if (nr_write && nr_number == 8'hFF) colours[ulaplus_entry] <= {2'd0, nr_value, |nr_value[1:0]};

  always @(posedge clk28) begin
    if (select_write) group <= data[7:6];
    if (select_write && data[7:6] == PALETTE_GROUP) ulaplus_index <= data[5:0];
    if (data_write && group == MODE_GROUP) ulaplus <= data[0];
    if (complete && !control[7]) index <= index + 8'd1;
    if (nr_write)
      case (nr_number)
        8'h40:   {index, second_byte} <= {nr_value, 1'b0};
        8'h41:   second_byte <= 0;
        8'h43:   {control, second_byte} <= {nr_value, 1'b0};
        8'h44:   {first_byte, second_byte} <= second_byte ? {first_byte, 1'b0} : {nr_value, 1'b1};
        8'h68:   ulaplus <= nr_value[3];
        default: ;
      endcase
    if (reset) {control, index, first_byte, second_byte, group, ulaplus_index, ulaplus} <= 0;
  end

  always @*
    case (nr_selected)
      8'h03:   nr_read = {second_byte, 7'd0};
      8'h28:   nr_read = first_byte;
      8'h40:   nr_read = index;
      8'h41:   nr_read = colours[edited][8:1];
      8'h43:   nr_read = control;
      8'h44:   nr_read = {colours[edited][10:9], 5'd0, colours[edited][0]};
      8'h68:   nr_read = {4'd0, ulaplus, 3'd0};
      default: nr_read = 0;
    endcase
endmodule
