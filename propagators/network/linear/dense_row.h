// A Row with one coefficient for each value of each position that it depends on.
//
// Each position's least coefficient is 0, so a partial sum only grows.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_DENSE_ROW_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_DENSE_ROW_H_

#include <algorithm>
#include <span>
#include <vector>

#include "model/forms.h"

namespace trailbound::internal {

struct DenseRow {
  // `sizes` are the domain sizes of the function's scope.
  DenseRow(const Row& row, std::span<const int> sizes);

  int arity() const { return static_cast<int>(positions.size()); }
  Cost Penalty(int64_t sum) const { return LeastPenalty(sum, sum); }
  // Bounds on the penalty of any sum in [least, most].
  Cost LeastPenalty(int64_t least, int64_t most) const {
    return std::max(under.Penalty(most), over.Penalty(least));
  }
  Cost MostPenalty(int64_t least, int64_t most) const { return LeastPenalty(most, least); }
  // `tuple` has a value for each of `positions`.
  Cost Evaluate(Tuple tuple) const;

  std::vector<int> positions;  // In the function's scope, rising.
  std::vector<std::vector<int64_t>> coefficients;
  int64_t largest_sum = 0;
  // The row without its terms, and with one of its two weights each.
  Row under;
  Row over;
};

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_DENSE_ROW_H_
