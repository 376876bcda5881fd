// Sums over value indicators, each with a range and a penalty for leaving it.
#ifndef TRAILBOUND_MODEL_FORMS_ROWS_H_
#define TRAILBOUND_MODEL_FORMS_ROWS_H_

#include <cstdint>
#include <vector>

#include "model/forms/form.h"

namespace trailbound::internal {

// A sum over value indicators that should lie in [low, high]. The sum of its absolute coefficients
// is at most kMaxRowSum.
struct Row {
  struct Term {
    int position = 0;
    ValueIndex value = 0;
    int64_t coefficient = 0;
  };
  // What multiplies `shortage` or `excess`: the distance, its square, or 1.
  enum class Shape { kLinear, kQuadratic, kStep };

  std::vector<Term> terms;  // In any order; terms on one indicator add up.
  int64_t low = 0;
  int64_t high = 0;
  Cost shortage = 0;
  Cost excess = 0;
  Shape shape = Shape::kLinear;

  // The larger of the two penalties, so a row with low > high has a meaning too.
  Cost Penalty(int64_t sum) const;
  // Brings in a bound that no sum can cross to the sums' range.
  void Trim();
};

// The total penalty of its rows: among, sequence, egcc, knapsacks, clauses.
struct LinearRows {
  std::vector<Row> rows;

  static constexpr const char* kKind = "linear";
  Cost Evaluate(const Arguments& arguments) const;
  void Validate(FormChecker& check) const;
  Cost Ceiling(const Ceilings& ceilings) const;
  void Scale(const Scaler& scale);
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_MODEL_FORMS_ROWS_H_
