// The libFuzzer entry point. The Makefile compiles it once for each reader.
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <string>

#include "tests/formats/invariants.h"

#ifndef TRAILBOUND_FUZZ_TARGET
#define TRAILBOUND_FUZZ_TARGET "bytes"
#endif

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  const std::string fault = trailbound::internal::CheckInput(
      TRAILBOUND_FUZZ_TARGET, {reinterpret_cast<const char*>(data), size});
  if (fault.empty()) return 0;
  std::fprintf(stderr, "%s\n", fault.c_str());
  std::abort();
}
