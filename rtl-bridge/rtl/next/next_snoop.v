// Follows the CPU's opcode fetches, as Zilog's peripherals do, to see RETI and the interrupt mode.
module next_snoop (
    input  wire       clk_cpu,
    input  wire       reset,
    input  wire       fetching,      // M1 and MREQ
    input  wire [7:0] data,
    output wire       after_ed,      // from T4 of an ED prefix to T3 of the next fetch
    output wire       reti,          // for T3 of RETI's second fetch
    output wire       returning,     // from ED until the instruction after a RETI or RETN can be interrupted
    output reg  [1:0] cpu_mode
);
  localparam [1:0] NO_PREFIX = 0, PREFIX_ED = 1, PREFIX_CB = 2, PREFIX_INDEX = 3;

  reg [1:0] prefix;
  reg [7:0] opcode;
  reg was_fetching;
  reg [2:0] return_age;

  wire fetched = was_fetching && !fetching;
  wire ed_opcode = fetched && prefix == PREFIX_ED;

  assign after_ed = prefix == PREFIX_ED;
  assign reti = ed_opcode && opcode == 8'h4D;
  assign returning = after_ed || return_age != 0;

  always @(posedge clk_cpu) begin
    was_fetching <= fetching;
    if (fetching) opcode <= data;
    return_age <= {return_age[1:0], ed_opcode && (opcode == 8'h4D || opcode == 8'h45)};

    if (fetched) begin
      prefix <= NO_PREFIX;
      case (opcode)
        8'hED: if (prefix == NO_PREFIX) prefix <= PREFIX_ED;  // the real core misses DD ED 4D too
        8'hCB: if (prefix == NO_PREFIX) prefix <= PREFIX_CB;  // after DD CB, the opcode is not fetched with M1
        8'hDD, 8'hFD: if (prefix == NO_PREFIX || prefix == PREFIX_INDEX) prefix <= PREFIX_INDEX;
        default: ;
      endcase
    end

    if (reset) {prefix, was_fetching, return_age} <= 0;
  end

  always @(negedge clk_cpu)
    if (reset) cpu_mode <= 0;
    else if (ed_opcode && opcode[7:6] == 2'b01 && opcode[2:0] == 3'b110)
      cpu_mode <= opcode[4] ? {opcode[3], !opcode[3]} : 2'd0;
endmodule
