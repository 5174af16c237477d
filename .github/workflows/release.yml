name: release
on:
  push:
    tags: ['v[0-9]*']

jobs:
  ci:
    uses: ./.github/workflows/ci.yml

  pack:
    needs: ci
    runs-on: ubuntu-24.04
    permissions: {contents: write}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-dotnet@v6
        with: {global-json-file: global.json}
      - run: scripts/pack "$GITHUB_REF_NAME"
      - run: gh release create "$GITHUB_REF_NAME" artifacts/release/*.nupkg --verify-tag --notes-file artifacts/release/notes.md
        env:
          GH_TOKEN: ${{ github.token }}
