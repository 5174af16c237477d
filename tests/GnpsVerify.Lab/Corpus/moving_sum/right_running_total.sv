// A running total with an extra third tap, which agrees with the model's registers only in reachable states.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  logic [5:0] state_tap1, state_tap2, state_sum;
  logic [5:0] oldest;

  always_ff @(posedge clk) begin
    if (rst) begin
      {state_tap1, state_tap2, oldest} <= '0;
      state_sum <= '0;
    end else if (valid) begin
      {state_tap1, state_tap2, oldest} <= {6'(sample), state_tap1, state_tap2};
      state_sum <= state_sum + 6'(sample) - oldest;
    end
  end

  assign sum = state_sum;
endmodule
