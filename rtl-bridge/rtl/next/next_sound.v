// The beeper and the four DACs, mixed into 13 bits a side.
module next_sound (
    input  wire        clk28,
    input  wire        reset,
    input  wire        ear,
    input  wire        mic,
    input  wire        beeper_exclusive,   // the beeper goes to the inner speaker alone
    input  wire        dacs_on,
    input  wire [ 3:0] dac_write,          // D, C, B, A
    input  wire [ 7:0] data,
    input  wire        nr_write,
    input  wire [ 7:0] nr_number,
    input  wire [ 7:0] nr_value,
    output reg  [12:0] left,
    output reg  [12:0] right
);
  localparam [7:0] SILENCE = 8'h80;
  localparam [12:0] EAR_LEVEL = 512, MIC_LEVEL = 128, I2S_SILENCE = 512;

  wire [3:0] mirror_write = !nr_write ? 0 : nr_number == 8'h2C ? 4'b0010 : nr_number == 8'h2D ? 4'b1001 :
                            nr_number == 8'h2E ? 4'b0100 : 0;
  wire [12:0] beeper = beeper_exclusive ? 0 : (ear ? EAR_LEVEL : 0) + (mic ? MIC_LEVEL : 0);

  reg [7:0] dac[0:3];
  reg [8:0] dacs_left, dacs_right;

  always @(posedge clk28) begin
    for (integer n = 0; n < 4; n = n + 1)
      if (reset || !dacs_on) dac[n] <= SILENCE;
      else if (dac_write[n]) dac[n] <= data;
      else if (mirror_write[n]) dac[n] <= nr_value;
    dacs_left <= {1'b0, dac[0]} + {1'b0, dac[1]};
    dacs_right <= {1'b0, dac[2]} + {1'b0, dac[3]};
    left <= reset ? 0 : I2S_SILENCE + beeper + {2'd0, dacs_left, 2'd0};
    right <= reset ? 0 : I2S_SILENCE + beeper + {2'd0, dacs_right, 2'd0};
  end
endmodule
