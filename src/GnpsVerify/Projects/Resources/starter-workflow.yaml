name: gnps-verify
on: [push, pull_request]

jobs:
  verify:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with: {dotnet-version: 10.0.x}
      - run: sudo apt-get update && sudo apt-get install -y iverilog verilator
      # Set the repository variable GNPS_VERIFY_FEED to the NuGet feed that holds the tool, or commit its package to ./feed.
      - run: dotnet tool install --global GnpsVerify.Cli --source "$FEED"
        env:
          FEED: ${{ vars.GNPS_VERIFY_FEED || './feed' }}
      - run: gnps-verify --sim all --html gnps-out/report.html
      - run: gnps-verify test --sim all
      - uses: actions/upload-artifact@v4
        if: always()
        with: {name: gnps-out, path: gnps-out}
