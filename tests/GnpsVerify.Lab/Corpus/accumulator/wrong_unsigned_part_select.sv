// A part-select is unsigned, so a negative sample is extended with zeros and adds a positive number.
module accumulator (
  input  wire              clk,
  input  wire              rst,
  input  wire              clear,
  input  wire signed [5:0] sample,
  output wire signed [7:0] total
);
  logic signed [8:0] state_total;
  wire signed  [8:0] sum = state_total + sample[5:0];

  always_ff @(posedge clk or posedge rst) begin
    if (rst) state_total <= '0;
    else if (clear) state_total <= '0;
    else if (sum > 127) state_total <= 9'sd127;
    else if (sum < -128) state_total <= -9'sd128;
    else state_total <= sum;
  end

  assign total = state_total[7:0];
endmodule
