# Read by scripts/package-app.js, which lays out release/stage first. See docs/development.md.
appId: app.lookalike.desktop
productName: Lookalike
copyright: The Lookalike authors
artifactName: Lookalike-${version}-${os}-${arch}.${ext}
icon: dist/electron/icon.png
publish: null

# The asar holds the shell alone.
asar: true
files:
  - dist/electron
  - package.json

# The engine, its Node and its native modules are plain files, which a stock Node can read.
# They are prebuilt for that Node, so nothing is rebuilt for Electron.
extraResources:
  - from: ../resources
    to: .
npmRebuild: false

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

# scripts/packaging/deb.js wraps the folder. There is no AppImage, whose launcher turns the sandbox off unasked.
linux:
  target: [dir]
  executableName: lookalike
  category: Graphics

mac:
  target: [dmg]
  category: public.app-category.photography
  darkModeSupport: true
  # onnxruntime's limit.
  minimumSystemVersion: "14.0"
  # Signed ad hoc, with which the hardened runtime would refuse the app's own libraries.
  identity: "-"
  hardenedRuntime: false

win:
  target: [nsis]
