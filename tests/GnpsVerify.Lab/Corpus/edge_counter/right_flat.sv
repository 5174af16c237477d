// There is no submodule: a shift register finds the edge, and a blocking temporary holds the next digit.
module edge_counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       button,
  input  wire       clear,
  output wire [3:0] digit
);
  reg [1:0] history;
  reg [3:0] state_digit;

  always @(posedge clk or posedge rst) begin : step
    reg [3:0] next;

    if (rst) begin
      history     <= 2'b00;
      state_digit <= 4'd0;
    end else begin
      next = state_digit + (history == 2'b01);
      if (clear || next == 4'd10) next = 4'd0;
      history     <= {history[0], button};
      state_digit <= next;
    end
  end

  assign digit = state_digit;
endmodule
