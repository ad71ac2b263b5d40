// Counts the T-states of one machine cycle, drives the control pins on both clock edges, and
// handles WAIT and BUSRQ. It knows nothing of instructions.
module z80n_bus (
    input  wire        clk,
    input  wire        reset_n,
    input  wire        wait_n,
    input  wire        busrq_n,
    input  wire [ 7:0] d_in,
    // The current machine cycle. The length counts automatic wait states, but not those that WAIT adds.
    input  wire [ 2:0] cycle,
    input  wire [ 3:0] length,
    input  wire [15:0] address,
    output wire        take_opcode,  // the next rising edge ends M1 and begins the refresh
    output wire        last_t,       // the next rising edge ends the machine cycle
    output reg  [ 7:0] data,         // the byte of the latest memory or port read
    output reg         released,     // another master has the bus
    output wire [15:0] a,
    output wire        d_oe,
    output wire        m1_n,
    output wire        mreq_n,
    output wire        iorq_n,
    output wire        rd_n,
    output wire        wr_n,
    output wire        rfsh_n,
    output wire        busak_n
);
  `include "z80n_defs.vh"

  reg [3:0] t;  // the T-state, from 1; it stands still while WAIT is low
  reg bus_requested;
  reg [15:0] last_address;

  // Changed by the falling edge.
  reg waiting, strobe, late_strobe, refresh_strobe, data_driven, acknowledging;

  wire is_m1 = cycle == CYCLE_FETCH || cycle == CYCLE_ACKNOWLEDGE;
  wire is_port = cycle == CYCLE_INPUT || cycle == CYCLE_OUTPUT;
  wire is_read = cycle == CYCLE_READ || cycle == CYCLE_INPUT;
  wire is_write = cycle == CYCLE_WRITE || cycle == CYCLE_OUTPUT;

  // WAIT is sampled in T2, or in the last automatic wait state: one for a port, two for an acknowledge.
  wire [3:0] wait_t = cycle == CYCLE_ACKNOWLEDGE ? 4 : is_port ? 3 : 2;
  wire [3:0] data_t = wait_t + 4'd1;

  assign take_opcode = is_m1 && t == wait_t && !waiting;
  assign last_t = t == length;

  always @(posedge clk) begin
    bus_requested <= !busrq_n;
    last_address <= a;
    if (!reset_n) begin
      t <= 1;
      released <= 0;
    end else if (last_t || released) begin
      t <= 1;
      released <= bus_requested;
    end else if (!waiting) begin
      t <= t + 4'd1;
    end
  end

  always @(negedge clk) begin
    waiting <= !wait_n && t == wait_t && cycle != CYCLE_IDLE;
    strobe <= !released && t <= wait_t && cycle != CYCLE_IDLE;
    late_strobe <= t >= (cycle == CYCLE_ACKNOWLEDGE ? 3 : 2) && t <= wait_t;
    refresh_strobe <= is_m1 && t == data_t;
    data_driven <= is_write && !released && !last_t;
    acknowledging <= bus_requested;
    if (is_read && t == data_t) data <= d_in;
  end

  wire m1 = is_m1 && t <= wait_t && !released;
  wire fetching = strobe && m1 && cycle == CYCLE_FETCH;
  wire memory_strobe = strobe && (cycle == CYCLE_READ || cycle == CYCLE_WRITE);
  wire port_strobe = strobe && is_port && t != 1;

  assign a = released ? last_address : address;
  assign m1_n = !m1;
  assign mreq_n = !(fetching || memory_strobe || refresh_strobe);
  assign iorq_n = !(port_strobe || (late_strobe && m1 && cycle == CYCLE_ACKNOWLEDGE));
  assign rd_n = !(fetching || (is_read && (memory_strobe || port_strobe)));
  assign wr_n = !(is_write && (port_strobe || (memory_strobe && late_strobe)));
  assign rfsh_n = !(is_m1 && (t == data_t || t == data_t + 4'd1));
  assign d_oe = data_driven || (is_write && last_t);
  assign busak_n = !(released && acknowledging);
endmodule
