// A valid sample outranks reset in the first tap, so one that arrives during reset gets into later sums.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  logic [5:0] state_tap1, state_tap2, state_sum;

  always_ff @(posedge clk) begin
    if (valid) state_tap1 <= 6'(sample);
    else if (rst) state_tap1 <= '0;
  end

  always_ff @(posedge clk) begin
    if (rst) begin
      state_tap2 <= '0;
      state_sum  <= '0;
    end else if (valid) begin
      state_tap2 <= state_tap1;
      state_sum  <= 6'(sample) + state_tap1 + state_tap2;
    end
  end

  assign sum = state_sum;
endmodule
