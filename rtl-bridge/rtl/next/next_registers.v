// The way into the NextREGs, from the NEXTREG instruction, the ports and the copper; and the
// registers that configure the machine as a whole. Every other register lives with its peripheral,
// which watches nr_write and answers nr_selected on an nr_read that is otherwise 0.
module next_registers (
    input  wire       clk28,
    input  wire       clk7,
    input  wire       reset,
    input  wire       select_write,       // port $243B
    input  wire       data_write,         // port $253B
    input  wire       colour_write,       // port $FF3B, which writes ULA+'s palette through NextREG $FF
    input  wire [7:0] data,
    input  wire       nextreg_we,
    input  wire [7:0] nextreg_num,
    input  wire [7:0] nextreg_value,
    input  wire       copper_move,
    input  wire [6:0] copper_number,
    input  wire [7:0] copper_value,
    input  wire       hz60_in_effect,
    input  wire       frame_start,
    input  wire       paging_locked,
    input  wire       contention_off_in_effect,
    output wire       nr_write,           // high for one tick
    output wire [7:0] nr_number,
    output wire [7:0] nr_value,
    output reg  [7:0] nr_selected,
    output reg  [7:0] nr_read,
    output reg  [2:0] timing = 3,
    output reg  [2:0] machine_type = 3,
    output reg        config_mode = 1,
    output reg        boot_rom = 1,
    output reg        hz60 = 0,
    output wire       contention_off,
    output wire       expansion_bus_on,
    output wire       dacs_on,
    output wire       timex_readable,
    output wire       beeper_exclusive,
    output wire       flash_allowed,
    output reg  [2:0] video_mode = 0,
    output wire       soft_reset,
    output wire       hard_reset,
    output reg        peripheral_reset = 0
);
  `include "next_defs.vh"

  localparam [7:0] MACHINE_ID = 8'h0A, CORE_VERSION = 8'h32, CORE_SUB_VERSION = 8'h01;

  // ---- One write in each tick: the copper's, or else the CPU's, which waits

  wire cpu_asks = nextreg_we || data_write || colour_write;
  reg cpu_asked, cpu_pending, copper_pending;
  reg [15:0] cpu_write;
  reg [14:0] copper_write;

  always @(posedge clk28) begin
    cpu_asked <= cpu_asks;
    copper_pending <= copper_move;
    copper_write <= {copper_number, copper_value};
    if (cpu_asks && !cpu_asked) begin
      cpu_pending <= 1;
      cpu_write <= colour_write ? {8'hFF, data[4:2], data[7:5], data[1:0]} :
                   nextreg_we ? {nextreg_num, nextreg_value} : {nr_selected, data};
    end else if (!copper_pending) cpu_pending <= 0;

    if (select_write) nr_selected <= data;
    if (reset) {cpu_pending, copper_pending, nr_selected} <= {2'b00, 8'h24};
  end

  assign nr_write = cpu_pending || copper_pending;
  assign {nr_number, nr_value} = copper_pending ? {1'b0, copper_write} : cpu_write;

  // ---- Configuration

  localparam [1:0] SOFT = 1, HARD = 2;

  reg timing_locked = 0, scandoubler = 1, scandoubler_in_effect = 0;
  reg [1:0] reset_cause = HARD, scanlines_in_effect = 0;
  reg [7:0] joystick_modes = 8'h40, peripheral_2 = 8'hA0, user_register = 8'hFF;
  reg [6:0] peripheral_3 = 7'h10;
  reg [7:0] peripheral_4 = 0, peripheral_5 = 8'h01, expansion_bus = 0;
  reg [7:0] expansion_control = 0, expansion_ports = 0;
  reg [4:0] core_id = 1;

  wire reset_written = nr_write && nr_number == 8'h02;
  assign soft_reset = reset_written && nr_value[0];
  assign hard_reset = reset_written && nr_value[1];
  assign {contention_off, dacs_on, timex_readable} = {peripheral_3[6], peripheral_3[3:2]};
  assign flash_allowed = config_mode || reset_cause == HARD;
  assign expansion_bus_on = expansion_bus[7];
  assign beeper_exclusive = peripheral_2[6] && peripheral_3[4];

  task automatic write_machine_type;
    begin
      boot_rom <= 0;
      if (nr_value[7] && !nr_value[3] && !timing_locked)
        timing <= nr_value[6:4] == 0 ? MACHINE_48K : nr_value[6:4] > MACHINE_PENTAGON ? MACHINE_PLUS3 : nr_value[6:4];
      if (nr_value[3]) timing_locked <= !timing_locked;
      if (config_mode && nr_value[2:0] != 0 && nr_value[2:0] <= MACHINE_PENTAGON) machine_type <= nr_value[2:0];
      if (nr_value[2:0] != 0) config_mode <= nr_value[2:0] == 7;
    end
  endtask

  always @(posedge clk7)
    if (frame_start) {scandoubler_in_effect, scanlines_in_effect} <= {scandoubler, peripheral_4[1:0]};

  always @(posedge clk28) begin
    if (soft_reset) reset_cause <= SOFT;
    if (reset) begin
      if (config_mode) boot_rom <= 1;
      expansion_bus[7:4] <= expansion_bus[3:0];
      user_register <= 8'hFF;
      {peripheral_2[7], peripheral_2[5], peripheral_3[6], peripheral_4[4]} <= 4'b1100;
    end else if (nr_write)
      case (nr_number)
        8'h02:   peripheral_reset <= nr_value[7];
        8'h03:   write_machine_type;
        8'h05:   {joystick_modes, hz60, scandoubler} <= {nr_value & 8'hFA, nr_value[2], nr_value[0]};
        8'h06:   peripheral_2 <= {nr_value[7:3], config_mode ? nr_value[2] : peripheral_2[2], nr_value[1:0]};
        8'h08:   peripheral_3 <= nr_value[6:0];
        8'h09:   peripheral_4 <= nr_value & 8'hF7;
        8'h0A:   peripheral_5 <= {config_mode ? nr_value[7:6] : peripheral_5[7:6], nr_value[5:0] & 6'h1B};
        8'h10:   if (config_mode) core_id <= nr_value[4:0];
        8'h11:   if (config_mode) video_mode <= nr_value[2:0];
        8'h7F:   user_register <= nr_value;
        8'h80:   expansion_bus <= nr_value;
        8'h81:   expansion_control <= nr_value & 8'h70;
        8'h8A:   expansion_ports <= nr_value & 8'h3F;
        default: ;
      endcase
    if (timing == MACHINE_PENTAGON) hz60 <= 0;
  end

  always @*
    case (nr_selected)
      8'h00:   nr_read = MACHINE_ID;
      8'h01:   nr_read = CORE_VERSION;
      8'h02:   nr_read = {peripheral_reset, 5'd0, reset_cause};
      8'h03:   nr_read = {1'b0, timing, timing_locked, machine_type};
      8'h05:   nr_read = joystick_modes | {5'd0, hz60_in_effect, 1'b0, scandoubler_in_effect};
      8'h06:   nr_read = peripheral_2;
      8'h08:   nr_read = {!paging_locked, contention_off_in_effect, peripheral_3[5:0]};
      8'h09:   nr_read = {peripheral_4[7:2], scanlines_in_effect};
      8'h0A:   nr_read = peripheral_5;
      8'h0E:   nr_read = CORE_SUB_VERSION;
      8'h10:   nr_read = {1'b0, core_id, 2'd0};
      8'h11:   nr_read = {5'd0, video_mode};
      8'h7F:   nr_read = user_register;
      8'h80:   nr_read = expansion_bus;
      8'h81:   nr_read = expansion_control;
      8'h8A:   nr_read = expansion_ports;
      default: nr_read = 0;
    endcase
endmodule
