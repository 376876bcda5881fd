// One side of a row, read as a knapsack on value indicators, and the cuts from its covers.
#ifndef TRAILBOUND_LP_CUTS_KNAPSACK_H_
#define TRAILBOUND_LP_CUTS_KNAPSACK_H_

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/meter.h"
#include "lp/cuts/rounding.h"
#include "lp/program.h"

namespace trailbound::internal {

// In every integer point, the weights of the items that are 1 add up to at most the capacity.
struct KnapsackRow {
  std::vector<LpTerm> items;  // By rising column. The weights are positive.
  int64_t capacity = 0;       // Not negative.
  int64_t surplus = 0;        // By how much the heaviest choice exceeds it. Positive.
};

// The row's upper side if `sign` is 1, and its lower if -1, with the other columns at their most
// helpful bounds. Empty if that always holds or never does, if the numbers are huge, or if it
// would have far more items than the row has terms.
std::optional<KnapsackRow> ReadKnapsack(const LinearProgram& program, const LpRow& row, int sign,
                                        Meter& meter);

// A cover inequality that `values` violate, lifted exactly, in the order of Gu, Nemhauser and
// Savelsbergh. The values only choose the cover and the order, so it is valid whatever they are.
std::optional<Cut> LiftCover(const KnapsackRow& knapsack, std::span<const double> values,
                             Meter& meter);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_LP_CUTS_KNAPSACK_H_
