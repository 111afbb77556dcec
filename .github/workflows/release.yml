# Packs a release and keeps it as an artifact of the run. It publishes nothing.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  pack:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x

      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: |
          version=$(dotnet msbuild src/DeviceFramework -getProperty:Version)
          if [ "$GITHUB_REF_NAME" != "v$version" ]; then
            echo "::error::The tag is $GITHUB_REF_NAME, but Directory.Build.props has version $version."
            exit 1
          fi

      - run: .ci/run

      - name: Install from a clone, build the board template with the real tools, and run Native AOT
        env:
          DEVFW_RELEASE_TESTS: 1
        run: |
          # The runner's own source has nanoFramework's packages.
          DEVFW_NANO_FEED=$(dotnet nuget list source --format short | awk '/^E/ { print $2; exit }')
          export DEVFW_NANO_FEED
          dotnet test tests/DeviceFramework.Packages.Tests --no-build --filter ReleaseTests

      - name: Pack, with the .pe files that an .nfproj needs
        run: dotnet pack DeviceFramework.sln -p:PackPe=true -p:ContinuousIntegrationBuild=true

      - name: Check that each nanoFramework assembly has its .pe
        run: |
          for package in artifacts/packages/*.nupkg; do
            files=$(unzip -Z1 "$package")
            if grep -q '^lib/netnano1.0/.*\.dll$' <<< "$files" && ! grep -q '^lib/netnano1.0/.*\.pe$' <<< "$files"; then
              echo "::error::$package has no .pe file."
              exit 1
            fi
          done

      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: artifacts/packages
          if-no-files-found: error
