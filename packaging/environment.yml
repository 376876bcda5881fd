# The tools and libraries for building and testing without Debian's packages, and without root.
# scripts/run and scripts/test create this environment by themselves: see docs/install.md.
name: trailbound
channels:
  - conda-forge
  - nodefaults
dependencies:
  # The last Bazel that downloads nothing. It decides the version of Abseil.
  - bazel=6.6
  - clangxx
  - lld
  - pkg-config
  - libabseil
  - libboost-headers
  - rapidjson
  - coin-or-clp
  - libblas=*=*netlib
  - bzip2
  - liblzma-devel
  - zlib
  # The peers that some tests compare with have wheels for these.
  - python>=3.11,<3.15
  - pybind11
  # For the tests.
  - cmake
  - gmock
  - make
  - openmpi
