// A baseline for cost: ledwalk written directly, with the model's widths. It rotates where the model lists six cases.
module ledwalk (input wire clk, input wire rst, output logic [5:0] leds);
  logic [31:0] counter;

  always_ff @(posedge clk or posedge rst)
    if (rst) begin
      counter <= 1;
      leds <= 6'b111110;
    end else if (counter < 27000000) begin
      counter <= counter + 1;
    end else begin
      counter <= 1;
      leds <= {leds[4:0], leds[5]};
    end
endmodule
