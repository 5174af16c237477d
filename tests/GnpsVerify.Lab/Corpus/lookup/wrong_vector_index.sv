// Addresses 6 and 7 select bits past the end of the packed table.
module lookup (
  input  wire       clk,
  input  wire       rst,
  input  wire [2:0] addr,
  output wire [7:0] value
);
  localparam logic [47:0] ENTRIES = {8'hF2, 8'hB9, 8'h80, 8'h47, 8'h2C, 8'h11};

  logic [7:0] state_value;

  always_ff @(posedge clk) begin
    if (rst) state_value <= '0;
    else state_value <= ENTRIES[8*addr+:8];
  end

  assign value = state_value;
endmodule
