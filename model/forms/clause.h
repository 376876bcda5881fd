// At least one of several conditions holds.
#ifndef TRAILBOUND_MODEL_FORMS_CLAUSE_H_
#define TRAILBOUND_MODEL_FORMS_CLAUSE_H_

#include <cstdint>
#include <vector>

#include "model/forms/rule.h"

namespace trailbound::internal {

struct ClauseOf {
  Enforcement enforcement;
  std::vector<Condition> conditions;

  void ForEachOperand(auto visit) {
    for (Condition& condition : conditions) visit(condition.operand);
  }

  static constexpr const char* kKind = "clause";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const { return enforcement.Evaluate(*this, arguments); }
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const { return ceilings.Allowed(enforcement.weight); }
  void Scale(const Scaler& scale) { scale(enforcement.weight); }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_CLAUSE_H_
