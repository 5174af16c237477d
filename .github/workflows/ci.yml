name: ci
on: [push, pull_request, workflow_call]

jobs:
  # conda-forge has no Icarus or Yosys for Windows, so this job runs no simulator.
  windows:
    runs-on: windows-2025
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with: {global-json-file: global.json}
      - run: dotnet test -c Release --filter Needs=nothing

  # conda-forge builds them for Intel Macs only.
  macos:
    runs-on: macos-15-intel
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with: {global-json-file: global.json}
      - run: dotnet test -c Release --filter Needs=nothing
      # Yosys reads the RTL of the examples' externals.
      - uses: mamba-org/setup-micromamba@v3
        with:
          environment-name: tools
          create-args: --channel conda-forge iverilog yosys z3-solver
      - run: micromamba run -n tools dotnet run --project src/GnpsVerify.Cli -c Release --no-build -- verify --sim icarus
      - run: micromamba run -n tools dotnet run --project src/GnpsVerify.Cli -c Release --no-build -- test --sim icarus

  regression:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v7
      - uses: devcontainers/ci@v0.3
        with:
          push: never
          runCmd: gnps-verify --sim all --seeds ${{ vars.REGRESSION_SEEDS || '10' }} --shard ${{ matrix.shard }}/3 --json gnps-out/shard-${{ matrix.shard }}.json
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: gnps-out

  verdict:
    needs: regression
    if: always()
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with: {path: gnps-out, merge-multiple: true}
      - uses: devcontainers/ci@v0.3
        with:
          push: never
          runCmd: gnps-verify report gnps-out/shard-*.json --junit gnps-out/junit.xml --html gnps-out/report.html
      - uses: actions/upload-artifact@v7
        if: always()
        with: {name: report, path: gnps-out}

  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: devcontainers/ci@v0.3
        with: {push: never, runCmd: .ci/run --all}

  oldest-tools:
    runs-on: ubuntu-24.04
    env: {GNPS_DEBIAN: 12}
    steps:
      - uses: actions/checkout@v7
      - uses: devcontainers/ci@v0.3
        with: {push: never, runCmd: .ci/run}
