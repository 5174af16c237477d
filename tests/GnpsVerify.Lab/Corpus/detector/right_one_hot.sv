// A one-hot FSM whose unique case has items that overlap only in states that cannot be reached from reset.
module detector (
  input  wire clk,
  input  wire rst,
  input  wire din,
  output wire found
);
  localparam int IDLE = 0, GOT1 = 1, GOT10 = 2, GOT101 = 3;

  logic [3:0] hot;
  logic       found_q;

  always_ff @(posedge clk) begin
    if (rst) begin
      hot     <= 4'b1 << IDLE;
      found_q <= 1'b0;
    end else begin
      unique case (1'b1)
        hot[IDLE]:   hot <= din ? 4'b1 << GOT1 : 4'b1 << IDLE;
        hot[GOT1]:   hot <= din ? 4'b1 << GOT1 : 4'b1 << GOT10;
        hot[GOT10]:  hot <= din ? 4'b1 << GOT101 : 4'b1 << IDLE;
        hot[GOT101]: hot <= din ? 4'b1 << GOT1 : 4'b1 << GOT10;
        default:     hot <= 4'b1 << IDLE;
      endcase
      found_q <= hot[GOT101] && din;
    end
  end

  assign found = found_q;
endmodule
