// Tasks that share a resource. Their durations and demands may vary, and they may be absent.
//
// A task that is present with a negative duration or demand breaks the rule, and so does a negative
// capacity.
#ifndef TRAILBOUND_MODEL_FORMS_TASKS_H_
#define TRAILBOUND_MODEL_FORMS_TASKS_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/forms/rows.h"
#include "model/forms/rule.h"

namespace trailbound::internal {

struct Tasks {
  // No start or duration is beyond this.
  static constexpr int64_t kHorizon = kMaxRowSum / 2;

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

    // Only its start varies.
    bool IsRigid() const {
      return !start.is_constant() && duration.is_constant() && demand.is_constant() &&
             present.AlwaysHolds();
    }
  };

  Enforcement enforcement;
  Limit limit = Limit::kCapacity;
  std::vector<Task> tasks;
  Operand capacity = Operand::Constant(1);
  // It is no rule, but costs its weight for each unit of load above the capacity, summed over
  // time. The capacity is then a constant, and task i is rigid and starts at position i.
  bool by_overload = false;
  int64_t expanded_size = kForbidden;

  void ForEachOperand(auto visit) {
    visit(capacity);
    for (auto& [start, duration, demand, present] : tasks) {
      for (Operand* operand : {&start, &duration, &demand, &present.operand}) visit(*operand);
    }
  }

  static constexpr const char* kKind = "scheduling";
  Cost Violation(const Arguments& arguments) const;
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale) { scale(enforcement.weight); }

  // An overload's costs, over value indicators. Only if `expanded_size` is at most kMaxExpansion.
  LinearRows Expand(std::span<const Numbering> numbers) const;
  // The terms of that, and two for each row; kForbidden if it cannot be made.
  int64_t CountExpansion(std::span<const Numbering> numbers) const;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_TASKS_H_
