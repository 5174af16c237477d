// A two-process FSM on an enum, with the model's register names, widths and state numbers.
module detector (
  input  wire clk,
  input  wire rst,
  input  wire din,
  output wire found
);
  typedef enum logic [1:0] {IDLE, GOT1, GOT10, GOT101} mode_t;

  mode_t      state_mode, next_mode;
  logic [1:0] state_found;
  logic       hit;

  always_comb begin
    next_mode = state_mode;
    hit = 1'b0;
    case (state_mode)
      IDLE: if (din) next_mode = GOT1;
      GOT1: if (!din) next_mode = GOT10;
      GOT10: begin
        if (din) next_mode = GOT101;
        else next_mode = IDLE;
      end
      GOT101: begin
        hit = din;
        if (din) next_mode = GOT1;
        else next_mode = GOT10;
      end
    endcase
  end

  always_ff @(posedge clk) begin
    if (rst) begin
      state_mode  <= IDLE;
      state_found <= '0;
    end else begin
      state_mode  <= next_mode;
      state_found <= {1'b0, hit};
    end
  end

  assign found = state_found[0];
endmodule
