// Every register is an instance of one parameterized cell with an enable.
module enabled_register #(
  parameter WIDTH = 1
) (
  input  wire             clk,
  input  wire             rst_n,
  input  wire             enable,
  input  wire [WIDTH-1:0] d,
  output reg  [WIDTH-1:0] q
);
  always @(posedge clk) begin
    if (!rst_n) q <= {WIDTH{1'b0}};
    else if (enable) q <= d;
  end
endmodule

module pwm #(
  parameter PERIOD = 12
) (
  input  wire       clk,
  input  wire       rst_n,
  input  wire [3:0] duty,
  output wire       pulse
);
  wire [3:0] phase, level;
  wire       last = phase == PERIOD - 1;
  wire [3:0] next_phase = last ? 4'd0 : phase + 4'd1;

  enabled_register #(.WIDTH(4)) u_phase (.clk(clk), .rst_n(rst_n), .enable(1'b1), .d(next_phase), .q(phase));
  enabled_register #(.WIDTH(4)) u_level (.clk(clk), .rst_n(rst_n), .enable(last), .d(duty), .q(level));
  enabled_register #(.WIDTH(1)) u_pulse (.clk(clk), .rst_n(rst_n), .enable(1'b1), .d(phase < level), .q(pulse));
endmodule
