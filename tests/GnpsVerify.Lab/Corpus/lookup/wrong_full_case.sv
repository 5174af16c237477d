// A full_case has no item for addresses 6 and 7, so synthesis may drop the 0 that simulation gives them.
module lookup (
  input  wire       clk,
  input  wire       rst,
  input  wire [2:0] addr,
  output wire [7:0] value
);
  reg [7:0] entry;
  reg [7:0] state_value;

  always @* begin
    entry = 8'h00;
    case (addr) // synopsys full_case
      3'd0: entry = 8'h11;
      3'd1: entry = 8'h2C;
      3'd2: entry = 8'h47;
      3'd3: entry = 8'h80;
      3'd4: entry = 8'hB9;
      3'd5: entry = 8'hF2;
    endcase
  end

  always @(posedge clk) state_value <= rst ? 8'h00 : entry;

  assign value = state_value;
endmodule
