// The state is a packed struct with a spare flag, and temporaries find an overflow from the top two bits.
module accumulator (
  input  wire              clk,
  input  wire              rst,
  input  wire              clear,
  input  wire signed [5:0] sample,
  output wire signed [7:0] total
);
  typedef struct packed {
    logic       clipped;
    logic [7:0] value;
  } regs_t;

  regs_t      r, r_next;
  logic [8:0] wide;
  logic       overflow;
  logic [7:0] result;

  always @* begin
    wide = {r.value[7], r.value} + {{3{sample[5]}}, sample};
    overflow = wide[8] != wide[7];
    result = wide[7:0];
    if (overflow) result = {wide[8], {7{!wide[8]}}};
    r_next.clipped = r.clipped || overflow;
    r_next.value = result;
    if (clear) r_next = '0;
  end

  always_ff @(posedge clk or posedge rst) begin
    if (rst) r <= '0;
    else r <= r_next;
  end

  assign total = r.value;
endmodule
