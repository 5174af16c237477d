// GOT1 does not assign hit, so a latch keeps it high after a match.
module detector (
  input  wire clk,
  input  wire rst,
  input  wire din,
  output wire found
);
  localparam [1:0] IDLE = 2'd0, GOT1 = 2'd1, GOT10 = 2'd2, GOT101 = 2'd3;

  reg [1:0] state_mode, next_mode;
  reg [1:0] state_found;
  reg       hit;

  always @* begin
    case (state_mode)
      IDLE: begin
        next_mode = din ? GOT1 : IDLE;
        hit = 1'b0;
      end
      GOT1: begin
        next_mode = din ? GOT1 : GOT10;
      end
      GOT10: begin
        next_mode = din ? GOT101 : IDLE;
        hit = 1'b0;
      end
      GOT101: begin
        next_mode = din ? GOT1 : GOT10;
        hit = din;
      end
    endcase
  end

  always @(posedge clk) begin
    if (rst) begin
      state_mode  <= IDLE;
      state_found <= 2'd0;
    end else begin
      state_mode  <= next_mode;
      state_found <= {1'b0, hit};
    end
  end

  assign found = state_found[0];
endmodule
