// The two bounds of knapsack_propagator.h for a long row, as prices change.
//
// Each position holds a value that is cheapest once each unit of the sum is worth the present rate.
// A tree gives the next rate, up or down, at which some position would change. So a change of price
// moves the rate over a few of those, where a solve from scratch would sort them all.
#ifndef TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_INCREMENTAL_KNAPSACK_H_
#define TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_INCREMENTAL_KNAPSACK_H_

#include <memory>

#include "propagators/network/incremental_minimum.h"
#include "propagators/network/linear/dense_row.h"
#include "propagators/network/prices.h"

namespace trailbound::internal {

// The row and the prices outlive the result. Weights above `cap` are lowered to it.
std::unique_ptr<IncrementalMinimum> MakeIncrementalKnapsack(const DenseRow& row,
                                                            const Prices& prices, Cost top,
                                                            Cost cap);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_PROPAGATORS_NETWORK_LINEAR_INCREMENTAL_KNAPSACK_H_
