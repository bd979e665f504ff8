name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: bash .ci/run

  # To publish the lab, set the source of Pages to GitHub Actions, and the variable PUBLISH_LAB to true.
  lab:
    if: github.ref == 'refs/heads/main' && vars.PUBLISH_LAB == 'true'
    needs: check
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist/lab
      - id: deploy
        uses: actions/deploy-pages@v4
