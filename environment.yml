# The tools and the SDK from conda-forge. scripts/setup uses this where it cannot use apt.
# conda-forge has no nextpnr or icepack, so `synth --target ice40` needs those from elsewhere.
name: gnps-verify
channels: [conda-forge, nodefaults]
dependencies:
  - dotnet-sdk=10.0
  - iverilog=13
  - make
  - nodejs # the build fetches the HTML report's plotting library with npm
  - verilator=5.052 # brings its own C++ compiler, Perl and Python
  - yosys=0.69
  - z3-solver=5.1
