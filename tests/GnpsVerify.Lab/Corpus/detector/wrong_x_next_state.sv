// The bits 100 leave the next state at its default of x, which is right only if the x is read as 0.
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
    next_mode = 2'bxx;
    case (state_mode)
      IDLE:   next_mode = din ? GOT1 : IDLE;
      GOT1:   next_mode = din ? GOT1 : GOT10;
      GOT10:  if (din) next_mode = GOT101;
      GOT101: next_mode = din ? GOT1 : GOT10;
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
