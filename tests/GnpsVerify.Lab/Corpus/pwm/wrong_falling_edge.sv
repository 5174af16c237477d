// The output register takes the falling edge of the clock, so the pulse comes half a cycle early.
module pwm #(
  parameter PERIOD = 12
) (
  input  wire       clk,
  input  wire       rst_n,
  input  wire [3:0] duty,
  output wire       pulse
);
  logic [3:0] state_phase, state_level, state_pulse;

  always_ff @(posedge clk) begin
    if (!rst_n) begin
      state_phase <= '0;
      state_level <= '0;
    end else if (state_phase == PERIOD - 1) begin
      state_phase <= '0;
      state_level <= duty;
    end else begin
      state_phase <= state_phase + 4'd1;
    end
  end

  always_ff @(negedge clk) begin
    if (!rst_n) state_pulse <= '0;
    else state_pulse <= {3'b000, state_phase < state_level};
  end

  assign pulse = |state_pulse;
endmodule
