// In GOT10 with din low, two items of a parallel_case match, and synthesis need not take the first.
module detector (
  input  wire clk,
  input  wire rst,
  input  wire din,
  output wire found
);
  localparam [1:0] IDLE = 2'd0, GOT1 = 2'd1, GOT10 = 2'd2, GOT101 = 2'd3;

  reg [1:0] state_mode, next_mode;
  reg [1:0] state_found;

  always @* begin
    (* parallel_case *)
    case (1'b1)
      state_mode == GOT10:        next_mode = din ? GOT101 : IDLE;
      state_mode != IDLE && !din: next_mode = GOT10;
      default:                    next_mode = din ? GOT1 : IDLE;
    endcase
  end

  always @(posedge clk) begin
    if (rst) begin
      state_mode  <= IDLE;
      state_found <= 2'd0;
    end else begin
      state_mode  <= next_mode;
      state_found <= {1'b0, state_mode == GOT101 && din};
    end
  end

  assign found = state_found[0];
endmodule
