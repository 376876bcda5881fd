// The largest or the smallest of the chosen values' costs.
#ifndef TRAILBOUND_MODEL_FORMS_EXTREMUM_H_
#define TRAILBOUND_MODEL_FORMS_EXTREMUM_H_

#include <vector>

#include "model/forms/form.h"

namespace trailbound::internal {

struct Extremum {
  bool is_max = true;
  std::vector<std::vector<Cost>> costs;  // [position][value]

  static constexpr const char* kKind = "extremum";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_EXTREMUM_H_
