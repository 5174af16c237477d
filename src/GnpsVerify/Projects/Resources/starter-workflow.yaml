name: gnps-verify
on: [push, pull_request]

jobs:
  verify:
    runs-on: ubuntu-24.04
    env:
      # Commit the packages to ./feed, or set this repository variable to the address of a NuGet feed that holds them.
      GNPS_VERIFY_FEED: ${{ vars.GNPS_VERIFY_FEED }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with: {dotnet-version: 10.0.x}
      # z3 also finds rare inputs for `verify`, so the same seed covers less without it.
      - run: sudo apt-get update && sudo apt-get install -y --no-install-recommends iverilog verilator g++ make yosys z3
      - run: dotnet tool install --global GnpsVerify.Cli --version @VERSION@ --source "${GNPS_VERIFY_FEED:-./feed}"
      - uses: actions/cache@v5
        with:
          path: ~/.cache/gnps-verify
          key: gnps-verify-@VERSION@-${{ github.sha }}
          restore-keys: gnps-verify-@VERSION@-
      - run: gnps-verify verify --sim all --junit gnps-out/verify.xml --html gnps-out/verify.html
      - run: gnps-verify test --sim all --junit gnps-out/test.xml --html gnps-out/test.html
        if: ${{ !cancelled() }}
      - run: gnps-verify prove --junit gnps-out/prove.xml --html gnps-out/prove.html
        if: ${{ !cancelled() }}
      # `gnps-verify init --dotnet` writes this project.
      - run: dotnet test tests/Hardware.Tests
        if: ${{ !cancelled() && hashFiles('tests/Hardware.Tests/*.csproj') != '' }}
      - uses: actions/upload-artifact@v7
        if: ${{ !cancelled() }}
        with: {name: gnps-out, path: gnps-out}
