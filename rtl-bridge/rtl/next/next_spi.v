// The SPI master: mode 0, at half the CPU's clock. Port $E7 selects a device, and port $EB exchanges a byte.
module next_spi (
    input  wire       clk28,
    input  wire       clk_cpu,
    input  wire       reset,
    input  wire       select_write,
    input  wire       data_write,
    input  wire       data_read,
    input  wire [7:0] data,
    input  wire       flash_allowed,
    input  wire       card_miso,
    input  wire       flash_miso,
    output reg  [7:0] selects_n,
    output reg  [7:0] received = 0,
    output reg        sck = 0,
    output wire       mosi,
    output wire       holds_dma
);
  localparam [7:0] NONE = 8'hFF, CARD_0 = 8'hFE, CARD_1 = 8'hFD, PI_0 = 8'hFB, PI_1 = 8'hF7, FLASH = 8'h7F;

  wire known = data == CARD_0 || data == CARD_1 || data == PI_0 || data == PI_1 || (data == FLASH && flash_allowed);

  always @(posedge clk28) if (reset || select_write) selects_n <= known && !reset ? data : NONE;

  // Each shift register carries a marker bit behind its data, which shows when the byte is through.
  reg [8:0] outgoing = 0;
  reg [7:0] incoming = 1;
  reg fell = 0;

  wire [8:0] shifted = sck ? outgoing << 1 : outgoing;
  wire busy = outgoing[7:0] != 0;
  // This machine has no GPIO, so the Pi answers 0.
  wire miso = selects_n == NONE || (selects_n == FLASH ? flash_miso : selects_n[1:0] != 2'b11 && card_miso);
  wire completes = fell && incoming[7];

  assign mosi = !busy || outgoing[8];
  assign holds_dma = busy && !completes;

  always @(posedge clk_cpu) begin
    {sck, fell} <= {busy && !sck, sck};
    outgoing <= shifted[7:0] == 0 && (data_write || data_read) ? {data_write ? data : 8'hFF, 1'b1} : shifted;
    if (completes) {received, incoming} <= {incoming[6:0], miso, 8'd1};
    else if (fell) incoming <= {incoming[6:0], miso};
  end
endmodule
