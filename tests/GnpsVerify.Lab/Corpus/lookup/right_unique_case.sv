// The address is registered instead of the value, and a unique casez with no overlap or gap decodes it.
module lookup (
  input  wire       clk,
  input  wire       rst,
  input  wire [2:0] addr,
  output wire [7:0] value
);
  logic [2:0] addr_q;
  logic [7:0] entry;

  // Address 7 gives 0, which is the value after reset.
  always_ff @(posedge clk) addr_q <= rst ? 3'd7 : addr;

  always_comb begin
    unique casez (addr_q)
      3'b000: entry = 8'h11;
      3'b001: entry = 8'h2C;
      3'b010: entry = 8'h47;
      3'b011: entry = 8'h80;
      3'b100: entry = 8'hB9;
      3'b101: entry = 8'hF2;
      3'b11?: entry = 8'h00;
    endcase
  end

  assign value = entry;
endmodule
