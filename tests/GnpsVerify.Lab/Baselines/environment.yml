# cocotb, for scripts/bench. It needs a newer Verilator than Debian 12 has.
name: gnps-verify-cocotb
channels: [conda-forge, nodefaults]
dependencies:
  - cocotb=2.0
  - make
  - verilator=5.052
