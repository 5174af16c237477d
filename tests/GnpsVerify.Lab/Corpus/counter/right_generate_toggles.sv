// A generate loop makes one toggle flip-flop for each bit, so no register holds the whole count.
module counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       load,
  input  wire       up,
  input  wire       down,
  input  wire [7:0] data,
  output wire [7:0] count
);
  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : stage
      wire toggle;
      reg  q;

      if (i == 0) begin : lowest
        assign toggle = up ^ down;
      end else begin : higher
        assign toggle = (up ^ down) & (up ? &count[i-1:0] : ~|count[i-1:0]);
      end

      always @(posedge clk or posedge rst)
        if (rst) q <= 1'b0;
        else if (load) q <= data[i];
        else q <= q ^ toggle;

      assign count[i] = q;
    end
  endgenerate
endmodule
