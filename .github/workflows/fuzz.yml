name: fuzz
on:
  schedule: [{cron: '17 2 * * *'}]
  workflow_dispatch:

jobs:
  fuzz:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: devcontainers/ci@v0.3
        with:
          push: never
          env: GITHUB_RUN_NUMBER
          # Each night takes the seeds after those of the night before.
          runCmd: scripts/fuzz 2000 $((GITHUB_RUN_NUMBER * 2000 + 1)) && scripts/cross-check 4 "$GITHUB_RUN_NUMBER"
      - uses: actions/upload-artifact@v4
        if: failure()
        with: {name: failures, path: gnps-out}
