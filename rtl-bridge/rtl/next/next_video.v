// Syncs, and the ULA's picture through its window and palette. There are no other layers.
//
// A half pixel takes eight steps of 14 MHz from the raster counters to the pins; docs/video.md says at which step
// each NextREG acts.
module next_video (
    input  wire        clk28,
    input  wire        reset,
    input  wire [ 8:0] hc,
    input  wire [ 8:0] vc,
    input  wire [ 8:0] column,
    input  wire [ 8:0] row,
    input  wire        pentagon,
    input  wire [ 2:0] border,
    input  wire [ 5:0] timex,
    input  wire        shadow_screen,
    output wire [14:0] screen_address,
    input  wire [ 7:0] screen_data,
    input  wire        nr_write,
    input  wire [ 7:0] nr_number,
    input  wire [ 7:0] nr_value,
    input  wire [ 7:0] nr_selected,
    output wire [ 7:0] nr_read,
    input  wire        select_write,  // ULA+'s ports
    input  wire        data_write,
    input  wire [ 7:0] data,
    output wire [ 7:0] ulaplus_data,
    output wire        ulaplus_shows_palette,
    output wire        ulaplus_busy,
    output wire [ 8:0] rgb,
    output wire        hsync_n,
    output wire        vsync_n,
    output wire        csync_n,
    output wire        blank_n
);
  reg [1:0] phase = 0;
  always @(posedge clk28) phase <= phase + 2'd1;

  // ---- NextREGs

  reg [7:0] transparent, fallback, layers, ink_mask, scroll_pixels, scroll_y, control, own_read;
  reg [7:0] window[0:3];  // left, right, top, bottom
  reg [1:0] window_index;

  always @(posedge clk28)
    if (reset) begin
      {transparent, fallback, ink_mask} <= 24'hE3_E3_07;
      {layers, scroll_pixels, scroll_y, control, window_index} <= 0;
      {window[0], window[1], window[2], window[3]} <= {8'd0, 8'd255, 8'd0, 8'd191};
    end else if (nr_write)
      case (nr_number)
        8'h14:   transparent <= nr_value;
        8'h15:   layers <= nr_value;
        8'h1A:   {window[window_index], window_index} <= {nr_value, window_index + 2'd1};
        8'h1C:   if (nr_value[2]) window_index <= 0;
        8'h26:   scroll_pixels <= nr_value;
        8'h27:   scroll_y <= nr_value;
        8'h42:   ink_mask <= nr_value;
        8'h4A:   fallback <= nr_value;
        8'h68:   control <= nr_value & 8'hF5;
        default: ;
      endcase

  always @*
    case (nr_selected)
      8'h14:   own_read = transparent;
      8'h15:   own_read = layers;
      8'h1A:   own_read = window[window_index];
      8'h1C:   own_read = {2'd0, window_index, 4'd0};
      8'h26:   own_read = scroll_pixels;
      8'h27:   own_read = scroll_y;
      8'h42:   own_read = ink_mask;
      8'h4A:   own_read = fallback;
      8'h68:   own_read = control;
      default: own_read = 0;
    endcase

  // ---- Step 0: where the beam is, and what the mixer will need

  localparam [8:0] FIRST_COLUMN = 11;  // as it stands just before the paper's first clock

  wire [8:0] x = column - FIRST_COLUMN;
  reg [2:0] timing_pins = 0;  // hsync_n, vsync_n, blank_n
  reg on_paper, clipped, blending;

  always @(posedge clk28)
    if (phase == 0) begin
      timing_pins <= {
        hc < 16 || hc > 47, vc < 1 || vc > (pentagon ? 14 : 4), hc > (pentagon ? 63 : 95) && vc > (pentagon ? 15 : 7)
      };
      on_paper <= !x[8] && row < 192;
      clipped <= x[7:0] < window[0] || x[7:0] > window[1] || row[7:0] < window[2] || row[7:0] > window[3];
      blending <= layers[4:3] == 2'b11;
    end

  // ---- Steps 1 to 3: index, a pause, colour

  wire [7:0] index, palette_read;
  wire [8:0] colour;
  wire use_fallback, ulaplus, ulanext, second_palette;
  reg [17:0] settings_0, settings_1, settings_2;  // hidden, second palette, transparent colour, fallback colour
  reg blends_ula;
  reg [3:0] place_1, place_2;  // the timing pins, and whether the ULA is out of sight
  reg [8:0] dot_2;

  next_ula ula (.scroll_x({scroll_pixels, control[2]}), .*);

  next_palettes palettes (
      .nr_read(palette_read), .shown_index({settings_2[16], dot_2[7:0]}), .shown_colour(colour), .*
  );

  assign nr_read = own_read | palette_read;

  wire [8:0] fallback_colour = {settings_2[7:0], |settings_2[1:0]};
  wire [8:0] ula_colour = dot_2[8] ? fallback_colour : colour;
  wire see_through = place_2[0] || settings_2[17] || ula_colour[8:1] == settings_2[15:8];

  // ---- Steps 4 to 8 are delay.

  reg [6*12-1:0] delay = 0;

  always @(posedge clk28)
    if (!phase[0]) begin
      // As the colour that Layer 2 is blended with, the ULA does not show by itself.
      blends_ula <= !control[5];
      settings_0 <= {control[7], second_palette, transparent, fallback};
      {settings_1, place_1} <= {settings_0, timing_pins, (on_paper && clipped) || (blending && blends_ula)};
      {settings_2, place_2, dot_2} <= {settings_1, place_1, use_fallback, index};
      delay <= {delay[5*12-1:0], place_2[3:1], !place_2[1] ? 9'd0 : see_through ? fallback_colour : ula_colour};
    end

  assign {hsync_n, vsync_n, blank_n, rgb} = delay[6*12-1-:12];
  assign csync_n = hsync_n && vsync_n;
endmodule
