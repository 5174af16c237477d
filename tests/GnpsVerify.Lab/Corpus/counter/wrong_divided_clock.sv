// The count runs on a clock divided by two, so it misses every other step.
module counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       load,
  input  wire       up,
  input  wire       down,
  input  wire [7:0] data,
  output wire [7:0] count
);
  logic       half_clk;
  logic [7:0] state_count;

  always_ff @(posedge clk or posedge rst) begin
    if (rst) half_clk <= 1'b0;
    else half_clk <= !half_clk;
  end

  always_ff @(posedge half_clk or posedge rst) begin
    if (rst) state_count <= '0;
    else if (load) state_count <= data;
    else if (up && !down) state_count <= state_count + 8'd1;
    else if (down && !up) state_count <= state_count - 8'd1;
  end

  assign count = state_count;
endmodule
