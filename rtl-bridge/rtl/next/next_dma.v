// The zxnDMA: takes the bus from the CPU and copies bytes between memory and ports. Through port
// $0B it behaves as a Z80 DMA, which copies one byte more than its length.
module next_dma (
    input  wire        clk_cpu,
    input  wire        reset,
    input  wire [ 1:0] speed,
    input  wire        port_write,
    input  wire        port_read,
    input  wire        z80_mode,     // the latest access was through port $0B
    input  wire [ 7:0] cpu_data,
    input  wire [ 7:0] bus_data,
    input  wire        busak_n,
    input  wire        wait_n,
    input  wire        must_yield,   // to an interrupt
    output reg  [ 7:0] read_data,
    output reg         busrq_n,
    output reg  [15:0] address,
    output reg  [ 7:0] data,
    output wire        mreq_n,
    output wire        iorq_n,
    output wire        rd_n,
    output wire        wr_n
);
  localparam [7:0] RESET = 8'hC3, LOAD = 8'hCF, CONTINUE = 8'hD3, DISABLE = 8'h83, READ_STATUS = 8'hBF,
                   CLEAR_STATUS = 8'h8B, START_READING = 8'hA7;
  localparam [2:0] IDLE = 0, REQUESTING = 1, GRANTED = 2, READING = 3, WRITING = 4, PAUSING = 5, FINISHING = 6;

  reg was_writing, was_reading;
  wire command_write, enable, new_mask, a_to_b, burst, auto_restart;
  wire [15:0] start_a, start_b, length;
  wire [2:0] kind_a, kind_b;
  wire [1:0] timing_a, timing_b;
  wire [7:0] prescaler;
  wire [6:0] read_mask;

  next_dma_registers registers (.write(port_write && !was_writing), .data(cpu_data), .*);

  // ---- The transfer

  reg [2:0] state;
  reg [1:0] clocks_left;  // in this bus cycle
  reg [15:0] source = 0, destination = 0, copied;
  reg [13:0] ticks;  // of 28 MHz since this byte began; the prescaler counts 32 of them
  reg block_ended, byte_copied;

  wire [2:0] source_kind = a_to_b ? kind_a : kind_b, destination_kind = a_to_b ? kind_b : kind_a;
  wire [13:0] next_ticks = ticks + (14'd8 >> speed);
  wire too_soon = ticks[13:5] < {1'b0, prescaler};
  wire more = copied < length;

  function automatic [15:0] stepped(input [15:0] from, input [1:0] way);
    stepped = way[1] ? from : way[0] ? from + 16'd1 : from - 16'd1;
  endfunction

  function automatic [1:0] later_clocks(input [1:0] timing);
    later_clocks = timing == 1 ? 2 : timing == 2 ? 1 : 3;
  endfunction

  task automatic start_block;
    copied <= z80_mode ? 16'hFFFF : 16'd0;
  endtask

  task automatic load;
    begin
      {source, destination} <= a_to_b ? {start_a, start_b} : {start_b, start_a};
      start_block;
    end
  endtask

  task automatic ask_for_bus;
    {state, busrq_n} <= {!must_yield && !busak_n ? GRANTED : REQUESTING, must_yield};
  endtask

  task automatic start_read;
    begin
      {state, address, ticks} <= {READING, source, 14'd0};
      clocks_left <= later_clocks(a_to_b ? timing_a : timing_b);
    end
  endtask

  task automatic start_write;
    begin
      {state, address} <= {WRITING, destination};
      clocks_left <= later_clocks(a_to_b ? timing_b : timing_a);
      copied <= copied + 16'd1;
      source <= stepped(source, source_kind[2:1]);
      destination <= stepped(destination, destination_kind[2:1]);
    end
  endtask

  task automatic end_write;
    begin
      byte_copied <= 1;
      if (too_soon) {state, busrq_n} <= {PAUSING, burst && next_ticks[13:5] < {1'b0, prescaler}};  // not for one clock
      else if (!more) state <= FINISHING;
      else if (must_yield) state <= REQUESTING;
      else start_read;
    end
  endtask

  task automatic transfer;
    case (state)
      IDLE: {busrq_n, byte_copied} <= 2'b10;
      REQUESTING: ask_for_bus;
      GRANTED: start_read;
      READING, WRITING:
      if (clocks_left != 0) begin
        if (wait_n || clocks_left != 1) clocks_left <= clocks_left - 2'd1;
      end else if (state == READING) start_write;
      else end_write;
      PAUSING:
      if (!too_soon) begin
        if (!more) state <= FINISHING;
        else ask_for_bus;
      end
      default: begin
        block_ended <= 1;
        if (auto_restart) begin
          load;
          ask_for_bus;
        end else {state, busrq_n} <= {IDLE, 1'b1};
      end
    endcase
  endtask

  // ---- Reading back: the status, then whichever counters the mask selects

  reg [2:0] next_read;
  wire [15:0] address_a = a_to_b ? source : destination, address_b = a_to_b ? destination : source;
  wire [55:0] readable = {address_b, address_a, copied, 2'b00, !block_ended, 4'b1101, byte_copied};

  function automatic [2:0] selected_from(input [2:0] first);
    begin
      selected_from = 0;
      for (integer n = 6; n >= 0; n = n - 1) if (read_mask[n]) selected_from = n[2:0];
      for (integer n = 6; n >= 0; n = n - 1) if (read_mask[n] && n >= first) selected_from = n[2:0];
    end
  endfunction

  task automatic obey;
    case (cpu_data)
      RESET: {state, block_ended, byte_copied} <= {IDLE, 2'b00};
      DISABLE: state <= IDLE;
      LOAD, CONTINUE: begin
        block_ended <= 0;
        if (cpu_data == LOAD) load;
        else start_block;
      end
      READ_STATUS: next_read <= 0;
      CLEAR_STATUS: {block_ended, byte_copied} <= 0;
      START_READING: next_read <= selected_from(0);
      default: ;
    endcase
  endtask

  always @(posedge clk_cpu) begin
    {was_writing, was_reading} <= {port_write, port_read};
    ticks <= next_ticks;
    transfer;
    if (command_write) obey;
    if (new_mask) next_read <= selected_from(0);
    if (enable) state <= REQUESTING;
    if (port_read && !was_reading) begin
      read_data <= readable[8*next_read+:8];
      next_read <= selected_from(next_read + 3'd1);
    end
    if (reset) begin
      {state, busrq_n} <= {IDLE, 1'b1};
      {address, copied, block_ended, byte_copied, next_read} <= 0;
    end
  end

  // ---- The strobes change on the falling edge

  reg reading, writing, is_port;

  always @(negedge clk_cpu) begin
    reading <= state == READING && clocks_left != 0;
    writing <= state == WRITING && clocks_left != 0;
    is_port <= state == READING ? source_kind[0] : destination_kind[0];
    if (reset) data <= 0;
    else if (state == READING && clocks_left == 0) data <= bus_data;
  end

  assign {rd_n, wr_n} = {!reading, !writing};
  assign mreq_n = !((reading || writing) && !is_port);
  assign iorq_n = !((reading || writing) && is_port);
endmodule
