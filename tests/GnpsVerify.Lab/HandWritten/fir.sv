// A baseline for cost: the FIR filter written directly, with the model's widths and rounding.
module fir (input wire clk, input wire rst, input wire signed [15:0] x, output logic signed [15:0] y);
  logic signed [15:0] x1, x2, x3, x4;
  wire signed [15:0] outer = x + x4, inner = x1 + x3;
  wire signed [23:0] outer_scaled = outer * 24, middle_scaled = x2 * 80;

  always_ff @(posedge clk or posedge rst)
    if (rst) begin
      {x1, x2, x3, x4, y} <= 0;
    end else begin
      {x1, x2, x3, x4} <= {x, x1, x2, x3};
      y <= $signed(outer_scaled[23:8]) + (inner >>> 2) + $signed(middle_scaled[23:8]);
    end
endmodule
