name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  checks:
    uses: ./.github/workflows/ci.yml

  # Native AOT cannot build for another system, so each program is made on its own.
  program:
    needs: checks
    strategy:
      matrix:
        include:
          - { system: linux-x64, runner: ubuntu-22.04 }
          - { system: linux-arm64, runner: ubuntu-22.04-arm }
          - { system: win-x64, runner: windows-latest }
          - { system: osx-arm64, runner: macos-latest }
    runs-on: ${{ matrix.runner }}
    env:
      SYSTEM: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: dotnet publish tool/NandGen.Tool -p:Native=true -p:Version="${GITHUB_REF_NAME#v}" -r "$SYSTEM" -o program
      - name: See that it encodes and decodes
        run: |
          head -c 262144 /dev/urandom > data.bin
          program/nandgen encode data.bin --chip FSNS8A001G -o data.raw
          program/nandgen decode data.raw -o back.bin
          cmp data.bin back.bin
      - run: dotnet publish runtime/NandGen.Simulator.Native -r "$SYSTEM" -o library
      - run: cp LICENSE program && tar -czf "nandgen-$SYSTEM.tar.gz" -C program .
      - run: cp LICENSE library && tar -czf "nandgen-sim-$SYSTEM.tar.gz" -C library .
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: nandgen-*.tar.gz

  publish:
    needs: program
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      NUGET_API_KEY: ${{ secrets.NUGET_API_KEY }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/download-artifact@v4
        with:
          path: release
          merge-multiple: true
      - run: dotnet pack NandGen.sln -c Release -p:Version="${GITHUB_REF_NAME#v}" -o release
      - run: gh release create "$GITHUB_REF_NAME" release/* --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
      - name: Push the packages, if the repository has a key for the feed
        if: env.NUGET_API_KEY != ''
        run: dotnet nuget push 'release/*.nupkg' --source nuget.org --api-key "$NUGET_API_KEY" --skip-duplicate
