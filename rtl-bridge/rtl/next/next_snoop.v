// Follows the CPU's opcode fetches, as Zilog's peripherals do, to see RETI and the interrupt mode.
module next_snoop (
    input  wire       clk_cpu,
    input  wire       reset,
    input  wire       fetching,      // M1 and MREQ
    input  wire [7:0] data,
    output wire       reti,          // for T3 of RETI's second fetch
    output wire       returning,     // from ED until the instruction after a RETI or RETN can be interrupted
    output reg  [1:0] cpu_mode
);
  // What a fetched byte means. The low bits of an IM are its mode.
  localparam [3:0] NOTHING = 0, OTHER = 1, ED = 2, CB = 3, INDEX = 4, RETI = 5, RETN = 6, IM = 8;

  function automatic [3:0] meaning(input [3:0] last, input [7:0] opcode);
    if (last == ED)
      casez (opcode)
        8'h4D: meaning = RETI;
        8'h45: meaning = RETN;
        8'b01?0_?110: meaning = IM;
        8'b01?1_0110: meaning = IM + 4'd1;
        8'b01?1_1110: meaning = IM + 4'd2;
        default: meaning = OTHER;
      endcase
    else if (last != CB && (opcode == 8'hDD || opcode == 8'hFD)) meaning = INDEX;
    else if (last == CB || last == INDEX) meaning = OTHER;  // so DD ED 4D is missed, as on the Next
    else meaning = opcode == 8'hED ? ED : opcode == 8'hCB ? CB : OTHER;
  endfunction

  reg [3:0] on_bus, previous;
  reg [1:0] clocks_to_return;

  wire [3:0] fetched = fetching ? NOTHING : on_bus;

  assign reti = fetched == RETI;
  assign returning = previous == ED || clocks_to_return != 0;

  always @(posedge clk_cpu) begin
    on_bus <= fetching && !reset ? meaning(previous, data) : NOTHING;
    if (fetched != NOTHING) previous <= fetched;
    if (fetched == RETI || fetched == RETN) clocks_to_return <= 3;
    else if (clocks_to_return != 0) clocks_to_return <= clocks_to_return - 2'd1;
    if (reset) {previous, clocks_to_return} <= 0;
  end

  always @(negedge clk_cpu) if (reset || fetched >= IM) cpu_mode <= reset ? 2'd0 : fetched[1:0];
endmodule
