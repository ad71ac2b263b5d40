// The MMU, and the 128K, +3 and Pentagon paging ports, which act by rewriting its slots.
module next_paging (
    input  wire        clk28,
    input  wire        reset,
    input  wire [ 3:0] port_write,   // $EFF7, $1FFD, $DFFD, $7FFD
    input  wire [ 7:0] data,
    input  wire        nr_write,
    input  wire [ 7:0] nr_number,
    input  wire [ 7:0] nr_value,
    input  wire [ 7:0] nr_selected,
    input  wire [ 2:0] slot,
    output reg  [ 7:0] nr_read,
    output wire [ 7:0] page,         // in that slot
    output wire [ 1:0] rom,
    output wire        locked,
    output wire        shadow_screen
);
  localparam [7:0] ROM_PAGE = 8'hFF;
  localparam [1:0] PENTAGON_512 = 2, PENTAGON_1024 = 3;

  reg [7:0] mmu[0:7];
  reg [7:0] port_7ffd;
  reg [3:0] port_dffd;
  reg [2:0] port_1ffd;
  reg bank0_over_rom, pentagon_1024_off;
  reg [1:0] mapping_mode = 0;
  reg remap, remap_top, was_all_ram;

  wire pentagon_1024 = mapping_mode == PENTAGON_1024 && !pentagon_1024_off;
  wire pentagon = mapping_mode == PENTAGON_512 || pentagon_1024;
  wire [6:0] top_bank = {pentagon ? {1'b0, pentagon_1024 && port_7ffd[5], port_7ffd[7:6]} : port_dffd, port_7ffd[2:0]};
  wire all_ram = port_1ffd[0];

  assign page = mmu[slot];
  assign rom = {port_1ffd[2], port_7ffd[4]};
  assign locked = port_7ffd[5] && !pentagon_1024;
  assign shadow_screen = port_7ffd[3];

  // ---- The ports and the registers that alias them

  task automatic write_128k_mapping;  // NextREG $8E
    begin
      if (nr_value[3]) {port_dffd, port_7ffd[2:0]} <= {3'd0, nr_value[7:4]};
      if (!nr_value[2]) port_7ffd[4] <= nr_value[0];
      port_1ffd <= {nr_value[1:0], nr_value[2]};
      {remap, remap_top} <= {1'b1, nr_value[3]};
    end
  endtask

  always @(posedge clk28) begin
    {remap, remap_top} <= 2'b01;
    was_all_ram <= all_ram;
    if (port_write[2:0] != 0 && !locked) begin
      if (port_write[0]) port_7ffd <= data;
      if (port_write[1]) port_dffd <= data[3:0];
      if (port_write[2]) port_1ffd <= data[2:0];
      remap <= 1;
    end
    if (port_write[3]) {bank0_over_rom, pentagon_1024_off, remap} <= {data[3:2], 1'b1};
    if (nr_write)
      case (nr_number)
        8'h08:   if (nr_value[7]) port_7ffd[5] <= 0;
        8'h69:   port_7ffd[3] <= nr_value[6];
        8'h8E:   write_128k_mapping;
        8'h8F:   {mapping_mode, remap} <= {nr_value[1:0], 1'b1};
        default: ;
      endcase
    if (reset) {port_7ffd, port_dffd, port_1ffd, bank0_over_rom, pentagon_1024_off, remap} <= 0;
  end

  // ---- The slots follow one tick later

  task automatic map_bank(input [1:0] quarter, input [6:0] bank);
    begin
      mmu[{quarter, 1'b0}] <= {bank, 1'b0};
      mmu[{quarter, 1'b1}] <= {bank, 1'b1};
    end
  endtask

  task automatic map_all_ram;
    begin
      map_bank(0, port_1ffd[2:1] == 0 ? 0 : 4);
      map_bank(1, port_1ffd[2:1] == 0 ? 1 : port_1ffd[2:1] == 3 ? 7 : 5);
      map_bank(2, port_1ffd[2:1] == 0 ? 2 : 6);
      map_bank(3, port_1ffd[2:1] == 1 ? 7 : 3);
    end
  endtask

  always @(posedge clk28)
    if (reset || (remap && !all_ram)) begin
      if (bank0_over_rom) map_bank(0, 0);
      else {mmu[0], mmu[1]} <= {2{ROM_PAGE}};
      if (reset || was_all_ram) begin
        map_bank(1, 5);
        map_bank(2, 2);
      end
      if (reset || was_all_ram || remap_top) map_bank(3, top_bank);
    end else if (remap) map_all_ram;
    else if (nr_write && nr_number[7:3] == 5'b01010) mmu[nr_number[2:0]] <= nr_value;

  always @*
    casez (nr_selected)
      8'b0101_0???: nr_read = mmu[nr_selected[2:0]];
      8'h69: nr_read = {1'b0, shadow_screen, 6'd0};
      8'h8E: nr_read = {port_dffd[0], port_7ffd[2:0], 1'b1, all_ram, port_1ffd[2], all_ram ? port_1ffd[1] : port_7ffd[4]};
      8'h8F: nr_read = {6'd0, mapping_mode};
      default: nr_read = 0;
    endcase
endmodule
