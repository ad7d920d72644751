name: check
on: [push, pull_request]
jobs:
    check:
        runs-on: ubuntu-latest
        timeout-minutes: 5
        steps:
            # actions/checkout v4.4.0, 2026-11
            - uses: actions/checkout@11d5960a326750d5838078e36cf38b85af677262
            - run: docker build .
