// The level has an initial value but no reset, which shows only after a second reset.
module pwm #(
  parameter PERIOD = 12
) (
  input  wire       clk,
  input  wire       rst_n,
  input  wire [3:0] duty,
  output wire       pulse
);
  reg [3:0] phase;
  reg [3:0] level;
  reg       pulse_q;

  initial level = 4'd0;

  always @(posedge clk) begin
    if (!rst_n) begin
      phase   <= 4'd0;
      pulse_q <= 1'b0;
    end else begin
      phase   <= phase == PERIOD - 1 ? 4'd0 : phase + 4'd1;
      pulse_q <= phase < level;
      if (phase == PERIOD - 1) level <= duty;
    end
  end

  assign pulse = pulse_q;
endmodule
