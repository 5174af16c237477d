// An 8N1 transmitter. It takes `data` on a clock edge at which `valid` and `ready` are both high.
`default_nettype none

module uart_tx #(
  parameter int CLOCK_HZ = 27_000_000,
  parameter int BAUD_RATE = 115_200
) (
  input  wire       clk,
  input  wire       rst,
  input  wire [7:0] data,
  input  wire       valid,
  output wire       ready,
  output wire       tx
);

  localparam int BIT_CYCLES = (CLOCK_HZ + BAUD_RATE / 2) / BAUD_RATE;
  localparam int TIMER_BITS = $clog2(BIT_CYCLES + 1);

  logic [TIMER_BITS-1:0] timer;
  logic [3:0] bits_left;
  logic [8:0] frame;  // Ones are shifted in, and become the stop bit and the idle line.

  assign ready = bits_left == 4'd0;
  assign tx = frame[0];

  always_ff @(posedge clk or posedge rst) begin
    if (rst) begin
      timer <= '0;
      bits_left <= '0;
      frame <= '1;
    end else if (ready) begin
      if (valid) begin
        timer <= TIMER_BITS'(BIT_CYCLES - 1);
        bits_left <= 4'd10;
        frame <= {data, 1'b0};
      end
    end else if (timer != '0) begin
      timer <= timer - 1'b1;
    end else begin
      timer <= TIMER_BITS'(BIT_CYCLES - 1);
      bits_left <= bits_left - 4'd1;
      frame <= {1'b1, frame[8:1]};
    end
  end

endmodule

`default_nettype wire
