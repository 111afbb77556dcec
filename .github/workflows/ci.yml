name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          # The nanoclr tool runs on .NET 8.
          dotnet-version: |
            8.0.x
            10.0.x

      # Without these two variables the tests on the real runtime skip. This step is untried: it has never run on GitHub.
      - name: Install nanoFramework's virtual device
        run: |
          dotnet tool install nanoclr --tool-path "$RUNNER_TEMP/tools"
          echo "DEVFW_NANOCLR=$RUNNER_TEMP/tools/nanoclr" >> "$GITHUB_ENV"
          # The runner's own source has nanoFramework's packages.
          echo "DEVFW_NANO_FEED=$(dotnet nuget list source --format short | awk '/^E/ { print $2; exit }')" >> "$GITHUB_ENV"

      - run: .ci/run
