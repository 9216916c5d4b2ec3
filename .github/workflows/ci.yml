name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  # Lints, tests and the three real hosts, on the system that has Ardour 7.
  checks:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0 # The programs of each released commit are compiled too.
      - run: git config --global --add safe.directory "$PWD"
      - run: rustup component add clippy rustfmt
      - run: bash .ci/run

  package:
    strategy:
      fail-fast: false
      matrix:
        # The oldest Ubuntu on offer, so that the plugins load on older systems.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: cargo xtask test
      - run: cargo xtask demo
      - run: cargo xtask install --bundles target/bundled
      - run: cargo xtask uninstall
      - run: cargo xtask package --bundles target/bundled
      - uses: actions/upload-artifact@v4
        with:
          name: bitloam-${{ matrix.system }}
          path: target/package
