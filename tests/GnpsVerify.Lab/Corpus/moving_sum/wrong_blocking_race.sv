// The taps are written with blocking assignments in separate clocked blocks, which race with their readers.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  reg [5:0] state_tap1, state_tap2, state_sum;

  always @(posedge clk) begin
    if (rst) state_tap1 = 6'd0;
    else if (valid) state_tap1 = {2'b00, sample};
  end

  always @(posedge clk) begin
    if (rst) state_tap2 = 6'd0;
    else if (valid) state_tap2 = state_tap1;
  end

  always @(posedge clk) begin
    if (rst) state_sum = 6'd0;
    else if (valid) state_sum = sample + state_tap1 + state_tap2;
  end

  assign sum = state_sum;
endmodule
