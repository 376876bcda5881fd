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

extern "C" size_t LLVMFuzzerMutate(uint8_t* data, size_t size, size_t max_size);

extern "C" size_t LLVMFuzzerCustomMutator(uint8_t* data, size_t size, size_t max_size,
                                          unsigned seed) {
  if (seed % 2 == 0) return LLVMFuzzerMutate(data, size, max_size);
  char* text = reinterpret_cast<char*>(data);
  return trailbound::internal::ChangeOneNumber({text, size}, seed).copy(text, max_size);
}
