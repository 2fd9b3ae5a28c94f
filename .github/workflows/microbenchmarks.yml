name: Microbenchmarks

on:
  pull_request:
    paths: ["ext/**", "bench/micro/**", "setup.py"]

permissions:
  contents: read

jobs:
  # One job, because two runners differ by more than the regressions that matter.
  compare:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          ref: ${{ github.event.pull_request.base.sha }}
          path: base
          persist-credentials: false
      - uses: actions/checkout@v6
        with:
          path: head
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - name: Build both
        run: |
          for side in base head; do
            make -C "$side" build .venv/needs-test
          done
      - name: Time both
        run: |
          for side in base head; do
            (cd "$side" && .venv/bin/pytest -q bench/micro --benchmark-json "../$side.json")
          done
      - name: Flag regressions by move
        shell: bash # with pipefail
        run: |
          echo '```' >> "$GITHUB_STEP_SUMMARY"
          head/.venv/bin/python head/bench/micro/compare.py base.json head.json |
            tee -a "$GITHUB_STEP_SUMMARY"
