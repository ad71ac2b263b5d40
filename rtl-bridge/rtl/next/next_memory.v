// Turns a bus address into a place in the SRAM, the video RAM or the boot ROM, and runs the access.
module next_memory (
    input  wire        clk28,
    input  wire        reset,
    input  wire [15:0] address,
    input  wire [ 7:0] data,
    input  wire        reading,
    input  wire        writing,
    input  wire [ 7:0] mmu_page,         // for this address
    input  wire [ 1:0] rom,              // the paging ports' choice
    input  wire [ 2:0] machine_type,
    input  wire        config_mode,
    input  wire        boot_rom,
    input  wire        mreq_n,
    input  wire [ 1:0] speed,
    input  wire        layer2_write,     // port $123B
    input  wire        nr_write,
    input  wire [ 7:0] nr_number,
    input  wire [ 7:0] nr_value,
    input  wire [ 7:0] nr_selected,
    input  wire [ 7:0] sram_data,
    input  wire [14:0] screen_address,   // the ULA's own port
    output wire [ 7:0] screen_data,
    output reg  [ 7:0] nr_read,
    output reg  [ 7:0] layer2_control,
    output wire [ 7:0] read_data,
    output reg         wait_for_data,
    output wire [20:0] sram_address,
    output wire        sram_request
);
  `include "next_defs.vh"

  // Places in the SRAM, in pages of 8 KB.
  localparam [7:0] ALTERNATE_ROMS = 8'h0C, RAM = 8'h20;
  localparam [7:0] RAM_PAGES = 224, BANK_5 = 10, BANK_7 = 14;

  reg [6:0] config_bank = 0, layer2_bank, layer2_shadow_bank;
  reg [7:0] alternate_rom = 0;
  reg [2:0] layer2_offset;

  always @(posedge clk28)
    if (reset) begin
      alternate_rom[7:4] <= alternate_rom[3:0];
      {layer2_bank, layer2_shadow_bank, layer2_control, layer2_offset} <= {7'd8, 7'd11, 8'd0, 3'd0};
    end else begin
      if (nr_write)
        case (nr_number)
          8'h04:   config_bank <= nr_value[6:0];
          8'h12:   layer2_bank <= nr_value[6:0];
          8'h13:   layer2_shadow_bank <= nr_value[6:0];
          8'h69:   layer2_control[1] <= nr_value[7];
          8'h8C:   alternate_rom <= nr_value;
          default: ;
        endcase
      if (layer2_write && data[4]) layer2_offset <= data[2:0];
      else if (layer2_write) layer2_control <= data & 8'hCF;
    end

  always @*
    case (nr_selected)
      8'h12:   nr_read = {1'b0, layer2_bank};
      8'h13:   nr_read = {1'b0, layer2_shadow_bank};
      8'h69:   nr_read = {layer2_control[1], 7'd0};
      8'h8C:   nr_read = alternate_rom;
      default: nr_read = 0;
    endcase

  // ---- Which ROM

  reg [7:4] alternate;  // as the cycle began
  wire [1:0] rom_lock = alternate[5:4];
  wire [1:0] wanted_rom = machine_type == MACHINE_48K ? 0 :
                          machine_type == MACHINE_PLUS3 ? (rom_lock != 0 ? rom_lock : rom) :
                          {1'b0, rom_lock != 0 ? rom_lock[1] : rom[0]};
  wire alternate_48k = machine_type == MACHINE_48K ? rom_lock != 1 : rom_lock != 0 ? rom_lock[1] : rom[0];
  wire use_alternate = alternate[7] && alternate[6] == !reading;

  // ---- Which page

  wire bottom = address[15:14] == 0;
  wire whole_layer2 = layer2_control[7:6] == 3;
  wire in_layer2 = (reading ? layer2_control[2] : layer2_control[0]) && (whole_layer2 ? address[15:14] != 3 : bottom);

  // A cycle keeps the mapping with which it began, whatever the copper does meanwhile.
  reg [7:0] page;
  reg [6:0] mapped_bank;

  always @(negedge clk28)
    if (mreq_n) begin
      {page, alternate} <= {mmu_page, alternate_rom[7:4]};
      mapped_bank <= (layer2_control[3] ? layer2_shadow_bank : layer2_bank) + {4'd0, layer2_offset} +
                     {5'd0, whole_layer2 ? address[15:14] : layer2_control[7:6]};
    end

  reg [7:0] sram_page;
  reg in_sram, in_video_ram;

  always @* begin
    {sram_page, in_sram, in_video_ram} = {page + RAM, 2'b00};
    if (in_layer2) begin
      sram_page = {mapped_bank, address[13]} + RAM;
      in_sram   = mapped_bank < RAM_PAGES[7:1];
    end else if (page < RAM_PAGES) begin
      in_video_ram = page[7:1] == BANK_5[7:1] || page == BANK_7;
      in_sram = !in_video_ram;
    end else if (bottom && config_mode) begin
      {sram_page, in_sram} = {config_bank, address[13], 1'b1};
    end else if (bottom) begin
      sram_page = use_alternate ? ALTERNATE_ROMS | {6'd0, alternate_48k, address[13]} : {5'd0, wanted_rom, address[13]};
      in_sram   = reading || use_alternate;
    end
  end

  // ---- The access: one request as a strobe begins, and the data a tick later, or two from the SRAM

  reg [7:0] video_ram[0:3*8192-1];  // bank 5, then the first half of bank 7
  reg [7:0] video_ram_data;
  reg accessed, read_video_ram;
  reg [2:0] mreq_ticks;

  assign screen_data = video_ram[screen_address];

  wire [14:0] video_ram_address = {page[2], page[0], address[12:0]};
  // A slow cycle's request waits for all but two ticks of a clock period.
  wire due = (reading || writing) && mreq_ticks >= (speed == SPEED_3M5 ? 6 : speed == SPEED_7M ? 2 : 0);
  wire starting = due && !accessed;

  assign sram_address = {sram_page, address[12:0]};
  assign sram_request = starting && in_sram;

  always @(posedge clk28) begin
    accessed <= due;
    mreq_ticks <= mreq_n ? 3'd0 : mreq_ticks + {2'd0, mreq_ticks != 7};
    // At 28 MHz a read needs one wait state, except from bank 7, which has a port of its own.
    wait_for_data <= starting && reading && speed == SPEED_28M && (in_sram || (in_video_ram && page != BANK_7));
    if (in_video_ram && starting && writing) video_ram[video_ram_address] <= data;
    if (reading) read_video_ram <= in_video_ram;
    if (in_video_ram && reading) video_ram_data <= video_ram[video_ram_address];
  end

  wire [7:0] boot_data;
  bootrom boot (.clk(clk28), .addr(address[12:0]), .data(boot_data));

  assign read_data = boot_rom && bottom ? boot_data : read_video_ram ? video_ram_data : sram_data;
endmodule
