name: fuzz
on:
  schedule: [{cron: '17 2 * * *'}]
  workflow_dispatch:

jobs:
  fuzz:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
      - uses: devcontainers/ci@v0.3
        with:
          push: never
          env: |
            GITHUB_RUN_NUMBER
            MODELS=${{ vars.FUZZ_MODELS || '2000' }}
            MUTANTS=${{ vars.FUZZ_MUTANTS || '4' }}
          # Each night takes the seeds after those of the night before.
          runCmd: scripts/fuzz "$MODELS" $((GITHUB_RUN_NUMBER * MODELS + 1)) && scripts/cross-check "$MUTANTS" "$GITHUB_RUN_NUMBER" $((MODELS / 4))
      - uses: actions/upload-artifact@v7
        if: failure()
        with: {name: failures, path: gnps-out}
