// Branch and price on the blocks of a problem: column generation for the bound, dives for
// solutions, and a best-first tree on single values for the proof.
#ifndef TRAILBOUND_SEARCH_COLUMNS_BRANCH_AND_PRICE_H_
#define TRAILBOUND_SEARCH_COLUMNS_BRANCH_AND_PRICE_H_

#include <memory>

#include "model/structure/patterns.h"
#include "search/method.h"

namespace trailbound::internal {

// Null if the problem cannot be split, or `is_choosy` and the split promises little. The patterns
// outlive it.
std::unique_ptr<Method> MakeBranchAndPrice(const Context& context, const Patterns& patterns,
                                           bool is_choosy);

// Raises the incumbent's bound to that of the root. False if the problem cannot be split.
bool BoundByBlocks(const Context& context);

}  // namespace trailbound::internal

#endif  // TRAILBOUND_SEARCH_COLUMNS_BRANCH_AND_PRICE_H_
