// The forms whose cost depends only on how often each symbol occurs.
#ifndef TRAILBOUND_MODEL_FORMS_COUNTS_H_
#define TRAILBOUND_MODEL_FORMS_COUNTS_H_

#include <vector>

#include "model/forms/form.h"

namespace trailbound::internal {

// How often a symbol should occur, and the cost of each occurrence too few or too many.
struct CountRange {
  Symbol symbol = 0;
  int low = 0;
  int high = 0;
  Cost shortage = 0;
  Cost excess = 0;
};

// A convex cost of each symbol's count: its ranges, plus `pair_cost` for each equal pair.
struct Cardinality {
  std::vector<CountRange> ranges;
  Cost pair_cost = 0;

  static constexpr const char* kKind = "cardinality";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

// weight * max(total shortage, total excess). The ranges' own costs are unused, and no symbol has
// two ranges.
struct CardinalityVar {
  std::vector<CountRange> ranges;
  Cost weight = 0;

  static constexpr const char* kKind = "cardinality";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

// weight * the variables to change so that the scope's two halves are permutations of each other.
struct Same {
  Cost weight = 0;

  static constexpr const char* kKind = "same";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

// weight * the distance of the number of distinct symbols from [low, high].
struct DistinctCount {
  int low = 0;
  int high = 0;
  Cost weight = 0;

  static constexpr const char* kKind = "distinct";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_COUNTS_H_
