// Verilog-2001 with ports declared in the body, and an output that is itself the register.
module counter (clk, rst, load, up, down, data, count);
  parameter WIDTH = 8;

  input              clk, rst;
  input              load, up, down;
  input  [WIDTH-1:0] data;
  output [WIDTH-1:0] count;
  reg    [WIDTH-1:0] count;

  always @(posedge clk or posedge rst)
    if (rst)
      count <= {WIDTH{1'b0}};
    else if (load)
      count <= data;
    else if (up ^ down)
      count <= up ? count + 1 : count - 1;
endmodule
