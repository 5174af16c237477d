name: ci
on: [push, pull_request, workflow_call]

jobs:
  test:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends git ca-certificates
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory '*'
      - uses: mamba-org/setup-micromamba@v2
      - run: .ci/run --all

  other-systems:
    strategy:
      fail-fast: false
      matrix:
        # conda-forge builds Icarus for Intel Macs only.
        system: [windows-2025, macos-15-intel]
    runs-on: ${{ matrix.system }}
    defaults:
      run: {shell: pwsh}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: {global-json-file: global.json}
      - run: dotnet test -c Release --filter Needs=nothing
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: icarus
          create-args: --channel conda-forge iverilog
          init-shell: powershell
      - run: micromamba run -n icarus dotnet run --project src/GnpsVerify.Cli -c Release -- verify --sim icarus
      - run: micromamba run -n icarus dotnet run --project src/GnpsVerify.Cli -c Release -- test --sim icarus

  regression:
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3]
    steps:
      - uses: actions/checkout@v4
      - uses: devcontainers/ci@v0.3
        with:
          push: never
          env: GITHUB_ACTIONS
          runCmd: scripts/run --sim all --seeds 10 --shard ${{ matrix.shard }}/3 --json gnps-out/shard-${{ matrix.shard }}.json
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: shard-${{ matrix.shard }}
          path: gnps-out

  verdict:
    needs: regression
    if: always()
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with: {path: gnps-out, merge-multiple: true}
      - uses: devcontainers/ci@v0.3
        with:
          push: never
          runCmd: scripts/run report gnps-out/shard-*.json --junit gnps-out/junit.xml --html gnps-out/report.html
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: report, path: gnps-out}
