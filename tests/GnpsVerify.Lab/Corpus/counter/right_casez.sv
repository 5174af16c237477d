// A plain casez whose items overlap, so that their order decides, and one of which keeps the old value.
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
      casez ({load, up, down})
        3'b1??:  state_count <= data;
        3'b?11:  ;
        3'b?1?:  state_count <= state_count + 8'd1;
        3'b??1:  state_count <= state_count - 8'd1;
        default: ;
      endcase
    end
  end

  assign count = state_count;
endmodule
