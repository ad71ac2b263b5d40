// The zxnDMA: takes the bus from the CPU and copies bytes between memory and ports. Through port
// $0B it behaves as a Z80 DMA, which copies one byte more than its length.
module next_dma (
    input  wire        clk_cpu,
    input  wire        reset,
    input  wire [ 1:0] speed,
    input  wire        port_write,
    input  wire        port_read,
    input  wire        z80_port,     // the access is through port $0B
    input  wire [ 7:0] cpu_data,
    input  wire [ 7:0] bus_data,
    input  wire [ 7:0] memory_data,  // which lasts after the strobes
    input  wire        busak_n,
    input  wire        wait_n,
    input  wire        must_yield,   // to an interrupt
    output reg  [ 7:0] read_data,
    output reg         busrq_n,
    output wire [15:0] address,
    output wire [ 7:0] data,
    output wire        mreq_n,
    output wire        iorq_n,
    output wire        rd_n,
    output wire        wr_n
);
  `include "next_defs.vh"

  localparam [7:0] RESET = 8'hC3, LOAD = 8'hCF, CONTINUE = 8'hD3, DISABLE = 8'h83, READ_STATUS = 8'hBF,
                   CLEAR_STATUS = 8'h8B, START_READING = 8'hA7;
  localparam [2:0] IDLE = 0, REQUESTING = 1, READING = 2, WRITING = 3, PAUSING = 4, FINISHING = 5, AWAITING_BUS = 6;

  reg was_writing, was_reading, was_z80_mode;
  wire z80_mode = port_write || port_read ? z80_port : was_z80_mode;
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
  reg read_begun, waiting;
  reg [15:0] source = 0, destination = 0, copied;
  reg [13:0] ticks;  // of 28 MHz since this byte began; the prescaler counts 32 of them
  reg block_ended, byte_copied;

  wire [2:0] source_kind = a_to_b ? kind_a : kind_b, destination_kind = a_to_b ? kind_b : kind_a;
  wire too_soon = ticks[13:5] < {1'b0, prescaler};

  // After an automatic restart, the pins keep the old address until the DMA awaits the bus again.
  reg restarted;
  reg [15:0] old_source;
  assign address = state == WRITING ? destination : restarted ? old_source : source;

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

  task automatic start_read;
    {state, read_begun, clocks_left} <= {READING, 1'b1, later_clocks(a_to_b ? timing_a : timing_b)};
  endtask

  task automatic end_write;
    begin
      source <= stepped(source, source_kind[2:1]);
      destination <= stepped(destination, destination_kind[2:1]);
      {copied, byte_copied} <= {copied + 16'd1, 1'b1};
      if (too_soon) state <= PAUSING;
      else if (copied + 16'd1 >= length) state <= FINISHING;
      else if (must_yield) state <= REQUESTING;
      else start_read;
    end
  endtask

  task automatic transfer;
    case (state)
      IDLE: {busrq_n, byte_copied} <= 2'b10;
      REQUESTING, AWAITING_BUS:
      if (must_yield && state == REQUESTING) busrq_n <= 1;
      else begin
        {state, busrq_n} <= {AWAITING_BUS, 1'b0};
        if (!busak_n) start_read;
      end
      READING, WRITING:
      if (clocks_left != 0) clocks_left <= clocks_left - 2'd1;
      else if (!waiting && state == WRITING) end_write;
      else if (!waiting) {state, clocks_left} <= {WRITING, later_clocks(a_to_b ? timing_b : timing_a)};
      PAUSING:
      if (too_soon) busrq_n <= burst;
      else state <= copied < length ? REQUESTING : FINISHING;
      default: begin
        block_ended <= 1;
        if (auto_restart) load;
        {restarted, old_source} <= {auto_restart, source};
        state <= auto_restart ? REQUESTING : IDLE;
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
    {was_writing, was_reading, was_z80_mode} <= {port_write, port_read, z80_mode};
    read_begun <= 0;
    if (state == AWAITING_BUS || (state == REQUESTING && !must_yield && !busak_n) || reset) restarted <= 0;
    ticks <= read_begun ? 14'd0 : ticks + (14'd8 >> speed);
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
      {copied, block_ended, byte_copied, next_read, was_z80_mode} <= 0;
    end
  end

  // ---- The strobes change on the falling edge. At 14 MHz they last half a clock longer.

  wire in_cycle = state == READING || state == WRITING;
  wire ending = clocks_left == 0 && wait_n;
  wire lingers = speed == SPEED_14M;
  reg strobe;
  reg [2:0] strobed_state;
  reg [7:0] data_at_fall, data_at_rise;

  always @(negedge clk_cpu) begin
    waiting <= !wait_n;
    strobe <= in_cycle && (!ending || lingers);
    strobed_state <= state;
    if (state == READING && ending) data_at_fall <= bus_data;
  end

  // In a short cycle the SRAM's byte comes after the strobes have risen, so memory is read as the cycle ends.
  always @(posedge clk_cpu) if (state == READING) data_at_rise <= source_kind[0] ? bus_data : memory_data;

  wire active = strobe && strobed_state == state;
  wire is_port = state == READING ? source_kind[0] : destination_kind[0];

  assign data = lingers || !source_kind[0] ? data_at_rise : data_at_fall;
  assign {rd_n, wr_n} = {!(active && state == READING), !(active && state == WRITING)};
  assign {mreq_n, iorq_n} = {!(active && !is_port), !(active && is_port)};
endmodule
