name: Size
on: pull_request
permissions:
  contents: read
jobs:
  size:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # With a committed package-lock.json, this can be `npm ci`.
      - run: npm install
      # Over budget, the summary is still written and then the step fails.
      - run: npx inline-once --report markdown >> "$GITHUB_STEP_SUMMARY"
