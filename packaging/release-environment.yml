# What scripts/release builds against. Whatever is bundled decides which systems a release runs on,
# so these are the oldest builds that serve. The versions are those of Debian 12, which CI tests.
name: trailbound-release
channels:
  - conda-forge
  - nodefaults
dependencies:
  - gxx=12
  - sysroot_linux-64=2.17
  - pkg-config
  - libabseil-static=20220623.0
  - libboost-headers
  - rapidjson
  # Built by GCC 7, so they ask little of the system's libstdc++.
  - coin-or-clp=1.17.6=h59210d1_1
  - coin-or-utils=2.11.4=hd28eb2d_1
  - libblas=*=*netlib
  - bzip2
  - liblzma-devel
  - zlib
  - auditwheel
  - patchelf
  - pybind11
  - python>=3.11
  - wheel
