// result = entries[index]. An index outside the entries, which count from 0, breaks the rule.
#ifndef TRAILBOUND_MODEL_FORMS_ELEMENT_H_
#define TRAILBOUND_MODEL_FORMS_ELEMENT_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/forms/rule.h"

namespace trailbound::internal {

struct ElementOf {
  Enforcement enforcement;
  Operand index;
  std::vector<Operand> entries;
  Operand result;

  // What the result should be, if anything would do.
  std::optional<int64_t> Compute(const Arguments& arguments) const;

  void ForEachOperand(auto visit) {
    visit(index);
    std::ranges::for_each(entries, visit);
    visit(result);
  }

  static constexpr const char* kKind = "element";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const { return enforcement.Evaluate(*this, arguments); }
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const { return ceilings.Allowed(enforcement.weight); }
  void Scale(const Scaler& scale) { scale(enforcement.weight); }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_ELEMENT_H_
