// Two down counters take the place of the phase, the level and their comparison.
module pwm #(
  parameter PERIOD = 12
) (
  input  wire       clk,
  input  wire       rst_n,
  input  wire [3:0] duty,
  output wire       pulse
);
  reg [3:0] period_left;
  reg [3:0] high_left;
  reg       pulse_q;

  always @(posedge clk) begin
    if (!rst_n) begin
      period_left <= PERIOD - 1;
      high_left   <= 4'd0;
      pulse_q     <= 1'b0;
    end else begin
      pulse_q <= high_left != 4'd0;
      if (period_left == 4'd0) begin
        period_left <= PERIOD - 1;
        high_left   <= duty;
      end else begin
        period_left <= period_left - 4'd1;
        if (high_left != 4'd0) high_left <= high_left - 4'd1;
      end
    end
  end

  assign pulse = pulse_q;
endmodule
