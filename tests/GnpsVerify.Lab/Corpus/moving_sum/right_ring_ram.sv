// A RAM that is never reset holds the samples, and a fill count masks each word until it has been written.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  reg [3:0] ram [0:3];
  reg [1:0] head;
  reg [1:0] filled;
  reg [5:0] total;

  wire [1:0] back1 = head - 2'd1;
  wire [1:0] back2 = head - 2'd2;
  wire [3:0] newer = filled >= 2'd1 ? ram[back1] : 4'd0;
  wire [3:0] older = filled >= 2'd2 ? ram[back2] : 4'd0;

  always @(posedge clk) begin
    if (valid && !rst) ram[head] <= sample;
  end

  always @(posedge clk) begin
    if (rst) begin
      head   <= 2'd0;
      filled <= 2'd0;
      total  <= 6'd0;
    end else if (valid) begin
      head  <= head + 2'd1;
      total <= sample + newer + older;
      if (filled != 2'd2) filled <= filled + 2'd1;
    end
  end

  assign sum = total;
endmodule
