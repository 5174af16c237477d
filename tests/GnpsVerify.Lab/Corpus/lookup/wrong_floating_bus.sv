// Addresses 6 and 7 leave the bus at z, and the register takes that in place of 0.
module lookup (
  input  wire       clk,
  input  wire       rst,
  input  wire [2:0] addr,
  output wire [7:0] value
);
  wire [7:0] bus;
  reg  [7:0] state_value;

  assign bus = addr == 3'd0 ? 8'h11 :
               addr == 3'd1 ? 8'h2C :
               addr == 3'd2 ? 8'h47 :
               addr == 3'd3 ? 8'h80 :
               addr == 3'd4 ? 8'hB9 :
               addr == 3'd5 ? 8'hF2 : 8'hzz;

  always @(posedge clk) state_value <= rst ? 8'h00 : bus;

  assign value = state_value;
endmodule
