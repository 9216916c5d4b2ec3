name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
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

  native:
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
      - if: runner.os == 'Linux'
        run: cargo xtask package --bundles target/bundled
      - if: runner.os == 'macOS'
        run: |
          rustup target add aarch64-apple-darwin x86_64-apple-darwin
          cargo xtask package --target universal-apple-darwin
      # The Windows package comes from the next job, whose build is the one compared under Wine.
      - if: runner.os != 'Windows'
        uses: actions/upload-artifact@v4
        with:
          name: bitloam-${{ matrix.system }}
          path: target/package
          if-no-files-found: error

  cross:
    strategy:
      fail-fast: false
      matrix:
        include:
          - target: x86_64-pc-windows-gnu
            tools: gcc-mingw-w64-x86-64-win32 nsis zip wine wine64
          - target: aarch64-unknown-linux-gnu
            tools: gcc-aarch64-linux-gnu libc6-dev-arm64-cross
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    steps:
      - uses: actions/checkout@v4
      - run: apt-get update && apt-get install --yes --no-install-recommends ${{ matrix.tools }}
      - run: rustup target add ${{ matrix.target }}
      - if: contains(matrix.target, 'windows')
        run: cargo test --package xtask -- --ignored setup_
      - run: cargo xtask package --target ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: bitloam-${{ matrix.target }}
          path: target/package
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [checks, native, cross]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
      TAG: ${{ github.ref_name }}
    defaults:
      run:
        working-directory: packages
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      # The pattern matches nothing if the tag is not the packages' version.
      - run: sha256sum "bitloam-${TAG#v}-"* >SHA256SUMS
      - run: gh release view "$TAG" || gh release create "$TAG" --verify-tag --generate-notes
      - run: gh release upload "$TAG" --clobber ./*
