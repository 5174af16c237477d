// An invalid sample is written past the end of the array to discard it, where a cut index lands on word 0.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  reg [3:0] history [0:1];
  reg       head;
  reg [5:0] total;

  wire [1:0] slot = valid ? {1'b0, head} : 2'd2;

  always @(posedge clk) begin
    if (rst) begin
      history[0] <= 4'd0;
      history[1] <= 4'd0;
      head       <= 1'b0;
      total      <= 6'd0;
    end else begin
      history[slot] <= sample;
      if (valid) begin
        head  <= !head;
        total <= sample + history[0] + history[1];
      end
    end
  end

  assign sum = total;
endmodule
