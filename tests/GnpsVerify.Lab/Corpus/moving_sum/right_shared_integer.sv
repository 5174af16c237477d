// The taps are an array, and the block that shifts them shares its loop integer with the one that adds them.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  localparam TAPS = 3;

  reg [3:0] taps [0:TAPS-1];
  reg [5:0] total;
  integer   i;

  always @(posedge clk) begin
    if (rst) begin
      for (i = 0; i < TAPS; i = i + 1) taps[i] <= 4'd0;
    end else if (valid) begin
      taps[0] <= sample;
      for (i = 1; i < TAPS; i = i + 1) taps[i] <= taps[i-1];
    end
  end

  always @* begin
    total = 6'd0;
    for (i = 0; i < TAPS; i = i + 1) total = total + taps[i];
  end

  assign sum = total;
endmodule
