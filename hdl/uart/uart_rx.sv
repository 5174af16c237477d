// An 8N1 receiver, for four or more cycles a bit. `valid` is high for one cycle when `data` holds a new byte.
// A frame whose stop bit is low is dropped.
`default_nettype none

module uart_rx #(
  parameter int CLOCK_HZ = 27_000_000,
  parameter int BAUD_RATE = 115_200
) (
  input  wire        clk,
  input  wire        rst,
  input  wire        rx,
  output logic [7:0] data,
  output logic       valid
);

  localparam int BIT_CYCLES = (CLOCK_HZ + BAUD_RATE / 2) / BAUD_RATE;
  localparam int TIMER_BITS = $clog2(BIT_CYCLES + 1);

  logic [TIMER_BITS-1:0] timer;
  logic [3:0] bits_left;
  logic [2:0] samples;  // Two stages against metastability, and one to see an edge.

  wire line = samples[1];
  wire falls = samples[2] && !samples[1];

  always_ff @(posedge clk or posedge rst) begin
    if (rst) begin
      timer <= '0;
      bits_left <= '0;
      samples <= '0;  // The line must be seen idle before a start bit counts.
      data <= '0;
      valid <= 1'b0;
    end else begin
      samples <= {samples[1:0], rx};
      valid <= 1'b0;
      if (bits_left == 4'd0) begin
        if (falls) begin
          timer <= TIMER_BITS'(BIT_CYCLES / 2 - 1);  // Each bit is sampled in its middle.
          bits_left <= 4'd10;
        end
      end else if (timer != '0) begin
        timer <= timer - 1'b1;
      end else begin
        timer <= TIMER_BITS'(BIT_CYCLES - 1);
        bits_left <= bits_left == 4'd10 && line ? 4'd0 : bits_left - 4'd1;
        if (bits_left == 4'd1) valid <= line;
        else if (bits_left != 4'd10) data <= {line, data[7:1]};
      end
    end
  end

endmodule

`default_nettype wire
