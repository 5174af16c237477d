// A baseline for cost: blink written directly, with the model's widths and behaviour.
module blink (input wire clk, input wire rst, output logic led);
  logic [31:0] counter;

  always_ff @(posedge clk or posedge rst)
    if (rst) begin
      counter <= 1;
      led <= 0;
    end else if (counter < 27000000) begin
      counter <= counter + 1;
    end else begin
      counter <= 1;
      led <= !led;
    end
endmodule
