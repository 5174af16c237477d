// The sum takes in all four words of the RAM, but the last one is never reset or written.
module moving_sum (
  input  wire       clk,
  input  wire       rst,
  input  wire       valid,
  input  wire [3:0] sample,
  output wire [5:0] sum
);
  reg [3:0] ram [0:3];
  reg [1:0] head;

  always @(posedge clk) begin
    if (rst) begin
      head   <= 2'd0;
      ram[0] <= 4'd0;
      ram[1] <= 4'd0;
      ram[2] <= 4'd0;
    end else if (valid) begin
      head      <= head == 2'd2 ? 2'd0 : head + 2'd1;
      ram[head] <= sample;
    end
  end

  assign sum = ram[0] + ram[1] + ram[2] + ram[3];
endmodule
