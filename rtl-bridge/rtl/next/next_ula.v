// The ULA's picture as palette indices, at 14 MHz: paper and border, scrolling, the Timex modes, ULANext and ULA+.
module next_ula (
    input  wire        clk28,
    input  wire [ 1:0] phase,           // of the coming edge; the 7 MHz clock rises at 0
    input  wire [ 8:0] column,
    input  wire [ 8:0] row,
    input  wire        on_paper,
    input  wire        pentagon,
    input  wire [ 2:0] border,
    input  wire [ 5:0] timex,
    input  wire        shadow_screen,
    input  wire [ 8:0] scroll_x,        // in half pixels
    input  wire [ 7:0] scroll_y,
    input  wire        ulanext,
    input  wire        ulaplus,
    input  wire [ 7:0] ink_mask,
    output wire [14:0] screen_address,  // bit 14 picks bank 7
    input  wire [ 7:0] screen_data,
    output reg  [ 7:0] index,
    output reg         use_fallback
);
  // ---- Odd and even cells of 8 pixels are each planned, fetched and loaded in turn.

  reg [4:0] cell_x[0:1];
  reg [3:0] cell_fine[0:1];
  reg [7:0] cell_y[0:1];
  reg [2:0] cell_mode[0:1];
  reg cell_shadow[0:1];
  reg [7:0] fetched[0:7];  // by cell, left or right column, and pixels or attribute
  reg [4:0] frames = 0;

  wire [8:0] y = row + {1'b0, scroll_y};
  wire [3:1] fetch_clock = column[3:1] - 3'd2;
  wire odd = fetch_clock[3], right = fetch_clock[2] == odd, attribute = fetch_clock[1];
  wire [4:0] fetch_x = cell_x[odd] + {4'd0, right};
  wire [7:0] fetch_y = cell_y[odd];
  wire hi_colour = cell_mode[odd][1] && attribute;

  assign screen_address = {
    cell_shadow[odd], cell_mode[odd][0] || hi_colour,
    attribute && !hi_colour ? {3'b110, fetch_y[7:3]} : {fetch_y[7:6], fetch_y[2:0], fetch_y[5:3]}, fetch_x
  };

  always @(posedge clk28) begin
    if (phase == 1 && column[0]) fetched[{odd, right, attribute}] <= screen_data;
    if (phase == 2 && column[2:0] == 3) begin
      cell_x[column[3]] <= column[7:3] + scroll_x[8:4];
      cell_fine[column[3]] <= scroll_x[3:0];
      cell_y[column[3]] <= {y[8:6] >= 6 ? y[7:6] - 2'd2 : y[8:6] >= 3 ? y[7:6] - 2'd3 : y[7:6], y[5:0]};
      cell_mode[column[3]] <= shadow_screen ? 3'd0 : timex[2:0];
      cell_shadow[column[3]] <= shadow_screen;
    end
    if (phase == 2 && column == 0 && row == 0) frames <= frames + 5'd1;
  end

  // ---- The shifter

  function [15:0] doubled(input [7:0] bits);
    integer i;
    for (i = 0; i < 16; i = i + 1) doubled[i] = bits[i/2];
  endfunction

  reg [31:0] dots_q, dots;
  reg [15:0] attributes_q, attributes;
  reg [4:0] position_q, position;
  reg [7:0] border_attribute_q, border_attribute;
  reg hi_res_q, hi_res;

  wire load = phase == 2 && column[2:0] == 4;
  wire next = !column[3];
  wire [7:0] hi_res_attribute = {2'b01, ~timex[5:3], timex[5:3]};

  always @* begin
    {dots, attributes, position, hi_res} = {dots_q, attributes_q, position_q, hi_res_q};
    if (load) begin
      {position, hi_res} = {1'b0, cell_fine[next], cell_mode[next][2]};
      if (hi_res) begin
        dots = {fetched[{next, 2'd0}], fetched[{next, 2'd1}], fetched[{next, 2'd2}], fetched[{next, 2'd3}]};
        attributes = {2{hi_res_attribute}};
      end else begin
        dots = {doubled(fetched[{next, 2'd0}]), doubled(fetched[{next, 2'd2}])};
        attributes = {fetched[{next, 2'd1}], fetched[{next, 2'd3}]};
      end
    end
    border_attribute = !load && !pentagon ? border_attribute_q : hi_res ? hi_res_attribute : {2'd0, border, border};
  end

  // ---- Colours

  wire [7:0] colours = !on_paper ? border_attribute : position[4] ? attributes[7:0] : attributes[15:8];
  wire set = on_paper && dots[~position];
  wire flashed = set ^ (colours[7] && frames[4]);
  wire [2:0] colour = (ulaplus ? set : flashed) ? colours[2:0] : colours[5:3];

  // ULANext's paper is the attribute without its ink bits, which must be the lowest one to seven.
  wire [2:0] ink_bits = 3'($countones(ink_mask));
  wire solid_mask = ink_bits != 0 && ink_mask == ~(8'hFF << ink_bits);
  wire [6:0] paper = on_paper ? 7'(colours >> ink_bits) : {4'd0, colours[5:3]};

  wire [7:0] classic_index = {3'd0, !flashed, colours[6], colour};
  wire [7:0] ulaplus_index = {2'b11, colours[7:6], !set || hi_res, colour};
  wire [7:0] ulanext_index = set ? colours & ink_mask : {1'b1, paper};

  always @(posedge clk28)
    if (!phase[0]) begin
      {dots_q, attributes_q, position_q, hi_res_q} <= {dots, attributes, position + 5'd1, hi_res};
      border_attribute_q <= border_attribute;
      use_fallback <= ulanext && !set && (on_paper ? !solid_mask : ink_mask == 8'hFF);
      index <= ulanext ? ulanext_index : ulaplus ? ulaplus_index : classic_index;
    end
endmodule
