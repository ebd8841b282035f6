# Builds each installer around the official Electron, installs it on its own system and tries it.
# A tag such as v1.2.0 also drafts a release. See docs/development.md.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  installer:
    strategy:
      fail-fast: false
      matrix:
        # Ubuntu 24.04 is the first whose AppArmor needs the profile.
        os: [ubuntu-24.04, macos-15, windows-2025]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false
      - name: Check that the tag names this version
        if: github.ref_type == 'tag'
        shell: bash
        run: test "$GITHUB_REF_NAME" = "v$(node --print "require('./package.json').version")"
      - run: npm ci --ignore-scripts --loglevel=error
      - run: node scripts/package-app.js

      - name: Try the .deb
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq xvfb xauth fonts-dejavu-core
          sudo scripts/check-deb.sh release/*.deb

      - name: Try the disk image
        if: runner.os == 'macOS'
        run: |
          hdiutil attach release/*.dmg -nobrowse -mountpoint "$RUNNER_TEMP/image"
          ditto "$RUNNER_TEMP/image/Lookalike.app" /Applications/Lookalike.app
          mkdir -p ~/.Trash
          node scripts/check-app.js /Applications/Lookalike.app/Contents/Resources/engine

      - name: Try the Windows installer
        if: runner.os == 'Windows'
        run: |
          $app = "$env:RUNNER_TEMP\Lookalike"
          Start-Process -Wait (Get-Item release\Lookalike-*.exe).FullName -ArgumentList '/S', "/D=$app"
          # The runner has a Visual C++ runtime of its own, which would hide the lack of ours.
          Get-Item "$app\resources\engine\node_modules\onnxruntime-node\bin\napi-v6\win32\x64\vcruntime140_1.dll"
          # Windows makes a user's Recycle Bin when it is first used.
          Add-Type -AssemblyName Microsoft.VisualBasic
          [Microsoft.VisualBasic.FileIO.FileSystem]::DeleteFile((New-Item "$HOME\first.txt").FullName, 'OnlyErrorDialogs', 'SendToRecycleBin')
          node scripts/check-app.js "$app\resources\engine"

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.os }}
          if-no-files-found: error
          compression-level: 0
          path: |
            release/*.deb
            release/*.dmg
            release/Lookalike-*.exe

  draft:
    if: github.ref_type == 'tag'
    needs: installer
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          installers=(*)
          sha256sum "${installers[@]}" > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes "${installers[@]}" SHA256SUMS
