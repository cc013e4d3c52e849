name: Build
on: [push, pull_request]
permissions:
  contents: read
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - run: node scripts/setup.js electron
      - name: Let Chromium's sandbox run
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - if: runner.os == 'Linux'
        run: xvfb-run -a .ci/run
      - if: runner.os != 'Linux'
        run: npm test && npm run test:slow
      - run: npm run dist
      - uses: actions/upload-artifact@v4
        with:
          name: caplet-desk-${{ runner.os }}
          path: |
            release/*.exe
            release/*.dmg
            release/*.AppImage
