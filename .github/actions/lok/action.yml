# Untried: this has not run on GitHub yet.
name: Set up lok
description: Downloads the release that this action's tag names, checks it, and puts it on the PATH.

runs:
  using: composite
  steps:
    - shell: bash
      env:
        FROM: ${{ github.server_url }}/${{ github.action_repository }}/releases/download/${{ github.action_ref }}
      run: |
        file="lok-$(uname -s)-$(uname -m)"
        mkdir -p "$RUNNER_TEMP/lok" && cd "$RUNNER_TEMP/lok"
        curl --fail --silent --show-error --location --remote-name-all "$FROM/$file" "$FROM/SHA256SUMS"
        grep " $file\$" SHA256SUMS | shasum -a 256 --check
        install -m 755 "$file" lok
        echo "$PWD" >> "$GITHUB_PATH"
