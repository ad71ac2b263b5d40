// Decodes port addresses, and keeps the masks that switch ports off (NextREG $82 to $89).
module next_ports (
    input  wire        clk28,
    input  wire        reset,
    input  wire [15:0] address,
    input  wire [ 2:0] timing_in_effect,
    input  wire        expansion_bus_on,
    input  wire        nr_write,
    input  wire [ 7:0] nr_number,
    input  wire [ 7:0] nr_value,
    input  wire [ 7:0] nr_selected,
    output wire [ 7:0] nr_read,
    output reg  [17:0] port
);
  `include "next_defs.vh"

  // Bits of the mask.
  localparam TIMEX = 0, PAGING_7FFD = 1, PAGING_DFFD = 2, PAGING_1FFD = 3, ZXN_DMA = 5, SPI = 11, LAYER2 = 15,
             SOUNDRIVE_1 = 17, SOUNDRIVE_2 = 18, PROFI_COVOX = 19, COVOX = 20, PENTAGON_DAC = 21, GS_COVOX = 22,
             SPECDRUM = 23, ULAPLUS = 24, Z80_DMA = 25, PAGING_EFF7 = 26, CTC = 27;

  // Two masks of four bytes: the machine's own, then one that also applies while the expansion bus is on.
  // Bit 31 of each says which kind of reset restores it.
  localparam [31:0] ALL_ON = 32'h8FFF_FFFF;
  localparam [7:0] FIRST_MASK = 8'h82;

  reg [63:0] masks = {2{ALL_ON}};
  wire [27:0] enabled = masks[27:0] & (expansion_bus_on ? masks[59:32] : ~28'd0);
  wire [7:0] written = nr_number - FIRST_MASK, selected = nr_selected - FIRST_MASK;

  always @(posedge clk28)
    if (reset) begin
      if (masks[31]) masks[27:0] <= ALL_ON[27:0];
      if (!masks[63]) masks[59:32] <= ALL_ON[27:0];
    end else if (nr_write && written < 8) masks[8*written[2:0]+:8] <= nr_value & ALL_ON[8*written[1:0]+:8];

  assign nr_read = selected < 8 ? masks[8*selected[2:0]+:8] : 8'd0;

  always @* begin
    port = 0;
    port[PORT_ULA] = !address[0];

    // Two of the DACs' ports take precedence.
    if (address[1:0] == 2'b01 && !((address[7:0] == 8'hF1 || address[7:0] == 8'hF9) && enabled[SOUNDRIVE_2])) begin
      port[PORT_1FFD] = address[15:12] == 4'h1 && enabled[PAGING_1FFD];
      port[PORT_DFFD] = address[15:12] == 4'hD && enabled[PAGING_DFFD];
      port[PORT_7FFD] = !address[15] && (address[14] || timing_in_effect != MACHINE_PLUS3) && !port[PORT_1FFD] &&
                        enabled[PAGING_7FFD];
    end

    case (address[7:0])
      8'hFF: port[PORT_TIMEX] = enabled[TIMEX];
      8'hF7: port[PORT_EFF7] = address[15:12] == 4'hE && enabled[PAGING_EFF7];
      8'h0B: port[PORT_DMA] = enabled[Z80_DMA];
      8'h6B: port[PORT_DMA] = enabled[ZXN_DMA];
      8'hE7: port[PORT_SPI_SELECT] = enabled[SPI];
      8'hEB: port[PORT_SPI_DATA] = enabled[SPI];
      8'h3B:
      casez (address[15:8])
        8'h24: port[PORT_NEXTREG_SELECT] = 1;
        8'h25: port[PORT_NEXTREG_DATA] = 1;
        8'h12: port[PORT_LAYER2] = enabled[LAYER2];
        8'b0001_1???: port[PORT_CTC] = enabled[CTC];
        8'hBF, 8'hFF: port[PORT_ULAPLUS] = enabled[ULAPLUS];
        default: ;
      endcase
      8'h1F: port[PORT_DAC_A] = enabled[SOUNDRIVE_1];
      8'h0F: port[PORT_DAC_B] = enabled[SOUNDRIVE_1] || enabled[COVOX];
      8'h4F: port[PORT_DAC_C] = enabled[SOUNDRIVE_1] || enabled[COVOX];
      8'h5F: port[PORT_DAC_D] = enabled[SOUNDRIVE_1] || enabled[PROFI_COVOX];
      8'h3F: port[PORT_DAC_A] = enabled[PROFI_COVOX];
      8'hF1: port[PORT_DAC_A] = enabled[SOUNDRIVE_2];
      8'hF3: port[PORT_DAC_B] = enabled[SOUNDRIVE_2];
      8'hF9: port[PORT_DAC_C] = enabled[SOUNDRIVE_2];
      8'hFB: begin
        port[PORT_DAC_A] = enabled[PENTAGON_DAC] && !enabled[SOUNDRIVE_2];
        port[PORT_DAC_D] = enabled[PENTAGON_DAC] || enabled[SOUNDRIVE_2];
      end
      8'hB3: {port[PORT_DAC_B], port[PORT_DAC_C]} = {2{enabled[GS_COVOX]}};
      8'hDF: {port[PORT_DAC_A], port[PORT_DAC_D]} = {2{enabled[SPECDRUM]}};
      default: ;
    endcase
  end
endmodule
