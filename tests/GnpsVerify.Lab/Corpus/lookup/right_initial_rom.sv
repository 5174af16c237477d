// A ROM of six words is filled in an initial block, and a guard keeps reads inside it.
module lookup (
  input  wire       clk,
  input  wire       rst,
  input  wire [2:0] addr,
  output wire [7:0] value
);
  reg [7:0] rom [0:5];
  reg [7:0] state_value;

  initial begin
    rom[0] = 8'h11;
    rom[1] = 8'h2C;
    rom[2] = 8'h47;
    rom[3] = 8'h80;
    rom[4] = 8'hB9;
    rom[5] = 8'hF2;
  end

  always @(posedge clk) begin
    if (rst) state_value <= 8'h00;
    else if (addr < 3'd6) state_value <= rom[addr];
    else state_value <= 8'h00;
  end

  assign value = state_value;
endmodule
