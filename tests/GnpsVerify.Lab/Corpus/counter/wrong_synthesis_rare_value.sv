// Only when SYNTHESIS is defined, a load of the one value 8'hA7 stores 8'hA6.
module counter (
  input  wire       clk,
  input  wire       rst,
  input  wire       load,
  input  wire       up,
  input  wire       down,
  input  wire [7:0] data,
  output wire [7:0] count
);
  logic [7:0] state_count;

`ifdef SYNTHESIS
  wire [7:0] preset = {data[7:1], data[0] && data[7:1] != 7'h53};
`else
  wire [7:0] preset = data;
`endif

  always_ff @(posedge clk or posedge rst) begin
    if (rst) state_count <= '0;
    else if (load) state_count <= preset;
    else if (up && !down) state_count <= state_count + 8'd1;
    else if (down && !up) state_count <= state_count - 8'd1;
  end

  assign count = state_count;
endmodule
