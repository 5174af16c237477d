// A parameter sets the period, and the registers have the model's names and initial values beside their reset.
module pwm #(
  parameter PERIOD = 12
) (
  input  wire       clk,
  input  wire       rst_n,
  input  wire [3:0] duty,
  output wire       pulse
);
  localparam int BITS = $clog2(PERIOD);
  localparam logic [BITS-1:0] LAST = PERIOD - 1;

  logic [BITS-1:0] state_phase = '0;
  logic [3:0]      state_level = '0;
  logic [3:0]      state_pulse = '0;

  always_ff @(posedge clk) begin
    state_phase <= state_phase + 1'b1;
    state_pulse <= {3'b000, state_phase < state_level};
    if (state_phase == LAST) begin
      state_phase <= '0;
      state_level <= duty;
    end

    // The last assignment wins, so reset outranks the rest.
    if (!rst_n) begin
      state_phase <= '0;
      state_level <= '0;
      state_pulse <= '0;
    end
  end

  assign pulse = |state_pulse;
endmodule
