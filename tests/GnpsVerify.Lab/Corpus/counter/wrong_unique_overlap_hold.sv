// With up and down both high, three items of a unique case match, and only the first keeps the old value.
module counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       load,
  input  wire       up,
  input  wire       down,
  input  wire [7:0] data,
  output wire [7:0] count
);
  logic [7:0] state_count;

  always_ff @(posedge clk or posedge rst) begin
    if (rst) begin
      state_count <= '0;
    end else begin
      unique case (1'b1)
        load:                state_count <= data;
        !load && up == down: state_count <= state_count;
        !load && up:         state_count <= state_count + 8'd1;
        !load && down:       state_count <= state_count - 8'd1;
      endcase
    end
  end

  assign count = state_count;
endmodule
