#include "model/forms/circuit.h"

#include <algorithm>

namespace trailbound::internal {

// The nodes that none leads to; if there are none, the cycles too many.
Cost Tour::Violation(const Arguments& arguments) const {
  const int64_t n = std::ssize(successors);
  std::vector<bool> waiting(n);
  for (const Operand& successor : successors) {
    const int64_t next = successor.In(arguments);
    if (next >= 0 && next < n) waiting[next] = true;
  }
  if (const Cost missed = std::count(waiting.begin(), waiting.end(), false)) return missed;
  Cost cycles = 0;
  for (int64_t first = 0; first < n; ++first) {
    if (!waiting[first] || (optional_nodes && successors[first].In(arguments) == first)) continue;
    ++cycles;
    for (int64_t i = first; waiting[i]; i = successors[i].In(arguments)) waiting[i] = false;
  }
  return std::max<Cost>(0, cycles - 1);
}

void Tour::Validate(FormChecker& check) const {
  enforcement.Validate(check);
  check.InRange("the number of nodes", std::ssize(successors), 1, kMaxArity);
  for (const Operand& successor : successors) successor.Validate(check);
}

}  // namespace trailbound::internal
