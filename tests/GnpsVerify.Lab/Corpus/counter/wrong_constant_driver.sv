// A leftover tie-off to 0 is a second driver of the net that says to count down.
module counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       load,
  input  wire       up,
  input  wire       down,
  input  wire [7:0] data,
  output wire [7:0] count
);
  reg [7:0] state_count;
  wire      increment;
  wire      decrement;

  assign decrement = 1'b0;

  always @(posedge clk or posedge rst) begin
    if (rst) state_count <= 8'd0;
    else if (load) state_count <= data;
    else if (increment) state_count <= state_count + 8'd1;
    else if (decrement) state_count <= state_count - 8'd1;
  end

  assign increment = up && !down;
  assign decrement = down && !up;
  assign count     = state_count;
endmodule
