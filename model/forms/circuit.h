// The successors of the nodes 0 to n - 1 form one cycle through them all.
//
// If nodes are optional, one that is its own successor is left out, and all of them may be.
#ifndef TRAILBOUND_MODEL_FORMS_CIRCUIT_H_
#define TRAILBOUND_MODEL_FORMS_CIRCUIT_H_

#include <algorithm>
#include <cstdint>
#include <vector>

#include "model/forms/rule.h"

namespace trailbound::internal {

struct Tour {
  Enforcement enforcement;
  std::vector<Operand> successors;
  bool optional_nodes = false;

  void ForEachOperand(auto visit) { std::ranges::for_each(successors, visit); }

  static constexpr const char* kKind = "circuit";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const { return enforcement.Evaluate(*this, arguments); }
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const { return ceilings.Allowed(enforcement.weight); }
  void Scale(const Scaler& scale) { scale(enforcement.weight); }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_CIRCUIT_H_
