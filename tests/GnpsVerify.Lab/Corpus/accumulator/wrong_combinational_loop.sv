// The overflow flag feeds itself with no register between, so it stays set until a clear or a reset.
module accumulator (
  input  wire              clk,
  input  wire              rst,
  input  wire              clear,
  input  wire signed [5:0] sample,
  output wire signed [7:0] total
);
  logic signed [8:0] state_total;
  wire signed  [8:0] sum = state_total + sample;
  wire signed  [8:0] limit = sum[8] ? -9'sd128 : 9'sd127;
  wire               overflow;

  assign overflow = !rst && !clear && (overflow || sum[8] != sum[7]);

  always_ff @(posedge clk or posedge rst) begin
    if (rst) state_total <= '0;
    else if (clear) state_total <= '0;
    else state_total <= overflow ? limit : sum;
  end

  assign total = state_total[7:0];
endmodule
