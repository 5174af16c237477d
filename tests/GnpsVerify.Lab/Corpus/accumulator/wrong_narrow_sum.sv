// The comparisons are only 8 bits wide, so the sum wraps before it can be seen to pass a limit.
module accumulator (
  input  wire              clk,
  input  wire              rst,
  input  wire              clear,
  input  wire signed [5:0] sample,
  output wire signed [7:0] total
);
  localparam logic signed [7:0] LOWEST = 8'sh80;
  localparam logic signed [7:0] HIGHEST = 8'sh7F;

  logic signed [7:0] acc;

  always_ff @(posedge clk or posedge rst) begin
    if (rst) acc <= '0;
    else if (clear) acc <= '0;
    else if (acc + sample > HIGHEST) acc <= HIGHEST;
    else if (acc + sample < LOWEST) acc <= LOWEST;
    else acc <= acc + sample;
  end

  assign total = acc;
endmodule
