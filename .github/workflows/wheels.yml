# Builds the wheels and the portable plugin on Linux, and tests the wheels on each system.
name: Wheels

on:
  push:
    tags: ["*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: zig
          create-args: zig=0.15
      - name: Build for all systems
        shell: bash -el {0}
        run: |
          sudo apt-get update
          sudo apt-get install --yes ninja-build libeigen3-dev libfast-float-dev rapidjson-dev
          /usr/bin/python3 packages/wheels.py build build all
      - uses: actions/upload-artifact@v4
        with:
          name: packages
          path: |
            build/*.whl
            build/PowerCells-portable.zip

  test:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-22.04, ubuntu-24.04-arm, windows-2022, macos-15-intel, macos-15]
        python: ["3.10", "3.13"]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - uses: actions/download-artifact@v4
        with:
          name: packages
          path: packed
      - run: python -m pip install numpy
      - run: python -m pip install --no-index --find-links packed powercells
      - run: python tests/python/test_package.py

  source:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-24.04, windows-2022, macos-15]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash -el {0}
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: source
          create-args: python pip numpy eigen fast_float rapidjson
      - name: Build with the system's own compiler
        run: CMAKE_PREFIX_PATH="$CONDA_PREFIX" python -m pip install .
      - run: python tests/python/test_package.py
