// Tasks that share a resource. Their durations and demands may vary, and they may be absent.
//
// A task that is present with a negative duration or demand breaks the rule, and so does a negative
// capacity. For a cost that grows with the overload, see cumulative.h.
#ifndef TRAILBOUND_MODEL_FORMS_TASKS_H_
#define TRAILBOUND_MODEL_FORMS_TASKS_H_

#include <cstdint>
#include <vector>

#include "model/forms/rule.h"

namespace trailbound::internal {

struct TaskSet {
  enum class Limit {
    kCapacity,         // At no time do the running tasks demand more than the capacity.
    kNoOverlap,        // Of two tasks, one ends by the other's start, or one has no length.
    kStrictNoOverlap,  // Not even a task of no length starts inside another.
  };
  struct Task {
    Operand start;
    Operand duration;
    Operand demand = Operand::Constant(1);  // Only kCapacity reads this and the capacity.
    Condition present;
  };

  Enforcement enforcement;
  Limit limit = Limit::kCapacity;
  std::vector<Task> tasks;
  Operand capacity = Operand::Constant(1);

  static constexpr const char* kKind = "scheduling";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const { return enforcement.Evaluate(*this, arguments); }
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const { return ceilings.Allowed(enforcement.weight); }
  void Scale(const Scaler& scale) { scale(enforcement.weight); }
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_TASKS_H_
