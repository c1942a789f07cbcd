# This workflow has not been run yet. Its steps follow .ci/run and the manual, which have been run on Linux only.
name: ci

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

env:
  DOTNET_CLI_TELEMETRY_OPTOUT: 1

jobs:
  linux:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      - run: .ci/run

  # The tests that need no server, and then a ledger in a folder, through each system's own launcher.
  desktop:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: macos-latest, launcher: ./claimsledger }
          - { os: windows-latest, launcher: ./claimsledger.cmd }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          global-json-file: global.json
      # The Windows image comes with PostgreSQL.
      - if: runner.os == 'macOS'
        run: brew install postgresql@17
      - run: tests/run --quick
      - name: A file, a ledger and a close
        run: |
          ${{ matrix.launcher }} demo --no-serve
          ${{ matrix.launcher }} simulate --events 20000 --as-of 2024-12-31 --output claims.csv
          ${{ matrix.launcher }} import claims.csv
          ${{ matrix.launcher }} settings --time-zone Australia/Sydney
          ${{ matrix.launcher }} reserve --format csv --output ledger.csv
          ${{ matrix.launcher }} reserve --events claims.csv --format csv --output file.csv
          cmp ledger.csv file.csv
          ${{ matrix.launcher }} close 2024-12
          ${{ matrix.launcher }} verify

  compose:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: printf 'POSTGRES_PASSWORD=%s\nRABBITMQ_PASSWORD=%s\n' "$(openssl rand -hex 16)" "$(openssl rand -hex 16)" > .env
      - run: docker compose up --build --wait
      - run: curl --fail --retry 30 --retry-all-errors --retry-delay 2 http://127.0.0.1:5080/health/ready
      - if: failure()
        run: docker compose logs
