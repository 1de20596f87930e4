name: Book

on:
  push:
    branches: [main, master]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        # The oldest and the newest that tasks.py accepts. Binder's is published.
        include:
          - {python: "3.11", published: true}
          - {python: "3.14", published: false}
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    env:
      LIFEDIST_REPOSITORY: ${{ github.repository }}
      # Set this variable only if the site is not at GitHub Pages' usual address.
      LIFEDIST_SITE: ${{ vars.LIFEDIST_SITE }}
      # The runner has Chrome already; Ubuntu's own Chromium is a snap.
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - name: Lint, build and test
        run: sh .ci/run
      - uses: actions/upload-pages-artifact@v5
        if: matrix.published
        with:
          path: _build/html
      - uses: actions/upload-artifact@v7
        if: matrix.published
        with:
          name: notebooks
          path: |
            _build/html/colab
            _build/html/coursework

  quick-tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        python: ["3.11", "3.14"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          cache: pip
      - run: python tasks.py test

  lower-bounds:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
          cache: pip
      - run: make bounds-check

  publish:
    if: >-
      github.event_name != 'pull_request'
      && github.ref_name == github.event.repository.default_branch
    needs: test
    runs-on: ubuntu-24.04
    permissions:
      pages: write
      id-token: write
    concurrency: pages
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - id: deploy
        uses: actions/deploy-pages@v5

  # Colab opens only .ipynb files that are on GitHub. The branch holds nothing else.
  publish-notebooks:
    needs: publish
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    concurrency: notebooks
    steps:
      - uses: actions/checkout@v6
      - name: Start the branch afresh
        run: git switch --orphan built-notebooks
      - uses: actions/download-artifact@v7
        with:
          name: notebooks
      - name: Push the notebooks
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "github-actions[bot]@users.noreply.github.com"
          mv colab notebooks
          git add notebooks coursework
          git commit --message "Notebooks of $GITHUB_SHA"
          git push --force origin built-notebooks
