# Untried: this has not run on GitHub yet.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - runner: ubuntu-24.04
            verify: .ci/run
          # This runner has no browser, so the browser tests are skipped.
          - runner: ubuntu-24.04-arm
            verify: mvn --batch-mode --no-transfer-progress verify
          - runner: macos-latest
            verify: mvn --batch-mode --no-transfer-progress verify
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 25
          cache: maven
      - name: Test it, and build the file that holds its own Java
        run: ${{ matrix.verify }} -Pdist
      - name: Try it, and name it for its system
        run: |
          test "$(target/dist/lok --version)" = "lok ${GITHUB_REF_NAME#v}"
          target/dist/lok run tour
          mv target/dist/lok "lok-$(uname -s)-$(uname -m)"
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: lok-*

  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: |
          sha256sum lok-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --generate-notes lok-* SHA256SUMS
        env:
          GH_TOKEN: ${{ github.token }}
