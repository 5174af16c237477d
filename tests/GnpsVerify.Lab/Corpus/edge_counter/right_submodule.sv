// The import is a submodule with the model's instance name, and every register has the model's name.
module rising_edge (
  input  wire clk,
  input  wire rst,
  input  wire line,
  output wire rise
);
  logic state_previous, state_rise;

  always_ff @(posedge clk or posedge rst) begin
    if (rst) begin
      state_previous <= 1'b0;
      state_rise     <= 1'b0;
    end else begin
      state_previous <= line;
      state_rise     <= line && !state_previous;
    end
  end

  assign rise = state_rise;
endmodule

module edge_counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       button,
  input  wire       clear,
  output wire [3:0] digit
);
  wire      rise;
  reg [3:0] state_digit;

  rising_edge finder (.clk(clk), .rst(rst), .line(button), .rise(rise));

  always_ff @(posedge clk or posedge rst) begin
    if (rst) state_digit <= '0;
    else if (clear) state_digit <= '0;
    else if (rise) state_digit <= state_digit == 4'd9 ? 4'd0 : state_digit + 4'd1;
  end

  assign digit = state_digit;
endmodule
