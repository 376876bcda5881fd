// A weighted sum of the variables' numbers that should lie in a range. It lists no values.
#ifndef TRAILBOUND_MODEL_FORMS_LINEAR_H_
#define TRAILBOUND_MODEL_FORMS_LINEAR_H_

#include <cstdint>
#include <span>
#include <vector>

#include "model/forms/form.h"
#include "model/forms/rows.h"

namespace trailbound::internal {

struct WeightedSum {
  std::vector<int64_t> coefficients;  // One for each position.
  Row goal;                           // The range and the penalty. It has no terms.
  int64_t expanded_size = kForbidden;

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

#endif  // TRAILBOUND_MODEL_FORMS_LINEAR_H_
