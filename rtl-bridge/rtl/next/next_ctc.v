// Four CTC channels in a ring: each one's ZC/TO triggers the next. Channels 4 to 7 read 0.
module next_ctc (
    input  wire       clk28,
    input  wire       reset,
    input  wire       port_write,
    input  wire [2:0] channel,
    input  wire [7:0] data,
    input  wire       nr_write,
    input  wire [7:0] nr_number,
    input  wire [3:0] nr_value,
    input  wire [7:0] nr_selected,
    output wire [7:0] nr_read,
    output wire [7:0] read_data,
    output wire [3:0] zero,
    output wire [3:0] interrupt_on
);
  wire [7:0] counts[0:3];
  reg was_writing;

  always @(posedge clk28) was_writing <= port_write;

  for (genvar n = 0; n < 4; n = n + 1) begin : channels
    next_ctc_channel counter (
        .write(port_write && !was_writing && channel == n),
        .enable_write(nr_write && nr_number == 8'hC5),
        .enable_value(nr_value[n]),
        .trigger(zero[(n+3)%4]),
        .count(counts[n]),
        .zero(zero[n]),
        .interrupt_on(interrupt_on[n]),
        .*
    );
  end

  assign read_data = channel[2] ? 8'd0 : counts[channel[1:0]];
  assign nr_read = nr_selected == 8'hC5 ? {4'd0, interrupt_on} : 8'd0;
endmodule
