// A baseline for cost: the biquad written directly, with the model's coefficients and rounding.
module biquad (input wire clk, input wire rst, input wire signed [15:0] sample, output logic signed [15:0] filtered);
  logic signed [15:0] sample1, sample2, filtered1;
  wire signed [17:0] window = sample + 2 * sample1 + sample2;
  wire signed [31:0] total = window * 1105 + filtered * 18727 - filtered1 * 6763;
  wire signed [31:0] biased = total + 8191 + $signed({1'b0, total[14]});
  wire signed [17:0] rounded = biased[31:14];
  wire fits = rounded[17:15] == 3'b000 || rounded[17:15] == 3'b111;

  always_ff @(posedge clk or posedge rst)
    if (rst) begin
      {sample1, sample2, filtered, filtered1} <= 0;
    end else begin
      {sample1, sample2, filtered1} <= {sample, sample1, filtered};
      filtered <= fits ? rounded[15:0] : {rounded[17], {15{!rounded[17]}}};
    end
endmodule
