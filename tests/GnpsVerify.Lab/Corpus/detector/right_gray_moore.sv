// A one-process Moore FSM in Gray code with a fifth state, and an x only for codes that cannot be reached.
module detector (
  input  wire clk,
  input  wire rst,
  input  wire din,
  output wire found
);
  localparam [2:0] IDLE   = 3'b000,
                   GOT1   = 3'b001,
                   GOT10  = 3'b011,
                   GOT101 = 3'b010,
                   MATCH  = 3'b110;

  reg [2:0] current;

  always @(posedge clk) begin
    if (rst)
      current <= IDLE;
    else
      case (current)
        IDLE:        current <= din ? GOT1 : IDLE;
        GOT1, MATCH: current <= din ? GOT1 : GOT10;
        GOT10:       current <= din ? GOT101 : IDLE;
        GOT101:      current <= din ? MATCH : GOT10;
        default:     current <= 3'bxxx;
      endcase
  end

  assign found = current == MATCH;
endmodule
