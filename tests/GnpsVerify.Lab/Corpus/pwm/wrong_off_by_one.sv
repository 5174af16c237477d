// The duty is limited to one less than the period, so a pulse that should stay high drops for a cycle.
module pwm #(
  parameter PERIOD = 12
) (
  input  wire       clk,
  input  wire       rst_n,
  input  wire [3:0] duty,
  output wire       pulse
);
  localparam logic [3:0] LAST = PERIOD - 1;

  logic [3:0] phase;
  logic [3:0] level;
  logic       pulse_q;

  always_ff @(posedge clk) begin
    if (!rst_n) begin
      phase   <= '0;
      level   <= '0;
      pulse_q <= 1'b0;
    end else begin
      phase   <= phase == LAST ? 4'd0 : phase + 4'd1;
      pulse_q <= phase < level;
      if (phase == LAST) level <= duty > LAST ? LAST : duty;
    end
  end

  assign pulse = pulse_q;
endmodule
