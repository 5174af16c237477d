// A function saturates the sum, and a block for simulation only prints a message.
module accumulator (
  input  wire              clk,
  input  wire              rst,
  input  wire              clear,
  input  wire signed [5:0] sample,
  output wire signed [7:0] total
);
  localparam logic signed [8:0] LOWEST = -9'sd128;
  localparam logic signed [8:0] HIGHEST = 9'sd127;

  function automatic logic signed [8:0] saturate(input logic signed [8:0] wide);
    if (wide > HIGHEST) saturate = HIGHEST;
    else if (wide < LOWEST) saturate = LOWEST;
    else saturate = wide;
  endfunction

  logic signed [8:0] state_total;
  wire signed  [8:0] sum = state_total + sample;

  always_ff @(posedge clk or posedge rst) begin
    if (rst) state_total <= '0;
    else if (clear) state_total <= '0;
    else state_total <= saturate(sum);
  end

`ifndef SYNTHESIS
  always @(posedge clk) begin
    if (!rst && clear && state_total == HIGHEST) $display("%m: cleared at the upper limit");
  end
`endif

  assign total = state_total[7:0];
endmodule
