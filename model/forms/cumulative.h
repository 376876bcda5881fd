// Tasks of fixed length and demand that share a resource. It lists no times.
#ifndef TRAILBOUND_MODEL_FORMS_CUMULATIVE_H_
#define TRAILBOUND_MODEL_FORMS_CUMULATIVE_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/forms/form.h"
#include "model/forms/rows.h"

namespace trailbound::internal {

// weight * the load above the capacity, summed over time. Each position's number is a task's start.
struct Resource {
  // No start or duration is beyond this.
  static constexpr int64_t kHorizon = kMaxRowSum / 2;

  struct Task {
    int64_t duration = 0;
    int64_t demand = 1;
  };
  std::vector<Task> tasks;
  int64_t capacity = 1;
  Cost weight = kForbidden;
  int64_t expanded_size = kForbidden;

  // The load above the capacity, summed over time, given each task's start.
  Cost Overload(std::span<const int64_t> starts) const;

  static constexpr const char* kKind = "linear";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);

  // The same costs, over value indicators. Only if `expanded_size` is at most kMaxExpansion.
  LinearRows Expand(std::span<const Numbering> numbers) const;
  // The terms of that, and two for each row; kForbidden if it cannot be made.
  int64_t CountExpansion(std::span<const Numbering> numbers) const;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_CUMULATIVE_H_
