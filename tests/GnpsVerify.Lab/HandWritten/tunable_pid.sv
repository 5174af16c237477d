// A baseline for cost: the PID controller written directly, with the model's widths and rounding.
module tunable_pid (
  input wire clk, input wire rst, input wire ready,
  input wire signed [15:0] target, position,
  input wire [11:0] kp, ki, kd,
  output logic signed [15:0] drive
);
  logic signed [20:0] stored;
  logic signed [15:0] last_position;
  wire signed [16:0] error = target - position, speed = position - last_position;

  // These have 18 fraction bits.
  localparam signed [29:0] WINDUP = 120 << 18;
  localparam signed [33:0] DRIVE_MAX = 255 << 18;
  wire signed [29:0] grown = (stored <<< 6) + $signed({1'b0, ki}) * error;
  wire signed [25:0] integral = grown > WINDUP ? WINDUP : grown < -WINDUP ? -WINDUP : grown;
  wire signed [29:0] direct = $signed({1'b0, kp}) * error - $signed({1'b0, kd}) * speed;
  wire signed [33:0] demand = (direct <<< 4) + integral;
  wire signed [26:0] limited = demand > DRIVE_MAX ? DRIVE_MAX : demand < -DRIVE_MAX ? -DRIVE_MAX : demand;

  always_ff @(posedge clk or posedge rst)
    if (rst) begin
      {stored, last_position, drive} <= 0;
    end else if (ready) begin
      last_position <= position;
      stored <= (integral + 32) >>> 6;
      drive <= (limited + 2048) >>> 12;
    end
endmodule
