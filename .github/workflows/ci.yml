name: ci

on: [push, pull_request]

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v5
      - run: .ci/run test

      # A tag's packages are kept with the run, and published nowhere.
      - if: github.ref_type == 'tag' && runner.os == 'Linux'
        run: rustup target add aarch64-unknown-linux-gnu
      - if: github.ref_type == 'tag'
        run: .ci/package target/packages
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v7
        with:
          name: permgen-${{ runner.os }}
          path: target/packages
          if-no-files-found: error
