# For a tag such as v0.2.0, builds the wheels, the programs and the web page, and attaches them to a draft release.
# Started by hand, it only builds them.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  native:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { runner: ubuntu-22.04, name: linux-x86_64 }
          - { runner: ubuntu-22.04-arm, name: linux-aarch64 }
          - { runner: macos-15, name: macos-aarch64 }
          - { runner: macos-15-intel, name: macos-x86_64 }
          - { runner: windows-2022, name: windows-x86_64 }
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      - name: Run the reference cases and the tests of files
        run: |
          cargo test --locked --test suite -- cases:: files::
      - name: Build the program
        run: |
          cargo install --locked --path . --root installed
          mkdir ssq dist
          cp -r installed/bin/* examples README.md LICENSE-* ssq
          python -m tarfile --create "dist/ssq-${{ matrix.name }}.tar.gz" ssq
          rm -r ssq
      - name: Build the wheel
        run: |
          pip install --requirement .ci/wheel-tools.txt
          .ci/wheel dist --release
      - name: Try the wheel
        run: |
          pip install --no-index dist/*.whl
          python -c 'import ssq; assert ssq.eval("count(enumerate(31, PP(3)))") == 6481'
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: dist

  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown
      - run: bindings/web/build
      - run: CHROMIUM=$(command -v google-chrome) npm test --prefix bindings/web
      - run: tar --create --gzip --file ssq-page.tar.gz --directory bindings/web/dist .
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: ssq-page.tar.gz

  release:
    if: github.ref_type == 'tag'
    needs: [native, page]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
